// From a type as written to a type with its layout.
import { LIMITS } from '../../../../support/limits.ts';
import { arrayType, RecordLayout } from '../../model/layout.ts';
import { nameTable } from '../../model/name-table.ts';
import {
  describeType,
  type Enumeration,
  ERROR,
  fileType,
  HIGHEST_SET_MEMBER,
  holdsFile,
  isChar,
  LONGEST_VARYING,
  type OrdinalType,
  ordinalType,
  pointerType,
  routineType,
  setType,
  subrangeType,
  type Type,
  type VariantPart,
  varyingType,
} from '../../model/types.ts';
import {
  LONGEST_SHORT_STRING,
  longType,
  MOST_LONG_DIGITS,
  shortStringType,
  UNTYPED_FILE,
} from '../../model/ucsd-types.ts';
import { Code } from '../../reporter.ts';
import type { FieldList, Name, TypeExpression, TypeExpressionOf } from '../../syntax/tree.ts';
import { BROKEN, type Checker, constant, shown } from '../context.ts';
import { checkCaseLabels } from '../statements/case-labels.ts';
import { checkIntegerConstant, checkOrdinalConstant } from '../values/expressions.ts';
import { applyAttributes, checkAttributes } from './attributes.ts';
import { checkSignature } from './signatures.ts';

const ISO_TYPES = ['integer', 'real', 'boolean', 'char', 'text'];
const MOST_DIMENSIONS = 8;
const LARGEST_TYPE = 2 ** 32;
const depths = new WeakMap<Type, number>();

/** `natural` is set for a type that stands right after the attribute of that name. */
export function checkType(checker: Checker, written: TypeExpression, natural = false): Type {
  const type = resolve(checker, written, natural);
  if (type.size > LARGEST_TYPE) return checker.refuseType(written.at, 'This type is larger than the address space.');
  if (depthOf(type) <= LIMITS.pascalNesting) return type;
  return checker.refuseType(written.at, `Types are built on each other at most ${LIMITS.pascalNesting} deep.`);
}

function depthOf(type: Type): number {
  let depth = depths.get(type);
  if (depth === undefined) {
    let parts: Type[] = type.kind === 'array' || type.kind === 'file' ? [type.element] : [];
    if (type.kind === 'record') parts = [...type.fields.values()].map((field) => field.type);
    depth = 1 + parts.reduce((most, part) => Math.max(most, depthOf(part)), 0);
    depths.set(type, depth);
  }
  return depth;
}

function resolve(checker: Checker, written: TypeExpression, natural: boolean): Type {
  const { at } = written;
  switch (written.kind) {
    case 'broken':
      return ERROR;
    case 'named':
      return namedType(checker, written.name);
    case 'enumeration':
      return enumerationType(checker, written.names);
    case 'subrange':
      return written.high
        ? checkSubrange(checker, written)
        : checker.refuseType(at, 'Only an array can have "*" for a bound.');
    case 'pointer':
      return checkPointer(checker, written.target);
    case 'routine':
      return routineType(checkSignature(checker, written.heading, 'pointer'));
    case 'array':
      return checkArray(checker, written);
    case 'record':
      return checkRecord(checker, written, natural);
    case 'set': {
      const element = checkOrdinalType(checker, written.element);
      if (!element) return ERROR;
      if (element.low >= 0 && element.high <= HIGHEST_SET_MEMBER) return setType(element);
      return checker.refuseType(written.element.at, `The members of a set must lie within 0..${HIGHEST_SET_MEMBER}.`);
    }
    case 'file': {
      const element = checkType(checker, written.element);
      if (holdsFile(element)) return checker.refuseType(at, 'A file cannot hold files.');
      return element.size > 0 ? fileType(element) : checker.refuseType(at, 'The elements of a file must have a size.');
    }
    case 'sized':
      return checkSizedType(checker, written);
    case 'untyped file':
      return UNTYPED_FILE;
    case 'varying': {
      const maximum = checkIntegerConstant(checker, written.maximum) ?? 1;
      const element = checkType(checker, written.element);
      if (!isChar(element) && element !== ERROR) return checker.refuseType(at, 'Only a string of CHAR can be VARYING.');
      if (maximum >= 1 && maximum <= LONGEST_VARYING) return varyingType(maximum);
      return checker.refuseType(at, `A varying string holds from 1 to ${LONGEST_VARYING} characters.`);
    }
    case 'attributed': {
      const attributes = checkAttributes(checker, written.attributes);
      if (attributes.address !== undefined) checker.refuse(at, 'Only a variable can have an ADDRESS.');
      const base = checkType(checker, written.type, natural || attributes.alignment === 'natural');
      return applyAttributes(checker, at, base, attributes);
    }
  }
}

