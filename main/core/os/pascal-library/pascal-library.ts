// The run-time library that compiled Pascal calls. Its entries and their arguments, which docs/pascal.md lists, are
// in every object file that has been compiled, so they never change.
import { hex } from '../../support/text.ts';
import type { SystemRoutine } from '../calls/routine.ts';
import { StatusError } from '../status/status.ts';
import type { Subsystem } from '../subsystem.ts';
import { ELEMENT_ROUTINES } from './elements.ts';
import { OPENING_ROUTINES } from './opening.ts';
import { PascalStatus } from './statuses.ts';
import { TEXT_INPUT_ROUTINES } from './text-input.ts';
import { TEXT_OUTPUT_ROUTINES } from './text-output.ts';

const STORAGE_ROUTINES: SystemRoutine[] = [
  { name: 'pas_$new', invoke: (call) => call.setResult(call.heap.allocate(call.takeLong())) },
  {
    name: 'pas_$dispose',
    invoke(call) {
      const address = call.takeAddress();
      if (address === 0) throw new StatusError(PascalStatus.disposeNil);
      if (call.releaseStorage(address)) return undefined;
      throw new StatusError(PascalStatus.disposeUnallocated, { detail: `the pointer is ${hex(address)}` });
    },
  },
];

export const pascalLibrary: Subsystem = {
  routines: [
    ...OPENING_ROUTINES,
    ...ELEMENT_ROUTINES,
    ...TEXT_INPUT_ROUTINES,
    ...TEXT_OUTPUT_ROUTINES,
    ...STORAGE_ROUTINES,
  ],
};
