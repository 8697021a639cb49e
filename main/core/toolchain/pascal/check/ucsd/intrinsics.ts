// UCSD's predeclared routines. Most are one call of the run-time library, and so are one row of a table.
import { getEntry } from '../../../../support/plain-data.ts';
import { areAlike } from '../../../elf/ucsd-facts.ts';
import type { LibraryArgument, Statement, Value } from '../../model/program.ts';
import { BOOLEAN, INTEGER, SINGLE, type Type, textCapacity } from '../../model/types.ts';
import { ANY_STRING } from '../../model/ucsd-types.ts';
import type { Argument, Expression, Name } from '../../syntax/tree.ts';
import { type BlockState, BROKEN, type Checker, isBroken, shown } from '../context.ts';
import { checkArgumentCount, checkCall, plainArguments } from '../values/calls.ts';
import { integerConstant, intrinsic } from '../values/conversions.ts';
import { checkCallee } from '../values/designators.ts';
import { checkDomainFunction } from '../values/functions.ts';
import { checkOperand, type OperandKind } from './operands.ts';
import { byValue, concatenation, libraryCall } from './operators.ts';

interface LibraryEntry {
  takes: OperandKind[];
  /** For the last arguments, which may then be left out. */
  defaults?: number[];
  /** Absent for a procedure. */
  gives?: Type;
  isIo?: boolean;
}

const NEXT_BLOCK = -1;
const BLOCK_TRANSFER: LibraryEntry = {
  takes: ['untypedFile', 'buffer', 'integer', 'integer'],
  defaults: [NEXT_BLOCK],
  gives: INTEGER,
  isIo: true,
};

const LIBRARY: Record<string, LibraryEntry> = {
  pos: { takes: ['text', 'text'], gives: INTEGER },
  copy: { takes: ['text', 'integer', 'integer'], gives: ANY_STRING },
  insert: { takes: ['text', 'string', 'integer'] },
  delete: { takes: ['string', 'integer', 'integer'] },
  str: { takes: ['long', 'string'] },
  moveleft: { takes: ['bytes', 'buffer', 'integer'] },
  moveright: { takes: ['bytes', 'buffer', 'integer'] },
  fillchar: { takes: ['buffer', 'integer', 'ordinal'] },
  blockread: BLOCK_TRANSFER,
  blockwrite: BLOCK_TRANSFER,
  seek: { takes: ['recordFile', 'integer'], isIo: true },
  unitread: { takes: ['integer', 'buffer', 'integer', 'integer', 'integer'], defaults: [0, 0], isIo: true },
  unitwrite: { takes: ['integer', 'bytes', 'integer', 'integer', 'integer'], defaults: [0, 0], isIo: true },
  unitclear: { takes: ['integer'], isIo: true },
  unitwait: { takes: ['integer'], isIo: true },
  unitbusy: { takes: ['integer'], gives: BOOLEAN, isIo: true },
  gotoxy: { takes: ['integer', 'integer'], isIo: true },
  ioresult: { takes: [], gives: INTEGER },
  halt: { takes: [] },
  time: { takes: ['word', 'word'] },
  log: { takes: ['real'], gives: SINGLE },
  pwroften: { takes: ['integer'], gives: SINGLE },
  mark: { takes: ['pointerVariable'] },
  release: { takes: ['pointer'] },
  varnew: { takes: ['pointerVariable', 'integer'], gives: INTEGER },
  vardispose: { takes: ['pointerVariable', 'integer'] },
  memavail: { takes: [], gives: INTEGER },
  memlock: { takes: ['text'] },
  memswap: { takes: ['text'] },
  seminit: { takes: ['semaphore', 'integer'] },
  wait: { takes: ['semaphore'] },
  signal: { takes: ['semaphore'] },
};

interface Special<Result> {
  counts: [fewest: number, most: number];
  check(checker: Checker, at: Name, list: readonly Argument[]): Result;
}

const MOST_PIECES = 64;
const CLOSE_OPTIONS = ['normal', 'lock', 'purge', 'crunch'];
const DEFAULT_STACK_WORDS = 200;
const STARTERS_PRIORITY = -1;

