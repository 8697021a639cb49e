// The shell's three types (32-bit integers, strings and Booleans) and the operators on them.
import { complaint } from '../../os/status/status.ts';
import { describeLimit, LIMITS } from '../../support/limits.ts';
import type { Value } from '../syntax/tree.ts';

export function parseInteger(text: string): number | undefined {
  const number = /^\s*[+-]?\d+\s*$/.test(text) ? Number(text) : Number.NaN;
  return (number | 0) === number ? number | 0 : undefined;
}

function parseBoolean(text: string): boolean | undefined {
  return /^(true|false)$/i.test(text) ? text.toLowerCase() === 'true' : undefined;
}

/** Unquoted text takes the type that prints as exactly that text, so `007` stays a string. */
export function inferValue(text: string): Value {
  const typed = parseInteger(text) ?? parseBoolean(text);
  return typed !== undefined && String(typed) === text ? typed : text;
}

export const lengthOf = (values: readonly Value[]): number =>
  values.reduce((total: number, value) => total + String(value).length, 0);

export function checkLength(length: number): void {
  if (length > LIMITS.string) throw complaint(`a string holds at most ${describeLimit('string')}`);
}

export function joinValues(values: readonly Value[]): string {
  checkLength(lengthOf(values));
  return values.join('');
}

const asInteger = (value: Value) => (typeof value === 'number' ? value : parseInteger(String(value)));

export function toInteger(value: Value): number {
  const integer = asInteger(value);
  if (integer === undefined) throw complaint('not an integer', String(value));
  return integer;
}

export function toBoolean(value: Value): boolean {
  const truth = parseBoolean(String(value));
  if (truth === undefined) throw complaint('not true or false', String(value));
  return truth;
}

/** Below, at or above zero. An integer and a string compare as integers if they can. */
export function compareValues(left: Value, right: Value): number {
  if (typeof left === 'number' || typeof right === 'number') {
    const [first, second] = [asInteger(left), asInteger(right)];
    if (first !== undefined && second !== undefined) return first - second;
  }
  return Number(String(left) > String(right)) - Number(String(left) < String(right));
}

function order(left: Value, right: Value): number {
  const numeric = typeof left === 'number' || typeof right === 'number';
  return numeric ? toInteger(left) - toInteger(right) : compareValues(left, right);
}

function divisor(value: Value): number {
  if (toInteger(value) === 0) throw complaint('division by zero');
  return toInteger(value);
}

function power(base: number, exponent: number): number {
  if (exponent < 0) return Math.trunc(divisor(base) ** exponent) | 0;
  let result = 1;
  for (let rest = exponent, square = base; rest > 0; rest >>= 1, square = Math.imul(square, square)) {
    if (rest & 1) result = Math.imul(result, square);
  }
  return result;
}

function withoutLast(text: string, piece: string): string {
  const at = text.lastIndexOf(piece);
  return at < 0 ? text : text.slice(0, at) + text.slice(at + piece.length);
}

const eitherIsString = (left: Value, right: Value) => typeof left === 'string' || typeof right === 'string';

/** `and` and `or` are not here, since they may leave their right operand alone. */
export const BINARY_OPERATORS: Record<string, (left: Value, right: Value) => Value> = {
  '+': (left, right) =>
    eitherIsString(left, right) ? joinValues([left, right]) : (toInteger(left) + toInteger(right)) | 0,
  '-': (left, right) =>
    eitherIsString(left, right) ? withoutLast(String(left), String(right)) : (toInteger(left) - toInteger(right)) | 0,
  '*': (left, right) => Math.imul(toInteger(left), toInteger(right)),
  '/': (left, right) => (toInteger(left) / divisor(right)) | 0,
  mod: (left, right) => (toInteger(left) % divisor(right)) | 0,
  '**': (left, right) => power(toInteger(left), toInteger(right)),
  '=': (left, right) => compareValues(left, right) === 0,
  '<>': (left, right) => compareValues(left, right) !== 0,
  '<': (left, right) => order(left, right) < 0,
  '<=': (left, right) => order(left, right) <= 0,
  '>': (left, right) => order(left, right) > 0,
  '>=': (left, right) => order(left, right) >= 0,
};

export const UNARY_OPERATORS: Record<string, (operand: Value) => Value> = {
  '+': toInteger,
  '-': (operand) => -toInteger(operand) | 0,
  not: (operand) => !toBoolean(operand),
};
