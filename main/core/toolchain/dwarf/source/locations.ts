// Where a variable is at one instruction: location lists and the stack machine of DWARF 5, sections 2.5 and 2.6.
import { Cursor, damaged } from '../cursor.ts';
import type { DebugSections } from '../debug-sections.ts';
import { Attribute, addressOf, type Unit } from '../entries.ts';
import type { AttributeValue } from '../forms.ts';
import { NEW_BASE } from '../ranges.ts';

export type Location =
  | { kind: 'memory'; address: number }
  /** 0 to 15 are D0 to A7, and 16 to 23 are FP0 to FP7. */
  | { kind: 'register'; register: number }
  /** It is nowhere, but its value is known. */
  | { kind: 'number'; value: number }
  | { kind: 'bytes'; bytes: Uint8Array }
  | { kind: 'pieces'; pieces: { location: Location; size: number }[] }
  | { kind: 'absent' };

/** One activation of a routine. Whatever cannot be known is undefined. */
export interface Activation {
  address: number;
  general: Int32Array;
  /** The stack pointer before the call. */
  frameAddress?: number;
  read(address: number, size: number): number | undefined;
}

export const ABSENT: Location = { kind: 'absent' };

const ListEntry = { end: 0, offsetPair: 4, fallback: 5, baseAddress: 6, startEnd: 7, startLength: 8 } as const;
/** Branches could loop. */
const MOST_OPERATIONS = 1000;

function searchPairs(cursor: Cursor, unitBase: number, address: number): Uint8Array | undefined {
  for (let base = unitBase; ; ) {
    const [first, second] = [cursor.unsigned(4), cursor.unsigned(4)];
    if (first === 0 && second === 0) return undefined;
    if (first === NEW_BASE) {
      base = second;
      continue;
    }
    const expression = cursor.bytes(cursor.unsigned(2));
    if (address >= base + first && address < base + second) return expression;
  }
}

function readRange(cursor: Cursor, kind: number, base: number): [number, number] {
  if (kind === ListEntry.offsetPair) return [base + cursor.unsignedLeb(), base + cursor.unsignedLeb()];
  if (kind === ListEntry.fallback) return [0, Infinity];
  if (kind !== ListEntry.startEnd && kind !== ListEntry.startLength) throw damaged(`has a location of kind ${kind}`);
  const start = cursor.unsigned(4);
  return [start, kind === ListEntry.startEnd ? cursor.unsigned(4) : start + cursor.unsignedLeb()];
}

function searchList(cursor: Cursor, unitBase: number, address: number): Uint8Array | undefined {
  let base = unitBase;
  for (let kind = cursor.byte(); kind !== ListEntry.end; kind = cursor.byte()) {
    if (kind === ListEntry.baseAddress) {
      base = cursor.unsigned(4);
      continue;
    }
    const [start, end] = readRange(cursor, kind, base);
    const expression = cursor.bytes(cursor.unsignedLeb());
    if (address >= start && address < end) return expression;
  }
  return undefined;
}

/** The expression that a location attribute has for an address. */
export function expressionAt(
  sections: DebugSections,
  unit: Unit,
  attribute: AttributeValue | undefined,
  address: number,
): Uint8Array | undefined {
  if (typeof attribute !== 'number') return attribute instanceof Uint8Array ? attribute : undefined;
  const base = addressOf(unit.root, Attribute.lowPc) ?? 0;
  if (unit.version >= 5) return searchList(new Cursor(sections('.debug_loclists'), attribute), base, address);
  return searchPairs(new Cursor(sections('.debug_loc'), attribute), base, address);
}

export const Op = {
  dereference: 0x06,
  duplicate: 0x12,
  drop: 0x13,
  over: 0x14,
  pick: 0x15,
  swap: 0x16,
  rotate: 0x17,
  plusConstant: 0x23,
  branch: 0x28,
  skip: 0x2f,
  literal: 0x30,
  register: 0x50,
  registerPlus: 0x70,
  wideRegister: 0x90,
  frameBasePlus: 0x91,
  piece: 0x93,
  dereferenceSize: 0x94,
  frameAddress: 0x9c,
  implicitValue: 0x9e,
  stackValue: 0x9f,
  uninitialised: 0xf0,
} as const;
/** Of literals, and of registers, that have an operation each. */
const FAMILY_SIZE = 32;

const CONSTANTS: Partial<Record<number, (cursor: Cursor) => number>> = {
  3: (cursor) => cursor.unsigned(4),
  8: (cursor) => cursor.unsigned(1),
  9: (cursor) => cursor.signed(1),
  10: (cursor) => cursor.unsigned(2),
  11: (cursor) => cursor.signed(2),
  12: (cursor) => cursor.unsigned(4),
  13: (cursor) => cursor.signed(4),
  16: (cursor) => cursor.unsignedLeb(),
  17: (cursor) => cursor.signedLeb(),
};

const UNARY: Partial<Record<number, (value: number) => number>> = {
  25: Math.abs,
  31: (value) => -value,
  32: (value) => ~value,
};

