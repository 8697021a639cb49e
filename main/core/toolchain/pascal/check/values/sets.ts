// Set constructors and the operators on sets.
import { sameFamily, setsMix } from '../../model/compatibility.ts';
import type { SetOperator, Value } from '../../model/program.ts';
import {
  BOOLEAN,
  describeType,
  HIGHEST_SET_MEMBER,
  isInteger,
  type OrdinalType,
  setType,
  subrangeType,
} from '../../model/types.ts';
import type { Expression, Range } from '../../syntax/tree.ts';
import { BROKEN, type Checker, constant, isBroken } from '../context.ts';
import { numberIn } from './conversions.ts';
import { checkOrdinal } from './expressions.ts';

const membersIn = (value: Value): bigint | undefined =>
  value.op === 'constant' && typeof value.value === 'bigint' ? value.value : undefined;

/** Integer subranges are not checked, so such a value may be anything that its storage holds. */
function highestPossible(value: Value): number {
  if (value.type.kind !== 'ordinal') return 0;
  return numberIn(value) ?? (isInteger(value.type) ? HIGHEST_SET_MEMBER : value.type.high);
}

export function checkSetConstructor(checker: Checker, ranges: readonly Range[]): Value {
  let elementType: OrdinalType | undefined;
  let isSound = true;
  const checkMember = (written: Expression): Value => {
    let value = checkOrdinal(checker, written);
    const number = numberIn(value) ?? 0;
    if (value.type.kind === 'ordinal') elementType ??= value.type;
    if (elementType && !isBroken(value) && !sameFamily(value.type, elementType)) {
      value = checker.refuse(
        written.at,
        `This set holds ${describeType(elementType)}, not ${describeType(value.type)}.`,
      );
    } else if (number < 0 || number > HIGHEST_SET_MEMBER) {
      value = checker.refuse(written.at, `The members of a set must lie within 0..${HIGHEST_SET_MEMBER}.`);
    }
    isSound &&= !isBroken(value);
    return value;
  };

  let constantMembers = 0n;
  let highest = 0;
  const members: { low: Value; high?: Value }[] = [];
  for (const range of ranges) {
    const low = checkMember(range.low);
    const high = range.high && checkMember(range.high);
    const [first, last] = [numberIn(low), numberIn(high ?? low)];
    highest = Math.max(highest, Math.min(highestPossible(high ?? low), HIGHEST_SET_MEMBER));
    if (first === undefined || last === undefined) members.push({ low, high });
    else if (first <= last) constantMembers |= (2n << BigInt(last)) - (1n << BigInt(first));
  }
  if (!isSound) return BROKEN;
  const type = setType(elementType && subrangeType(elementType.family, 0, highest));
  return members.length === 0 ? constant(type, constantMembers) : { op: 'setOf', type, constantMembers, members };
}

/** Nothing if the operands are not sets that mix. */
export function setOperation(operator: SetOperator, left: Value, right: Value): Value | undefined {
  if (left.type.kind !== 'set' || !setsMix(left.type, right.type)) return undefined;
  const type = !left.type.element || right.type.size > left.type.size ? right.type : left.type;
  const [a, b] = [membersIn(left), membersIn(right)];
  if (a === undefined || b === undefined) return { op: 'setOperation', type, operator, left, right };
  return constant(type, { union: a | b, difference: a & ~b, intersection: a & b }[operator]);
}

export function setMembership(element: Value, set: Value): Value | undefined {
  if (element.type.kind !== 'ordinal' || set.type.kind !== 'set') return undefined;
  if (set.type.element && !sameFamily(element.type, set.type.element)) return undefined;
  const [member, members] = [numberIn(element), membersIn(set)];
  if (member === undefined || members === undefined) return { op: 'member', type: BOOLEAN, element, set };
  return constant(BOOLEAN, member < 0 ? 0 : Number((members >> BigInt(member)) & 1n));
}
