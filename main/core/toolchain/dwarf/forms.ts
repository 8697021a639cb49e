// Decodes one attribute value, by its form (DWARF 5, section 7.5.6).
import { type Allowance, type Cursor, damaged } from './cursor.ts';
import type { DebugSections } from './debug-sections.ts';

/** An address is told from a constant because `high_pc` may be either. A reference is an offset in .debug_info. */
export type AttributeValue = number | string | Uint8Array | { address: number } | { reference: number };

export interface FormContext {
  sections: DebugSections;
  allowance: Allowance;
  unitOffset: number;
}

export const IMPLICIT_CONSTANT = 0x21;
const INDIRECT = 0x16;

type FormReader = (cursor: Cursor, context: FormContext) => AttributeValue;

const constant = (length: number) => (cursor: Cursor) => cursor.unsigned(length);
const block = (lengthBytes: number) => (cursor: Cursor) => cursor.bytes(cursor.unsigned(lengthBytes));
const expression = (cursor: Cursor) => cursor.bytes(cursor.unsignedLeb());

function stringIn(section: string): FormReader {
  return (cursor, { sections, allowance }) =>
    allowance.read(sections(section), cursor.unsigned(4), (at) => at.string());
}

function unitReference(length: number): FormReader {
  return (cursor, { unitOffset }) => ({ reference: unitOffset + cursor.unsigned(length) });
}

/** The indexed forms (strx, addrx and kin) are absent: GCC uses them only for split debug files. */
const FORMS: Partial<Record<number, FormReader>> = {
  1: (cursor) => ({ address: cursor.unsigned(4) }),
  3: block(2),
  4: block(4),
  5: constant(2),
  6: constant(4),
  7: constant(8),
  8: (cursor) => cursor.string(),
  9: expression,
  10: block(1),
  11: constant(1),
  12: constant(1), // flag
  13: (cursor) => cursor.signedLeb(),
  14: stringIn('.debug_str'),
  15: (cursor) => cursor.unsignedLeb(),
  16: (cursor) => ({ reference: cursor.unsigned(4) }),
  17: unitReference(1),
  18: unitReference(2),
  19: unitReference(4),
  20: unitReference(8),
  21: (cursor, { unitOffset }) => ({ reference: unitOffset + cursor.unsignedLeb() }),
  23: constant(4), // sec_offset
  24: expression,
  25: () => 1, // flag_present
  30: (cursor) => cursor.bytes(16),
  31: stringIn('.debug_line_str'),
  32: (cursor) => cursor.bytes(8), // ref_sig8
};

export function readForm(form: number, cursor: Cursor, context: FormContext): AttributeValue {
  const read = FORMS[form === INDIRECT ? cursor.unsignedLeb() : form];
  if (!read) throw damaged(`uses the unsupported form ${form}`);
  return read(cursor, context);
}
