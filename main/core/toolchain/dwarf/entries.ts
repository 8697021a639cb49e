// .debug_info as a tree of entries with all their attributes. It attaches no meaning to them: routines.ts picks out
// the routines, and source/ the variables and types.
import { Allowance, type Cursor, damaged, readUnits } from './cursor.ts';
import type { DebugSections } from './debug-sections.ts';
import { type AttributeValue, type FormContext, IMPLICIT_CONSTANT, readForm } from './forms.ts';

export const Tag = { inlinedSubroutine: 0x1d, subprogram: 0x2e } as const;

export const Attribute = {
  name: 0x03,
  lineProgram: 0x10,
  lowPc: 0x11,
  highPc: 0x12,
  producer: 0x25,
  abstractOrigin: 0x31,
  specification: 0x47,
  ranges: 0x55,
  callFile: 0x58,
  callLine: 0x59,
} as const;

export interface Entry {
  tag: number;
  attributes: Map<number, AttributeValue>;
  parent?: Entry;
  children: Entry[];
}

export interface Unit {
  version: number;
  root: Entry;
  /** Every entry by its offset in the section, parents before their children. */
  entries: Map<number, Entry>;
}

interface Abbreviation {
  tag: number;
  hasChildren: boolean;
  attributes: { name: number; form: number; constant?: number }[];
}

const MOST_ATTRIBUTES = 64;
export const LONGEST_ORIGIN_CHAIN = 8;

function readAbbreviations(cursor: Cursor): Map<number, Abbreviation> {
  const abbreviations = new Map<number, Abbreviation>();
  for (let code = cursor.unsignedLeb(); code !== 0; code = cursor.unsignedLeb()) {
    const abbreviation: Abbreviation = { tag: cursor.unsignedLeb(), hasChildren: cursor.byte() !== 0, attributes: [] };
    for (;;) {
      const name = cursor.unsignedLeb();
      const form = cursor.unsignedLeb();
      if (name === 0) break;
      const constant = form === IMPLICIT_CONSTANT ? cursor.signedLeb() : undefined;
      if (abbreviation.attributes.push({ name, form, constant }) > MOST_ATTRIBUTES) throw damaged('has a huge entry');
    }
    abbreviations.set(code, abbreviation);
  }
  return abbreviations;
}

function readUnit(cursor: Cursor, context: FormContext): Unit | undefined {
  const version = cursor.unsigned(2);
  if (version < 2 || version > 5) return undefined;
  // Version 5 has the unit's type and the size of an address before the offset; the others have the size after it.
  if (version === 5) cursor.skip(2);
  const abbreviations = context.allowance.read(
    context.sections('.debug_abbrev'),
    cursor.unsigned(4),
    readAbbreviations,
  );
  if (version < 5) cursor.skip(1);

  const entries = new Map<number, Entry>();
  let parent: Entry | undefined;
  while (!cursor.atEnd) {
    const { offset } = cursor;
    const code = cursor.unsignedLeb();
    if (code === 0) {
      parent = parent?.parent;
      continue;
    }
    const abbreviation = abbreviations.get(code);
    if (!abbreviation) throw damaged('uses an abbreviation that it does not define');
    const entry: Entry = { tag: abbreviation.tag, attributes: new Map(), parent, children: [] };
    for (const { name, form, constant } of abbreviation.attributes) {
      entry.attributes.set(name, constant ?? readForm(form, cursor, context));
    }
    entries.set(offset, entry);
    parent?.children.push(entry);
    if (abbreviation.hasChildren) parent = entry;
  }
  const [root] = entries.values();
  return root && { version, root, entries };
}

export function readCompilationUnits(sections: DebugSections): Unit[] {
  const allowance = new Allowance();
  return readUnits(sections('.debug_info'), (body, unitOffset) => readUnit(body, { sections, allowance, unitOffset }));
}

export function numberOf(entry: Entry, attribute: number): number | undefined {
  const value = entry.attributes.get(attribute);
  return typeof value === 'number' ? value : undefined;
}

export function addressOf(entry: Entry, attribute: number): number | undefined {
  const value = entry.attributes.get(attribute);
  return typeof value === 'object' && 'address' in value ? value.address : undefined;
}

export function entryAt(unit: Unit, value: AttributeValue | undefined): Entry | undefined {
  return typeof value === 'object' && 'reference' in value ? unit.entries.get(value.reference) : undefined;
}

/** An inlined or cloned routine has its name on the entry that it came from. */
export function nameOf(unit: Unit, start: Entry): string | undefined {
  let entry: Entry | undefined = start;
  for (let step = 0; entry && step < LONGEST_ORIGIN_CHAIN; step++) {
    const { attributes }: Entry = entry;
    const name = attributes.get(Attribute.name);
    if (typeof name === 'string') return name;
    entry =
      entryAt(unit, attributes.get(Attribute.abstractOrigin)) ?? entryAt(unit, attributes.get(Attribute.specification));
  }
  return undefined;
}
