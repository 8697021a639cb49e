// Where a value lies. One that lies nowhere is given a temporary.
import { add, integer, load, multiply, offsetBy, subtract, symbol } from '../../ir/build.ts';
import type { Expression } from '../../ir/ir.ts';
import { constantBytes } from '../model/constant-bytes.ts';
import { storedBits, type Value, type ValueOf, type Variable } from '../model/program.ts';
import { type ArrayType, FILE_HEADER_SIZE, type Field, type Type } from '../model/types.ts';
import { isShortString, RunTimeError } from '../model/ucsd-types.ts';
import { assign, copyPlace } from './assignment.ts';
import { callFunction } from './calls.ts';
import type { RoutineBuilder } from './routine-builder.ts';
import { bufferAddress } from './run-time.ts';
import { bitsOf, keepAcross, negation, scalarOf } from './scalars.ts';
import { storeSet } from './sets.ts';
import { addressOf, isMachineSize, type Place, pinPlace, placeAt, storeBits, temporaryPlace } from './storage.ts';
import { guardPlace, isOutside } from './ucsd/checks.ts';
import { callLibrary } from './ucsd/library-calls.ts';
import { characterPlace } from './ucsd/strings.ts';

/** The first long word of a file variable tells the run-time library that it is one of these. */
const STANDARD_FILE_MARKS = { input: 1, output: 2 };

function variableAddress(builder: RoutineBuilder, variable: Variable): Expression {
  const { storage, type } = variable;
  const { unit } = builder;
  switch (storage.kind) {
    case 'frame':
    case 'parameter':
      return builder.addressInFrame(variable, storage.owner);
    case 'address':
      return integer(storage.address);
    case 'standard-file': {
      const bytes = new Uint8Array(FILE_HEADER_SIZE).fill(STANDARD_FILE_MARKS[storage.which], -1);
      return unit.anonymous(storage.which, { section: unit.program.main.dataSection, size: type.size, bytes });
    }
    default:
      return symbol(unit.symbolOf(variable));
  }
}

export function variablePlace(builder: RoutineBuilder, variable: Variable): Place {
  const { type, addressTaken } = variable;
  const hidden = builder.unit.capacities.get(variable);
  const capacity = hidden && load('i32', variableAddress(builder, hidden));
  return { type, address: variableAddress(builder, variable), size: type.size, volatile: addressTaken, capacity };
}

export function placeOf(builder: RoutineBuilder, value: Value): Place {
  const place = locate(builder, value);
  const { access } = value;
  return access ? { ...place, volatile: place.volatile || access.volatile, device: access.device } : place;
}

function locate(builder: RoutineBuilder, value: Value): Place {
  const { type } = value;
  switch (value.op) {
    case 'variable':
      return variablePlace(builder, value.variable);
    case 'bound':
      return builder.bindings.get(value.binding) ?? placeOf(builder, value.binding.record);
    case 'field':
      return fieldPlace(placeOf(builder, value.record), value.field);
    case 'element':
      return isShortString(value.array.type) ? characterPlace(builder, value) : subscript(builder, value);
    case 'target':
      return targetPlace(builder, value);
    case 'library':
      return callLibrary(builder, value);
    case 'buffer':
      return placeAt(bufferAddress(builder, addressOf(placeOf(builder, value.file))), type);
    case 'transfer':
      return transferPlace(builder, value);
    case 'call':
      return callFunction(builder, value, type);
    case 'constant':
      return constantPlace(builder, value, type);
    default:
      return storedCopy(builder, value.op === 'copy' ? value.operand : value, type);
  }
}

/** Whether the value is in memory already, so that its place costs no copy. */
export const isStored = ({ op }: Value): boolean =>
  ['variable', 'bound', 'field', 'element', 'target', 'buffer', 'transfer', 'call', 'library'].includes(op);

export const constantPlace = (builder: RoutineBuilder, value: ValueOf<'constant'>, type: Type): Place =>
  placeAt(builder.unit.constant(constantBytes(value, type), builder.routine.codeSection), type);

/** The value, converted as by assignment, in a temporary of the type. */
export function storedCopy(builder: RoutineBuilder, value: Value, type: Type): Place {
  const place = temporaryPlace(builder, type);
  assign(builder, place, value);
  return place;
}