const number = (value: number): LibraryArgument => byValue(integerConstant(value));
const performing = (at: Name, value: Value): Statement => ({ op: 'evaluate', at, value });
const ioCall = (name: string, ...list: LibraryArgument[]): Value => ({
  op: 'library',
  name,
  type: INTEGER,
  arguments: list,
  isIo: true,
});

const otherNameFor = (text: string): Special<Value> => ({
  counts: [1, 1],
  check: (checker, at, list) => checkDomainFunction(checker, { ...at, text }, list),
});

function checkLength(checker: Checker, written: Expression): Value {
  const { value } = checkOperand(checker, written, 'text');
  const field = value.type.kind === 'varying' ? value.type.fields.get('length') : undefined;
  if (!field) return isBroken(value) ? value : integerConstant(textCapacity(value.type));
  return intrinsic('convert', INTEGER, { op: 'field', type: field.type, record: value, field });
}

function checkScan(checker: Checker, [limit, { relation, value }, start]: readonly Argument[]): Value {
  if (!relation) checker.refuse(value.at, 'The second argument of SCAN is "=" or "<>" and then a character.');
  const [count, address] = plainArguments(checker, [limit, start]);
  return libraryCall(
    'scan',
    INTEGER,
    checkOperand(checker, count, 'integer'),
    number(Number(relation === '=')),
    checkOperand(checker, value, 'ordinal'),
    checkOperand(checker, address, 'bytes'),
  );
}

const FUNCTIONS: Record<string, Special<Value>> = {
  length: { counts: [1, 1], check: (checker, _at, list) => checkLength(checker, plainArguments(checker, list)[0]) },
  concat: {
    counts: [1, MOST_PIECES],
    check: (checker, _at, list) =>
      concatenation(plainArguments(checker, list).map((piece) => checkOperand(checker, piece, 'text').value)),
  },
  scan: { counts: [3, 3], check: (checker, _at, list) => checkScan(checker, list) },
  atan: otherNameFor('arctan'),
  adr: otherNameFor('addr'),
};

/** The library takes a text file's element size as 0, and that of a file of blocks as -1. */
const opening = (name: 'reset' | 'rewrite'): Special<Statement> => ({
  counts: [1, 2],
  check(checker, at, list) {
    const [written, title] = plainArguments(checker, list);
    const file = checkOperand(checker, written, 'file');
    const { type } = file.value;
    const size = number(type.kind !== 'file' || type.isText ? 0 : type.isUntyped ? -1 : type.element.size);
    if (!title) return performing(at, ioCall(name, file, size));
    return performing(at, ioCall(`${name}_named`, file, size, checkOperand(checker, title, 'text')));
  },
});

function checkClose(checker: Checker, at: Name, [file, how]: Expression[]): Statement {
  const option = how ? CLOSE_OPTIONS.indexOf(how.kind === 'name' ? how.name.text : '') : 0;
  if (option < 0) checker.refuse(how.at, 'A file is closed with NORMAL, LOCK, PURGE or CRUNCH.');
  return performing(at, ioCall('close', checkOperand(checker, file, 'file'), number(option)));
}

function checkExit(checker: Checker, at: Name, [written]: Expression[]): Statement | undefined {
  const { program, block } = checker;
  const name = written?.kind === 'name' ? written.name : undefined;
  const meaning = name && checker.scope.find(name.text);
  if (meaning?.kind === 'routine' && meaning.routine.linkage !== 'extern') {
    if (meaning.routine !== block.routine) meaning.routine.isExitedFromInside = true;
    return { op: 'leave', at, routine: meaning.routine };
  }
  // A parameter or a variable may hide the name of a routine that is in progress.
  for (let outer: BlockState | undefined = block; name && outer?.outer; outer = outer.outer) {
    if (!areAlike(outer.routine.name, name.text)) continue;
    if (outer !== block) outer.routine.isExitedFromInside = true;
    return { op: 'leave', at, routine: outer.routine };
  }
  if (name?.text === 'process') return performing(at, libraryCall('exit_process', INTEGER));
  if (name?.text === 'program' || (name && !program.unit && areAlike(name.text, program.name))) {
    return performing(at, libraryCall('exit_program', INTEGER));
  }
  checker.refuse(
    written?.at ?? at,
    'EXIT takes PROGRAM, PROCESS, or the name of the program or of a routine in this file.',
  );
  return undefined;
}

