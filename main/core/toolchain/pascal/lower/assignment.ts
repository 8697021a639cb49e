// Assignment, for every kind of type.
import { integer } from '../../ir/build.ts';
import { rootVariable, type Value, type ValueOf } from '../model/program.ts';
import { elementCount, type Field, isCharArray, type RecordType, subrangeType, textCapacity } from '../model/types.ts';
import { isShortString } from '../model/ucsd-types.ts';
import { elementPlace, fieldPlace, placeOf } from './places.ts';
import type { RoutineBuilder } from './routine-builder.ts';
import { keepAcross, scalarOf } from './scalars.ts';
import { storeSet } from './sets.ts';
import {
  addressOf,
  containerOf,
  integerTypeOf,
  isMachineSize,
  loadBits,
  type Place,
  pinPlace,
  placeAt,
  storeBits,
  storeScalar,
} from './storage.ts';
import { storePadded, storeVarying } from './strings.ts';
import { scalarFor } from './ucsd/checks.ts';
import { storeShortString } from './ucsd/strings.ts';

export function lowerAssignment(builder: RoutineBuilder, target: Value, value: Value): void {
  const place = keepAcross(placeOf(builder, target), value, (given) => pinPlace(builder, given));
  if (value.op !== 'integer' || !updateAtomically(builder, target, place, value)) assign(builder, place, value);
}

/** `x := x op e` on an atomic variable. False if the assignment has another form. */
function updateAtomically(builder: RoutineBuilder, target: Value, place: Place, value: ValueOf<'integer'>): boolean {
  const { operator, left, right } = value;
  if (!target.access?.atomic || target.op !== 'variable' || !isMachineSize(place.size)) return false;
  if (operator !== 'add' && operator !== 'subtract' && operator !== 'and' && operator !== 'or' && operator !== 'xor')
    return false;
  const isTarget = (operand: Value) => operand.op === 'variable' && rootVariable(operand) === target.variable;
  const other = isTarget(left) ? right : isTarget(right) && operator !== 'subtract' ? left : undefined;
  if (!other) return false;
  const type = integerTypeOf(place.type);
  builder.emit({ op: 'atomicUpdate', type, address: place.address, operator, value: scalarOf(builder, other) });
  return true;
}

/** The checker has made sure that the value suits the place. */
export function assign(builder: RoutineBuilder, place: Place, value: Value): void {
  const { type } = place;
  if (type.kind === 'set') {
    storeSet(builder, place, value);
  } else if (isShortString(type)) {
    storeShortString(builder, pinPlace(builder, place), value);
  } else if (type.kind === 'varying' || (isCharArray(type) && needsPadding(place, value))) {
    // A device takes the finished string, character by character.
    const target = place.device || place.bits ? placeAt(builder.block(type.size), type) : pinPlace(builder, place);
    if (type.kind === 'varying') storeVarying(builder, target.address, type, value);
    else storePadded(builder, target.address, textCapacity(type), value);
    if (place.device || place.bits) copyPlace(builder, place, target);
  } else if (type.kind === 'array' || type.kind === 'record') {
    copyPlace(builder, place, placeOf(builder, value.op === 'copy' ? value.operand : value));
  } else {
    storeScalar(builder, place, scalarFor(builder, value, type));
  }
}

const needsPadding = ({ type }: Place, value: Value): boolean =>
  value.type.kind !== 'array' || textCapacity(value.type) < textCapacity(type);

/** Between places of one layout. A device is never reached by a block move, whose accesses could be of any width. */
export function copyPlace(builder: RoutineBuilder, to: Place, from: Place): void {
  const { type } = to;
  const involvesDevice = to.device || from.device;
  const goesByElement = involvesDevice && type.kind === 'array' && type.statedBits === undefined;
  if (to.bits || from.bits || (isMachineSize(to.size) && !goesByElement)) {
    storeBits(builder, to, loadBits(builder, from));
  } else if (involvesDevice) {
    copyByParts(builder, pinPlace(builder, to), pinPlace(builder, from));
  } else {
    builder.emit({ op: 'copy', to: addressOf(to), from: addressOf(from), size: integer(Math.min(to.size, from.size)) });
  }
}

const unsignedOf = (size: number) => ({ ...subrangeType('integer', 0, 255), size });

function copyByParts(builder: RoutineBuilder, to: Place, from: Place): void {
  const { type } = to.device ? to : from;
  if (type.kind === 'record') {
    for (const part of registersOf(type)) copyPlace(builder, fieldPlace(to, part), fieldPlace(from, part));
    return;
  }
  const unit = to.size % 4 === 0 && type.kind !== 'array' && type.kind !== 'varying' ? 4 : 1;
  const index = subrangeType('integer', 1, to.size / unit);
  const units = {
    ...type,
    kind: 'array',
    index,
    element: unsignedOf(unit),
    elementBits: unit * 8,
    strideBits: unit * 8,
  } as const;
  const array = type.kind === 'array' && type.strideBits >= 8 ? type : units;
  builder.countTo(integer(elementCount(array)), (position) => {
    copyPlace(builder, elementPlace(to, array, position), elementPlace(from, array, position));
  });
}

/** The fields that cover a record once, in order, with neighbouring bit fields taken together. */
function registersOf({ fields, accessUnit }: RecordType): Field[] {
  const registers: Field[] = [];
  for (const field of fields.values()) {
    let register = field;
    if ((field.bitOffset | field.bitWidth) % 8 !== 0 || field.bitWidth < (accessUnit ?? 1) * 8) {
      const { start, size } = containerOf(field.bitOffset, field.bitWidth, accessUnit);
      register = { ...field, type: unsignedOf(size), bitOffset: start * 8, bitWidth: size * 8 };
    }
    const endOf = ({ bitOffset, bitWidth }: Field) => bitOffset + bitWidth;
    if (registers.length > 0 && endOf(register) <= endOf(registers[registers.length - 1])) continue;
    while ((registers.at(-1)?.bitOffset ?? -1) >= register.bitOffset) registers.pop();
    registers.push(register);
  }
  return registers;
}
