// Sets, as rows of 32-bit words with members 0 to 31 in the first. In memory that word comes last.
import { add, binary, compare, integer, load, offsetBy, store, subtract, unary } from '../../ir/build.ts';
import type { Expression } from '../../ir/ir.ts';
import type { SetOperator, Value, ValueOf } from '../model/program.ts';
import { contentsOf, placeOf } from './places.ts';
import type { RoutineBuilder } from './routine-builder.ts';
import { isWithin, scalarOf } from './scalars.ts';
import { loadBits, type Place, pinPlace, placeAt, storeBits } from './storage.ts';

const ZERO = integer(0);
const ONE = integer(1);
/** A constant set of more ranges than this is looked up as a bit table. */
const MOST_RANGES_COMPARED = 3;

const wordsIn = (size: number): number => Math.ceil(size / 4);

const numbered = <Item>(count: number, item: (index: number) => Item): Item[] =>
  Array.from({ length: count }, (_, index) => item(index));

const constantWords = (members: bigint, count: number): Expression[] =>
  numbered(count, (index) => integer(Number(BigInt.asIntN(32, members >> BigInt(index * 32)))));

/** The place of each word; the last may be short. */
function wordPlaces(builder: RoutineBuilder, whole: Place): Place[] {
  if (whole.size <= 4) return [whole];
  const place = pinPlace(builder, whole);
  return numbered(wordsIn(place.size), (index) => {
    const end = place.size - index * 4;
    return { ...place, address: offsetBy(place.address, Math.max(0, end - 4)), size: Math.min(4, end) };
  });
}

function combine(operator: SetOperator, left: Expression, right: Expression): Expression {
  if (operator === 'union') return binary('or', left, right);
  const mask = operator === 'difference' ? unary('not', right) : right;
  return [left, mask].some((word) => word.op === 'integer' && word.value === 0) ? ZERO : binary('and', left, mask);
}

/** The first `count` words. Each depends only on the same word of the variables in the set. */
export function setWords(builder: RoutineBuilder, value: Value, count: number): Expression[] {
  switch (value.op) {
    case 'constant':
      return constantWords(BigInt(value.value), count);
    case 'copy':
      return setWords(builder, value.operand, count);
    case 'setOf':
      return constructedWords(builder, value, count);
    case 'setOperation': {
      const left = setWords(builder, value.left, count);
      const right = setWords(builder, value.right, count);
      return left.map((word, index) => combine(value.operator, word, right[index]));
    }
    default:
      return loadWords(builder, placeOf(builder, value), count);
  }
}

function loadWords(builder: RoutineBuilder, place: Place, count: number): Expression[] {
  // Every word of a volatile set is read, in the order of its address.
  const words = wordPlaces(builder, place)
    .reverse()
    .map((word) => loadBits(builder, word))
    .reverse();
  return numbered(count, (index) => words[index] ?? ZERO);
}

/** Members that the words cannot hold are left out. */
function constructedWords(
  builder: RoutineBuilder,
  { type, constantMembers, members }: ValueOf<'setOf'>,
  wanted: number,
) {
  const count = Math.min(wanted, wordsIn(type.size));
  const size = count * 4;
  const initial = constantWords(constantMembers, count);
  const word = count === 1 ? builder.temporary('i32', initial[0]) : undefined;
  const table: Place | undefined = word ? undefined : { ...placeAt(builder.block(size), type), size };
  if (table) storeWords(builder, table, initial);
  const include = (member: Expression) => {
    if (word) word.set(binary('or', word.value, binary('shiftLeft', ONE, member)));
    if (!table) return;
    const byte = builder.pin(byteOf(table.address, size, member), 'pointer');
    const bit = binary('shiftLeft', ONE, binary('and', member, integer(7)));
    builder.emit(store('u8', byte, binary('or', load('u8', byte), bit)));
  };

  const highest = size * 8 - 1;
  for (const { low, high } of members) {
    const member = builder.temporary('i32', scalarOf(builder, low));
    if (!high) {
      builder.when(isWithin(member.value, 0, highest), () => include(member.value));
      continue;
    }
    const last = builder.temporary('i32', scalarOf(builder, high));
    builder.when(compare('<', 'signed', member.value, ZERO), () => member.set(ZERO));
    builder.when(compare('>', 'signed', last.value, integer(highest)), () => last.set(integer(highest)));
    builder.loopWhile(compare('<=', 'signed', member.value, last.value), () => {
      include(member.value);
      member.set(add(member.value, ONE));
    });
  }
  return table ? loadWords(builder, table, wanted) : numbered(wanted, (index) => (index === 0 && word?.value) || ZERO);
}

