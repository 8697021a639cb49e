// Input and output: one call of the run-time library for each item, so that output is never held back.
import { encodeLatin1 } from '../../../support/text.ts';
import { integer, load, offsetBy } from '../../ir/build.ts';
import type { Argument, Expression } from '../../ir/ir.ts';
import type { Binding, StatementOf, Value, WriteItem } from '../model/program.ts';
import {
  DOUBLE,
  FILE_HEADER_SIZE,
  INTEGER32,
  isChar,
  isInteger,
  isUnsigned,
  type OrdinalType,
  REAL_CONSTANT,
  type Type,
  textCapacity,
} from '../model/types.ts';
import { isLong, isShortString } from '../model/ucsd-types.ts';
import { assign, copyPlace } from './assignment.ts';
import { placeOf } from './places.ts';
import type { RoutineBuilder } from './routine-builder.ts';
import { bufferAddress, callForInteger, callRunTime, longArgument, pointerArgument } from './run-time.ts';
import { pinScalar, scalarOf } from './scalars.ts';
import { addressOf, type Place, pinPlace, placeAt, storeScalar } from './storage.ts';
import { textOf } from './strings.ts';
import { endIo } from './ucsd/library-calls.ts';
import { capacityOf } from './ucsd/strings.ts';

const DEFAULT_WIDTHS = { integer: 10, char: 1, name: 15, single: 13, double: 22 };
/** UCSD writes these in as few columns as they need. */
const UCSD_WIDTHS = { ...DEFAULT_WIDTHS, integer: 0, name: 0 };
const DEFAULT_LINE_LENGTH = 256;

const fileAddress = (builder: RoutineBuilder, file: Value): Expression =>
  builder.pin(addressOf(placeOf(builder, file)), 'pointer');

/** Nothing for a text file. */
const elementTypeOf = ({ type }: Value): Type | undefined =>
  type.kind === 'file' && !type.isText ? type.element : undefined;

/** The names of a boolean or an enumeration, with a blank between each two and a NUL at the end. */
function namesArgument(builder: RoutineBuilder, { family }: OrdinalType): Argument {
  const names = typeof family === 'object' ? family.members : ['false', 'true'];
  const { unit, routine } = builder;
  const places = unit.memberNames.get(family) ?? new Map<string, Expression>();
  const section = routine.codeSection;
  const address = places.get(section) ?? unit.constant(encodeLatin1(names.join(' ').toUpperCase()), section);
  unit.memberNames.set(family, places.set(section, address));
  return pointerArgument(address);
}

export function lowerWrite(builder: RoutineBuilder, { file, items, endsLine }: StatementOf<'write'>): void {
  const address = fileAddress(builder, file);
  const element = elementTypeOf(file);
  for (const item of items) {
    if (element) {
      assign(builder, placeAt(offsetBy(address, FILE_HEADER_SIZE), element), item.value);
      callRunTime(builder, 'put', pointerArgument(address));
    } else {
      writeText(builder, pointerArgument(address), item);
    }
  }
  if (endsLine) callRunTime(builder, 'writeln', pointerArgument(address));
  endIo(builder);
}

function writeText(builder: RoutineBuilder, file: Argument, { value, width, decimals }: WriteItem): void {
  const { type } = value;
  const widths = builder.isUcsd ? UCSD_WIDTHS : DEFAULT_WIDTHS;
  const widthOr = (otherwise: Expression) => longArgument(width ? builder.pin(scalarOf(builder, width)) : otherwise);
  if (type.kind !== 'ordinal' && type.kind !== 'real') {
    const { address, length } = textOf(builder, value);
    callRunTime(builder, 'write_string', file, pointerArgument(address), longArgument(length), widthOr(length));
    return;
  }
  const scalar = width ? pinScalar(builder, scalarOf(builder, value), type) : scalarOf(builder, value);
  if (type.kind === 'real') {
    const number: Argument = { type: 'f64', value: scalar };
    const columns = widthOr(integer(type.size === 4 || type === REAL_CONSTANT ? widths.single : widths.double));
    if (decimals) callRunTime(builder, 'write_fixed', file, number, columns, longArgument(scalarOf(builder, decimals)));
    else callRunTime(builder, 'write_real', file, number, columns);
  } else if (isInteger(type)) {
    const name = isUnsigned(type) && type.size > 2 && value.op !== 'constant' ? 'write_unsigned' : 'write_integer';
    callRunTime(builder, name, file, longArgument(scalar), widthOr(integer(widths.integer)));
  } else if (isChar(type)) {
    callRunTime(builder, 'write_char', file, longArgument(scalar), widthOr(integer(widths.char)));
  } else {
    const columns = widthOr(integer(widths.name));
    callRunTime(builder, 'write_name', file, longArgument(scalar), namesArgument(builder, type), columns);
  }
}

