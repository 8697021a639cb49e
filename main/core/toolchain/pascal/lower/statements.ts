// Statements, as labels and branches.
import { add, binary, compare, integer, load, narrow, subtract } from '../../ir/build.ts';
import type { Expression, Label } from '../../ir/ir.ts';
import { isVariable, type Statement, type StatementOf } from '../model/program.ts';
import { elementCount, holdsFile, isBoolean, isUnsigned } from '../model/types.ts';
import { RunTimeError } from '../model/ucsd-types.ts';
import { copyPlace, lowerAssignment } from './assignment.ts';
import { lowerCall } from './calls.ts';
import { lowerFileOperation, lowerRead, lowerWrite } from './files.ts';
import { checkRange, elementPlace, isStored, placeOf, storedCopy } from './places.ts';
import type { RoutineBuilder } from './routine-builder.ts';
import { RETURN_LABEL } from './routine-builder.ts';
import { callForInteger, callRunTime, longArgument, pointerArgument } from './run-time.ts';
import { branchOn, isWithin, scalarOf } from './scalars.ts';
import { integerTypeOf, loadScalar, pinPlace, storeScalar } from './storage.ts';
import { lowerAppend, lowerNulConversion } from './strings.ts';
import { failWhen, isOutside } from './ucsd/checks.ts';
import { lowerLeave, lowerStart } from './ucsd/library-calls.ts';

const INTERRUPT_MASK = 0x0700;
/** A longer range of case labels is tested by comparison. */
const LONGEST_LISTED_RANGE = 64;

export function lowerStatements(builder: RoutineBuilder, statements: readonly Statement[]): void {
  for (const statement of statements) lowerStatement(builder, statement);
}

function lowerStatement(builder: RoutineBuilder, statement: Statement): void {
  if (!['sequence', 'labelled', 'if', 'while', 'repeat'].includes(statement.op)) builder.line(statement.at);
  // Each kind has its function, whose parameter type the table below checks.
  (LOWERINGS[statement.op] as (builder: RoutineBuilder, statement: Statement) => void)(builder, statement);
}

function lowerLabelled(builder: RoutineBuilder, { label, body }: StatementOf<'labelled'>): void {
  builder.emit({ op: 'label', label: builder.labelFor(label), outerTarget: label.reachedFromInside });
  lowerStatement(builder, body);
}

function lowerGoto(builder: RoutineBuilder, { label }: StatementOf<'goto'>): void {
  const { unit } = builder;
  const owner = builder.builderOf(label.owner);
  if (owner === builder) {
    builder.jump(builder.labelFor(label));
    return;
  }
  const { main } = unit.program;
  if (label.owner === main) unit.mainFrame ??= unit.anonymous('main frame', { section: main.dataSection, size: 4 });
  const frame = label.owner === main && unit.mainFrame ? load('pointer', unit.mainFrame) : builder.frameOf(label.owner);
  builder.emit({ op: 'jumpOut', routine: owner.ir.name, frame, label: owner.labelFor(label) });
}

function lowerIf(builder: RoutineBuilder, { branches, otherwise }: StatementOf<'if'>): void {
  const end = builder.newLabel();
  for (const { at, condition, body } of branches) {
    const [taken, next] = [builder.newLabel(), builder.newLabel()];
    builder.line(at);
    branchOn(builder, condition, taken, next);
    builder.mark(taken);
    lowerStatement(builder, body);
    builder.jump(end);
    builder.mark(next);
  }
  if (otherwise) lowerStatement(builder, otherwise);
  builder.mark(end);
}

