// UCSD Pascal's Runtime Support Library. Its entries and their arguments are in every object that has been compiled,
// so they never change.
import type { Subsystem } from '../subsystem.ts';
import { ERROR_HANDLING_ROUTINES } from './error-handling.ts';
import { errorTask, offerFault } from './errors.ts';
import { interactionTask } from './interaction.ts';
import { IO_RESULT_ROUTINES } from './library/io-results.ts';
import { NUMBER_ROUTINES } from './library/numbers.ts';
import { OPENING_ENTRIES } from './library/opening.ts';
import { RECORD_ENTRIES } from './library/records.ts';
import { STORAGE_ROUTINES } from './library/storage.ts';
import { STRING_ROUTINES } from './library/strings.ts';
import { TRANSFER_ENTRIES } from './library/transfers.ts';
import { PROCESS_ROUTINES, processTask } from './processes.ts';
import { releaseStacks, startUcsdProgram, ucsdProgramTask } from './program.ts';
import { manageSegments, SEGMENT_ROUTINES } from './segments.ts';
import { switchTask } from './switching.ts';

export const ucsdSubsystem: Subsystem = {
  routines: [
    ...STRING_ROUTINES,
    ...NUMBER_ROUTINES,
    ...STORAGE_ROUTINES,
    ...IO_RESULT_ROUTINES,
    ...OPENING_ENTRIES,
    ...RECORD_ENTRIES,
    ...TRANSFER_ENTRIES,
    ...PROCESS_ROUTINES,
    ...SEGMENT_ROUTINES,
    ...ERROR_HANDLING_ROUTINES,
  ],
  tasks: [ucsdProgramTask, processTask, switchTask, errorTask, interactionTask],
  attach: manageSegments,
  startProgram: startUcsdProgram,
  programEnding: releaseStacks,
  handleFault: offerFault,
};
