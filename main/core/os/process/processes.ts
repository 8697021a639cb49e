// Creating, signalling and ending processes.
import { LIMITS } from '../../support/limits.ts';
import { copyData } from '../../support/plain-data.ts';
import type { Kernel } from '../kernel.ts';
import { createHeapState } from '../memory/heap.ts';
import { FaultStatus, ProcessesStatus } from '../status/codes.ts';
import { Severity } from '../status/severity.ts';
import { StatusError } from '../status/status.ts';
import { ProcessContext } from './context.ts';
import { type Ending, fault } from './fault.ts';
import type { Process, Program } from './process.ts';
import type { Frame } from './task.ts';

export const HOME_DIRECTORY = '/user';

/** Woken when the process ends. */
export const processChannel = (id: number): string => `process:${id}`;

export function createProgram(space: number, programArguments: string[]): Program {
  return {
    arguments: programArguments,
    severity: Severity.ok,
    heap: createHeapState(space),
    finalisers: [],
    openedStreams: [],
    inhibitCount: 0,
    data: {},
  };
}

export interface ProcessOptions {
  /** What it runs. A number as that task's result is the process's severity. */
  frame: Frame;
  name?: string;
  /** Gives its directories, environment and terminal. Nothing else is inherited: no library and no device. */
  parent?: Process;
  /** The parent's stream ids that become 0, 1, 2 and so on; null leaves one closed. */
  streams?: (number | null)[];
  foreground?: boolean;
}

export function startProcess(
  kernel: Kernel,
  { frame, name, parent, streams = [], foreground }: ProcessOptions,
): Process {
  const { state } = kernel;
  if (state.processes.length >= LIMITS.processes) {
    throw new StatusError(ProcessesStatus.tableFull, { detail: `a node runs at most ${LIMITS.processes} processes` });
  }
  const id = state.nextProcessId++;
  const process: Process = {
    id,
    name: name ?? `process_${id}`,
    parent: parent?.id,
    terminal: parent?.terminal,
    foreground: foreground ?? false,
    workingDirectory: parent?.workingDirectory ?? HOME_DIRECTORY,
    namingDirectory: parent?.namingDirectory ?? HOME_DIRECTORY,
    environment: copyData(parent?.environment ?? {}),
    frames: [frame],
    programs: [createProgram(id, [])],
    images: [],
    streams: streams.map((stream) => (stream === null ? null : (parent?.streams[stream] ?? null))),
    variables: {},
    chores: [],
    ticksUsed: 0,
    data: {},
  };
  for (const key of process.streams) if (key !== null) state.streams[key].references++;
  kernel.pager.createSpace(id);
  state.processes.push(process);
  kernel.events.emit('processStarted', { process });
  return process;
}

/** Ends a process at once: no guest code runs. `result` is its severity, or the status of the fault that ended it. */
export function endProcess(kernel: Kernel, process: Process, result: number): void {
  const context = new ProcessContext(kernel, process);
  for (const subsystem of kernel.subsystems) subsystem.processEnding?.(context, result);
  context.streams.closeAll();
  if (kernel.state.interrupt?.process === process.id) kernel.endInterrupt();
  kernel.pager.deleteSpace(process.id);
  process.frames = [];
  kernel.state.processes.splice(kernel.state.processes.indexOf(process), 1);
  kernel.wake(processChannel(process.id));
  kernel.events.emit('processEnded', { process, result });
}

/**
 * Sends an asynchronous fault, which arrives at the process's next step unless faults are inhibited. A quit or a
 * stop that finds an earlier fault still waiting gets through regardless, so that nothing can refuse to stop.
 */
export function signalProcess(kernel: Kernel, process: Process, signal: number | Ending): void {
  const ending = typeof signal === 'number' ? fault(signal) : signal;
  if (ending.status === FaultStatus.blast) {
    endProcess(kernel, process, ending.status);
    return;
  }
  const insistent = process.pendingFault && (ending.status === FaultStatus.quit || ending.status === FaultStatus.stop);
  if (insistent || !process.pendingFault) process.pendingFault = { ...ending, asynchronous: true, insistent };
  process.wait = undefined;
}
