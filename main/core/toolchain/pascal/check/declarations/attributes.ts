// Attribute lists: what each attribute says, and the type that results.
import { roundUp } from '../../../../support/bytes.ts';
import { neededBits } from '../../model/layout.ts';
import { type Access, describeType, isBoolean, type Type } from '../../model/types.ts';
import type { Location } from '../../reporter.ts';
import type { Attribute } from '../../syntax/tree.ts';
import { type Checker, shown } from '../context.ts';
import { checkIntegerConstant, checkValue } from '../values/expressions.ts';

export interface Attributes {
  access?: Access;
  address?: number;
  size?: { unitBits: number; count: number };
  alignment?: number | 'natural';
}

const UNIT_BITS = new Map(Object.entries({ bit: 1, byte: 8, word: 16, long: 32, quad: 64 }));
/** A page: nothing is loaded on a coarser boundary. */
const HIGHEST_ALIGNMENT_POWER = 10;

export function checkAttributes(checker: Checker, list: readonly Attribute[]): Attributes {
  const attributes: Attributes = {};
  for (const attribute of list) {
    const { access, ...others } = checkAttribute(checker, attribute);
    if (others.size && attributes.size) checker.refuse(attribute.name, 'A type can have only one size attribute.');
    Object.assign(attributes, others);
    if (!access) continue;
    // Being both read and written is plain `device`.
    const isBothWays = access.device && attributes.access?.device && access.only !== attributes.access.only;
    attributes.access = { ...attributes.access, ...access, ...(isBothWays && { only: undefined }) };
  }
  return attributes;
}

function checkAttribute(checker: Checker, { name, arguments: list }: Attribute): Attributes {
  const refuse = (problem: string): Attributes => {
    checker.refuse(name, `${shown(name)} ${problem}.`);
    return {};
  };
  const meaning = checker.scope.find(name.text);
  if (meaning?.kind === 'attributes' && list.length === 0) return meaning.attributes;
  if (name.text === 'device') {
    const ways = new Set(list.map((way) => (way.kind === 'name' ? way.name.text : '')));
    if ([...ways].some((way) => way !== 'read' && way !== 'write')) return refuse('takes READ, WRITE or both');
    const only = ways.size === 1 ? (ways.has('read') ? 'read' : 'write') : undefined;
    return { access: { device: true, volatile: true, only } };
  }
  if (list.length > 1) return refuse('cannot take more than one value');
  const number = (otherwise: number) => (list[0] && checkIntegerConstant(checker, list[0])) ?? otherwise;
  const unitBits = UNIT_BITS.get(name.text);
  if (unitBits) {
    const count = number(1);
    return count > 0 && count * unitBits <= 2 ** 34 ? { size: { unitBits, count } } : refuse('needs a count above 0');
  }
  switch (name.text) {
    case 'volatile':
      return { access: { volatile: true } };
    case 'atomic':
      return { access: { volatile: true, atomic: true } };
    case 'natural':
      return { alignment: 'natural' };
    case 'aligned': {
      const power = number(0);
      if (power >= 0 && power <= HIGHEST_ALIGNMENT_POWER) return { alignment: 2 ** power };
      return refuse(`takes a power of two from 0 to ${HIGHEST_ALIGNMENT_POWER}`);
    }
    case 'address': {
      const value = list[0] && checkValue(checker, list[0]);
      if (value?.op !== 'constant' || typeof value.value !== 'number' || value.type.kind === 'real') {
        return refuse('needs a constant address');
      }
      return { address: value.value };
    }
    default:
      return refuse('is not an attribute');
  }
}

/** The fewest bits that a size attribute may give. */
function leastBits(type: Type): number {
  if (type.kind === 'record' && type.packed) return type.usedBits;
  const isNarrow = type.kind === 'set' || isBoolean(type) || (type.kind === 'ordinal' && type.isSubrange);
  return isNarrow ? neededBits(type) : type.size * 8;
}

function resized(checker: Checker, at: Location, type: Type, unitBits: number, bits: number): Type {
  if (bits < leastBits(type)) {
    return checker.refuseType(at, `This type needs ${leastBits(type)} bits, and its size attribute gives ${bits}.`);
  }
  const widest = { ordinal: 64, set: 1024, record: bits, array: bits }[type.kind as string] ?? type.size * 8;
  if (bits > widest) return checker.refuseType(at, `${describeType(type)} cannot take more than ${widest} bits.`);
  const size = Math.ceil(bits / 8);
  const alignment = [1, 2, 4, 8].includes(size) ? size : type.alignment;
  const result: Type = { ...type, size, statedBits: bits, alignment };
  if (result.kind === 'record' && result.packed && unitBits >= 16) result.accessUnit = unitBits === 16 ? 2 : 4;
  return result;
}

/** `address` is the variable's business, and is left out here. */
export function applyAttributes(checker: Checker, at: Location, base: Type, attributes: Attributes): Type {
  const { access, size, alignment } = attributes;
  let type =
    size && base.kind !== 'error' ? resized(checker, at, base, size.unitBits, size.unitBits * size.count) : base;
  if (type.kind === 'error') return type;
  if (access?.atomic && !['ordinal', 'pointer', 'real', 'set'].includes(type.kind)) {
    return checker.refuseType(at, 'ATOMIC applies only to a scalar.');
  }
  if (access) type = { ...type, access: { ...type.access, ...access } };
  if (alignment === undefined) return type;
  type = { ...type, statedAlignment: alignment === 'natural' ? type.alignment : alignment };
  if (type.kind === 'record') type.size = roundUp(type.size, type.statedAlignment ?? 1);
  return type;
}
