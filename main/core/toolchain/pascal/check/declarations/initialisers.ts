// Initial values of static variables: constants, and bracketed lists for arrays and records.
import { arraySize } from '../../model/layout.ts';
import { type Initial, type InitialPart, rootVariable, type Value, wholeOf } from '../../model/program.ts';
import {
  type ArrayType,
  describeType,
  elementCount,
  isCharArray,
  isText,
  type RecordType,
  subrangeType,
  type Type,
  textCapacity,
} from '../../model/types.ts';
import { Code } from '../../reporter.ts';
import { setMembersOf } from '../../syntax/parse-expressions.ts';
import type { Expression, Initialiser, InitialiserItem } from '../../syntax/tree.ts';
import { BROKEN, type Checker, isBroken, shown } from '../context.ts';
import { convertForAssignment } from '../values/conversions.ts';
import { checkIntegerConstant, checkOrdinalConstant, checkValue } from '../values/expressions.ts';

type List = Initialiser & { kind: 'list' };

export function checkInitialiser(checker: Checker, written: Initialiser, type: Type): Initial {
  if (type.kind === 'error') return { value: BROKEN };
  if (written.kind !== 'list') return { value: checkInitialValue(checker, written, type) };
  if (type.kind === 'array') return { parts: checkElements(checker, written, type) };
  if (type.kind === 'record') return { parts: checkFields(checker, written, type) };
  const members = type.kind === 'set' ? setMembersOf(written.items) : undefined;
  if (members) return { value: checkInitialValue(checker, { kind: 'set', at: written.at, members }, type) };
  return { value: checker.refuse(written.at, `This list is no value of ${describeType(type)}.`, Code.initialiserType) };
}

/** Whether the binder can work out where the value lies. */
function hasFixedAddress(value: Value): boolean {
  if (value.op === 'constant') return true;
  if (value.op === 'element' && value.index.op !== 'constant') return false;
  const whole = wholeOf(value);
  if (whole) return hasFixedAddress(whole);
  return ['static', 'extern', 'address'].includes(rootVariable(value)?.storage.kind ?? '');
}

function isLinkTimeConstant(value: Value): boolean {
  if (value.op === 'transfer') return value.type.size === 4 && isLinkTimeConstant(value.operand);
  return (
    value.op === 'constant' || value.op === 'routine' || (value.op === 'address' && hasFixedAddress(value.operand))
  );
}

function checkInitialValue(checker: Checker, written: Expression, type: Type): Value {
  const value = checkValue(checker, written);
  if (isBroken(value)) return value;
  if (!isLinkTimeConstant(value)) return checker.refuse(written.at, 'An initial value must be a constant.');
  if (isText(value.type) && (isCharArray(type) || type.kind === 'varying')) {
    if (type.kind === 'array' && type.isOpen) closeArray(type, textCapacity(value.type));
    if (textCapacity(value.type) > textCapacity(type)) {
      checker.reporter.warning(written.at, `This string is cut to ${textCapacity(type)} characters.`, Code.stringCut);
    }
    return value;
  }
  const message = `${describeType(value.type)} cannot be the initial value of ${describeType(type)}.`;
  return convertForAssignment(value, type) ?? checker.refuse(written.at, message, Code.initialiserType);
}

function closeArray(type: ArrayType, count: number): void {
  type.index = subrangeType('integer', type.index.low, type.index.low + count - 1);
  type.size = arraySize(type);
  type.isOpen = false;
}

/** The first element that an item sets, counted from 0, and how many it sets. */
function extentOf(
  checker: Checker,
  item: InitialiserItem,
  type: ArrayType,
  next: number,
): [number, number] | undefined {
  const { place, count, value } = item;
  const positionOf = (written: Expression) => {
    const index = checkOrdinalConstant(checker, written);
    if (index?.type.family === type.index.family) return index.value - type.index.low;
    if (index) checker.refuse(written.at, `This array's index is ${describeType(type.index)}.`);
    return undefined;
  };
  const start = place ? positionOf(place.low) : next;
  if (start === undefined) return undefined;
  if (count === '*' || place?.high === '*') {
    if (!type.isOpen) return [start, elementCount(type) - start];
    checker.refuse(value.at, '"*" cannot fill an array whose size is itself "*".');
    return undefined;
  }
  if (place?.high) {
    const last = positionOf(place.high);
    return last === undefined ? undefined : [start, last - start + 1];
  }
  const repeats = count ? checkIntegerConstant(checker, count) : 1;
  return repeats === undefined ? undefined : [start, repeats];
}

function checkElements(checker: Checker, list: List, type: ArrayType): InitialPart[] {
  const { element, elementBits, strideBits } = type;
  const parts: InitialPart[] = [];
  const extents: { start: number; end: number; item: InitialiserItem }[] = [];
  let next = 0;
  for (const item of list.items) {
    if (item.through) checker.refuse(item.value.at, 'A range of elements needs ":=" and a value after it.');
    const [start, count] = extentOf(checker, item, type, next) ?? [next, 0];
    if (start < 0 || count < 0 || (!type.isOpen && start + count > elementCount(type))) {
      checker.refuse(item.value.at, `This value falls outside the array, which has ${elementCount(type)} elements.`);
      break;
    }
    const initial = checkInitialiser(checker, item.value, element);
    parts.push({ bitOffset: start * strideBits, bitWidth: elementBits, count, strideBits, type: element, initial });
    next = start + count;
    if (count > 0) extents.push({ start, end: next, item });
  }
  let end = 0;
  for (const extent of extents.sort((a, b) => a.start - b.start)) {
    if (extent.start < end) {
      const message = `Element ${extent.start + type.index.low} is given a value twice.`;
      checker.refuse(extent.item.value.at, message, Code.initialisedTwice);
    }
    end = Math.max(end, extent.end);
  }
  if (type.isOpen) closeArray(type, end);
  return parts;
}

function checkFields(checker: Checker, list: List, type: RecordType): InitialPart[] {
  const fields = [...type.fields.values()];
  const positions = new Map(fields.map(({ name }, index) => [name, index]));
  const parts: InitialPart[] = [];
  let next = 0;
  for (const { place, count, through, value } of list.items) {
    if (count || through || place?.high || (place && place.low.kind !== 'name')) {
      checker.refuse(value.at, 'A record takes values in order, or as "field := value".');
      break;
    }
    const name = place?.low.kind === 'name' ? place.low.name : undefined;
    const position = name ? (positions.get(name.text) ?? fields.length) : next;
    if (position === fields.length) {
      if (name) checker.refuse(name, `${describeType(type)} has no field ${shown(name)}.`, Code.noSuchField);
      else checker.refuse(value.at, 'The record has no field left for this value.');
      break;
    }
    const { bitOffset, bitWidth, type: fieldType } = fields[position];
    // A field cannot grow to fit its value.
    const closed = fieldType.kind === 'array' ? { ...fieldType, isOpen: false } : fieldType;
    const initial = checkInitialiser(checker, value, closed);
    parts.push({ bitOffset, bitWidth, count: 1, strideBits: 0, type: closed, initial });
    next = position + 1;
  }
  return parts;
}
