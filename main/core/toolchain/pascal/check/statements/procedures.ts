// The predeclared procedures, with `exit`, `next` and `return`, which are named as they are.
import { sameFamily, sameType } from '../../model/compatibility.ts';
import type { FileOperation, Statement, Value } from '../../model/program.ts';
import { describeType, elementCount, isInteger } from '../../model/types.ts';
import { Code } from '../../reporter.ts';
import type { Argument, Expression, Name } from '../../syntax/tree.ts';
import { type Checker, isBroken, shown } from '../context.ts';
import { checkArgumentCount, plainArguments, skipArguments } from '../values/calls.ts';
import { checkStoreTarget, variableValue } from '../values/designators.ts';
import { checkOrdinal, checkValue, checkValueOf } from '../values/expressions.ts';
import { A_FILE, A_STRING, A_TEXT_FILE, AN_INTEGER, type Wanted } from '../values/functions.ts';
import { checkVariantSize } from '../values/inquiries.ts';
import { isInLoop } from './labels.ts';
import { checkRead, checkWrite } from './read-write.ts';

interface PredeclaredProcedure {
  counts: [fewest: number, most: number];
  check(checker: Checker, at: Name, list: Expression[]): Statement | undefined;
}

const ANY_NUMBER = Number.POSITIVE_INFINITY;
const A_POINTER: Wanted = [({ kind }) => kind === 'pointer', 'a pointer'];
const AN_ARRAY: Wanted = [({ kind }) => kind === 'array', 'an array'];
const A_VARYING: Wanted = [(type) => type.kind === 'varying' && !type.isShort, 'a varying string'];
const A_RECORD_FILE: Wanted = [(type) => type.kind === 'file' && !type.isText, 'a file that is not TEXT'];
const A_STATUS: Wanted = [
  (type) => type.size === 4 && (isInteger(type) || type.kind === 'record'),
  'an INTEGER32 for the status',
];

function checkVariableOf(checker: Checker, written: Expression, [test, wanted]: Wanted): Value {
  const value = checkStoreTarget(checker, written);
  if (isBroken(value) || test(value.type)) return value;
  return checker.refuse(written.at, `Expected ${wanted} here, not ${describeType(value.type)}.`);
}

const bare = (op: 'exit' | 'next' | 'return' | 'disable' | 'enable'): PredeclaredProcedure => ({
  counts: [0, 0],
  check(checker, at) {
    if ((op === 'exit' || op === 'next') && !isInLoop(checker.region)) {
      checker.refuse(at, `${shown(at)} can stand only inside a FOR, WHILE or REPEAT loop.`);
    }
    return { op, at };
  },
});

const onFile = (operation: FileOperation, wanted: Wanted[], fewest = wanted.length): PredeclaredProcedure => ({
  counts: [fewest, wanted.length],
  check(checker, at, list) {
    const [file, ...operands] = list.map((written, index) =>
      wanted[index] === A_STATUS
        ? checkVariableOf(checker, written, A_STATUS)
        : checkValueOf(checker, written, ...wanted[index]),
    );
    return { op: 'file', at, operation, file: file ?? variableValue(checker.standardFiles.output), operands };
  },
});

const onVarying = (op: 'ptoc' | 'ctop'): PredeclaredProcedure => ({
  counts: [1, 1],
  check: (checker, at, [written]) => ({ op, at, target: checkVariableOf(checker, written, A_VARYING) }),
});

function checkNew(checker: Checker, at: Name, [written, ...tags]: Expression[]): Statement | undefined {
  const pointer = checkVariableOf(checker, written, A_POINTER);
  if (pointer.type.kind !== 'pointer') return undefined;
  const target = pointer.type.link?.target;
  if (target && target.kind !== 'routine')
    return { op: 'new', at, pointer, size: checkVariantSize(checker, target, tags) };
  checker.refuse(written.at, `NEW cannot tell what ${describeType(pointer.type)} points to.`);
  return undefined;
}

/** Its argument may be an expression, which then cannot be set to nil. */
function checkDispose(checker: Checker, at: Name, [written, ...tags]: Expression[]): Statement {
  const pointer = checkValueOf(checker, written, ...A_POINTER);
  const target = pointer.type.kind === 'pointer' ? pointer.type.link?.target : undefined;
  if (target) checkVariantSize(checker, target, tags);
  const storage = pointer.op === 'variable' ? pointer.variable.storage : undefined;
  const isReadOnly = storage?.kind === 'parameter' && storage.parameter.mode === 'in';
  return { op: 'dispose', at, pointer: isReadOnly ? { op: 'copy', type: pointer.type, operand: pointer } : pointer };
}

