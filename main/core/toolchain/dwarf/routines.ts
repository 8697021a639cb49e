// Where each routine of the source lies, the copies that a compiler inlined among them.
import { Allowance, unlessDamaged } from './cursor.ts';
import type { DebugSections } from './debug-sections.ts';
import { type Entry, nameOf, Tag, type Unit } from './entries.ts';
import { type AddressRange, covers, rangesOf } from './ranges.ts';

export interface SourceRoutine {
  name?: string;
  ranges: AddressRange[];
  unit: Unit;
  entry: Entry;
}

/** An enclosing routine comes before those inlined into it. */
export function readRoutines(sections: DebugSections, units: Unit[]): SourceRoutine[] {
  const routines: SourceRoutine[] = [];
  const allowance = new Allowance();
  for (const unit of units) {
    for (const entry of unit.entries.values()) {
      if (entry.tag !== Tag.subprogram && entry.tag !== Tag.inlinedSubroutine) continue;
      const ranges = unlessDamaged(() => rangesOf(sections, unit, entry, allowance));
      if (ranges?.length) routines.push({ name: nameOf(unit, entry), ranges, unit, entry });
    }
  }
  return routines;
}

/** Innermost first: any inlined copies, then the routine that holds them. */
export function routinesAt(routines: SourceRoutine[], address: number): SourceRoutine[] {
  const found = routines.filter(({ ranges }) => ranges.some((range) => covers(range, address)));
  const holder = found.findLastIndex(({ entry }) => entry.tag === Tag.subprogram);
  return found.slice(Math.max(holder, 0)).reverse();
}
