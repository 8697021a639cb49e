// Type transfers: a type's name applied like a function reads its argument's bits as that type.
import { viewOf } from '../../../../support/bytes.ts';
import { decodeLatin1 } from '../../../../support/text.ts';
import { constantBytes } from '../../model/constant-bytes.ts';
import { isVariable, storedBits, type Value, type ValueOf } from '../../model/program.ts';
import {
  describeType,
  isBoolean,
  isCharArray,
  isInteger,
  REAL_CONSTANT,
  SINGLE,
  type Type,
} from '../../model/types.ts';
import { Code } from '../../reporter.ts';
import type { Argument, Name } from '../../syntax/tree.ts';
import { BROKEN, type Checker, constant, isBroken, shown } from '../context.ts';
import { checkPlace, inheritAccess, noteRead } from './designators.ts';
import { checkUnread } from './expressions.ts';

/** A constant or a computed value has no size of its own to disagree with. */
function takesAnySize(operand: Value, type: Type): boolean {
  if (operand.type.kind === 'set') return !isVariable(operand) && operand.op !== 'call';
  if (operand.op === 'constant') return operand.type.kind !== 'real' && !isCharArray(operand.type);
  return (operand.op === 'integer' || operand.op === 'intrinsic') && isInteger(operand.type) && type.size <= 4;
}

export function checkTransfer(
  checker: Checker,
  name: Name,
  type: Type,
  list: readonly Argument[],
  asTarget: boolean,
): Value {
  checker.reporter.extension(name, 'A type transfer');
  if (list.length !== 1 || list[0].width)
    return checker.refuse(name, `The type transfer ${shown(name)} takes one value.`);
  let operand = asTarget ? checkPlace(checker, list[0].value) : checkUnread(checker, list[0].value);
  if (isBroken(operand) || type.kind === 'error') return BROKEN;
  if (!asTarget) noteRead(checker, name, operand);
  if (operand.op === 'constant' && operand.type === REAL_CONSTANT && type.size === 4)
    operand = { ...operand, type: SINGLE };

  const sizesAgree = operand.type.size === type.size || storedBits(operand) === type.size * 8;
  if (!sizesAgree && !(isInteger(operand.type) && isInteger(type)) && !takesAnySize(operand, type)) {
    const sizes = `${describeType(operand.type)} takes ${operand.type.size} and ${shown(name)} takes ${type.size}`;
    return checker.refuse(name, `A type transfer needs equal sizes in bytes, but ${sizes}.`, Code.transferSize);
  }
  const folded = operand.op === 'constant' ? foldTransfer(operand, type) : undefined;
  return (
    folded ?? {
      op: 'transfer',
      type,
      access: inheritAccess(operand.access, isVariable(operand) ? type.access : undefined),
      operand,
    }
  );
}

/** Nothing for a record or other type that has no constants. */
function foldTransfer(operand: ValueOf<'constant'>, type: Type): Value | undefined {
  if (type.size > 1024) return undefined;
  const bytes = constantBytes(operand, operand.type, type.size);
  const bits = bytes.reduce((number, byte) => (number << 8n) | BigInt(byte), 0n);
  const signed = BigInt.asIntN(type.size * 8, bits);
  if (isBoolean(type)) return constant(type, Number(signed < 0n));
  if (type.kind === 'ordinal') return constant(type, Number(BigInt.asIntN(32, type.low < 0 ? signed : bits)));
  if (type.kind === 'pointer') return constant(type, Number(signed));
  if (type.kind === 'set') return constant(type, bits);
  if (type.kind === 'real')
    return constant(type, type.size === 4 ? viewOf(bytes).getFloat32(0) : viewOf(bytes).getFloat64(0));
  return isCharArray(type) ? constant(type, decodeLatin1(bytes)) : undefined;
}
