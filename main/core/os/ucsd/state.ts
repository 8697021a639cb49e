// What the Runtime Support Library keeps for a program: its run-time options, and its tasks.
import type { RunOptions } from '../../toolchain/elf/ucsd-facts.ts';
import { type DataOwner, defineData } from '../process/process.ts';
import type { Frame } from '../process/task.ts';

export const LEAST_SLOP_WORDS = 1024;
export const MAIN_TASK = 0;
const MAIN_PRIORITY = 128;

/** Present only for a program that has UCSD code. */
export const runOptions = defineData<
  Pick<RunOptions, 'signature' | 'monitored' | 'codePool'> & { isMonitorQuiet?: boolean; interaction?: number }
>('ucsd-run-options', () => ({}));

/** The main program, or one that `start` made. UCSD calls the latter processes; they share one Aegis process. */
export interface UcsdTask {
  id: number;
  name: string;
  priority: number;
  /** Absent for the main task until it first gives way. */
  stack?: { start: number; end: number };
  /** Its part of the process's frames, while another task runs. */
  frames: Frame[];
  /** A semaphore's address; or that no other task can run, or that none is left. */
  waitsFor?: number | 'rest' | 'end';
  isStarting?: boolean;
  hasEnded?: boolean;
  slopWords: number;
  ioResult: number;
  /** The first failure of the input or output statement that is under way. */
  ioFailure?: { ioResult: number; subject?: string };
}

export interface Tasks {
  /** In the order in which those of one priority take turns. */
  queue: UcsdTask[];
  running: number;
  nextId: number;
  /** `seen` is the count that has been turned into signals. */
  attachments: { semaphore: number; eventcount: number; seen: number }[];
  /** `exit(program)` is unwinding the frames. */
  isExiting?: boolean;
}

export const newTask = (id: number, name: string, priority: number): UcsdTask => ({
  id,
  name,
  priority,
  frames: [],
  slopWords: LEAST_SLOP_WORDS,
  ioResult: 0,
});

export const tasks = defineData<Tasks>('ucsd-tasks', () => ({
  queue: [newTask(MAIN_TASK, 'the main task', MAIN_PRIORITY)],
  running: MAIN_TASK,
  nextId: 1,
  attachments: [],
}));

export function runningTask(program: DataOwner): UcsdTask {
  const { queue, running } = tasks.of(program);
  return queue.find(({ id }) => id === running) ?? queue[0];
}
