// start, the semaphores, and the ways in which a process or a routine ends early.
import { A6 } from '../../cpu/processor.ts';
import { LIMITS } from '../../support/limits.ts';
import { countOf } from '../calls/families/eventcounts.ts';
import type { CallContext } from '../calls/routine.ts';
import { imageAt, routinesOf } from '../loader/image.ts';
import { locateCode, walkStack } from '../loader/traceback.ts';
import type { ProcessContext } from '../process/context.ts';
import { FaultError } from '../process/fault.ts';
import { GUEST_TASK, type GuestState, guestStates, prepareCall } from '../process/guest-call.ts';
import { defineTask, type Suspend } from '../process/task.ts';
import { EventcountStatus } from '../status/codes.ts';
import { StatusError } from '../status/status.ts';
import { ErrorNumber, raiseError } from './errors.ts';
import { closeFilesWithin } from './library/opening.ts';
import { entry } from './routine.ts';
import { MAIN_TASK, newTask, runningTask, runOptions, type Tasks, tasks } from './state.ts';
import { deliverEvents, misuse, removeTask, reschedule, sendToBack, signalSemaphore, switchTask } from './switching.ts';

const HIGHEST_PRIORITY = 255;
const HIGHEST_ID = 0xffff;
/** A frame of the 68020 is larger than the p-machine's, so a stack is this much more than twice what was asked for. */
const EXTRA_STACK = 128 << 10;

function endRunningTask(context: ProcessContext): Suspend {
  runningTask(context.program).hasEnded = true;
  return switchTask.call(null);
}

/** Lies under a process's guest code, and is first stepped when that returns. */
export const processTask = defineTask<null, never>({
  name: 'ucsd-process',
  step: (_state, context) => endRunningTask(context),
});

/** An id that is no process's is ignored: the process may have ended already. */
export function cancelTask(context: ProcessContext, id: number): Suspend | undefined {
  const { queue, running } = tasks.of(context.program);
  const task = queue.find((each) => each.id === id);
  if (!task?.stack || id === MAIN_TASK) return undefined;
  if (id === running) return endRunningTask(context);
  closeFilesWithin(context, task.stack.start, task.stack.end);
  removeTask(context, task);
  return undefined;
}

function freshId(state: Tasks): number {
  while (state.queue.some(({ id }) => id === state.nextId)) state.nextId = (state.nextId % HIGHEST_ID) + 1;
  const id = state.nextId;
  state.nextId = (id % HIGHEST_ID) + 1;
  return id;
}

function start(call: CallContext): Suspend | undefined {
  const { kernel, process, program, memory } = call;
  const state = tasks.of(program);
  const [routine, idAddress] = [call.takeAddress(), call.takeAddress()];
  const [words, wanted, argumentsSize] = [call.takeLong(), call.takeLong(), call.takeLong()];
  if (!runOptions.peek(program)) throw misuse('Only a UCSD program can start a process');
  if (state.running !== MAIN_TASK) throw misuse('Only the main task can start a process');
  if (state.queue.length > LIMITS.ucsdProcesses)
    throw misuse(`A program has at most ${LIMITS.ucsdProcesses} processes at a time`);
  if (wanted < -1 || wanted > HIGHEST_PRIORITY) return raiseError(call, ErrorNumber.valueRange);

  const name = locateCode(process, routine).routine ?? 'a process';
  const task = newTask(freshId(state), name, wanted < 0 ? runningTask(program).priority : wanted);
  const size = EXTRA_STACK + 4 * (words & 0xffff);
  const base = kernel.pager.allocate(process.id, size, 'stack', 'write');
  task.stack = { start: base, end: base + size };
  task.isStarting = true;
  state.queue.push(task);
  const passed = Array.from({ length: argumentsSize / 2 }, () => ({ word: memory.read(call.takeSlot(2), 2) }));
  const guest: GuestState = {
    ...prepareCall(memory, base + size, routine, passed),
    level: process.programs.length - 1,
  };
  task.frames = [processTask.frame(null), { task: GUEST_TASK, state: guest }];
  if (idAddress !== 0) memory.write(idAddress, 2, task.id);
  return reschedule(call);
}

function wait(call: CallContext): Suspend | undefined {
  const { memory, program } = call;
  const semaphore = call.takeAddress();
  deliverEvents(call);
  const count = memory.readSigned(semaphore, 4);
  if (count > 0) {
    memory.write(semaphore, 4, count - 1);
  } else {
    runningTask(program).waitsFor = semaphore;
    sendToBack(tasks.of(program), runningTask(program));
  }
  return reschedule(call);
}

function attach(call: CallContext): undefined {
  const [semaphore, eventcount] = [call.takeAddress(), call.takeAddress()];
  deliverEvents(call);
  const state = tasks.of(call.program);
  state.attachments = state.attachments.filter((each) => each.eventcount !== eventcount);
  if (semaphore === 0) return;
  const seen = countOf(call, eventcount);
  if (seen === undefined)
    throw new StatusError(EventcountStatus.bad, {
      detail: `attach: ${eventcount} is no eventcount; pbu_$get_ec gives a device's`,
    });
  state.attachments.push({ semaphore, eventcount, seen });
}

/** The newest frame of a routine in the running task, for `exit`; or 0, after an error. */
function frameOf(call: CallContext): number | Suspend {
  const { process } = call;
  const address = call.takeAddress();
  const image = imageAt(process, address);
  const length = (image && routinesOf(image).find(({ start }) => start === address)?.length) ?? 0;
  for (const guest of guestStates(process).reverse()) {
    for (const active of walkStack(call, guest.registers)) {
      if (active.address >= address && active.address < address + length) return active.registers[A6];
    }
  }
  call.setResult(0);
  return raiseError(call, ErrorNumber.uncalledRoutine);
}

export const PROCESS_ROUTINES = [
  entry('start', start),
  entry('begin_process', (call) => {
    runningTask(call.program).isStarting = false;
    return reschedule(call);
  }),
  entry('seminit', (call) => void call.memory.write(call.takeAddress(), 4, Math.max(0, call.takeLong()))),
  entry('wait', wait),
  entry('signal', (call) => {
    signalSemaphore(call, call.takeAddress());
    return reschedule(call);
  }),
  entry('attach', attach),
  entry('frame_of', frameOf),
  entry('exit_process', (call) =>
    tasks.of(call.program).running === MAIN_TASK ? raiseError(call, ErrorNumber.uncalledRoutine) : endRunningTask(call),
  ),
  entry('exit_program', ({ program }) => {
    tasks.of(program).isExiting = true;
    throw new FaultError({ kind: 'exit', status: program.severity });
  }),
];
