// What a program can learn of its surroundings: variables, options and the locale, of which there is only "C".
import { concatBytes } from '../../../support/bytes.ts';
import { getEntry, setEntry } from '../../../support/plain-data.ts';
import { decodeBytes, encodeLatin1 } from '../../../support/text.ts';
import { invokeTask, requestFor } from '../../calls/families/invoke.ts';
import type { CallContext } from '../../calls/routine.ts';
import { defineData } from '../../process/process.ts';
import type { Suspend } from '../../process/task.ts';
import { Severity } from '../../status/severity.ts';
import { STDERR } from '../../streams/streams.ts';
import {
  bytesOfLongs,
  define,
  defineVariable,
  EOF,
  type LibraryPart,
  NULL,
  readString,
  takeString,
  takeText,
} from '../calling.ts';
import { allocateText } from './life-cycle.ts';

/** The strings that `getenv` has handed out, by their text. They last as long as the program. */
const handedOut = defineData<Record<string, number>>('c-environment', () => ({}));

function getVariable(call: CallContext): number {
  const value = getEntry(call.process.environment, takeText(call));
  if (value === undefined) return NULL;
  const strings = handedOut.of(call.program);
  const address = getEntry(strings, value) ?? allocateText(call, value);
  setEntry(strings, value, address);
  return address;
}

/** `system`: the line goes to the Aegis shell. The result is a UNIX wait status, of exit code 0 or 1. */
function runCommand(call: CallContext<{ started: boolean }>): number | Suspend {
  if (call.memo.started)
    return [Severity.ok, Severity.warning].some((good) => good === invokeTask.resultIn(call)) ? 0 : 1 << 8;
  const line = call.takeAddress();
  if (line === NULL) return 1;
  call.memo.started = true;
  const words = ['sh', '-c', decodeBytes(call.memory.readCString(line))];
  return invokeTask.call({ request: requestFor(call, '/com/sh', words), streams: [] });
}

const localeName = defineVariable('__locale_name', 2, () => encodeLatin1('C'));

/** A `struct lconv`: ten strings, of which only the decimal point is not empty, then numbers that are all CHAR_MAX. */
const conventions = defineVariable('__locale_conventions', 56, (_, address) => {
  const strings = Array.from({ length: 10 }, (_, index) => address + (index === 0 ? 54 : 55));
  return concatBytes([bytesOfLongs(strings), new Uint8Array(14).fill(127), encodeLatin1('.')]);
});

function setLocale(call: CallContext): number {
  call.takeSlot(4);
  const name = call.takeAddress();
  return name === NULL || ['', 'C', 'POSIX'].includes(readString(call, name)) ? localeName.addressIn(call) : NULL;
}

const OPTION_VARIABLES = {
  index: defineVariable('optind', 4, () => bytesOfLongs([1])),
  complains: defineVariable('opterr', 4, () => bytesOfLongs([1])),
  letter: defineVariable('optopt', 4),
  argument: defineVariable('optarg', 4),
};

/** How many letters of the current word have been taken. */
const optionScan = defineData('c-options', () => ({ taken: 0 }));

/** `getopt`, as System V had it: options end at the first word that is none. */
function nextOption(call: CallContext): number {
  const { memory } = call;
  const [count, vector, letters] = [call.takeLong(), call.takeAddress(), takeString(call)];
  const get = (name: keyof typeof OPTION_VARIABLES) => memory.read(OPTION_VARIABLES[name].addressIn(call), 4);
  const set = (name: keyof typeof OPTION_VARIABLES, value: number) =>
    memory.write(OPTION_VARIABLES[name].addressIn(call), 4, value);
  const wordAt = (index: number) => memory.read(vector + 4 * index, 4);
  const scan = optionScan.of(call.program);
  const index = get('index') || 1;
  const word = index < count ? readString(call, wordAt(index)) : '';
  set('argument', NULL);
  if (word === '--') set('index', index + 1);
  if (word === '--' || !/^-./s.test(word)) return EOF;

  const position = Math.min(scan.taken + 1, word.length - 1);
  const letter = word[position];
  const known = letter !== ':' && letters.includes(letter);
  const takesArgument = known && letters.includes(`${letter}:`);
  const endsWord = position === word.length - 1;
  scan.taken = takesArgument || endsWord ? 0 : position;
  set('index', scan.taken === 0 ? index + 1 : index);

  const complain = (problem: string, quietResult: string) => {
    set('letter', letter.charCodeAt(0));
    if (letters.startsWith(':')) return quietResult.charCodeAt(0);
    const message = `${readString(call, wordAt(0))}: ${problem} -- '${letter}'\n`;
    if (get('complains')) call.streams.write(STDERR, encodeLatin1(message));
    return '?'.charCodeAt(0);
  };
  if (!known) return complain('invalid option', '?');
  if (takesArgument && !endsWord) {
    set('argument', wordAt(index) + position + 1);
  } else if (takesArgument) {
    if (index + 1 >= count) return complain('option requires an argument', ':');
    set('argument', wordAt(index + 1));
    set('index', index + 2);
  }
  return letter.charCodeAt(0);
}

export const environment: LibraryPart = {
  variables: [localeName, conventions, ...Object.values(OPTION_VARIABLES)],
  routines: [
    define('getenv', getVariable),
    define('system', runCommand),
    define('getpid', (call) => call.process.id),
    define('getopt __posix_getopt', nextOption),
    define('setlocale', setLocale),
    define('localeconv', (call) => conventions.addressIn(call)),
  ],
};