/** The address of the value's bytes, which may be read in any way and any number of times. */
export function contentsOf(builder: RoutineBuilder, value: Value): Expression {
  const place = placeOf(builder, value);
  if (!place.bits && !place.device) return builder.pin(place.address, 'pointer');
  const copy = temporaryPlace(builder, value.type);
  copyPlace(builder, copy, place);
  return copy.address;
}

export function fieldPlace(record: Place, { type, bitOffset, bitWidth }: Field): Place {
  const { address, volatile, device } = record;
  const unit = device && record.type.kind === 'record' ? record.type.accessUnit : undefined;
  const size = Math.ceil(bitWidth / 8);
  const isWholeBytes = bitOffset % 8 === 0 && bitWidth % 8 === 0;
  const isOneAccess = isMachineSize(size) && size >= (unit ?? 1) && (size === 1 || bitOffset % 16 === 0);
  const needsContainer = device && !isOneAccess && size <= 4 && (type.kind === 'ordinal' || type.kind === 'set');
  if (record.bits) {
    return { ...record, type, size, bits: { offset: offsetBy(record.bits.offset, bitOffset), width: bitWidth } };
  }
  if (isWholeBytes && !needsContainer)
    return { type, address: offsetBy(address, bitOffset / 8), size, volatile, device };
  const longs = Math.floor(bitOffset / 32);
  const bits = { offset: integer(bitOffset - longs * 32), width: bitWidth };
  return { type, address: offsetBy(address, longs * 4), size, bits, volatile, device, unit };
}

/** `position` counts from 0. */
export function elementPlace(array: Place, type: ArrayType, position: Expression): Place {
  const { element, elementBits, strideBits } = type;
  const size = Math.ceil(elementBits / 8);
  if (array.bits || strideBits % 8 !== 0) {
    const offset = add(array.bits?.offset ?? integer(0), multiply(position, integer(strideBits)));
    return { ...array, type: element, size, bits: { offset, width: elementBits } };
  }
  // The constant part of a subscript joins the array's address, where it costs nothing.
  const isSum = position.op === 'binary' && position.operator === 'add' && position.right.op === 'integer';
  const [variable, fixed] = isSum ? [position.left, position.right] : [position, integer(0)];
  const stride = integer(strideBits / 8);
  const address = add(add(array.address, multiply(fixed, stride)), multiply(variable, stride));
  return { ...array, type: element, size, address };
}

export function checkRange(builder: RoutineBuilder, given: Expression, low: Expression, high: Expression): Expression {
  const value = builder.pin(given);
  builder.emit({ op: 'checkRange', value, low, high });
  return value;
}

function targetPlace(builder: RoutineBuilder, { pointer, type }: ValueOf<'target'>): Place {
  if (!builder.checksRanges) return placeAt(scalarOf(builder, pointer), type);
  const address = builder.pin(scalarOf(builder, pointer), 'pointer');
  return guardPlace(builder, placeAt(address, type), negation(address), RunTimeError.nilPointer);
}

function subscript(builder: RoutineBuilder, value: ValueOf<'element'>): Place {
  const { type } = value.array;
  if (type.kind !== 'array') throw new Error('Only an array has elements.');
  const array = keepAcross(placeOf(builder, value.array), value.index, (place) => pinPlace(builder, place));
  let index = scalarOf(builder, value.index);
  const { low, high } = type.index;
  if (builder.checksRanges && !type.isOpen) {
    index = builder.pin(index);
    const element = elementPlace(array, type, subtract(index, integer(low)));
    return guardPlace(builder, element, isOutside(index, type.index), RunTimeError.valueRange);
  }
  if (builder.unit.options.checkSubscripts && !type.isOpen && high <= 0x7fffffff) {
    index = checkRange(builder, index, integer(low), integer(high));
  }
  return elementPlace(array, type, subtract(index, integer(low)));
}

function transferPlace(builder: RoutineBuilder, { operand, type }: ValueOf<'transfer'>): Place {
  if (operand.op === 'constant') {
    return placeAt(
      builder.unit.constant(constantBytes(operand, operand.type, type.size), builder.routine.codeSection),
      type,
    );
  }
  if (storedBits(operand) === type.size * 8) {
    const place = placeOf(builder, operand);
    if (!place.bits || type.kind !== 'real') return { ...place, type };
  }
  const copy = placeAt(builder.block(type.size), type);
  if (operand.type.kind === 'set') storeSet(builder, copy, operand);
  else storeBits(builder, copy, bitsOf(builder, operand));
  return copy;
}