function lowerCase(builder: RoutineBuilder, { selector, arms, otherwise }: StatementOf<'case'>): void {
  const value = builder.pin(scalarOf(builder, selector));
  const [unmatched, end] = [builder.newLabel(), builder.newLabel()];
  const starts = arms.map(() => builder.newLabel());
  const cases: { value: number; label: Label }[] = [];
  for (const [index, { labels }] of arms.entries()) {
    for (const { low, high } of labels) {
      if (high - low >= LONGEST_LISTED_RANGE) builder.jumpIf(isWithin(value, low, high), starts[index]);
      else for (let each = low; each <= high; each++) cases.push({ value: each, label: starts[index] });
    }
  }
  builder.emit({ op: 'switch', value, cases, otherwise: unmatched });
  for (const [index, { body }] of arms.entries()) {
    builder.mark(starts[index]);
    lowerStatement(builder, body);
    builder.jump(end);
  }
  builder.mark(unmatched);
  lowerStatements(builder, otherwise);
  builder.mark(end);
}

/** Places `next` after the body. */
function lowerLoopBody(builder: RoutineBuilder, body: readonly Statement[], exit: Label): void {
  const next = builder.newLabel();
  builder.loops.push({ exit, next });
  lowerStatements(builder, body);
  builder.loops.pop();
  builder.mark(next);
}

function lowerWhile(builder: RoutineBuilder, { at, condition, body }: StatementOf<'while'>): void {
  const [test, start, exit] = [builder.newLabel(), builder.newLabel(), builder.newLabel()];
  builder.mark(test);
  builder.line(at);
  branchOn(builder, condition, start, exit);
  builder.mark(start);
  lowerLoopBody(builder, [body], exit);
  builder.jump(test);
  builder.mark(exit);
}

function lowerRepeat(builder: RoutineBuilder, { body, until, condition }: StatementOf<'repeat'>): void {
  const [start, exit] = [builder.newLabel(), builder.newLabel()];
  builder.mark(start);
  lowerLoopBody(builder, body, exit);
  builder.line(until);
  branchOn(builder, condition, exit, start);
  builder.mark(exit);
}

/** The index is tested before it steps, so a loop may run to the last value of its type. */
function lowerFor(builder: RoutineBuilder, statement: StatementOf<'for'>): void {
  const { at, down, unsigned, body } = statement;
  const [start, step, exit] = [builder.newLabel(), builder.newLabel(), builder.newLabel()];
  const first = builder.pin(scalarOf(builder, statement.first));
  const last = builder.pin(scalarOf(builder, statement.last));
  const index = placeOf(builder, statement.index);
  const { type } = index;
  builder.jumpIf(compare(down ? '<' : '>', unsigned ? 'unsigned' : 'signed', first, last), exit);
  if (builder.checksRanges && type.kind === 'ordinal' && type.isSubrange) {
    failWhen(builder, binary('or', isOutside(first, type), isOutside(last, type)), RunTimeError.valueRange);
  }
  const limit = isBoolean(type) ? last : builder.pin(narrow(integerTypeOf(type), last));
  storeScalar(builder, index, first);
  builder.mark(start);
  lowerLoopBody(builder, [body], exit);
  builder.line(at);
  const current = loadScalar(builder, index);
  builder.branch(compare(down ? '>' : '<', isUnsigned(type) ? 'unsigned' : 'signed', current, limit), step, exit);
  builder.mark(step);
  storeScalar(builder, index, add(current, integer(down ? -1 : 1)));
  builder.jump(start);
  builder.mark(exit);
}

function lowerWith(builder: RoutineBuilder, { bindings, body }: StatementOf<'with'>): void {
  for (const binding of bindings) builder.bindings.set(binding, pinPlace(builder, placeOf(builder, binding.record)));
  lowerStatement(builder, body);
}

function lowerNew(builder: RoutineBuilder, { pointer, size }: StatementOf<'new'>): void {
  const place = pinPlace(builder, placeOf(builder, pointer));
  const address = callForInteger(builder, 'new', longArgument(integer(size)));
  storeScalar(builder, place, address);
  const target = pointer.type.kind === 'pointer' ? pointer.type.link?.target : undefined;
  if (target && holdsFile(target)) builder.when(address, () => clear(builder, address, size));
}

