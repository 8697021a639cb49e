// ctype.h, and stdlib.h's multibyte routines, in the "C" locale. The tables are laid out as glibc's macros expect:
// they run from -128 to 255, so that a signed char and EOF are both safe indexes.
import { concatBytes, viewOf } from '../../../support/bytes.ts';
import type { CallContext } from '../../calls/routine.ts';
import {
  bytesOfLongs,
  define,
  defineVariable,
  EOF,
  type LibraryPart,
  type LibraryVariable,
  NULL,
  takeSize,
} from '../calling.ts';

const FIRST = -128;
const TABLE_LENGTH = 384;

/** In the order of their bits, from the lowest. */
const CLASSES = Object.entries({
  upper: /[A-Z]/,
  lower: /[a-z]/,
  alpha: /[A-Za-z]/,
  digit: /[0-9]/,
  xdigit: /[0-9A-Fa-f]/,
  space: /[ \t-\r]/,
  print: /[ -~]/,
  graph: /[!-~]/,
  blank: /[ \t]/,
  cntrl: /[^ -~]/,
  punct: /[!-/:-@[-`{-~]/,
  alnum: /[0-9A-Za-z]/,
});

const isAscii = (code: number) => code >= 0 && code < 128;
const matches = (code: number, pattern: RegExp) => isAscii(code) && pattern.test(String.fromCharCode(code));
const classesOf = (code: number) =>
  CLASSES.reduce((bits, [, pattern], bit) => bits | (+matches(code, pattern) << bit), 0);
const unsigned = (code: number) => (code >= FIRST && code < EOF ? code + 256 : code);
const toLower = (code: number) => (matches(code, /[A-Z]/) ? code + 32 : unsigned(code));
const toUpper = (code: number) => (matches(code, /[a-z]/) ? code - 32 : unsigned(code));

function tableOf(entrySize: 2 | 4, entryFor: (code: number) => number): Uint8Array {
  const table = new Uint8Array(TABLE_LENGTH * entrySize);
  const view = viewOf(table);
  for (let index = 0; index < TABLE_LENGTH; index++) {
    if (entrySize === 2) view.setUint16(2 * index, entryFor(FIRST + index));
    else view.setInt32(4 * index, entryFor(FIRST + index));
  }
  return table;
}

/** A pointer to the entry for character 0, and then the table. */
function defineTable(name: string, entrySize: 2 | 4, entryFor: (code: number) => number): LibraryVariable {
  return defineVariable(name, 4 + TABLE_LENGTH * entrySize, (_, address) =>
    concatBytes([bytesOfLongs([address + 4 - FIRST * entrySize]), tableOf(entrySize, entryFor)]),
  );
}

const TABLES = [
  defineTable('__ctype_b', 2, classesOf),
  defineTable('__ctype_tolower', 4, toLower),
  defineTable('__ctype_toupper', 4, toUpper),
];

/** Every character is one byte, and its wide form is the same number. */
function widenOne(call: CallContext, wide: number): number {
  const [text, size] = [call.takeAddress(), takeSize(call)];
  if (text === NULL) return 0;
  if (size === 0) return -1;
  const byte = call.memory.read(text, 1);
  if (wide !== NULL) call.memory.write(wide, 4, byte);
  return byte === 0 ? 0 : 1;
}

function convertString(call: CallContext, fromSize: 1 | 4, toSize: 1 | 4): number {
  const [to, from, size] = [call.takeAddress(), call.takeAddress(), takeSize(call)];
  for (let count = 0; to === NULL || count < size; count++) {
    const code = call.memory.read(from + count * fromSize, fromSize);
    if (code > 0xff) return -1;
    if (to !== NULL) call.memory.write(to + count * toSize, toSize, code);
    if (code === 0) return count;
  }
  return size;
}

export const characters: LibraryPart = {
  variables: TABLES,
  routines: [
    ...CLASSES.map(([name], bit) => define(`is${name}`, (call) => classesOf(call.takeLong()) & (1 << bit))),
    ...TABLES.map((table) => define(`${table.name}_loc`, (call) => table.addressIn(call))),
    define('tolower _tolower', (call) => toLower(call.takeLong())),
    define('toupper _toupper', (call) => toUpper(call.takeLong())),
    define('isascii', (call) => Number(isAscii(call.takeLong()))),
    define('toascii', (call) => call.takeLong() & 0x7f),
    define('__ctype_get_mb_cur_max', () => 1),
    define('mblen', (call) => widenOne(call, NULL)),
    define('mbtowc', (call) => widenOne(call, call.takeAddress())),
    define('wctomb', (call) => {
      const [text, code] = [call.takeAddress(), call.takeAddress()];
      if (text === NULL) return 0;
      if (code > 0xff) return -1;
      call.memory.write(text, 1, code);
      return 1;
    }),
    define('mbstowcs', (call) => convertString(call, 1, 4)),
    define('wcstombs', (call) => convertString(call, 4, 1)),
  ],
};
