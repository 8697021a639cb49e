// An assignment as the poke that carries it out.
import type { Poke } from '../../../os/pokes.ts';
import { complaint } from '../../../os/status/status.ts';
import { evaluate } from './evaluate.ts';
import type { Scope } from './scope.ts';
import {
  bytesOfNumber,
  constant,
  FIRST_FLOAT_REGISTER,
  numberOf,
  readBits,
  readBytes,
  readScalar,
  realOf,
  spanOf,
} from './storage.ts';
import { encodingOf, fieldsOf, isNamed, isScalar, plain, sizeOf, typeName, type Value } from './value.ts';

const BLANK = 32;
const SPECIAL_REGISTER = /^\s*\$(pc|sr|ps)\s*$/i;

/** A register can be changed only where the processor will take it up: not in a caller, nor under an interrupt. */
function hasLiveRegisters({ frame, kernel }: Scope): boolean {
  const { interrupt } = kernel.state;
  return frame?.live !== undefined && (frame.interrupt !== undefined || interrupt?.process !== frame.process.id);
}

export function isEditable(scope: Scope, expression: string, { type, location }: Value): boolean {
  if (location.kind === 'register' || SPECIAL_REGISTER.test(expression)) return hasLiveRegisters(scope);
  return location.kind === 'memory' && plain(type).kind !== 'routine';
}

function textBytes(scope: Scope, source: Value, size: number): Uint8Array {
  const text = readBytes(scope, source);
  if (text.length > size) throw complaint(`there is room for only ${size} characters`);
  const bytes = new Uint8Array(size).fill(scope.language === 'pascal' ? BLANK : 0);
  bytes.set(text);
  return bytes;
}

/** The source as the target's type holds it. */
function convert(scope: Scope, source: Value, { type, bits }: Value): Uint8Array {
  const [to, from] = [plain(type), plain(source.type)];
  const size = sizeOf(type);
  const isText = encodingOf(from.kind === 'array' ? from.element : from) === 'char';
  if (encodingOf(type) === 'boolean') {
    // Domain's true is all ones, and that of C's _Bool is 1.
    const truth = isNamed(type, '_Bool') ? 1n : -1n;
    return bytesOfNumber(Number(readScalar(scope, source)) === 0 ? 0n : truth, size);
  }
  if (isScalar(type) || (isNamed(type, 'status_$t') && isScalar(from))) {
    const number = readScalar(scope, source);
    const width = BigInt(bits?.width ?? 8 * size);
    const overflows = encodingOf(type) !== 'real' && (number >= 1n << width || number < -(1n << (width - 1n)));
    if (overflows) throw complaint(`${number} does not fit in ${width} bits`);
    return readBytes(scope, constant(type, number));
  }
  if (to.kind === 'set' && from.kind === 'set') {
    const members = readBits(scope, source);
    if (members >> BigInt(bits?.width ?? 8 * size)) throw complaint('the set cannot hold all of those');
    return bytesOfNumber(members, size);
  }
  if (to.kind === 'array' && encodingOf(to.element) === 'char' && isText) return textBytes(scope, source, size);
  const fields = fieldsOf(type);
  if (isText && fields.map(({ name }) => name).join() === 'length,body') {
    const body = textBytes(scope, source, sizeOf(fields[1].type));
    return Uint8Array.of(...bytesOfNumber(BigInt(sizeOf(from)), 2), ...body.fill(0, sizeOf(from)));
  }
  if (to.kind === from.kind && size === sizeOf(from)) return readBytes(scope, source);
  throw complaint(`${typeName(source.type, scope.language)} cannot be assigned to ${typeName(type, scope.language)}`);
}

/** The bytes around a packed field, with the field replaced. */
function merge(scope: Scope, target: Value, bytes: Uint8Array): Uint8Array {
  if (!target.bits) return bytes;
  const span = spanOf(target);
  const shift = BigInt(8 * span - target.bits.offset - target.bits.width);
  const mask = ((1n << BigInt(target.bits.width)) - 1n) << shift;
  return bytesOfNumber((numberOf(readBytes(scope, target)) & ~mask) | ((numberOf(bytes) << shift) & mask), span);
}

export function assignment(scope: Scope, expression: string, newValue: string): Poke {
  const target = evaluate(expression, scope);
  const { location } = target;
  if (!isEditable(scope, expression, target)) {
    const why =
      location.kind === 'register' ? 'is in a register of a routine that is not innermost' : 'is not stored anywhere';
    throw complaint(`${expression.trim()} ${why}, so it cannot be changed`);
  }
  const bytes = merge(scope, target, convert(scope, evaluate(newValue, scope), target));
  if (location.kind === 'memory') return { target: 'memory', space: scope.space, address: location.address, bytes };

  const poke = { target: 'register', process: scope.space } as const;
  if (location.kind !== 'register')
    return { ...poke, register: /pc/i.test(expression) ? 'pc' : 'sr', value: Number(numberOf(bytes)) };
  const { register } = location;
  const name = `${['d', 'a', 'fp'][register >> 3]}${register & 7}`;
  if (register >= FIRST_FLOAT_REGISTER) return { ...poke, register: name, value: realOf(bytes) };
  // Code may count on a narrow variable filling its register, so the new value is widened as its type says.
  const widened = isScalar(target.type) && encodingOf(target.type) !== 'real' && encodingOf(target.type) !== 'boolean';
  const value = widened
    ? readScalar(scope, { type: target.type, location: { kind: 'bytes', bytes } })
    : numberOf(bytes);
  return { ...poke, register: name, value: Number(value) };
}
