// A UCSD program from start to end: each unit's initialisation, the main program, and the terminations in reverse.
import { getEntry } from '../../support/plain-data.ts';
import { memberSymbol, type UcsdFacts, type UcsdModule, UNIT_BODY } from '../../toolchain/elf/ucsd-facts.ts';
import { type LoadedImage, objectIn } from '../loader/image.ts';
import type { ProcessContext } from '../process/context.ts';
import { FaultError, fault } from '../process/fault.ts';
import { callGuest } from '../process/guest-call.ts';
import { currentProgram, type Process } from '../process/process.ts';
import { defineTask, type Frame, type Suspend } from '../process/task.ts';
import { MappingStatus } from '../status/codes.ts';
import { cancelTask } from './processes.ts';
import { MAIN_TASK, runningTask, runOptions, tasks } from './state.ts';
import { PROGRAM_TASK_NAME, switchTask, takeOver } from './switching.ts';

interface ProgramState {
  /** Used units first. `body` is absent for one that has no statements. */
  units: { body?: number; initialises: boolean; terminates: boolean }[];
  entry: number;
  /** How many of the units have been initialised and not yet terminated. */
  begun: number;
  phase: 'initialising' | 'running' | 'terminating' | 'ending';
}

/** Each unit after those that it uses. Units whose implementations use each other go in the order that they are met. */
function inOrderOfUse({ modules }: UcsdFacts): UcsdModule[] {
  const units = new Map(modules.filter(({ kind }) => kind === 'unit').map((unit) => [unit.name, unit]));
  const order: UcsdModule[] = [];
  const visit = ({ name }: { name: string }) => {
    const unit = units.get(name);
    if (!unit) return;
    units.delete(name);
    unit.uses.forEach(visit);
    order.push(unit);
  };
  const program = modules.find(({ kind }) => kind === 'program');
  // A main program in Domain Pascal cannot say which units it uses, so it gets them all.
  const wanted = program ? modules.flatMap(({ kind, uses }) => (kind === 'unit' ? [] : uses)) : [...units.values()];
  wanted.forEach(visit);
  return order;
}

function waitForProcesses({ program }: ProcessContext, until: 'rest' | 'end'): Suspend {
  runningTask(program).waitsFor = until;
  return switchTask.call(null);
}

export const ucsdProgramTask = defineTask<ProgramState, number>({
  name: PROGRAM_TASK_NAME,
  step(state, context) {
    const { units } = state;
    if (context.outcome?.failure) throw new FaultError({ kind: 'fault', ...context.outcome.failure });
    while (state.phase === 'initialising' && state.begun < units.length) {
      const { body, initialises } = units[state.begun++];
      if (body !== undefined && initialises) return callGuest(context, body, [{ word: 0 }]);
    }
    if (state.phase === 'initialising') {
      state.phase = 'running';
      return callGuest(context, state.entry, []);
    }
    if (state.phase === 'running') {
      // A process that waits for ever may be one that its unit's termination cancels.
      state.phase = 'terminating';
      return waitForProcesses(context, 'rest');
    }
    while (state.begun > 0) {
      const { body, terminates } = units[--state.begun];
      if (body !== undefined && terminates) return callGuest(context, body, [{ word: 1 }]);
    }
    if (state.phase === 'ending') return context.program.severity;
    state.phase = 'ending';
    return waitForProcesses(context, 'end');
  },
  /** `exit(program)` ends every process, but the units still terminate. */
  intercept(state, ending, context) {
    const taskState = tasks.of(context.program);
    if (ending.kind !== 'exit' || !taskState.isExiting) return false;
    taskState.isExiting = false;
    const main = taskState.queue.find(({ id }) => id === MAIN_TASK);
    if (main && taskState.running !== MAIN_TASK) takeOver(context, main);
    if (main) Object.assign(main, { frames: [], waitsFor: undefined });
    for (const { id } of [...taskState.queue]) cancelTask(context, id);
    state.phase = 'terminating';
    return true;
  },
});

export function startUcsdProgram(
  { program }: ProcessContext,
  { file, entry, globals }: LoadedImage,
): Frame | undefined {
  const { ucsd } = objectIn(file);
  if (!ucsd || entry === undefined || ucsd.modules.length === 0) return undefined;
  const { signature, monitored, codePool } = ucsd;
  Object.assign(runOptions.of(program), { signature, monitored, codePool });
  const units = inOrderOfUse(ucsd).map(({ name, initialises = false, terminates = false }) => ({
    body: getEntry(globals, memberSymbol(name, UNIT_BODY)),
    initialises,
    terminates,
  }));
  return ucsdProgramTask.frame({ units, entry, begun: 0, phase: 'initialising' });
}

/** The running task's stack is the program's, which the kernel frees. */
export function releaseStacks({ kernel, process, program }: ProcessContext): void {
  const state = tasks.peek(program);
  for (const { id, stack } of state?.queue ?? [])
    if (stack && id !== state?.running) kernel.pager.release(process.id, stack.start);
}

/** A task that grows its stack into its slop has overflowed. Ask when a page comes in. */
export function checkSlop(process: Process, address: number): void {
  const program = currentProgram(process);
  const { stack } = program;
  if (!stack || address < stack.start || address >= stack.end || !runOptions.peek(program)) return;
  if (address < stack.start + 2 * runningTask(program).slopWords) throw new FaultError(fault(MappingStatus.guardFault));
}