function checkSizedType(checker: Checker, { at, name, size }: TypeExpressionOf<'sized'>): Type {
  const isString = name.text === 'string';
  const count = checkIntegerConstant(checker, size) ?? 1;
  const most = isString ? LONGEST_SHORT_STRING : MOST_LONG_DIGITS;
  if (count >= 1 && count <= most) return isString ? shortStringType(count) : longType(count);
  return checker.refuseType(
    at,
    isString ? `A string holds from 1 to ${most} characters.` : `A long integer has from 1 to ${most} digits.`,
  );
}

function namedType(checker: Checker, name: Name): Type {
  const meaning = checker.lookUp(name);
  const isPredeclared = meaning === checker.predeclared.names.get(name.text);
  if (isPredeclared && !ISO_TYPES.includes(name.text)) checker.reporter.extension(name, shown(name));
  if (meaning.kind === 'type') return meaning.type;
  if (meaning.kind === 'value' && meaning.value === BROKEN) return ERROR;
  return checker.refuseType(name, `${shown(name)} is not a type.`);
}

function checkOrdinalType(checker: Checker, written: TypeExpression): OrdinalType | undefined {
  const type = checkType(checker, written);
  if (type.kind === 'ordinal') return type;
  if (type !== ERROR) checker.refuse(written.at, `An ordinal type is needed here, not ${describeType(type)}.`);
  return undefined;
}

function enumerationType(checker: Checker, names: readonly Name[]): Type {
  const family: Enumeration = { members: names.map(({ text }) => text) };
  const type = ordinalType(family, 0, names.length - 1);
  for (const [index, name] of names.entries()) checker.declare(name, { kind: 'value', value: constant(type, index) });
  return type;
}

/** With `*` for its high bound, the range is empty. */
function checkSubrange(checker: Checker, written: TypeExpressionOf<'subrange'>): Type {
  const low = checkOrdinalConstant(checker, written.low);
  const high = written.high ? checkOrdinalConstant(checker, written.high) : low;
  if (!low || !high) return ERROR;
  const { family } = low.type;
  if (family !== high.type.family) return checker.refuseType(written.at, 'The two bounds must be of one type.');
  if (!written.high) {
    if (family === 'integer') return subrangeType(family, low.value, low.value - 1);
    return checker.refuseType(written.at, 'The bound before "..*" must be an integer.');
  }
  // 0..16#ffffffff is meant as unsigned, although that constant is -1.
  const isUnsignedLong = low.value >= 0 && high.value < 0 && written.high.kind === 'integer';
  const top = isUnsignedLong ? high.value >>> 0 : high.value;
  if (low.value <= top) return subrangeType(family, low.value, top);
  return checker.refuseType(written.at, `The low bound, ${low.value}, is above the high bound, ${top}.`);
}

function checkPointer(checker: Checker, target: TypeExpression): Type {
  if (target.kind !== 'named' || checker.scope.names.has(target.name.text)) {
    return pointerType({ target: checkType(checker, target) });
  }
  // A later declaration in this part wins over an outer one.
  const link = {};
  const { pendingTargets, freshTargets } = checker.block;
  const pending = pendingTargets.get(target.name.text) ?? { at: target.name, links: [] };
  pending.links.push(link);
  pendingTargets.set(target.name.text, pending);
  freshTargets.push(target.name.text);
  return pointerType(link);
}