function checkStart(checker: Checker, at: Name, [written, id, words, priority]: Expression[]): Statement | undefined {
  const [base, list] = written.kind === 'call' ? [written.base, written.arguments] : [written, []];
  const callee = checkCallee(checker, base);
  if (callee?.op !== 'routine' || !callee.routine.isProcess) {
    if (!callee || !isBroken(callee)) checker.refuse(written.at, 'START needs a process, with its arguments.');
    return undefined;
  }
  const process = checkCall(checker, written.at, callee, list);
  const settings = [
    id ? checkOperand(checker, id, 'processId') : number(0),
    words ? checkOperand(checker, words, 'integer') : number(DEFAULT_STACK_WORDS),
    priority ? checkOperand(checker, priority, 'integer') : number(STARTERS_PRIORITY),
  ];
  return process && { op: 'start', at, process, settings };
}

/** NIL in place of the semaphore detaches the event. */
function checkAttach(checker: Checker, at: Name, [semaphore, event]: Expression[]): Statement {
  const detaches = semaphore.kind === 'name' && semaphore.name.text === 'nil';
  const target = detaches ? number(0) : checkOperand(checker, semaphore, 'semaphore');
  return performing(at, libraryCall('attach', INTEGER, target, checkOperand(checker, event, 'event')));
}

const plain = (counts: [number, number], check: typeof checkExit): Special<Statement | undefined> => ({
  counts,
  check: (checker, at, list) => check(checker, at, plainArguments(checker, list)),
});

const PROCEDURES: Record<string, Special<Statement | undefined>> = {
  reset: opening('reset'),
  rewrite: opening('rewrite'),
  close: plain([1, 2], checkClose),
  exit: plain([0, 1], checkExit),
  start: plain([1, 4], checkStart),
  attach: plain([2, 2], checkAttach),
};

export const ucsdIntrinsicNames = (): string[] => [LIBRARY, FUNCTIONS, PROCEDURES].flatMap(Object.keys);

export const isUcsdFunction = ({ options }: Checker, { text }: Name): boolean =>
  options.ucsd && (Object.hasOwn(FUNCTIONS, text) || getEntry(LIBRARY, text)?.gives !== undefined);

export const isUcsdProcedure = (checker: Checker, name: Name): boolean =>
  checker.options.ucsd &&
  !isUcsdFunction(checker, name) &&
  [LIBRARY, PROCEDURES].some((table) => Object.hasOwn(table, name.text));

function checkSpecial<Result>(
  checker: Checker,
  name: Name,
  list: readonly Argument[],
  { counts, check }: Special<Result>,
): Result | undefined {
  return checkArgumentCount(checker, name, shown(name), list.length, counts) ? check(checker, name, list) : undefined;
}

function checkLibraryCall(checker: Checker, name: Name, list: readonly Argument[]): Value | undefined {
  const { takes, defaults = [], gives = INTEGER, isIo } = LIBRARY[name.text];
  const fewest = takes.length - defaults.length;
  if (!checkArgumentCount(checker, name, shown(name), list.length, [fewest, takes.length])) return undefined;
  const given = plainArguments(checker, list).map((written, index) => checkOperand(checker, written, takes[index]));
  const omitted = defaults.slice(list.length - fewest).map(number);
  return { op: 'library', name: name.text, type: gives, arguments: [...given, ...omitted], isIo };
}

export function checkUcsdFunction(checker: Checker, name: Name, list: readonly Argument[]): Value {
  const special = getEntry(FUNCTIONS, name.text);
  return (special ? checkSpecial(checker, name, list, special) : checkLibraryCall(checker, name, list)) ?? BROKEN;
}

export function checkUcsdProcedure(checker: Checker, name: Name, list: readonly Argument[]): Statement | undefined {
  const special = getEntry(PROCEDURES, name.text);
  if (special) return checkSpecial(checker, name, list, special);
  const call = checkLibraryCall(checker, name, list);
  return call && performing(name, call);
}
