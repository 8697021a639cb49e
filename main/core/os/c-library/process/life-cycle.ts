// A C program from `main` to `exit`.
import { getEntry } from '../../../support/plain-data.ts';
import { decodeLatin1, encodeGuestText } from '../../../support/text.ts';
import type { CallContext } from '../../calls/routine.ts';
import { type LoadedImage, objectIn } from '../../loader/image.ts';
import type { ProcessContext } from '../../process/context.ts';
import { FaultError } from '../../process/fault.ts';
import { callGuest, guestResultIn } from '../../process/guest-call.ts';
import { defineData } from '../../process/process.ts';
import { defineTask, type Frame } from '../../process/task.ts';
import { ProcessManagerStatus } from '../../status/codes.ts';
import { Severity } from '../../status/severity.ts';
import { StatusError } from '../../status/status.ts';
import { allocateString, define, type LibraryPart, NULL, readLongs, writeLongs } from '../calling.ts';

const MOST_EXIT_HANDLERS = 4096;

/** From `atexit`; the last runs first. */
const exitHandlers = defineData<number[]>('c-exit-handlers', () => []);

const takeSeverity = (call: CallContext) => (call.takeLong() === 0 ? Severity.ok : Severity.error);

function endProgram(severity: number): never {
  throw new FaultError({ kind: 'exit', status: severity });
}

export const exitTask = defineTask<{ severity: number }, never>({
  name: 'c-exit',
  step({ severity }, context) {
    const handler = exitHandlers.of(context.program).pop();
    return handler === undefined ? endProgram(severity) : callGuest(context, handler, []);
  },
});

/** Text of the system's, as a C string on the heap. */
export function allocateText(context: ProcessContext, text: string): number {
  return allocateString(context, decodeLatin1(encodeGuestText(text)));
}

/** An array of strings that ends with NULL. */
function allocateVector(context: ProcessContext, texts: string[]): number {
  const pointers = texts.map((text) => allocateText(context, text));
  const vector = context.heap.allocate(4 * (texts.length + 1));
  if (vector === NULL || pointers.includes(NULL)) throw new StatusError(ProcessManagerStatus.argumentsTooLarge);
  return writeLongs(context, vector, [...pointers, NULL]);
}

export const mainTask = defineTask<{ main: number; constructors: number[]; called?: boolean }, never>({
  name: 'c-main',
  step(state, context) {
    const { program, process } = context;
    // Running off the end of `main` returns 0, which must not undo a pgm_$set_severity.
    if (state.called) return exitTask.call({ severity: guestResultIn(context).d0 ? Severity.error : program.severity });
    const next = state.constructors.shift();
    if (next !== undefined) return callGuest(context, next, []);
    state.called = true;
    const environment = Object.entries(process.environment).map(([name, value]) => `${name}=${value}`);
    return callGuest(context, state.main, [
      { long: program.arguments.length },
      { long: allocateVector(context, program.arguments) },
      { long: allocateVector(context, environment) },
    ]);
  },
});

/** GCC lists the routines with the attributes `constructor` and `destructor` in sections of their own. */
function routinesListedIn(context: ProcessContext, { file, sectionAddresses }: LoadedImage, list: string): number[] {
  return objectIn(file).sections.flatMap(({ name, size, kind }, index) =>
    name.startsWith(list) && kind !== 'debug' ? readLongs(context, sectionAddresses[index], size >> 2) : [],
  );
}

export function mainFrame(context: ProcessContext, image: LoadedImage): Frame | undefined {
  const main = image.entry === undefined ? getEntry(image.globals, 'main') : undefined;
  if (main === undefined) return undefined;
  for (const destructor of routinesListedIn(context, image, '.fini_array'))
    exitHandlers.of(context.program).push(destructor);
  return mainTask.frame({ main, constructors: routinesListedIn(context, image, '.init_array') });
}

export const lifeCycle: LibraryPart = {
  routines: [
    define('exit', (call) => exitTask.call({ severity: takeSeverity(call) })),
    define('_exit _Exit', (call) => endProgram(takeSeverity(call))),
    define('atexit', (call) => {
      const handlers = exitHandlers.of(call.program);
      if (handlers.length >= MOST_EXIT_HANDLERS) return -1;
      handlers.push(call.takeAddress());
      return 0;
    }),
  ],
};
