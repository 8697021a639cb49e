// Long integers, which lie in sixteen bytes as two's complement, and the two real functions that Domain Pascal lacks.
import { roundUp, viewOf } from '../../../support/bytes.ts';
import { ANY_LONG, MOST_LONG_DIGITS } from '../../../toolchain/pascal/model/ucsd-types.ts';
import type { CallContext } from '../../calls/routine.ts';
import type { Suspend } from '../../process/task.ts';
import { ErrorNumber, raiseError } from '../errors.ts';
import { entry, storeString, takeResultString, takeString } from '../routine.ts';

/** The p-machine keeps four digits in a word, so a variable holds up to three more than it declares. */
const DIGITS_PER_WORD = 4;
const HIGHEST_POWER = 38;

function takeLongInteger(call: CallContext): bigint {
  const view = viewOf(call.memory.readBytes(call.takeAddress(), ANY_LONG.size));
  return (view.getBigInt64(0) << 64n) | view.getBigUint64(8);
}

export function writeLongInteger({ memory }: CallContext, address: number, value: bigint): void {
  const bytes = new Uint8Array(ANY_LONG.size);
  viewOf(bytes).setBigUint64(0, BigInt.asUintN(64, value >> 64n));
  viewOf(bytes).setBigUint64(8, BigInt.asUintN(64, value));
  memory.writeBytes(address, bytes);
}

/** If the program goes on after an overflow, it has the low digits. */
function giveLong(call: CallContext, address: number, value: bigint, digits = MOST_LONG_DIGITS): Suspend | undefined {
  const kept = value % 10n ** BigInt(roundUp(digits, DIGITS_PER_WORD));
  writeLongInteger(call, address, kept);
  return kept === value ? undefined : raiseError(call, ErrorNumber.integerOverflow);
}

const unary = (name: string, operate: (value: bigint) => bigint) =>
  entry(`long_${name}`, (call) => giveLong(call, call.takeAddress(), operate(takeLongInteger(call))));

/** `operate` gives nothing for a division by zero. */
const binary = (name: string, operate: (left: bigint, right: bigint) => bigint | undefined) =>
  entry(`long_${name}`, (call) => {
    const address = call.takeAddress();
    const value = operate(takeLongInteger(call), takeLongInteger(call));
    return (
      giveLong(call, address, value ?? 0n) ??
      (value === undefined ? raiseError(call, ErrorNumber.divideByZero) : undefined)
    );
  });

/** A real comes back as its bits. */
function giveReal(call: CallContext, value: number): Suspend | undefined {
  const view = viewOf(new Uint8Array(4));
  view.setFloat32(0, Number.isFinite(value) ? value : 0);
  call.setResult(view.getInt32(0));
  return Number.isFinite(value) ? undefined : raiseError(call, ErrorNumber.floatingPoint);
}

export const NUMBER_ROUTINES = [
  entry('long_from_integer', (call) => giveLong(call, call.takeAddress(), BigInt(call.takeLong()))),
  entry('long_fit', (call) => giveLong(call, call.takeAddress(), takeLongInteger(call), call.takeLong())),
  unary('negate', (value) => -value),
  unary('abs', (value) => (value < 0n ? -value : value)),
  unary('sqr', (value) => value * value),
  binary('add', (left, right) => left + right),
  binary('subtract', (left, right) => left - right),
  binary('multiply', (left, right) => left * right),
  binary('divide', (left, right) => (right === 0n ? undefined : left / right)),
  binary('remainder', (left, right) => (right === 0n ? undefined : left % right)),
  entry('long_compare', (call) => Math.sign(Number(takeLongInteger(call) - takeLongInteger(call)))),
  entry('long_trunc', (call) => {
    const value = takeLongInteger(call);
    call.setResult(Number(BigInt.asIntN(16, value)));
    return BigInt.asIntN(16, value) === value ? undefined : raiseError(call, ErrorNumber.integerOverflow);
  }),
  entry('long_text', (call) => storeString(call, takeResultString(call), String(takeLongInteger(call)))),
  entry('str', (call) => {
    const text = String(takeLongInteger(call));
    return storeString(call, takeString(call), text);
  }),
  entry('log', (call) => giveReal(call, Math.log10(call.takeDouble()))),
  entry('pwroften', (call) => {
    const power = call.takeLong();
    return giveReal(call, power < 0 || power > HIGHEST_POWER ? Number.NaN : Number(`1e${power}`));
  }),
];
