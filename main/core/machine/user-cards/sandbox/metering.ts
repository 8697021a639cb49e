// Makes a WebAssembly module count its own work. Every call, every turn of a loop and every bulk move takes from a
// counter, and the module traps when that runs out. QuickJS itself can be interrupted only between two steps of a
// script, which would leave one step such as `[].indexOf.call({ length: 2 ** 53 })` without a bound.

/** The counter is exported under this name. */
export const FUEL = 'fuel';

const HEADER_LENGTH = 8;
const Section = { global: 6, export: 7, code: 10 };
const Opcode = {
  unreachable: 0x00,
  loop: 0x03,
  if: 0x04,
  end: 0x0b,
  branchTable: 0x0e,
  getGlobal: 0x23,
  setGlobal: 0x24,
  integer: 0x41,
  single: 0x43,
  double: 0x44,
  less: 0x48,
  subtract: 0x6b,
  shiftRight: 0x76,
  extended: 0xfc,
};
const Extended = { lastConversion: 7, copy: 10, fill: 11 };
const NO_RESULT = 0x40;
const GLOBAL_EXPORT = 3;
/** It starts at 65,535, as the module runs a little while it is instantiated. */
const MUTABLE_INTEGER = [0x7f, 1, Opcode.integer, 0xff, 0xff, 0x03, Opcode.end];
/** Moving 2 to this power bytes counts as one step. */
const BYTES_SHIFT = 5;

/** For each range of opcodes, how many numbers follow. */
const OPERANDS: [first: number, last: number, count: number][] = [
  [0x00, 0x01, 0],
  [0x02, 0x04, 1],
  [0x05, 0x05, 0],
  [0x0b, 0x0b, 0],
  [0x0c, 0x0d, 1],
  [0x0f, 0x0f, 0],
  [0x10, 0x10, 1],
  [0x11, 0x11, 2],
  [0x1a, 0x1b, 0],
  [0x20, 0x24, 1],
  [0x28, 0x3e, 2],
  [0x3f, 0x42, 1],
  [0x45, 0xc4, 0],
];

class Reader {
  at = 0;

  constructor(readonly bytes: Uint8Array) {}

  get isAtEnd(): boolean {
    return this.at >= this.bytes.length;
  }

  /** In LEB128. */
  number(): number {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = this.bytes[this.at++];
      value |= (byte & 0x7f) << shift;
      if ((byte & 0x80) === 0) return value;
    }
  }

  skipNumbers(count: number): void {
    for (let left = count; left > 0; left--) this.number();
  }

  /** Bytes that follow their length. */
  block(): Reader {
    const length = this.number();
    this.at += length;
    return new Reader(this.bytes.subarray(this.at - length, this.at));
  }
}

class Writer {
  length = 0;

  constructor(readonly bytes: Uint8Array) {}

  add(bytes: ArrayLike<number>): void {
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  /** Always in five bytes, so that a length can be filled in afterwards. */
  number(value: number, at = this.length): void {
    for (let index = 0; index < 5; index++) this.bytes[at + index] = ((value >>> (7 * index)) & 0x7f) | 0x80;
    this.bytes[at + 4] &= 0x7f;
    this.length = Math.max(this.length, at + 5);
  }

  block(write: () => void): void {
    const start = this.length;
    this.number(0);
    write();
    this.number(this.length - start - 5, start);
  }
}

/** The code to put in. `fuel` is the number of the counter among the globals, and the next is for scratch. */
function chargesFor(fuel: number) {
  const { getGlobal, setGlobal, integer, subtract } = Opcode;
  const scratch = fuel + 1;
  const take = (amount: number[]) => [getGlobal, fuel, ...amount, subtract, setGlobal, fuel];
  const check = [getGlobal, fuel, integer, 0, Opcode.less, Opcode.if, NO_RESULT, Opcode.unreachable, Opcode.end];
  const byLength = take([getGlobal, scratch, integer, BYTES_SHIFT, Opcode.shiftRight]);
  return {
    step: Uint8Array.from([...take([integer, 1]), ...check]),
    /** The length of the move is on top of the stack, and stays there. */
    move: Uint8Array.from([setGlobal, scratch, ...byLength, getGlobal, scratch]),
  };
}

function meterFunctions(section: Reader, output: Writer, fuel: number): void {
  const charges = chargesFor(fuel);
  const operandCounts = new Int8Array(256).fill(-1);
  for (const [first, last, count] of OPERANDS) operandCounts.fill(count, first, last + 1);

  function meter(body: Reader): void {
    let copied = 0;
    const insert = (code: ArrayLike<number>, at: number) => {
      output.add(body.bytes.subarray(copied, at));
      output.add(code);
      copied = at;
    };
    // The local variables: a count and a type for each group.
    body.skipNumbers(2 * body.number());
    insert(charges.step, body.at);
    while (!body.isAtEnd) {
      const start = body.at++;
      const opcode = body.bytes[start];
      const extension = opcode === Opcode.extended ? body.number() : -1;
      if (operandCounts[opcode] >= 0) body.skipNumbers(operandCounts[opcode]);
      else if (opcode === Opcode.branchTable) body.skipNumbers(body.number() + 1);
      else if (opcode === Opcode.single || opcode === Opcode.double) body.at += opcode === Opcode.single ? 4 : 8;
      else if (extension === Extended.copy || extension === Extended.fill) {
        body.skipNumbers(extension === Extended.copy ? 2 : 1);
        insert(charges.move, start);
      } else if (extension < 0 || extension > Extended.lastConversion) {
        throw new Error(`The WebAssembly opcode ${opcode} cannot be metered.`);
      }
      if (opcode === Opcode.loop) insert(charges.step, body.at);
    }
    insert([], body.at);
  }

  output.number(section.number());
  while (!section.isAtEnd) output.block(() => meter(section.block()));
}

/** The module must have globals of its own, fewer than 127, and import none. */
export function meterModule(module: Uint8Array): Uint8Array {
  const input = new Reader(module.subarray(HEADER_LENGTH));
  const output = new Writer(new Uint8Array(2 * module.length));
  let fuel = 0;

  /** Gives the number of the first new item. */
  function extend(section: Reader, items: number[][]): number {
    const count = section.number();
    output.number(count + items.length);
    output.add(section.bytes.subarray(section.at));
    output.add(items.flat());
    return count;
  }

  output.add(module.subarray(0, HEADER_LENGTH));
  while (!input.isAtEnd) {
    const kind = input.number();
    const section = input.block();
    output.add([kind]);
    output.block(() => {
      const name = Array.from(FUEL, (letter) => letter.charCodeAt(0));
      if (kind === Section.global) fuel = extend(section, [MUTABLE_INTEGER, MUTABLE_INTEGER]);
      else if (kind === Section.export) extend(section, [[name.length, ...name, GLOBAL_EXPORT, fuel]]);
      else if (kind === Section.code) meterFunctions(section, output, fuel);
      else output.add(section.bytes);
    });
  }
  return output.bytes.subarray(0, output.length);
}
