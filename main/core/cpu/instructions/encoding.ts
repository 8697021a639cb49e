// How an instruction is declared: a bit pattern as in Motorola's manual, and a function that reads the fields and
// extension words and returns the instruction's name, operands and effect.
import { A0, type AccessSize } from '../processor.ts';
import type { Machine } from './machine.ts';
import {
  type Computed,
  displaced,
  immediate,
  type Operand,
  postincrement,
  predecrement,
  register,
} from './operands.ts';

/** An operand as the disassembler shows it: a mode, ready text, or several of those run together. */
export type Shown = Operand | string | (Operand | string)[];

export type Effect = (machine: Machine) => void;

export interface Form {
  name: string;
  operands: Shown[];
  execute: Effect;
  /** Tells the translator where routines begin and end. */
  linkage: 'call' | 'return' | undefined;
}

export interface Definition {
  /** Sixteen bits. A letter names a field: `s` is the usual size, `e` the usual effective address. */
  pattern: string;
  decode(fields: Fields): Form;
}

export const define = (pattern: string, decode: Definition['decode']): Definition => ({
  pattern: pattern.replaceAll(' ', ''),
  decode,
});

export const form = (name: string, operands: Shown[], execute: Effect, linkage?: Form['linkage']): Form => ({
  name,
  operands,
  execute,
  linkage,
});

export const sized = (name: string, size: AccessSize): string => `${name}.${' bw l'[size]}`;

/** Thrown while decoding words that are no instruction. */
export const NOT_AN_INSTRUCTION = Symbol('not an instruction');

export function demand(condition: unknown): asserts condition {
  if (!condition) throw NOT_AN_INSTRUCTION;
}

/** Sets of addressing modes: a bit for each of modes 0-6, then for each register number of mode 7. */
export const Modes = {
  dataRegister: 0x001,
  addressRegister: 0x002,
  postincrement: 0x008,
  predecrement: 0x010,
  immediate: 0x800,
  all: 0xfff,
  data: 0xffd,
  control: 0x7e4,
  alterable: 0x1ff,
  dataAlterable: 0x1fd,
  memoryAlterable: 0x1fc,
  controlAlterable: 0x1e4,
} as const;

export const bitRange = (word: number, high: number, low = high): number => (word >> low) & ((2 << (high - low)) - 1);

/** The operation word, and the words that follow it. */
export class Fields {
  readonly words: number[];
  pattern = '';

  constructor(
    private readonly readWord: (address: number) => number,
    readonly address: number,
  ) {
    this.words = [readWord(address)];
  }

  /** The address of the first word not read yet. */
  get next(): number {
    return (this.address + 2 * this.words.length) | 0;
  }

  field(letter: string): number {
    return bitRange(this.words[0], 15 - this.pattern.indexOf(letter), 15 - this.pattern.lastIndexOf(letter));
  }

  size(): AccessSize {
    return (1 << this.field('s')) as AccessSize;
  }

  word(): number {
    const word = this.readWord(this.next >>> 0);
    this.words.push(word);
    return word;
  }

  /** A sign-extended constant from the next word or two. */
  constant(size: AccessSize): number {
    if (size === 4) return (this.word() << 16) | this.word();
    return size === 2 ? (this.word() << 16) >> 16 : (this.word() << 24) >> 24;
  }

  /** A branch target, relative to the displacement's own address. */
  target(size: AccessSize): number {
    return (this.next + this.constant(size)) | 0;
  }

  /** The effective address in field `e`, or in the given six bits. No byte operand is an address register. */
  operand(allowed: number, size: AccessSize = 4, bits = this.field('e')): Operand {
    const mode = bits >> 3;
    const number = bits & 7;
    demand(allowed & (1 << (mode === 7 ? 7 + number : mode)) && !(size === 1 && mode === 1));
    switch (mode) {
      case 0:
      case 1:
        return register(bits);
      case 2:
        return displaced(A0 + number, 0);
      case 3:
        return postincrement(A0 + number);
      case 4:
        return predecrement(A0 + number);
      case 5:
        return displaced(A0 + number, this.constant(2));
      case 6:
        return this.indexed(displaced(A0 + number, 0));
      default:
        if (number < 2) return displaced('none', this.constant(number === 0 ? 2 : 4));
        if (number === 2) return displaced('pc', this.target(2));
        return number === 3 ? this.indexed(displaced('pc', this.next)) : immediate(this.constant(size));
    }
  }

  private indexed(operand: Computed): Operand {
    const extension = this.word();
    operand.index = { register: extension >> 12, size: extension & 0x800 ? 4 : 2, scale: bitRange(extension, 10, 9) };
    const isBrief = (extension & 0x100) === 0;
    if (!isBrief && extension & 0x80) {
      operand.base = operand.base === 'pc' ? 'suppressed-pc' : 'none';
      operand.displacement = 0;
    }
    const displacement = isBrief ? (extension << 24) >> 24 : this.displacement(bitRange(extension, 5, 4));
    operand.displacement = (operand.displacement + displacement) | 0;
    if (isBrief) return operand;
    if (extension & 0x40) operand.index = undefined;
    const indexAfter = (extension & 4) !== 0;
    demand((extension & 8) === 0 && (!indexAfter || (operand.index && extension & 3)));
    if (extension & 3) operand.indirect = { indexAfter, outerDisplacement: this.displacement(extension & 3) };
    return operand;
  }

  private displacement(sizeCode: number): number {
    // Motorola reserves code 0. It is taken as code 1, no displacement.
    return sizeCode < 2 ? 0 : this.constant(sizeCode === 2 ? 2 : 4);
  }
}
