// What ELF has no place for goes in one unloaded section of NUL-ended `key=value` strings, which
// `readelf -p .backplane` prints. This is a released format (docs/binding.md): a reader skips keys that it does not
// know, so the version rises only when an old reader would go wrong.
import { decodeBytes, encodeText } from '../../support/text.ts';
import { type ObjectFile, ObjectFormatError, type ObjectSymbol } from './object-file.ts';
import { decodeUcsdFacts, encodeUcsdFacts } from './ucsd-facts.ts';

export const FACTS_SECTION = '.backplane';
const FORMAT_VERSION = 1;

const SECTION_FLAGS = { overlay: 'overlay', 'mark-section': 'marked', 'look-section': 'looks' } as const;
const STAMPS = ['systype', 'version'] as const;

/** `numberOf` gives a symbol's place in the file's symbol table. */
export function encodeFacts(object: ObjectFile, numberOf: (symbol: number) => number): Uint8Array {
  const facts = [`format=${FORMAT_VERSION}`, `module=${object.moduleName}`];
  const refer = (index: number) => `${numberOf(index)}:${object.symbols[index].name}`;
  if (object.bound) facts.push('bound=1');
  if (object.entry !== undefined) facts.push(`entry=${refer(object.entry)}`);
  if (object.stackSize !== undefined) facts.push(`stack=${object.stackSize}`);
  for (const key of STAMPS) if (object[key] !== undefined) facts.push(`${key}=${object[key]}`);
  for (const name of object.absoluteModules) facts.push(`absolute=${name}`);
  for (const pathname of object.inlibs) facts.push(`inlib=${pathname}`);
  if (object.ucsd) facts.push(...encodeUcsdFacts(object.ucsd));
  for (const [key, flag] of Object.entries(SECTION_FLAGS)) {
    for (const section of object.sections) if (section[flag]) facts.push(`${key}=${section.name}`);
  }
  for (const [index, { marked, gnuConvention }] of object.symbols.entries()) {
    if (marked && object.bound) facts.push(`mark=${refer(index)}`);
    if (gnuConvention) facts.push(`gnu=${refer(index)}`);
  }
  return encodeText(facts.map((fact) => `${fact}\0`).join(''));
}

/** Finds a symbol by its number, or by its name when another linker has renumbered the table. */
function symbolFinder(symbols: ObjectSymbol[], indexOf: (number: number) => number | undefined) {
  // Globals follow locals, so a global wins its name.
  const byName = new Map(symbols.map(({ name }, index) => [name, index]));
  return (reference: string): number => {
    const [, number, name] = /^(\d+):(.*)$/s.exec(reference) ?? [];
    const numbered = indexOf(Number(number));
    const index = numbered !== undefined && symbols[numbered].name === name ? numbered : byName.get(name);
    if (index === undefined) throw new ObjectFormatError(`${FACTS_SECTION} names a symbol that is not there`);
    return index;
  };
}

function wholeNumber(key: string, text: string): number {
  if (!/^\d{1,10}$/.test(text)) throw new ObjectFormatError(`the ${key} in ${FACTS_SECTION} is not a number`);
  return Number(text);
}

/** `indexOf` turns a place in the file's symbol table into an index of `object.symbols`. */
export function applyFacts(object: ObjectFile, bytes: Uint8Array, indexOf: (number: number) => number | undefined) {
  const facts = new Map<string, string[]>();
  for (const fact of decodeBytes(bytes).split('\0')) {
    const [, key, value] = /^([^=]+)=(.*)$/s.exec(fact) ?? [];
    if (key !== undefined && !facts.get(key)?.push(value)) facts.set(key, [value]);
  }
  const valuesOf = (key: string) => facts.get(key) ?? [];

  if (!facts.has('format')) throw new ObjectFormatError(`${FACTS_SECTION} has no format version`);
  for (const version of valuesOf('format')) {
    if (wholeNumber('format', version) <= FORMAT_VERSION) continue;
    throw new ObjectFormatError(`it has object format ${version}, which needs a newer Backplane`);
  }

  const findSymbol = symbolFinder(object.symbols, indexOf);
  const [entry] = valuesOf('entry');
  const [stack] = valuesOf('stack');
  object.moduleName = valuesOf('module')[0] ?? object.moduleName;
  object.absoluteModules = valuesOf('absolute');
  object.inlibs = valuesOf('inlib');
  const ucsd = decodeUcsdFacts(valuesOf);
  if (ucsd) object.ucsd = ucsd;
  for (const key of STAMPS) if (facts.has(key)) object[key] = valuesOf(key)[0];
  if (facts.has('bound')) object.bound = true;
  if (entry !== undefined) object.entry = findSymbol(entry);
  if (stack !== undefined) object.stackSize = wholeNumber('stack', stack);
  for (const [key, flag] of Object.entries(SECTION_FLAGS)) {
    const names = new Set(valuesOf(key));
    for (const section of object.sections) if (names.has(section.name)) section[flag] = true;
  }
  for (const reference of valuesOf('mark')) object.symbols[findSymbol(reference)].marked = true;
  for (const reference of valuesOf('gnu')) object.symbols[findSymbol(reference)].gnuConvention = true;
}