const BINARY: Partial<Record<number, (left: number, right: number) => number | boolean>> = {
  26: (left, right) => left & right,
  27: (left, right) => left / right,
  28: (left, right) => left - right,
  29: (left, right) => (left >>> 0) % (right >>> 0),
  30: Math.imul,
  33: (left, right) => left | right,
  34: (left, right) => left + right,
  36: (left, right) => left << right,
  37: (left, right) => left >>> right,
  38: (left, right) => left >> right,
  39: (left, right) => left ^ right,
  41: (left, right) => left === right,
  42: (left, right) => left >= right,
  43: (left, right) => left > right,
  44: (left, right) => left <= right,
  45: (left, right) => left < right,
  46: (left, right) => left !== right,
};

/** Anything that cannot be worked out, such as a value that a register had on entry, throws as damage does. */
class StackMachine {
  private readonly stack: number[] = [];
  private readonly pieces: { location: Location; size: number }[] = [];
  /** Set by an operation that says where the value is. Otherwise the top of the stack is its address. */
  private stated?: Location;

  constructor(
    private readonly cursor: Cursor,
    private readonly activation: Activation,
    private readonly frameBase: () => number | undefined,
  ) {}

  run(): Location {
    for (let count = 0; !this.cursor.atEnd; count++) {
      if (count > MOST_OPERATIONS) throw damaged('has a location that does not end');
      const operation = this.cursor.byte();
      if (!this.calculate(operation) && !this.shuffle(operation)) this.locate(operation);
    }
    return this.pieces.length > 0 ? { kind: 'pieces', pieces: this.pieces } : this.takeResult();
  }

  private calculate(operation: number): boolean {
    const { cursor, activation } = this;
    const [constant, unary, binary] = [CONSTANTS[operation], UNARY[operation], BINARY[operation]];
    const isIn = (family: number) => operation >= family && operation < family + FAMILY_SIZE;
    if (constant) this.push(constant(cursor));
    else if (unary) this.push(unary(this.pop()));
    else if (binary) this.push(Number(binary(this.pop(1), this.pop())));
    else if (isIn(Op.literal)) this.push(operation - Op.literal);
    else if (isIn(Op.register)) this.stated = { kind: 'register', register: operation - Op.register };
    else if (isIn(Op.registerPlus)) this.push(activation.general[operation - Op.registerPlus], cursor.signedLeb());
    else if (operation === Op.plusConstant) this.push(this.pop(), cursor.unsignedLeb());
    else if (operation === Op.frameBasePlus) this.push(this.frameBase(), cursor.signedLeb());
    else if (operation === Op.frameAddress) this.push(activation.frameAddress);
    else if (operation === Op.dereference) this.push(activation.read(this.pop() >>> 0, 4));
    else if (operation === Op.dereferenceSize) this.push(activation.read(this.pop() >>> 0, cursor.byte()));
    else return false;
    return true;
  }

  private shuffle(operation: number): boolean {
    const { stack, cursor } = this;
    if (operation === Op.duplicate) this.push(stack.at(-1));
    else if (operation === Op.drop) this.pop();
    else if (operation === Op.over) this.push(stack.at(-2));
    else if (operation === Op.pick) this.push(stack.at(-1 - cursor.byte()));
    else if (operation === Op.swap) this.push(this.pop(1));
    else if (operation === Op.rotate) stack.push(this.pop(2), this.pop(1));
    else if (operation === Op.skip || operation === Op.branch) {
      const distance = cursor.signed(2);
      if (operation === Op.skip || this.pop() !== 0) cursor.offset += distance;
    } else return operation === Op.uninitialised;
    return true;
  }

  private locate(operation: number): void {
    const { cursor } = this;
    if (operation === Op.wideRegister) this.stated = { kind: 'register', register: cursor.unsignedLeb() };
    else if (operation === Op.stackValue) this.stated = { kind: 'number', value: this.pop() };
    else if (operation === Op.implicitValue) this.stated = { kind: 'bytes', bytes: cursor.bytes(cursor.unsignedLeb()) };
    else if (operation === Op.piece) this.pieces.push({ location: this.takeResult(), size: cursor.unsignedLeb() });
    else throw damaged(`uses the location operation ${operation}`);
  }

  private takeResult(): Location {
    const { stated } = this;
    this.stated = undefined;
    return stated ?? (this.stack.length > 0 ? { kind: 'memory', address: this.pop() >>> 0 } : ABSENT);
  }

  private push(value: number | undefined, offset = 0): void {
    if (value === undefined) throw damaged('has a location that cannot be worked out');
    this.stack.push((value + offset) | 0);
  }

  private pop(depth = 0): number {
    if (depth >= this.stack.length) throw damaged('has a location that lacks an operand');
    return this.stack.splice(this.stack.length - 1 - depth, 1)[0];
  }
}

export const runExpression = (
  expression: Uint8Array,
  activation: Activation,
  frameBase: () => number | undefined = () => undefined,
): Location => new StackMachine(new Cursor(expression), activation, frameBase).run();
