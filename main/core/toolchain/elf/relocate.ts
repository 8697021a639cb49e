// Fills in the addresses that a section's relocations ask for.
import { FIELD_BYTES } from './format.ts';
import { type ObjectFile, ObjectFormatError, type Relocation } from './object-file.ts';

/** An absolute field may be read as signed or unsigned; a relative one is always signed. */
export function storeField(bytes: Uint8Array, { offset, kind }: Relocation, value: number, symbolName: string): void {
  const length = FIELD_BYTES[kind];
  const signed = value | 0;
  const half = 2 ** (length * 8 - 1);
  if (signed < -half || signed >= (kind.startsWith('absolute') ? 2 * half : half)) {
    throw new ObjectFormatError(`"${symbolName}" is out of reach of a ${length * 8}-bit reference`);
  }
  for (let index = 0; index < length; index++) bytes[offset + index] = signed >> ((length - 1 - index) * 8);
}

/** A copy of the section's bytes with its relocations applied. */
export function relocateSection(
  object: ObjectFile,
  sectionIndex: number,
  addressOfSection: (index: number) => number,
  addressOfSymbol: (index: number) => number,
): Uint8Array {
  const section = object.sections[sectionIndex];
  const bytes = new Uint8Array(section.size);
  if (section.bytes) bytes.set(section.bytes);
  const start = addressOfSection(sectionIndex);
  for (const relocation of section.relocations) {
    const { offset, kind, symbol, addend } = relocation;
    const origin = kind.startsWith('relative') ? start + offset : 0;
    storeField(bytes, relocation, addressOfSymbol(symbol) + addend - origin, object.symbols[symbol].name);
  }
  return bytes;
}
