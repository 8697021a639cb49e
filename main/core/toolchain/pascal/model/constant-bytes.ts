// How a constant lies in memory.
import { viewOf } from '../../../support/bytes.ts';
import { encodeLatin1 } from '../../../support/text.ts';
import type { ValueOf } from './program.ts';
import { isBoolean, isCharArray, type Type, textCapacity } from './types.ts';

export const BLANK = 32;

/** The characters of a char or string constant. */
export const constantText = ({ value }: ValueOf<'constant'>): string =>
  typeof value === 'string' ? value : String.fromCharCode(Number(value));

/** An ordinal, pointer or set as a number of any width. True is all ones. */
export const constantBits = ({ type, value }: ValueOf<'constant'>): bigint =>
  isBoolean(type) ? -BigInt(value) : BigInt(value);

/** The constant as a variable of `type` and of `size` bytes holds it. */
export function constantBytes(constant: ValueOf<'constant'>, type: Type, size = type.size): Uint8Array {
  const bytes = new Uint8Array(size);
  if (type.kind === 'varying') {
    const text = constantText(constant).slice(0, type.maximum);
    if (type.isShort) bytes[0] = text.length;
    else viewOf(bytes).setUint16(0, text.length);
    bytes.set(encodeLatin1(text), type.isShort ? 1 : 2);
  } else if (isCharArray(type)) {
    bytes.fill(BLANK, 0, textCapacity(type)).set(encodeLatin1(constantText(constant).slice(0, size)));
  } else if (type.kind === 'real') {
    if (size === 4) viewOf(bytes).setFloat32(0, Number(constant.value));
    else viewOf(bytes).setFloat64(0, Number(constant.value));
  } else {
    let bits = constantBits(constant);
    for (let index = size - 1; index >= 0; index--, bits >>= 8n) bytes[index] = Number(bits & 0xffn);
  }
  return bytes;
}