/** A file variable starts as zeros, which tells the library that it is new. */
export function clear(builder: RoutineBuilder, to: Expression, size: number): void {
  builder.emit({ op: 'fill', to, byte: integer(0), size: integer(size) });
}

function lowerDispose(builder: RoutineBuilder, { pointer }: StatementOf<'dispose'>): void {
  const place = pinPlace(builder, placeOf(builder, pointer));
  const address = builder.pin(loadScalar(builder, place), 'pointer');
  // First, since the pointer may lie in the very block that goes.
  if (isVariable(pointer)) storeScalar(builder, place, integer(0));
  callRunTime(builder, 'dispose', pointerArgument(address));
}

function lowerPacking(builder: RoutineBuilder, { op, unpacked, start, packed }: StatementOf<'pack' | 'unpack'>): void {
  const [wide, tight] = [unpacked, packed].map((array) => pinPlace(builder, placeOf(builder, array)));
  const [wideType, tightType] = [wide.type, tight.type];
  if (wideType.kind !== 'array' || tightType.kind !== 'array') throw new Error('Only arrays are packed.');
  const count = elementCount(tightType);
  const skipped = builder.pin(subtract(scalarOf(builder, start), integer(wideType.index.low)));
  if (builder.unit.options.checkSubscripts)
    checkRange(builder, skipped, integer(0), integer(elementCount(wideType) - count));
  builder.countTo(integer(count), (position) => {
    const [a, b] = [elementPlace(wide, wideType, add(position, skipped)), elementPlace(tight, tightType, position)];
    if (op === 'pack') copyPlace(builder, b, a);
    else copyPlace(builder, a, b);
  });
}

/** Calls and volatile reads are statements already, so nothing need be done with the value. */
function lowerDiscard(builder: RoutineBuilder, { value }: StatementOf<'evaluate'>): void {
  if (['ordinal', 'pointer', 'real'].includes(value.type.kind)) scalarOf(builder, value);
  else if (isStored(value) && !value.access) placeOf(builder, value);
  else storedCopy(builder, value, value.type);
}

const leaveLoop = (way: 'exit' | 'next') => (builder: RoutineBuilder) =>
  builder.jump(builder.loops[builder.loops.length - 1][way]);

const LOWERINGS: { [Op in Statement['op']]: (builder: RoutineBuilder, statement: StatementOf<Op>) => void } = {
  sequence: (builder, { body }) => lowerStatements(builder, body),
  assign: (builder, { target, value }) => lowerAssignment(builder, target, value),
  evaluate: lowerDiscard,
  call: (builder, call) => lowerCall(builder, call),
  labelled: lowerLabelled,
  goto: lowerGoto,
  exit: leaveLoop('exit'),
  next: leaveLoop('next'),
  return: (builder) => builder.jump(RETURN_LABEL),
  leave: (builder, statement) => lowerLeave(builder, statement),
  start: (builder, statement) => lowerStart(builder, statement),
  disable: (builder) => builder.emit({ op: 'changeStatusRegister', keep: 0xffff, set: integer(INTERRUPT_MASK) }),
  enable: (builder) => builder.emit({ op: 'changeStatusRegister', keep: 0xffff & ~INTERRUPT_MASK, set: integer(0) }),
  if: lowerIf,
  case: lowerCase,
  while: lowerWhile,
  repeat: lowerRepeat,
  for: lowerFor,
  with: lowerWith,
  new: lowerNew,
  dispose: lowerDispose,
  append: (builder, statement) => lowerAppend(builder, statement),
  ptoc: (builder, statement) => lowerNulConversion(builder, statement),
  ctop: (builder, statement) => lowerNulConversion(builder, statement),
  pack: lowerPacking,
  unpack: lowerPacking,
  read: lowerRead,
  write: lowerWrite,
  file: lowerFileOperation,
};
