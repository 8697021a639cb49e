// The C library, as a part of the system: the loader binds a program's calls straight to these routines.
import { getEntry } from '../../support/plain-data.ts';
import type { ProcessContext } from '../process/context.ts';
import { defineData } from '../process/process.ts';
import type { Subsystem } from '../subsystem.ts';
import { errors } from './errors.ts';
import { environment } from './process/environment.ts';
import { jumps } from './process/jumps.ts';
import { exitTask, lifeCycle, mainFrame, mainTask } from './process/life-cycle.ts';
import { deliverAsSignal, signals, signalTask } from './process/signals.ts';
import { storage } from './process/storage.ts';
import { startClock, time } from './process/time.ts';
import { descriptors, restoreStandardStreams } from './stdio/descriptors.ts';
import { fileControl } from './stdio/file-control.ts';
import { input } from './stdio/input.ts';
import { output } from './stdio/output.ts';
import { characters } from './values/characters.ts';
import { gccHelpers } from './values/gcc-helpers.ts';
import { mathematics } from './values/mathematics.ts';
import { numbers } from './values/numbers.ts';
import { sorting } from './values/sorting.ts';
import { strings } from './values/strings.ts';

const PARTS = [
  errors,
  ...[lifeCycle, environment, jumps, signals, storage, time],
  ...[descriptors, fileControl, input, output],
  ...[characters, gccHelpers, mathematics, numbers, sorting, strings],
];

const variables = PARTS.flatMap((part) => part.variables ?? []);

/** What the variables held before the program began, by address. */
const outerValues = defineData<Record<number, Uint8Array>>('c-outer-variables', () => ({}));

/**
 * The variables belong to the process, yet each program needs its own `errno` and `optind`: an earlier program may
 * have left values in them, and one that called `system` in the middle of a `strtok` wants its values back.
 */
function renewVariables(context: ProcessContext): void {
  const { memory, process, program } = context;
  for (const { name, size, initial } of variables) {
    const address = getEntry(process.variables, name);
    if (address === undefined) continue;
    outerValues.of(program)[address] = memory.readBytes(address, size);
    memory.writeBytes(address, initial?.(context, address) ?? new Uint8Array(size));
  }
}

function restoreVariables({ memory, program }: ProcessContext): void {
  for (const [address, bytes] of Object.entries(outerValues.peek(program) ?? {}))
    memory.writeBytes(Number(address), bytes);
}

export const cLibrary: Subsystem = {
  routines: PARTS.flatMap((part) => part.routines.flat()),
  variables,
  tasks: [mainTask, exitTask, signalTask],
  startProgram(context, image) {
    const frame = mainFrame(context, image);
    if (!frame) return undefined;
    renewVariables(context);
    startClock(context);
    return frame;
  },
  programEnding(context) {
    restoreVariables(context);
    restoreStandardStreams(context);
  },
  handleFault: deliverAsSignal,
};