const byteOf = (address: Expression, size: number, member: Expression): Expression =>
  subtract(offsetBy(address, size - 1), binary('shiftRightUnsigned', member, integer(3)));

function storeWords(builder: RoutineBuilder, place: Place, words: readonly Expression[]): void {
  const places = wordPlaces(builder, place);
  for (let index = places.length - 1; index >= 0; index--) storeBits(builder, places[index], words[index]);
}

export function storeSet(builder: RoutineBuilder, place: Place, value: Value): void {
  storeWords(builder, place, setWords(builder, value, wordsIn(place.size)));
}

export function compareSets(builder: RoutineBuilder, { relation, left, right }: ValueOf<'compare'>): Expression {
  const count = wordsIn(Math.max(left.type.size, right.type.size));
  const [a, b] = [setWords(builder, left, count), setWords(builder, right, count)];
  const faults = a.map((word, index) => {
    if (relation === '<=') return combine('difference', word, b[index]);
    return relation === '>=' ? combine('difference', b[index], word) : binary('xor', word, b[index]);
  });
  const any = faults.reduce((all, word) => binary('or', all, word));
  return compare(relation === '!=' ? '!=' : '==', 'signed', any, ZERO);
}

function rangesOf(members: bigint): [number, number][] {
  const digits = [...members.toString(2)].reverse().join('');
  return [...digits.matchAll(/1+/g)].map(({ index, 0: run }) => [index, index + run.length - 1]);
}

/** Gives 0 or 1. */
export function testMember(builder: RoutineBuilder, { element, set }: ValueOf<'member'>): Expression {
  return contains(builder, set, builder.pin(scalarOf(builder, element)));
}

const anyOf = (truths: Expression[]): Expression => truths.reduce((all, truth) => binary('or', all, truth), ZERO);

function contains(builder: RoutineBuilder, set: Value, member: Expression): Expression {
  if (set.op === 'setOf') {
    const found = builder.temporary(
      'i32',
      contains(builder, { op: 'constant', type: set.type, value: set.constantMembers }, member),
    );
    for (const { low, high } of set.members) {
      const first = compare(high ? '>=' : '==', 'signed', member, builder.pin(scalarOf(builder, low)));
      const matches = high ? binary('and', first, compare('<=', 'signed', member, scalarOf(builder, high))) : first;
      found.set(binary('or', found.value, matches));
    }
    return found.value;
  }
  const ranges = set.op === 'constant' ? rangesOf(BigInt(set.value)) : undefined;
  if (ranges && ranges.length <= MOST_RANGES_COMPARED)
    return anyOf(ranges.map(([low, high]) => isWithin(member, low, high)));

  const { size } = set.type;
  if (size <= 4) {
    const bit = binary('shiftRightUnsigned', setWords(builder, set, 1)[0], binary('and', member, integer(31)));
    return binary('and', bit, isWithin(member, 0, 31));
  }
  const table = contentsOf(builder, set);
  const found = builder.temporary('i32', ZERO);
  builder.when(isWithin(member, 0, size * 8 - 1), () => {
    const byte = load('u8', byteOf(table, size, member));
    found.set(binary('and', binary('shiftRightUnsigned', byte, binary('and', member, integer(7))), ONE));
  });
  return found.value;
}
