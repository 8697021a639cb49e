// The changes that are to be made to a run: timers that are moved and faults that are injected. The plan is part of
// the node's state, so a checkpoint or an image replays it with no explorer present.
import type { Kernel } from '../../os/kernel.ts';
import { defineData } from '../../os/process/process.ts';

export const FAULT_KINDS = {
  'device-error': 'The card fails in one of the ways that its data sheet lists.',
  'lost-interrupt': "The card's interrupt request is dropped before it is served.",
  'spurious-interrupt': "The card's level interrupts with no request from the card, after a GPIO call.",
  'bus-timeout': "One access to the card's registers gets no answer.",
  'slow-transfer': 'The card stalls for ten seconds as an operation begins.',
  'short-transfer': 'A transfer ends in a bus error after half of its bytes.',
  'failed-call': 'A GPIO call fails and does nothing.',
  'memory-pressure': 'Every page that is not wired is paged out, after a GPIO call.',
  quit: 'The process that holds a device gets a quit while it waits.',
} as const;

export type FaultKind = keyof typeof FAULT_KINDS;

export interface FaultName {
  kind: FaultKind;
  card?: string;
  /** The failure in the card's data sheet, or the call. */
  name?: string;
}

/** It strikes at the chance with this number. Chances are counted for each name, from the plan's start. */
export interface Fault extends FaultName {
  chance: number;
}

/** Consecutive timers of one event, each of which is due `slack` ticks after the earliest that the card allows. */
export interface Delay {
  card: string;
  event: string;
  first: number;
  count: number;
  slack: number;
}

export interface Changes {
  delays: readonly Delay[];
  faults: readonly Fault[];
}

export interface Plan extends Changes {
  /** How many timers have been set, and how many chances have passed, by key. */
  counts: Record<string, number>;
  /** Faults that have struck, and take effect between two steps. */
  due: (FaultName & { process?: number })[];
}

const planData = defineData<Plan>('plan', () => ({ delays: [], faults: [], counts: {}, due: [] }));

/** Most nodes have none, and then nothing is counted. */
export const peekPlan = (kernel: Kernel): Plan | undefined => planData.peek(kernel.state);
export const planOf = (kernel: Kernel): Plan => planData.of(kernel.state);

export function dropPlan({ state }: Kernel): void {
  delete state.data.plan;
}

const timerKeys = new Map<string, Map<string, string>>();

/** Each is made once: looking a new string up in a record takes as long as a DMA burst. */
export function timerKey(card: string, event: string): string {
  const key = timerKeys.get(card)?.get(event);
  if (key !== undefined) return key;
  timerKeys.set(card, (timerKeys.get(card) ?? new Map()).set(event, `${card} ${event}`));
  return timerKey(card, event);
}

export const faultKey = ({ kind, card = '', name = '' }: FaultName): string => `${kind} ${card} ${name}`;

/** As the `inject` command takes it. */
export const faultWords = ({ kind, card, name }: FaultName): string => [kind, card, name].filter(Boolean).join(' ');
