// Static variables and their initial bytes.
import { describeLimit, LIMITS } from '../../../support/limits.ts';
import { TooLargeError } from '../../ir/check.ts';
import type { DataItem } from '../../ir/ir.ts';
import { constantBits, constantBytes } from '../model/constant-bytes.ts';
import { variableAlignment } from '../model/layout.ts';
import type { Initial, Value, Variable } from '../model/program.ts';
import type { Type } from '../model/types.ts';
import type { UnitBuilder } from './unit-builder.ts';

/** A symbol plus an offset; or, with no symbol, an absolute address. */
interface LinkAddress {
  symbol?: string;
  offset: number;
}

/** Where a variable with constant subscripts, or a string constant, lies. */
function locationOf(unit: UnitBuilder, value: Value): LinkAddress {
  const within = (whole: Value, bits: number) => {
    const { symbol, offset } = locationOf(unit, whole);
    return { symbol, offset: offset + bits / 8 };
  };
  if (value.op === 'field') return within(value.record, value.field.bitOffset);
  if (value.op === 'transfer') return within(value.operand, 0);
  if (value.op === 'element' && value.array.type.kind === 'array' && value.index.op === 'constant') {
    const { index, strideBits } = value.array.type;
    return within(value.array, (Number(value.index.value) - index.low) * strideBits);
  }
  if (value.op === 'constant') {
    return { symbol: unit.constant(constantBytes(value, value.type), unit.program.main.codeSection).name, offset: 0 };
  }
  if (value.op !== 'variable') throw new Error('This initial value has no fixed address.');
  const { storage } = value.variable;
  return storage.kind === 'address'
    ? { offset: storage.address }
    : { symbol: unit.symbolOf(value.variable), offset: 0 };
}

function linkAddress(unit: UnitBuilder, value: Value): LinkAddress {
  if (value.op === 'routine') return { symbol: unit.symbolOf(value.routine), offset: 0 };
  if (value.op === 'transfer') return linkAddress(unit, value.operand);
  return locationOf(unit, value.op === 'address' ? value.operand : value);
}

class Image {
  readonly bytes: Uint8Array;
  /** By offset, since a later value of a field replaces an earlier one. */
  readonly addresses = new Map<number, { at: number; symbol: string; offset: number }>();

  constructor(
    private readonly unit: UnitBuilder,
    size: number,
  ) {
    this.bytes = new Uint8Array(size);
  }

  put(initial: Initial, type: Type, bitOffset: number, bitWidth: number): void {
    if ('parts' in initial) {
      for (const part of initial.parts) {
        this.repeat(part.count, part.strideBits, bitOffset + part.bitOffset, (start) => {
          this.put(part.initial, part.type, start, part.bitWidth);
        });
      }
    } else {
      this.putValue(initial.value, type, bitOffset, bitWidth);
    }
  }

  /** Whole bytes are written once and then doubled, so that `* of 0` costs little however large the array. */
  private repeat(count: number, strideBits: number, start: number, putOne: (start: number) => void): void {
    const putElements = (from: number, to: number) => {
      for (let index = from; index < Math.min(to, count); index++) putOne(start + index * strideBits);
    };
    if (strideBits === 0) {
      putElements(0, 1);
      return;
    }
    // A group is the fewest elements that fill whole bytes. Some elements may come before the first one.
    const perGroup = Math.max(1, 8 / strideBits);
    const before = ((8 - (start % 8)) % 8) / strideBits;
    const addressCount = this.addresses.size;
    putElements(0, before + perGroup);
    const holdsAddresses = this.addresses.size > addressCount;
    const groups = holdsAddresses ? 1 : Math.max(1, Math.floor((count - before) / perGroup));
    const [first, groupSize] = [Math.ceil(start / 8), (perGroup * strideBits) / 8];
    for (let done = 1; done < groups; done *= 2) {
      this.bytes.copyWithin(first + done * groupSize, first, first + Math.min(done, groups - done) * groupSize);
    }
    putElements(before + groups * perGroup, count);
  }

  private putValue(value: Value, type: Type, bitOffset: number, bitWidth: number): void {
    const at = bitOffset / 8;
    this.addresses.delete(at);
    if (value.op !== 'constant') {
      const { symbol, offset } = linkAddress(this.unit, value);
      if (symbol === undefined) this.putBits(BigInt(offset), bitOffset, bitWidth);
      else this.addresses.set(at, { at, symbol, offset });
      if (this.addresses.size > LIMITS.addresses) {
        throw new TooLargeError(`An initial value holds at most ${describeLimit('addresses')}.`);
      }
    } else if (bitOffset % 8 === 0 && bitWidth % 8 === 0) {
      this.bytes.set(constantBytes(value, type, bitWidth / 8), at);
    } else {
      this.putBits(constantBits(value), bitOffset, bitWidth);
    }
  }

  private putBits(bits: bigint, bitOffset: number, bitWidth: number): void {
    for (let index = 0; index < bitWidth; index++) {
      const position = bitOffset + bitWidth - 1 - index;
      const [byte, mask] = [Math.floor(position / 8), 0x80 >> (position % 8)];
      this.bytes[byte] = (bits >> BigInt(index)) & 1n ? this.bytes[byte] | mask : this.bytes[byte] & ~mask;
    }
  }
}

export function lowerVariable(unit: UnitBuilder, variable: Variable): void {
  const { storage, type, initial } = variable;
  const name = unit.symbolOf(variable);
  const info = unit.debugTypes.infoOf(variable);
  if (storage.kind === 'extern') unit.module.externals.push({ symbol: name, info });
  if (storage.kind !== 'static') return;
  const item: DataItem = {
    name,
    linkage: storage.global ? 'global' : 'local',
    section: storage.section,
    size: type.size,
    alignment: variable.sectionAlignment ?? variableAlignment(type),
    info,
    routine: storage.owner && unit.symbolOf(storage.owner),
  };
  if (initial) {
    const image = new Image(unit, type.size);
    image.put(initial, type, 0, type.size * 8);
    Object.assign(item, { bytes: image.bytes, addresses: [...image.addresses.values()] });
  }
  unit.module.data.push(item);
}