/** A place as a value that the rest of the lowering can read. */
function valueAt(builder: RoutineBuilder, place: Place, origin: Value): Value {
  const binding: Binding = { record: origin };
  builder.bindings.set(binding, place);
  return { op: 'bound', type: place.type, binding };
}

export function lowerRead(builder: RoutineBuilder, { file, targets, endsLine }: StatementOf<'read'>): void {
  const address = fileAddress(builder, file);
  const element = elementTypeOf(file);
  for (const target of targets) {
    const place = pinPlace(builder, placeOf(builder, target));
    if (!element) {
      readText(builder, pointerArgument(address), place);
      continue;
    }
    const filled = builder.isUcsd
      ? callForInteger(builder, 'element', pointerArgument(address))
      : bufferAddress(builder, address);
    const buffer = valueAt(builder, placeAt(filled, element), {
      op: 'buffer',
      type: element,
      file,
    });
    const isWidened = place.type.kind === 'real' && element.kind !== 'real';
    assign(builder, place, isWidened ? { op: 'intrinsic', name: 'convert', type: DOUBLE, operands: [buffer] } : buffer);
    callRunTime(builder, 'get', pointerArgument(address));
  }
  if (endsLine) callRunTime(builder, 'readln', pointerArgument(address));
  endIo(builder);
}

function readText(builder: RoutineBuilder, file: Argument, place: Place): void {
  const { type } = place;
  if (type.kind === 'real') {
    const number = builder.block(DOUBLE.size);
    callRunTime(builder, 'read_real', file, pointerArgument(number), longArgument(integer(type.size)));
    storeScalar(builder, place, load('f64', number));
  } else if (isShortString(type)) {
    callRunTime(builder, 'read_short_string', file, pointerArgument(place.address), longArgument(capacityOf(place)));
  } else if (isLong(type)) {
    callRunTime(builder, 'read_long', file, pointerArgument(place.address));
  } else if (type.kind !== 'ordinal') {
    const target = place.device ? placeAt(builder.block(type.size), type) : place;
    const name = type.kind === 'varying' ? 'read_varying' : 'read_string';
    callRunTime(builder, name, file, pointerArgument(addressOf(target)), longArgument(integer(textCapacity(type))));
    if (place.device) copyPlace(builder, place, target);
  } else if (isInteger(type) || isChar(type)) {
    storeScalar(builder, place, callForInteger(builder, isChar(type) ? 'read_char' : 'read_integer', file));
  } else {
    storeScalar(builder, place, callForInteger(builder, 'read_name', file, namesArgument(builder, type)));
  }
}

/** Without a status variable, the library is told to fault. */
function callWithStatus(builder: RoutineBuilder, name: string, list: Argument[], status?: Value): void {
  const result = callForInteger(builder, name, ...list, longArgument(integer(status ? 0 : 1)));
  if (status) storeScalar(builder, { ...placeOf(builder, status), type: INTEGER32 }, result);
}

export function lowerFileOperation(builder: RoutineBuilder, { operation, file, operands }: StatementOf<'file'>): void {
  const address = pointerArgument(fileAddress(builder, file));
  const elementSize = longArgument(integer(elementTypeOf(file)?.size ?? 0));
  if (operation === 'open') {
    const [name, history, status, lineLength] = operands;
    const texts = [name, history].map((text) => textOf(builder, text));
    const list = texts.flatMap((text) => [pointerArgument(text.address), longArgument(text.length)]);
    const limit = lineLength ? scalarOf(builder, lineLength) : integer(DEFAULT_LINE_LENGTH);
    callWithStatus(builder, operation, [address, ...list, longArgument(limit)], status);
  } else if (operation === 'find') {
    callWithStatus(builder, operation, [address, longArgument(scalarOf(builder, operands[0]))], operands[1]);
  } else if (operation === 'reset' || operation === 'rewrite') {
    callRunTime(builder, operation, address, elementSize);
  } else {
    callRunTime(builder, operation, address);
  }
  endIo(builder);
}
