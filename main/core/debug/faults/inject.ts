// What a person or a host can ask of the plan. Each input is plain data, so that the door can log it.
import type { SystemCall } from '../../os/calls/define-call.ts';
import { pbuFamily } from '../../os/gpio/calls/pbu-family.ts';
import { cardNamed } from '../../os/gpio/card-inputs.ts';
import type { Kernel } from '../../os/kernel.ts';
import { complaint } from '../../os/status/status.ts';
import { copyData } from '../../support/plain-data.ts';
import {
  type Changes,
  dropPlan,
  FAULT_KINDS,
  type FaultKind,
  type FaultName,
  faultKey,
  faultWords,
  peekPlan,
  planOf,
} from './plan.ts';

const MOST_WAITING_FAULTS = 100;

export type InjectInput = { kind: 'inject' } & (
  | /** A fault by its words, as in `device-error bm hang`. It lets `after` chances pass first. */
  { action: 'add'; words: string[]; after?: number }
  | { action: 'cancel' }
  /** What the explorer has found, counted from this moment on. */
  | { action: 'replay'; changes: Changes }
);

const isKind = (word: string): word is FaultKind => Object.hasOwn(FAULT_KINDS, word);

const failableCalls = (): SystemCall[] => pbuFamily.calls.filter(({ statuses = [] }) => statuses.length > 0);

/** Every fault that this node's cards and calls allow. */
export function possibleFaults({ machine }: Kernel): FaultName[] {
  const ofCards = machine.cards.flatMap(({ name: card, controller }): FaultName[] => [
    ...Object.keys(controller.failures).map((name) => ({ kind: 'device-error' as const, card, name })),
    { kind: 'lost-interrupt', card },
    { kind: 'spurious-interrupt', card },
    // Nothing times out on the AT bus.
    ...(controller.bus === 'at' ? [] : [{ kind: 'bus-timeout' as const, card }]),
    { kind: 'slow-transfer', card },
    ...('burst' in controller.events ? [{ kind: 'short-transfer' as const, card }] : []),
  ]);
  const ofCalls = failableCalls().map(({ name }) => ({ kind: 'failed-call' as const, name }));
  return [...ofCards, ...ofCalls, { kind: 'memory-pressure' }, { kind: 'quit' }];
}

function parseFault(kernel: Kernel, words: string[]): FaultName {
  const [kind = '', ...rest] = words.map((word) => word.toLowerCase());
  if (!isKind(kind))
    throw complaint(`there is no such fault; give one of ${Object.keys(FAULT_KINDS).join(', ')}`, kind);
  const choices = possibleFaults(kernel).filter((fault) => fault.kind === kind);
  if (rest.length > 0 && choices.some(({ card }) => card)) rest[0] = cardNamed(kernel, rest[0]).name;
  const given = [kind, ...rest].join(' ');
  const fault = choices.find((choice) => faultWords(choice) === given);
  if (fault) return fault;
  const advice = choices.length > 0 ? `give one of: ${choices.map(faultWords).join(', ')}` : 'no card here allows it';
  throw complaint(`this node has no such fault; ${advice}`, given);
}

/** Those that have yet to strike, each with the chances that it will still let pass. */
export function waitingFaults(kernel: Kernel): { words: string; after: number }[] {
  const plan = peekPlan(kernel);
  return (plan?.faults ?? [])
    .map((fault) => ({ words: faultWords(fault), after: fault.chance - (plan?.counts[faultKey(fault)] ?? 0) }))
    .filter(({ after }) => after >= 0);
}

/** Throws a StatusError, and changes nothing, if the words name no fault of this node. */
export function applyInjection(kernel: Kernel, input: InjectInput): void {
  if (input.action !== 'add') {
    dropPlan(kernel);
    if (input.action === 'replay') Object.assign(planOf(kernel), copyData(input.changes));
    return;
  }
  const fault = parseFault(kernel, input.words);
  if (waitingFaults(kernel).length >= MOST_WAITING_FAULTS) {
    throw complaint(`at most ${MOST_WAITING_FAULTS} faults can wait at once`, fault.kind);
  }
  const plan = planOf(kernel);
  const passed = (each: FaultName) => plan.counts[faultKey(each)] ?? 0;
  const waiting = plan.faults.filter((each) => each.chance >= passed(each));
  plan.faults = [...waiting, { ...fault, chance: passed(fault) + (input.after ?? 0) }];
}
