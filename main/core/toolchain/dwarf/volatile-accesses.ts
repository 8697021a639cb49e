// Which instructions reach memory through a volatile or device type. DWARF has no table for that, so our compilers
// add a section of their own, with a unit for each routine: its address and size, then for each such instruction its
// offset and which of its accesses are volatile. This is a released format (docs/verifier.md).
import { VOLATILE_SECTION } from '../elf/format.ts';
import { readUnits } from './cursor.ts';
import type { DebugSections } from './debug-sections.ts';
import { type AddressRange, covers } from './ranges.ts';

export const VolatileAccess = { read: 1, write: 2 } as const;

interface RoutineAccesses extends AddressRange {
  /** `VolatileAccess` bits, by the address of the instruction. */
  accesses: Map<number, number>;
}

/** Whether an access is known not to be volatile. Of another compiler's code, nothing is known. */
export type IsPlainAccess = (instruction: number, access: 'read' | 'write') => boolean;

export function readVolatileAccesses(sections: DebugSections): IsPlainAccess {
  const routines = readUnits(sections(VOLATILE_SECTION), (unit): RoutineAccesses => {
    const start = unit.unsigned(4);
    const end = start + unit.unsignedLeb();
    const accesses = new Map<number, number>();
    while (!unit.atEnd) accesses.set(start + unit.unsignedLeb(), unit.byte());
    return { start, end, accesses };
  });
  return (instruction, access) => {
    const routine = routines.find((each) => covers(each, instruction));
    return routine !== undefined && ((routine.accesses.get(instruction) ?? 0) & VolatileAccess[access]) === 0;
  };
}
