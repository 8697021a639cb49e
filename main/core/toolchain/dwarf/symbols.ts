// The routines of an object as its ELF symbols tell them, for code without DWARF.
import type { ObjectFile } from '../elf/object-file.ts';
import type { AddressRange } from './ranges.ts';

export interface CodeSymbol extends AddressRange {
  name: string;
  /** Its section's bytes, from its first instruction on. */
  code: Uint8Array;
}

/** In address order. A symbol without a size, as assemblers make them, reaches to the end of its section. */
export function readCodeSymbols(object: ObjectFile, sectionAddresses: readonly number[]): CodeSymbol[] {
  const found: CodeSymbol[] = [];
  for (const { name, section, value, size, kind, binding } of object.symbols) {
    if (typeof section !== 'number') continue;
    const { kind: sectionKind, bytes } = object.sections[section];
    const isRoutine = kind === 'routine' || (kind === 'other' && binding !== 'local');
    if (sectionKind !== 'code' || !bytes || !isRoutine) continue;
    const code = bytes.subarray(value, size > 0 ? value + size : undefined);
    const start = sectionAddresses[section] + value;
    found.push({ name, start, end: start + code.length, code });
  }
  return found.sort((left, right) => left.start - right.start);
}
