// Turns expressions into WebAssembly at the point where they are first needed. One that is needed again is kept in a
// local; one that only a side exit needs is computed only there.
import { type Expression, expression, type Value } from '../instructions/values.ts';
import { TEMPLATES, type Template } from './operators.ts';
import { F64, type FunctionWriter, I32, Op, type ValueType } from './wasm.ts';

/** The contents of a WebAssembly local. */
export const local = (index: number): Expression => expression('local', [index]);

const LOADS = { load8: Op.load8, load16: Op.load16, load: Op.load, loadF64: Op.loadF64 };

/** Little-endian, from the shared buffer. It is read when first needed: `keep` it to fix that moment. */
export const hostLoad = (kind: keyof typeof LOADS, address: Value, offset: number, bits = -1): Expression =>
  expression(kind, [address, offset], bits);

export const hostWord = (address: Value, offset: number): Expression => hostLoad('load', address, offset);

/** Calls an imported function. */
export const call = (index: number, parameters: Value[], bits = -1): Expression =>
  expression('call', [index, ...parameters], bits);

const templateOf = (value: Expression): Template | undefined => TEMPLATES[value.operator as keyof typeof TEMPLATES];

export class ValueWriter {
  /** What stands for an expression that was made before its source was known. */
  private readonly bindings = new Map<Expression, Expression>();
  private readonly uses = new Map<Expression, number>();
  private readonly kept = new Map<Expression, number>();
  private readonly keptInOrder: [Expression, number, ValueType][] = [];
  private readonly freeLocals: Record<ValueType, number[]> = { [I32]: [], [F64]: [] };

  constructor(readonly code: FunctionWriter) {}

  bind(placeholder: Expression, source: Expression): void {
    this.bindings.set(placeholder, source);
  }

  /** Announces a use. An expression that is announced only once needs no local. */
  expect(value: Value): void {
    if (typeof value === 'number') return;
    const uses = this.uses.get(value) ?? 0;
    this.uses.set(value, uses + 1);
    if (uses === 0) for (const operand of value.operands) this.expect(operand);
  }

  /** Leaves the value on the stack. */
  push(value: Value, type: ValueType = I32): void {
    if (typeof value === 'number') {
      this.code.constant(value, type);
      return;
    }
    const held = value.operator === 'local' ? (value.operands[0] as number) : this.kept.get(value);
    if (held !== undefined) {
      this.code.op(Op.localGet, held);
      return;
    }
    this.compute(this.bindings.get(value) ?? value);
    if (this.uses.get(value) !== 1) this.code.op(Op.localTee, this.allocate(value, type));
  }

  /** Computes the value now, so that later changes to what it reads do not affect it. Returns its local. */
  keep(value: Expression, type: ValueType = I32): number {
    const held = this.kept.get(value);
    if (held !== undefined) return held;
    this.compute(this.bindings.get(value) ?? value);
    const index = this.allocate(value, type);
    this.code.op(Op.localSet, index);
    return index;
  }

  setLocal(index: number, value: Value, type: ValueType = I32): void {
    this.push(value, type);
    this.code.op(Op.localSet, index);
  }

  store(opcode: number, address: Value, offset: number, value: Value): void {
    this.push(address);
    this.push(value, opcode === Op.storeF64 ? F64 : I32);
    this.code.access(opcode, offset);
  }

  return(value: Value): void {
    this.push(value);
    this.code.op(Op.return);
  }

  /** Code that does not always run: whatever it computes is forgotten afterwards. */
  apart(write: () => void): void {
    const mark = this.keptInOrder.length;
    write();
    for (const [value, index, type] of this.keptInOrder.splice(mark)) {
      this.kept.delete(value);
      this.freeLocals[type].push(index);
    }
  }

  when(condition: Value, write: () => void): void {
    this.push(condition);
    this.code.open(Op.if);
    this.apart(write);
    this.code.close();
  }

  private allocate(value: Expression, type: ValueType): number {
    const index = this.freeLocals[type].pop() ?? this.code.newLocal(type);
    this.kept.set(value, index);
    this.keptInOrder.push([value, index, type]);
    return index;
  }

  private compute(value: Expression): void {
    const { code } = this;
    const { operator, operands } = value;
    const template = templateOf(value);
    if (template) {
      for (let index = 0; index < operands.length; index++) {
        this.push(operands[index], template.operandType);
        for (const byte of template.after[index]) code.op(byte);
      }
    } else if (operator === 'local') {
      code.op(Op.localGet, operands[0] as number);
    } else if (operator === 'call') {
      for (const parameter of operands.slice(1)) this.push(parameter);
      code.op(Op.call, operands[0] as number);
    } else {
      this.push(operands[0]);
      code.access(LOADS[operator as keyof typeof LOADS], operands[1] as number);
    }
  }
}
