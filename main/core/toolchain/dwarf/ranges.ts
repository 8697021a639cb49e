// The addresses that an entry covers: one stretch, or a list in .debug_ranges or (version 5) .debug_rnglists.
import { Allowance, type Cursor, damaged } from './cursor.ts';
import type { DebugSections } from './debug-sections.ts';
import { Attribute, addressOf, type Entry, numberOf, type Unit } from './entries.ts';

export interface AddressRange {
  start: number;
  end: number;
}

/** Before version 5, a pair that begins so gives a range or location list another base address. */
export const NEW_BASE = 0xffffffff;
const ListEntry = { end: 0, offsetPair: 4, baseAddress: 5, startEnd: 6, startLength: 7 } as const;

export const covers = ({ start, end }: AddressRange, address: number): boolean => address >= start && address < end;

function readPairs(cursor: Cursor, unitBase: number): AddressRange[] {
  const ranges: AddressRange[] = [];
  for (let base = unitBase; ; ) {
    const [first, second] = [cursor.unsigned(4), cursor.unsigned(4)];
    if (first === 0 && second === 0) return ranges;
    if (first === NEW_BASE) base = second;
    else ranges.push({ start: base + first, end: base + second });
  }
}

function readRangeList(cursor: Cursor, unitBase: number): AddressRange[] {
  const ranges: AddressRange[] = [];
  let base = unitBase;
  for (let kind = cursor.byte(); kind !== ListEntry.end; kind = cursor.byte()) {
    if (kind === ListEntry.baseAddress) {
      base = cursor.unsigned(4);
    } else if (kind === ListEntry.offsetPair) {
      ranges.push({ start: base + cursor.unsignedLeb(), end: base + cursor.unsignedLeb() });
    } else if (kind === ListEntry.startEnd || kind === ListEntry.startLength) {
      const start = cursor.unsigned(4);
      ranges.push({ start, end: kind === ListEntry.startEnd ? cursor.unsigned(4) : start + cursor.unsignedLeb() });
    } else {
      throw damaged(`has a range of the unsupported kind ${kind}`);
    }
  }
  return ranges;
}

export function rangesOf(
  sections: DebugSections,
  unit: Unit,
  entry: Entry,
  allowance = new Allowance(),
): AddressRange[] {
  const list = numberOf(entry, Attribute.ranges);
  if (list !== undefined) {
    const base = addressOf(unit.root, Attribute.lowPc) ?? 0;
    if (unit.version >= 5) return allowance.read(sections('.debug_rnglists'), list, (at) => readRangeList(at, base));
    return allowance.read(sections('.debug_ranges'), list, (at) => readPairs(at, base));
  }
  const start = addressOf(entry, Attribute.lowPc);
  if (start === undefined) return [];
  return [{ start, end: addressOf(entry, Attribute.highPc) ?? start + (numberOf(entry, Attribute.highPc) ?? 0) }];
}