/** Gives the pointer types that wait for `name` their target. */
export function settleTargets(checker: Checker, name: string): void {
  const { pendingTargets } = checker.block;
  const pending = pendingTargets.get(name);
  if (!pending) return;
  const target = namedType(checker, pending.at);
  for (const link of pending.links) link.target = target;
  pendingTargets.delete(name);
}

/** After a part: a name that no scope has yet may still come in a later part. */
export function settleFreshTargets(checker: Checker): void {
  for (const name of checker.block.freshTargets.splice(0)) {
    if (checker.scope.find(name)?.kind === 'type') settleTargets(checker, name);
  }
}

function checkArray(checker: Checker, { at, packed, indexes, element }: TypeExpressionOf<'array'>): Type {
  const isOpen = (index: TypeExpression): index is TypeExpressionOf<'subrange'> =>
    index.kind === 'subrange' && !index.high;
  const indexTypes = indexes.map((index, position) =>
    position === 0 && isOpen(index) ? checkSubrange(checker, index) : (checkOrdinalType(checker, index) ?? ERROR),
  );
  let type = checkType(checker, element);
  if (indexes.length > MOST_DIMENSIONS)
    return checker.refuseType(at, `An array has at most ${MOST_DIMENSIONS} dimensions.`);
  if (type.kind === 'array' && type.isOpen)
    return checker.refuseType(at, 'Only the first bound of an array can be "*".');
  for (const index of indexTypes.reverse()) {
    if (index.kind !== 'ordinal' || type.kind === 'error') return ERROR;
    type = arrayType(index, type, packed);
  }
  if (type.kind === 'array' && isOpen(indexes[0])) type.isOpen = true;
  return type;
}

function checkRecord(checker: Checker, written: TypeExpressionOf<'record'>, hasNaturalAttribute: boolean): Type {
  const { packed, alignment, modes, fields } = written;
  const isNatural = alignment ? alignment === 'natural' : hasNaturalAttribute || modes.naturalAlignment;
  const layout = new RecordLayout(packed, isNatural, nameTable(checker.options.ucsd));
  const type = layout.finish(addFields(checker, layout, fields, hasNaturalAttribute));
  if (alignment === 'natural') type.statedAlignment = Math.max(type.alignment, type.statedAlignment ?? 1);
  if (alignment === 'word') type.statedAlignment ??= 2;
  return type;
}

function addFields(checker: Checker, layout: RecordLayout, list: FieldList, natural: boolean): VariantPart | undefined {
  const add = (name: Name, type: Type) => {
    if (!layout.fields.has(name.text)) layout.add(name.text, type);
    else checker.refuse(name, `This record already has a field ${shown(name)}.`, Code.declaredTwice);
  };
  for (const { names, type: written } of list.fixed) {
    const type = checkType(checker, written, natural);
    // An initialiser may yet change the size of an open array, which the record's layout could not follow.
    for (const name of names) add(name, type.kind === 'array' && type.isOpen ? { ...type } : type);
  }
  if (!list.variantPart) return undefined;
  const tagType = checkOrdinalType(checker, list.variantPart.type) ?? ERROR;
  if (list.variantPart.tag) add(list.variantPart.tag, tagType);
  const start = layout.nextBit;
  const written = list.variantPart.variants;
  const labels = checkCaseLabels(checker, tagType, written);
  const variants = written.map(({ fields }, index) => {
    layout.nextBit = start;
    const inner = addFields(checker, layout, fields, natural);
    return { labels: labels[index], endBit: layout.nextBit, inner };
  });
  layout.nextBit = variants.reduce((end, { endBit }) => Math.max(end, endBit), start);
  return { tagType, variants };
}
