// A routine whose code has been written, as the listing and the debugging information see it.
import type { Routine } from '../ir/ir.ts';
import type { CompiledRoutine } from './compile-routine.ts';
import type { OpenSection } from './object-builder.ts';

export interface PlacedRoutine extends CompiledRoutine {
  routine: Routine;
  section: OpenSection;
  start: number;
  size: number;
}
