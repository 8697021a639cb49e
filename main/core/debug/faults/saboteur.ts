// Carries out the plan. Unlike an instrument it changes the node, so every node has it, and it decides by the node's
// state alone.
import { TICKS_PER_SECOND } from '../../machine/clock.ts';
import type { Card, Timer } from '../../machine/controller/card.ts';
import type { SystemCall } from '../../os/calls/define-call.ts';
import type { CallContext, SystemRoutine } from '../../os/calls/routine.ts';
import { startInterrupt } from '../../os/gpio/interrupts.ts';
import { peekGpioState } from '../../os/gpio/state.ts';
import { PbuStatus } from '../../os/gpio/statuses.ts';
import type { Kernel } from '../../os/kernel.ts';
import { signalProcess } from '../../os/process/processes.ts';
import { EventcountStatus, FaultStatus } from '../../os/status/codes.ts';
import type { Subsystem } from '../../os/subsystem.ts';
import { Events } from '../../support/events.ts';
import { type FaultName, faultKey, type Plan, peekPlan, timerKey } from './plan.ts';

const STALL_TICKS = 10 * TICKS_PER_SECOND;
const WAITS = ['pbu_$wait', 'ec2_$wait', 'ec2_$wait_svc', 'time_$wait'];

/** How a call can fail through no mistake of its caller, by the part of its name after the `$`. */
const SHORTAGES: Record<string, number> = {
  wire: PbuStatus.tooManyWiredPages,
  wire_special: PbuStatus.tooManyWiredPages,
  allocate_map: PbuStatus.noRoom,
  map: PbuStatus.noRoom,
  map_controller: PbuStatus.mapInUse,
  allocate_ec: EventcountStatus.exhausted,
  dma_start: PbuStatus.channelInUse,
};

export const shortageOf = (call: string): number | undefined => SHORTAGES[call.slice(call.indexOf('$') + 1)];

export interface PlanEvents {
  /** A fault could strike here, and does if `strikes`. Only while the node has a plan. */
  chance: { fault: FaultName; number: number; strikes: boolean };
}

const byKernel = new WeakMap<Kernel, Events<PlanEvents>>();

export function planEvents(kernel: Kernel): Events<PlanEvents> {
  const events = byKernel.get(kernel) ?? new Events<PlanEvents>();
  byKernel.set(kernel, events);
  return events;
}

function count({ counts }: Plan, key: string): number {
  const number = counts[key] ?? 0;
  counts[key] = number + 1;
  return number;
}

function strikes(kernel: Kernel, fault: FaultName): boolean {
  const plan = peekPlan(kernel);
  if (!plan) return false;
  const key = faultKey(fault);
  const number = count(plan, key);
  const isChosen = plan.faults.some((each) => each.chance === number && faultKey(each) === key);
  planEvents(kernel).emit('chance', { fault, number, strikes: isChosen });
  return isChosen;
}

function offerLater(kernel: Kernel, fault: FaultName, process?: number): void {
  if (strikes(kernel, fault)) peekPlan(kernel)?.due.push({ ...fault, process });
}

function moveTimer(plan: Plan, card: Card, timer: Timer): void {
  const number = count(plan, timerKey(card.name, timer.event));
  for (const { first, count: length, event, card: name, slack } of plan.delays) {
    if (number < first || number >= first + length || event !== timer.event || name !== card.name) continue;
    timer.due = Math.min(timer.earliest + slack, timer.latest);
  }
}

function callStarted(kernel: Kernel, routine: SystemRoutine, call: CallContext): void {
  const { name, statuses = [] } = routine as SystemCall;
  const isGpio = name.startsWith('pbu');
  if (isGpio && statuses.length > 0 && strikes(kernel, { kind: 'failed-call', name })) {
    call.status = shortageOf(name) ?? statuses.at(-1);
  }
  if (kernel.state.interrupt) return;
  const { devices, units } = peekGpioState(kernel);
  const holdsDevice = Object.values(devices).some(({ process }) => process === call.process.id);
  if (holdsDevice && WAITS.includes(name)) offerLater(kernel, { kind: 'quit' }, call.process.id);
  if (!isGpio) return;
  offerLater(kernel, { kind: 'memory-pressure' });
  for (const { name: card, setup } of kernel.machine.cards) {
    if (units[setup.unit]) offerLater(kernel, { kind: 'spurious-interrupt', card });
  }
}

/** Once, as a node is put together, and before any instrument listens. */
export function carryOutPlans(kernel: Kernel): void {
  const { events } = kernel.machine;
  let lastFired: Card | undefined;
  kernel.events.on('stepping', () => {
    lastFired = undefined;
  });
  events.on('timerFired', ({ card }) => {
    lastFired = card;
  });
  events.on('timerSet', ({ card, timer }) => {
    const plan = peekPlan(kernel);
    if (!plan) return;
    moveTimer(plan, card, timer);
    const beginsOperation = lastFired !== card;
    if (beginsOperation && strikes(kernel, { kind: 'slow-transfer', card: card.name })) timer.due += STALL_TICKS;
  });
  events.on('failurePoint', (point) => {
    const { card, failure } = point;
    if (!peekPlan(kernel)) return;
    const fault: FaultName =
      failure === 'bus-timeout' || failure === 'short-transfer'
        ? { kind: failure, card: card.name }
        : { kind: 'device-error', card: card.name, name: failure };
    if (strikes(kernel, fault)) point.failed = true;
  });
  events.on('interruptRequest', ({ card, requesting }) => {
    if (requesting) offerLater(kernel, { kind: 'lost-interrupt', card: card.name });
  });
  kernel.events.on('callStarted', ({ routine, call }) => {
    if (peekPlan(kernel)) callStarted(kernel, routine, call);
  });
}

function pageEverythingOut({ pager }: Kernel): void {
  const { wiring, owner } = pager.state;
  for (let frame = 0; frame < wiring.length; frame++) if (wiring[frame] === 0 && owner[frame] >= 0) pager.evict(frame);
}

/** False if it must wait: an interrupt cannot be taken on a masked level. */
function interruptSpuriously(kernel: Kernel, card: Card): boolean {
  const unit = peekGpioState(kernel).units[card.setup.unit];
  if (!unit) return true;
  if (kernel.state.interrupt || !(kernel.machine.state.enabledLevels & (1 << card.levelOfLine(0)))) return false;
  startInterrupt(kernel, unit);
  return true;
}

function takeEffect(kernel: Kernel, { kind, card: name = '', process: id }: Plan['due'][number]): boolean {
  const card = kernel.machine.findCard(name);
  const process = kernel.findProcess(id);
  if (kind === 'spurious-interrupt' && card) return interruptSpuriously(kernel, card);
  if (kind === 'memory-pressure') pageEverythingOut(kernel);
  if (kind === 'quit' && process) signalProcess(kernel, process, FaultStatus.quit);
  if (kind === 'lost-interrupt' && card) {
    for (const line of card.controller.interrupts.keys()) card.setRequest(card.levelOfLine(line), false);
  }
  return true;
}

/** It must come before GPIO, which would serve the request that is to be lost. */
export const faultSubsystem: Subsystem = {
  serviceInterrupts(kernel) {
    const plan = peekPlan(kernel);
    if (plan?.due.length) plan.due = plan.due.filter((fault) => !takeEffect(kernel, fault));
  },
};
