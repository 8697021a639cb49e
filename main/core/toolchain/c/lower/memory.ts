// Reads and writes objects. A volatile read is made at once, into a temporary, so that it happens exactly once and
// in source order; every IR expression that the lowering handles is therefore free to be moved, copied or dropped.
import { add, binary, compare, integer, load, local, offsetBy, store } from '../../ir/build.ts';
import type { BitField, Expression, ScalarType } from '../../ir/ir.ts';
import {
  type ArrayType,
  type BitPlace,
  integerStorage,
  isScalar,
  isVolatile,
  type Member,
  type RecordType,
  sizeOf,
  storageOf,
  type Type,
} from '../types/types.ts';
import type { RoutineBuilder } from './builder.ts';

export interface Location {
  address: Expression;
  type: Type;
  bits?: BitPlace;
}

/** A larger volatile struct is copied as a block. No page of registers comes near this size. */
const LARGEST_EXACT_COPY = 65536;

const fieldOf = ({ start, width, signed, container }: BitPlace): BitField => ({
  offset: integer(start),
  width,
  signed,
  container,
});

/** The bits of a field that is not simply a whole byte, word or long. */
export const partialBits = ({ bits }: Location): BitPlace | undefined =>
  bits && bits.width < bits.container * 8 ? bits : undefined;

const storageAt = ({ type, bits }: Location): ScalarType =>
  bits ? integerStorage(bits.container, bits.signed) : storageOf(type);

/** The value of a struct or a union is the address of its bytes. */
export function read(builder: RoutineBuilder, location: Location): Expression {
  const { address, type } = location;
  const volatile = isVolatile(type);
  if (type.kind === 'record') {
    if (!volatile) return address;
    const copy = local(builder.scratch(sizeOf(type)));
    copyVolatile(builder, type, copy, address);
    return copy;
  }
  const bits = partialBits(location);
  const storage = storageAt(location);
  const value: Expression = bits
    ? { op: 'loadBits', address, field: fieldOf(bits), volatile }
    : load(storage, address, volatile);
  return volatile ? builder.save(value, storage) : value;
}

export function write(builder: RoutineBuilder, location: Location, value: Expression): void {
  const { address, type } = location;
  const volatile = isVolatile(type);
  const bits = partialBits(location);
  if (bits) builder.emit({ op: 'storeBits', address, field: fieldOf(bits), value, volatile });
  else if (type.kind !== 'record') builder.emit(store(storageAt(location), address, value, volatile));
  else if (volatile) copyVolatile(builder, type, address, value);
  else builder.emit({ op: 'copy', to: address, from: value, size: integer(sizeOf(type)) });
}

/** What the location would give back after the value had been written to it. */
export function asStored({ bits }: Location, value: Expression): Expression {
  if (!bits || bits.width === 32) return value;
  if (!bits.signed) return binary('and', value, integer(2 ** bits.width - 1));
  const spare = integer(32 - bits.width);
  return binary('shiftRight', binary('shiftLeft', value, spare), spare);
}

/** Copies member by member, each at its own width, and leaves padding alone. */
function copyVolatile(builder: RoutineBuilder, type: Type, target: Expression, source: Expression): void {
  const size = sizeOf(type);
  if (size > LARGEST_EXACT_COPY) {
    builder.emit({ op: 'copy', to: target, from: source, size: integer(size) });
    return;
  }
  new VolatileCopy(builder, builder.save(target, 'pointer'), builder.save(source, 'pointer')).object(type, 0);
}

class VolatileCopy {
  constructor(
    private readonly builder: RoutineBuilder,
    private readonly target: Expression,
    private readonly source: Expression,
  ) {}

  object(type: Type, offset: number): void {
    if (type.kind === 'array') this.array(type, offset);
    else if (type.kind !== 'record') this.unit(storageOf(type), offset);
    else if (type.definition.kind === 'union') this.union(type, offset);
    else this.struct(type.definition.layout?.members ?? [], offset);
  }

  private unit(storage: ScalarType, offset: number): void {
    const value = load(storage, offsetBy(this.source, offset), true);
    this.builder.emit(store(storage, offsetBy(this.target, offset), value, true));
  }

  private bytes(start: number, end: number, widest: number): void {
    for (let offset = start; offset < end; ) {
      const size = [widest, 2].find((width) => offset % 2 === 0 && offset + width <= end) ?? 1;
      this.unit(integerStorage(size, false), offset);
      offset += size;
    }
  }

  private array({ element, length = 0 }: ArrayType, offset: number): void {
    const { builder } = this;
    const stride = sizeOf(element);
    if (length * stride === 0) return;
    const counter = local(builder.temporary('i32'));
    const position = load('i32', counter);
    const [again, done] = [builder.newLabel(), builder.newLabel()];
    builder.emit(store('i32', counter, integer(0)));
    builder.place(again);
    new VolatileCopy(builder, add(this.target, position), add(this.source, position)).object(element, offset);
    builder.emit(store('i32', counter, offsetBy(position, stride)));
    const condition = compare('<', 'signed', position, integer(length * stride));
    builder.emit({ op: 'branch', condition, ifTrue: again, ifFalse: done });
    builder.place(done);
  }

  /** As a member that fills the union without gaps, if there is one. */
  private union(type: RecordType, offset: number): void {
    const fills = ({ type: member, bits }: Member) =>
      !bits && sizeOf(member) === sizeOf(type) && isScalar(member.kind === 'array' ? member.element : member);
    const whole = type.definition.layout?.members.find(fills);
    if (whole && whole.type.kind !== 'real') this.object(whole.type, offset);
    else this.bytes(offset, offset + sizeOf(type), 2);
  }

  /** Neighbouring bit fields go together, as the register that they make up. */
  private struct(members: readonly Member[], base: number): void {
    let run: { start: number; end: number } | undefined;
    const endRun = () => {
      if (run) this.bytes(base + run.start, base + run.end, 4);
      run = undefined;
    };
    for (const { type, offset, bits } of members) {
      if (bits?.width) {
        run ??= { start: offset + Math.floor(bits.start / 8), end: 0 };
        run.end = offset + Math.ceil((bits.start + bits.width) / 8);
        continue;
      }
      endRun();
      if (!bits) this.object(type, base + offset);
    }
    endRun();
  }
}
