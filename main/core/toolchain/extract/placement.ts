// The two rules that need a look at the code: an E comment stands at its error's first use, and every field of
// external data has a B comment. The code is only matched with patterns, so what these find is a note.
import { parseErrorCode } from './error-codes.ts';
import type { Commentary } from './groups.ts';

export interface Lapse {
  line: number;
  detail: string;
}

/** How many lines of code may lie between an E comment and the use. */
const NEARBY_LINES = 5;

export const WORD = /[\w$#@]+/g;
/** The names that a line defines as constants, in PL-6, C or Pascal. */
const DEFINED = /(?:%(?:EQU|SET|SUB)|#\s*define)\s+([\w$#@]+)|(?<![\w$#@])([\w$#@]+)\s*=(?!=)/gi;

/** By name in lower case, the first line that mentions it without defining it. */
function firstUses(code: readonly string[]): Map<string, number> {
  const lines = new Map<string, number>();
  for (const [index, text] of code.entries()) {
    const defined = new Set(
      [...text.matchAll(DEFINED)].map(([, macro, constant]) => (macro ?? constant).toLowerCase()),
    );
    for (const word of text.toLowerCase().match(WORD) ?? [])
      if (!defined.has(word) && !lines.has(word)) lines.set(word, index + 1);
  }
  return lines;
}

/** A file that only defines an error, as an insert file does, may describe it anywhere. */
export function misplacedErrors({ source: { code }, groups }: Commentary): Lapse[] {
  const uses = firstUses(code);
  const firstUseOf = (term: string) => uses.get(term.replace(/^%/, '').toLowerCase());
  const linesOfCodeThrough = [0];
  for (const [index, text] of code.entries())
    linesOfCodeThrough.push(linesOfCodeThrough[index] + Number(text.trim() !== ''));
  return groups.flatMap(({ letter, name, line }) => {
    const error = letter === 'E' ? parseErrorCode(name, (term) => firstUseOf(term) && 0) : '';
    const use = typeof error === 'string' || !error.symbol ? undefined : firstUseOf(error.symbol);
    if (use === undefined) return [];
    const between = linesOfCodeThrough[Math.max(line, use) - 1] - linesOfCodeThrough[Math.min(line, use)];
    return between > NEARBY_LINES
      ? { line, detail: `an *E* comment goes at its error's first use, which is on line ${use}` }
      : [];
  });
}

/** A name, and its offset in the code. */
type Declared = [name: string, offset: number];

/** What the first group of each match holds: names with commas between. */
function namesIn(text: string, offset: number, pattern: RegExp): Declared[] {
  return [...text.matchAll(pattern)].flatMap(({ 0: whole, 1: names, index }) =>
    (names.match(WORD) ?? []).map((name): Declared => [name, offset + index + whole.indexOf(names)]),
  );
}

/** From the bracket that opens at `start` to the one that closes it. */
function bracketed(text: string, start: number, brackets: RegExp): string {
  let depth = 0;
  for (const { 1: opener, index } of text.slice(start).matchAll(brackets)) {
    depth += opener ? 1 : -1;
    if (depth === 0) return text.slice(start, start + index);
  }
  return '';
}

const NAME_LIST = String.raw`(?<![\w$])([\w$]{1,80}(?:\s*,\s*[\w$]{1,80}){0,40})`;

function pascalData(text: string): Declared[] {
  const records = new Map<string, number>();
  const recordAhead = String.raw`(?:\[[^\]]{0,80}\]\s*)?(?:packed\s+)?(?=record\b)`;
  for (const { 0: whole, 1: name, index } of text.matchAll(
    new RegExp(String.raw`(?<![\w$])([\w$]+)\s*=\s*${recordAhead}`, 'gi'),
  )) {
    records.set(name.toLowerCase(), index + whole.length);
  }
  const variables = new RegExp(
    String.raw`${NAME_LIST}\s*:\s*(?:\[[^\]]{0,80}\]\s*)?(?:extern|define)\s+(?:packed\s+)?([\w$]+)`,
    'gi',
  );
  const fields = new RegExp(String.raw`${NAME_LIST}\s*:(?!\s*\()`, 'g');
  return [...text.matchAll(variables)].flatMap(({ 0: whole, 1: names, 2: type, index }) => {
    const start =
      type.toLowerCase() === 'record' ? index + whole.length - type.length : records.get(type.toLowerCase());

    if (start === undefined) return namesIn(names, index, /(.+)/g);
    return namesIn(bracketed(text, start, /\b(record)\b|\bend\b/gi), start, fields);
  });
}

function cData(text: string): Declared[] {
  const bodyAt = (start: number) => bracketed(text, start, /(\{)|\}/g);
  const structures = new Map<string, number>();
  for (const { 0: whole, 1: tag, index } of text.matchAll(/^(?:typedef\s+)?struct\s*([\w$]*)\s*\{/gm)) {
    const start = index + whole.length - 1;
    const end = start + bodyAt(start).length;
    const alias = /^\}\s*([\w$]+)/.exec(text.slice(end, end + 200))?.[1];
    for (const name of [tag, alias]) if (name) structures.set(name, start);
  }
  const declarators = /(?<![\w$])([a-z_$][\w$]*)\s*(?:\[[^\]]{0,80}\]\s*){0,8}(?::\s*\d+\s*)?[,;]/gi;
  return [...text.matchAll(/^extern\s+(?:(?:volatile|const|struct)\s+)*([\w$]+)([^(){};]{1,400};)/gm)].flatMap(
    ({ 1: type, 2: names, index }) => {
      const start = names.includes('*') ? undefined : structures.get(type);
      return start === undefined ? namesIn(names, index, declarators) : namesIn(bodyAt(start), start, declarators);
    },
  );
}

/** The fields of a structure, or else the variable itself. `*` names a filler. */
function pl6Data(text: string): Declared[] {
  return [...text.matchAll(/\bDCL\b[^;]*/gi)].flatMap(({ 0: declaration, index }) => {
    if (!/\b(EXT|EXTERNAL|SYMDEF|SYMREF)\b/i.test(declaration) || /\bENTRY\b/i.test(declaration)) return [];
    const fields = namesIn(declaration, index, /,\s*\d+\s+([\w$#@]+)/g);
    return fields.length > 0 ? fields : namesIn(declaration, index, /^DCL\s+(?:\d+\s+)?([\w$#@]+)/gi);
  });
}

const EXTERNAL_DATA = new Map([
  ['Pascal', pascalData],
  ['C', cData],
  ['PL-6', pl6Data],
]);

/** A record's fields count when its type is declared in the same file. A B comment may give a field's whole path. */
export function undescribedFields({ source: { code, style }, groups }: Commentary): Lapse[] {
  const settled = new Set(
    groups.filter(({ letter }) => letter === 'B').map(({ name }) => name.toLowerCase().replace(/.*\./, '')),
  );
  const declared = EXTERNAL_DATA.get(style.name)?.(code.join('\n')) ?? [];
  let [line, lineEnd] = [0, 0];
  return declared
    .sort((left, right) => left[1] - right[1])
    .flatMap(([name, offset]) => {
      while (lineEnd <= offset) lineEnd += code[line++].length + 1;
      if (settled.has(name.toLowerCase())) return [];
      settled.add(name.toLowerCase());
      return { line, detail: `${name} is external data, and has no *B* comment` };
    });
}
