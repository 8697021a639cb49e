// UCSD's tasks take turns in one process. Each owns the frames above the program's, and a switch exchanges them.
// There is no time slicing: a task runs until it waits, ends, or makes one of higher priority ready.
import { copyData } from '../../support/plain-data.ts';
import { CLOCKS_PER_CLOCKH, clockNow, timeAfterClocks } from '../calls/families/calendar.ts';
import { CLOCK_EVENTCOUNT, countOf, eventcountChannel, INPUT_EVENTCOUNT } from '../calls/families/eventcounts.ts';
import type { ProcessContext } from '../process/context.ts';
import { FaultError, fault } from '../process/fault.ts';
import { defineTask, type Suspend, stepAgain, waitFor } from '../process/task.ts';
import { ProcessManagerStatus } from '../status/codes.ts';
import { terminalChannel } from '../streams/terminal.ts';
import { errorHandlers } from './errors.ts';
import { closeFilesWithin } from './library/opening.ts';
import { runningTask, type Tasks, tasks, type UcsdTask } from './state.ts';

export const PROGRAM_TASK_NAME = 'ucsd-program';
const ABOVE_EVERY_PRIORITY = 256;

/** A failure of the program that has no number among the run-time errors. */
export const misuse = (detail: string): FaultError => new FaultError(fault(ProcessManagerStatus.fatalError, detail));

export function sendToBack({ queue }: Tasks, task: UcsdTask): void {
  queue.push(...queue.splice(queue.indexOf(task), 1));
}

/** The first of those that have the highest priority. */
function mostUrgent(candidates: readonly UcsdTask[]): UcsdTask | undefined {
  const urgency = ({ isStarting, priority }: UcsdTask) => (isStarting ? ABOVE_EVERY_PRIORITY : priority);
  return candidates.reduce<UcsdTask | undefined>(
    (best, task) => (best && urgency(best) >= urgency(task) ? best : task),
    undefined,
  );
}

export function signalSemaphore({ program, memory }: ProcessContext, semaphore: number, times = 1): void {
  const state = tasks.of(program);
  for (let left = times; left > 0; left--) {
    const waiter = mostUrgent(state.queue.filter(({ waitsFor, hasEnded }) => waitsFor === semaphore && !hasEnded));
    if (!waiter) {
      memory.write(semaphore, 4, memory.readSigned(semaphore, 4) + left);
      return;
    }
    waiter.waitsFor = undefined;
    sendToBack(state, waiter);
  }
}

/** Every advance of an attached eventcount is one signal. */
export function deliverEvents(context: ProcessContext): void {
  const state = tasks.of(context.program);
  state.attachments = state.attachments.filter((attachment) => {
    const count = countOf(context, attachment.eventcount);
    if (count === undefined) return false;
    signalSemaphore(context, attachment.semaphore, (count - attachment.seen) | 0);
    attachment.seen = count;
    return true;
  });
}

const awaitedEvents = ({ queue, attachments }: Tasks): number[] =>
  attachments
    .filter(({ semaphore }) => queue.some(({ waitsFor, hasEnded }) => waitsFor === semaphore && !hasEnded))
    .map(({ eventcount }) => eventcount);

function chooseTask(context: ProcessContext): UcsdTask | undefined {
  deliverEvents(context);
  const state = tasks.of(context.program);
  const live = state.queue.filter(({ hasEnded }) => !hasEnded);
  const ready = mostUrgent(live.filter(({ waitsFor }) => waitsFor === undefined));
  if (ready || awaitedEvents(state).length > 0) return ready;
  return live.find(({ waitsFor }) => waitsFor === 'rest' || (waitsFor === 'end' && live.length === 1));
}

function waitForEvents({ kernel, process, program }: ProcessContext): Suspend {
  const state = tasks.of(program);
  const events = awaitedEvents(state);
  if (events.length === 0) {
    const names = state.queue
      .filter(({ waitsFor, hasEnded }) => typeof waitsFor === 'number' && !hasEnded)
      .map(({ name }) => name);
    throw misuse(`Deadlock: nothing is left to signal the semaphores that hold up ${names.join(', ')}`);
  }
  const channels = events.map(eventcountChannel);
  if (process.terminal !== undefined && events.includes(INPUT_EVENTCOUNT))
    channels.push(terminalChannel(process.terminal));
  const nextTick = timeAfterClocks(kernel, CLOCKS_PER_CLOCKH - (clockNow(kernel) % CLOCKS_PER_CLOCKH));
  return waitFor({ channels, until: events.includes(CLOCK_EVENTCOUNT) ? nextTick : undefined });
}

/** Forgets a task that is not running, or is just giving way for the last time. */
export function removeTask({ kernel, process, program }: ProcessContext, task: UcsdTask): void {
  const { queue } = tasks.of(program);
  queue.splice(queue.indexOf(task), 1);
  if (!task.stack) return;
  const { start, end } = task.stack;
  const handlers = errorHandlers.of(program);
  handlers.splice(0, handlers.length, ...handlers.filter(({ info }) => info < start || info >= end));
  kernel.pager.release(process.id, start);
}

/** Makes `next` the running task, but leaves the frames to the caller. */
export function takeOver(context: ProcessContext, next: UcsdTask): void {
  const { program } = context;
  const last = runningTask(program);
  last.stack = copyData(program.stack);
  if (last.hasEnded && program.stack) closeFilesWithin(context, program.stack.start, program.stack.end);
  if (last.hasEnded) removeTask(context, last);
  program.stack = copyData(next.stack);
  tasks.of(program).running = next.id;
}

/** It finishes when the task that called it may run again. While none can, that task's frames stay in view. */
export const switchTask = defineTask<null, undefined>({
  name: 'ucsd-switch',
  step(_state, context) {
    const { frames } = context.process;
    const [last, next] = [runningTask(context.program), chooseTask(context)];
    if (!next) return waitForEvents(context);
    next.waitsFor = undefined;
    if (next === last) return undefined;
    last.frames = frames.splice(frames.findLastIndex(({ task }) => task === PROGRAM_TASK_NAME) + 1);
    frames.push(...next.frames.splice(0));
    takeOver(context, next);
    return stepAgain();
  },
});

/** Gives way unless the running task is still the one to run. */
export const reschedule = (context: ProcessContext): Suspend | undefined =>
  chooseTask(context) === runningTask(context.program) && runningTask(context.program).waitsFor === undefined
    ? undefined
    : switchTask.call(null);
