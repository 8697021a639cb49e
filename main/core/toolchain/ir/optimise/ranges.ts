// Bounds on integer values. They show which extensions, masks and checks do nothing, and where a byte or word
// instruction gives the same answer as a long one.
import type { ScalarType } from '../ir.ts';
import { HIGHEST, LOWEST, type Value } from '../ssa/graph.ts';

const TYPE_RANGE: Partial<Record<ScalarType, [number, number]>> = {
  i8: [-0x80, 0x7f],
  u8: [0, 0xff],
  i16: [-0x8000, 0x7fff],
  u16: [0, 0xffff],
};

export function fits({ low, high }: Value, type: ScalarType): boolean {
  const range = TYPE_RANGE[type];
  return !range || (low >= range[0] && high <= range[1]);
}

/** The smallest 2^n - 1 that is not below the number. */
export const maskCovering = (number: number): number => 2 ** (32 - Math.clz32(number)) - 1;

/** A bound that overflows means that the result may wrap, and so may be anything. */
function bound(value: Value, low: number, high: number): void {
  const wraps = low < LOWEST || high > HIGHEST;
  value.low = wraps ? LOWEST : low | 0;
  value.high = wraps ? HIGHEST : high | 0;
}

function boundBitwise(value: Value, left: Value, right: Value): void {
  if (value.op === 'and' && (left.low >= 0 || right.low >= 0)) {
    bound(value, 0, Math.min(left.low >= 0 ? left.high : HIGHEST, right.low >= 0 ? right.high : HIGHEST));
    return;
  }
  const mask = maskCovering(Math.max(left.high, right.high, ~left.low, ~right.low));
  bound(value, left.low >= 0 && right.low >= 0 ? 0 : ~mask, mask);
}

function boundWithConstant(value: Value, { low, high }: Value, constant: number): void {
  switch (value.op) {
    case 'shiftLeft':
      bound(value, low * 2 ** constant, high * 2 ** constant);
      break;
    case 'shiftRight':
      bound(value, low >> constant, high >> constant);
      break;
    case 'shiftRightUnsigned':
      bound(value, 0, (low >= 0 ? high : -1) >>> constant);
      break;
    case 'divide':
      bound(value, Math.trunc(low / constant), Math.trunc(high / constant));
      break;
    case 'remainder':
      bound(value, low >= 0 ? 0 : 1 - constant, constant - 1);
      break;
    case 'remainderUnsigned':
      bound(value, 0, constant - 1);
      break;
  }
}

/** Sets the value's bounds from those of its operands. Constant shift counts must already be below 32. */
export function inferRange(value: Value): void {
  const left = value.operands[0];
  const right = value.operands[1];
  switch (value.op) {
    case 'load':
    case 'narrow':
    case 'phi': {
      const range = TYPE_RANGE[value.type];
      if (range) bound(value, range[0], range[1]);
      break;
    }
    case 'loadBits': {
      const count = 2 ** (value.field?.width ?? 32);
      if (value.field?.signed) bound(value, -count / 2, count / 2 - 1);
      else bound(value, 0, count - 1);
      break;
    }
    case 'compare':
      bound(value, 0, 1);
      break;
    case 'negate':
      bound(value, -left.high, -left.low);
      break;
    case 'not':
      bound(value, ~left.high, ~left.low);
      break;
    case 'add':
      bound(value, left.low + right.low, left.high + right.high);
      break;
    case 'subtract':
      bound(value, left.low - right.high, left.high - right.low);
      break;
    case 'multiply': {
      const corners = [left.low * right.low, left.low * right.high, left.high * right.low, left.high * right.high];
      bound(value, Math.min(...corners), Math.max(...corners));
      break;
    }
    case 'and':
    case 'or':
    case 'xor':
      boundBitwise(value, left, right);
      break;
    default:
      if (right?.op === 'integer' && right.constant > 0) boundWithConstant(value, left, right.constant);
  }
}
