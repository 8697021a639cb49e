// Reading text. A line is fetched only when something looks at it, so a prompt always comes first.
import { decodeLatin1, encodeLatin1 } from '../../support/text.ts';
import type { CallContext } from '../calls/routine.ts';
import { Suspend } from '../process/task.ts';
import { StatusError } from '../status/status.ts';
import { type FileVariable, fileRoutine, type PascalFile } from './file-table.ts';
import { PascalStatus } from './statuses.ts';

const BLANK = 32;
const LARGEST_SINGLE = 3.4028235677973362e38;

const INTEGER = /[-+]?\d+/y;
const REAL = /[-+]?(\d+\.?\d*|\.\d+)([ed][-+]?\d+)?/iy;
const NAME = /[a-z][a-z0-9_$]*/iy;
const BLANKS = /[ \t\f\r\n]*/y;

type LineFile = PascalFile & { line: string };

const hasLine = (file: PascalFile): file is LineFile => file.line !== undefined;

/** The file with its line at hand; null at its end. */
export function fetchLine(variable: FileVariable): LineFile | null | Suspend {
  const file = variable.ready('reading');
  if (!hasLine(file) && !file.atEnd) {
    const bytes = variable.call.streams.readProgramLine(file.stream);
    if (bytes instanceof Suspend) return bytes;
    const text = bytes && decodeLatin1(bytes).replace(/\r?\n$/, '');
    Object.assign(file, text === null ? { atEnd: true } : { line: `${text.slice(0, file.longestLine)}\n`, column: 0 });
  }
  return hasLine(file) ? file : null;
}

function needLine(variable: FileVariable): LineFile | Suspend {
  const file = fetchLine(variable);
  if (file === null) throw new StatusError(PascalStatus.pastEnd);
  return file;
}

function advance(file: PascalFile, count: number): undefined {
  file.column += count;
  if (file.column >= (file.line?.length ?? 0)) file.line = undefined;
}

const charactersLeft = ({ line, column }: LineFile): number => line.length - 1 - column;

/** The end of a line reads as a blank. */
export const currentCharacter = (file: LineFile): number =>
  charactersLeft(file) > 0 ? file.line.charCodeAt(file.column) : BLANK;

export function takeCharacter(variable: FileVariable): number | Suspend {
  const file = needLine(variable);
  if (file instanceof Suspend) return file;
  const character = currentCharacter(file);
  advance(file, 1);
  return character;
}

function matchAt({ line, column }: LineFile, pattern: RegExp): string {
  pattern.lastIndex = column;
  return pattern.exec(line)?.[0] ?? '';
}

const invalid = (wanted: string, found: string) =>
  new StatusError(PascalStatus.invalidReadData, { detail: `expected ${wanted} but read "${found.slice(0, 40)}"` });

/** An entry that passes over blanks and line ends, then takes one word of the pattern. */
export const wordRoutine = (
  name: string,
  pattern: RegExp,
  wanted: string,
  use: (word: string, call: CallContext) => number,
) =>
  fileRoutine(name, (variable, call) => {
    for (;;) {
      const file = needLine(variable);
      if (file instanceof Suspend) return file;
      advance(file, matchAt(file, BLANKS).length);
      if (variable.file?.line === undefined) continue;
      const word = matchAt(file, pattern);
      if (word === '') throw invalid(wanted, matchAt(file, /\S+/y));
      advance(file, word.length);
      return use(word, call);
    }
  });

/** An entry that takes the rest of the line, or as much as its string holds. */
const stringRoutine = (name: string, layOut: (text: string, capacity: number) => string) =>
  fileRoutine(name, (variable, call) => {
    const file = needLine(variable);
    if (file instanceof Suspend) return file;
    const [address, capacity] = [call.takeAddress(), call.takeLong()];
    const text = file.line.substr(file.column, Math.min(capacity, charactersLeft(file)));
    call.memory.writeBytes(address, encodeLatin1(layOut(text, capacity)));
    return advance(file, text.length);
  });

/** The names of an enumeration, as the compiler lays them out. */
export const takeNames = (call: CallContext): string[] =>
  decodeLatin1(call.memory.readCString(call.takeAddress())).split(' ');

export const TEXT_INPUT_ROUTINES = [
  fileRoutine('read_char', takeCharacter),
  wordRoutine('read_integer', INTEGER, 'an integer', (word) => {
    const value = Number(word);
    if (value < -(2 ** 31) || value >= 2 ** 32) throw invalid('an integer of 32 bits', word);
    return value | 0;
  }),
  wordRoutine('read_real', REAL, 'a real number', (word, call) => {
    const value = Number(word.replace(/d/i, 'e'));
    const [address, size] = [call.takeAddress(), call.takeLong()];
    if (Math.abs(value) > (size === 4 ? LARGEST_SINGLE : Number.MAX_VALUE)) {
      throw new StatusError(PascalStatus.exponentTooLarge, { detail: `read "${word.slice(0, 40)}"` });
    }
    call.memory.writeReal(address, 8, value);
    return 0;
  }),
  wordRoutine('read_name', NAME, 'a name', (word, call) => {
    const names = takeNames(call);
    const ordinal = names.indexOf(word.toUpperCase());
    if (ordinal < 0) throw invalid(`one of ${names.slice(0, 8).join(', ')}${names.length > 8 ? ', ...' : ''}`, word);
    return ordinal;
  }),
  stringRoutine('read_string', (text, capacity) => text.padEnd(capacity)),
  stringRoutine('read_varying', (text) => `${String.fromCharCode(text.length >> 8, text.length & 0xff)}${text}\0`),
  fileRoutine('readln', (variable) => {
    const file = needLine(variable);
    return file instanceof Suspend ? file : advance(file, file.line.length);
  }),
  fileRoutine('eoln', (variable) => {
    const file = needLine(variable);
    return file instanceof Suspend ? file : Number(charactersLeft(file) === 0);
  }),
];
