// The tree of debugging information entries, and how it is written to .debug_info and .debug_abbrev (DWARF 4).
import type { OpenSection } from '../object-builder.ts';
import type { SectionWriter } from '../section-writer.ts';

const TAGS = {
  arrayType: 0x01,
  enumerationType: 0x04,
  formalParameter: 0x05,
  member: 0x0d,
  pointerType: 0x0f,
  compileUnit: 0x11,
  structureType: 0x13,
  subroutineType: 0x15,
  typedef: 0x16,
  unionType: 0x17,
  inlinedSubroutine: 0x1d,
  setType: 0x20,
  subrangeType: 0x21,
  baseType: 0x24,
  constType: 0x26,
  enumerator: 0x28,
  subprogram: 0x2e,
  variable: 0x34,
  volatileType: 0x35,
};

const ATTRIBUTES = {
  location: 0x02,
  name: 0x03,
  byteSize: 0x0b,
  bitSize: 0x0d,
  statementList: 0x10,
  lowPc: 0x11,
  highPc: 0x12,
  language: 0x13,
  directory: 0x1b,
  constantValue: 0x1c,
  inline: 0x20,
  lowerBound: 0x22,
  producer: 0x25,
  prototyped: 0x27,
  bitStride: 0x2e,
  upperBound: 0x2f,
  abstractOrigin: 0x31,
  memberLocation: 0x38,
  file: 0x3a,
  line: 0x3b,
  declaration: 0x3c,
  encoding: 0x3e,
  external: 0x3f,
  frameBase: 0x40,
  staticLink: 0x48,
  type: 0x49,
  ranges: 0x55,
  callFile: 0x58,
  callLine: 0x59,
  mainSubprogram: 0x6a,
  dataBitOffset: 0x6b,
};

const FORMS = {
  address: 0x01,
  string: 0x08,
  signed: 0x0d,
  unsigned: 0x0f,
  reference: 0x13,
  sectionOffset: 0x17,
  expression: 0x18,
  present: 0x19,
};

/** Writes a DWARF expression, of less than 128 bytes. */
export type ExpressionWriter = (out: SectionWriter) => void;

/** An attribute that is false or undefined is left out. */
type AttributeValue =
  | string
  | number
  | boolean
  | undefined
  | Entry
  | ExpressionWriter
  | { form: 'address' | 'sectionOffset'; symbol?: string; offset: number };

export type Attributes = Partial<Record<keyof typeof ATTRIBUTES, AttributeValue>>;

export class Entry {
  offset = 0;

  constructor(
    public tag: keyof typeof TAGS,
    public attributes: Attributes = {},
    public children: Entry[] = [],
  ) {}
}

function formOf(value: NonNullable<AttributeValue>): keyof typeof FORMS {
  if (typeof value === 'string') return 'string';
  if (typeof value === 'number') return value < 0 ? 'signed' : 'unsigned';
  if (typeof value === 'boolean') return 'present';
  if (typeof value === 'function') return 'expression';
  return value instanceof Entry ? 'reference' : value.form;
}

export function writeUnit(info: OpenSection, abbreviations: OpenSection, unit: Entry): void {
  const codes = new Map<string, number>();
  const references: { at: number; to: Entry }[] = [];

  const writeValue = (value: NonNullable<AttributeValue>) => {
    if (typeof value === 'string') info.text(value);
    else if (typeof value === 'number') info[value < 0 ? 'signed' : 'unsigned'](value);
    else if (typeof value === 'function') info.withLength(1, () => value(info));
    else if (value instanceof Entry) {
      references.push({ at: info.length, to: value });
      info.long(0);
    } else if (typeof value === 'object') info.address(value.symbol, value.offset);
  };

  const writeEntry = (entry: Entry) => {
    const shape = [TAGS[entry.tag], Number(entry.children.length > 0)];
    const values: NonNullable<AttributeValue>[] = [];
    for (const [name, value] of Object.entries(entry.attributes)) {
      if (value === undefined || value === false) continue;
      shape.push(ATTRIBUTES[name as keyof Attributes], FORMS[formOf(value)]);
      values.push(value);
    }
    const key = shape.join();
    const code = codes.get(key) ?? codes.size + 1;
    if (!codes.has(key)) {
      codes.set(key, code);
      for (const number of [code, ...shape, 0, 0]) abbreviations.unsigned(number);
    }
    entry.offset = info.length;
    info.unsigned(code);
    values.forEach(writeValue);
    entry.children.forEach(writeEntry);
    if (entry.children.length > 0) info.byte(0);
  };

  info.withLength(4, () => {
    const [version, addressSize] = [4, 4];
    info.word(version);
    info.address(abbreviations.start);
    info.byte(addressSize);
    writeEntry(unit);
  });
  abbreviations.byte(0);
  for (const { at, to } of references) info.patch(at, () => info.long(to.offset));
}