const packing = (op: 'pack' | 'unpack'): PredeclaredProcedure => ({
  counts: [3, 3],
  check(checker, at, list) {
    const [source, index, target] = op === 'pack' ? list : [list[0], list[2], list[1]];
    const from = checkValueOf(checker, source, ...AN_ARRAY);
    const to = checkVariableOf(checker, target, AN_ARRAY);
    const start = checkOrdinal(checker, index);
    const [unpacked, packed] = op === 'pack' ? [from, to] : [to, from];
    if (unpacked.type.kind !== 'array' || packed.type.kind !== 'array' || isBroken(start)) return undefined;
    if (!sameType(unpacked.type.element, packed.type.element)) {
      checker.refuse(at, `The two arrays of ${shown(at)} must have elements of one type.`);
    } else if (!sameFamily(start.type, unpacked.type.index)) {
      checker.refuse(index.at, `The unpacked array's index is ${describeType(unpacked.type.index)}.`);
    } else if (elementCount(packed.type) > elementCount(unpacked.type)) {
      checker.refuse(at, 'The packed array is longer than the unpacked one.');
    }
    return { op, at, unpacked, start, packed };
  },
});

const ISO_PROCEDURES: Record<string, PredeclaredProcedure> = {
  new: { counts: [1, ANY_NUMBER], check: checkNew },
  dispose: { counts: [1, ANY_NUMBER], check: checkDispose },
  pack: packing('pack'),
  unpack: packing('unpack'),
  reset: onFile('reset', [A_FILE]),
  rewrite: onFile('rewrite', [A_FILE]),
  get: onFile('get', [A_FILE]),
  put: onFile('put', [A_FILE]),
  page: onFile('page', [A_TEXT_FILE], 0),
  read: { counts: [1, ANY_NUMBER], check: (checker, at, list) => checkRead(checker, at, list, false) },
  readln: { counts: [0, ANY_NUMBER], check: (checker, at, list) => checkRead(checker, at, list, true) },
};

const PROCEDURES: Record<string, PredeclaredProcedure> = {
  ...ISO_PROCEDURES,
  exit: bare('exit'),
  next: bare('next'),
  return: bare('return'),
  disable: bare('disable'),
  enable: bare('enable'),
  discard: {
    counts: [1, 1],
    check: (checker, at, [written]) => ({ op: 'evaluate', at, value: checkValue(checker, written) }),
  },
  open: onFile('open', [A_FILE, A_STRING, A_STRING, A_STATUS, AN_INTEGER], 3),
  close: onFile('close', [A_FILE]),
  find: onFile('find', [A_RECORD_FILE, AN_INTEGER, A_STATUS], 2),
  replace: onFile('replace', [A_RECORD_FILE]),
  ptoc: onVarying('ptoc'),
  ctop: onVarying('ctop'),
  append: {
    counts: [2, 10],
    check: (checker, at, [target, ...pieces]) => ({
      op: 'append',
      at,
      target: checkVariableOf(checker, target, A_VARYING),
      pieces: pieces.map((piece) => checkValueOf(checker, piece, ...A_STRING)),
    }),
  },
};

export const PROCEDURE_NAMES = [...Object.keys(PROCEDURES), 'write', 'writeln'];

export function checkPredeclaredProcedure(
  checker: Checker,
  name: Name,
  list: readonly Argument[],
): Statement | undefined {
  if (name.text === 'write' || name.text === 'writeln') return checkWrite(checker, name, list, name.text === 'writeln');
  if (!Object.hasOwn(PROCEDURES, name.text)) {
    checker.refuse(name, `${shown(name)} is a function; use its result, or DISCARD it.`);
    return undefined;
  }
  if (!Object.hasOwn(ISO_PROCEDURES, name.text)) checker.reporter.extension(name, shown(name));
  if ((name.text === 'reset' || name.text === 'rewrite') && list.length === 2) {
    checker.refuse(name, `${shown(name)} takes no file name; call OPEN first.`, Code.tooManyArguments);
    return undefined;
  }
  const { counts, check } = PROCEDURES[name.text];
  if (!checkArgumentCount(checker, name, shown(name), list.length, counts)) return skipArguments(checker, list);
  return check(checker, name, plainArguments(checker, list));
}
