// The Machine that translates: it runs instructions' descriptions on unknown values and notes what must happen.
// Translated code has only fast paths. Each instruction first checks everything that it needs; if a check fails, it
// leaves with the state from before the instruction, and the interpreter runs that one.
import type { Step } from '../code-cache.ts';
import { EXPLICIT_FLAGS, usesRightOperand } from '../instructions/flags.ts';
import type { Machine } from '../instructions/machine.ts';
import {
  and,
  type Expression,
  expression,
  or,
  rotateLeft,
  shiftLeft,
  shiftRight,
  sizeMask,
  splitOffset,
  type Value,
  zeroExtend,
} from '../instructions/values.ts';
import { pageStart } from '../page-cache.ts';
import type { AccessSize } from '../processor.ts';
import { Slot } from '../state.ts';
import { KnownMemory } from './known-memory.ts';
import type { Shape } from './profile.ts';
import type { Node } from './region.ts';
import { Exit, Helper, Use } from './runtime.ts';
import { call } from './value-writer.ts';

/** Translated code uses only the slots below this, so that a set of them fits in an integer. */
export const TRANSLATED_SLOTS = Slot.fpcr + 1;
export const ALL_SLOTS = (1 << TRANSLATED_SLOTS) - 1;

/** The longest run of bytes that shares one page look-up. FMOVEM needs 96. */
export const LONGEST_SPAN = 128;

/** A moment in a block: what has changed since its start. */
export interface Progress {
  values: readonly (Value | undefined)[];
  /** The slots whose value at the start no longer matters. */
  replaced: number;
  instructions: number;
}

export interface WayOut {
  pc: Value;
  reason: number;
  /** The address of the computed jump that leaves. */
  from?: number;
}

export type Destination = Node | WayOut;

export interface Departure {
  progress: Progress;
  to: Destination;
}

/** Accesses at constant offsets from one base, which share a page look-up. */
export interface Span {
  base: Value;
  start: number;
  end: number;
  uses: number;
  /** Whether later accesses may still widen it. */
  isOpen: boolean;
  /** If it may lie across two pages, which of its instruction's bounce buffers it has. */
  buffer: number | undefined;
}

export type Action =
  | { kind: 'look-up'; span: Span; otherwise: Departure }
  | { kind: 'load'; span: Span; offset: number; size: AccessSize; value: Expression }
  | { kind: 'store'; span: Span; offset: number; size: AccessSize; value: Value }
  | { kind: 'write-back'; span: Span }
  | { kind: 'keep'; slot: number; value: Expression }
  | { kind: 'leave'; condition: Value; departure: Departure }
  | { kind: 'switch'; target: Value; cases: Node[]; progress: Progress };

export interface Transfer {
  condition: Value;
  target: Value;
}

const UNTRANSLATABLE = Symbol('only the interpreter can do this');

/** Between the guest's byte order and the host's. Bits above `size` are unspecified. */
function swapBytes(value: Value, size: AccessSize): Value {
  if (size === 4) return or(and(rotateLeft(value, 8), 0x00ff_00ff), and(rotateLeft(value, 24), 0xff00_ff00 | 0));
  return size === 2 ? or(shiftLeft(value, 8), and(shiftRight(value, 8), 0xff)) : value;
}

export class Recorder implements Machine {
  readonly actions: Action[] = [];
  /** Stand-ins for the slots' values at the start of the block, for those that it reads. */
  readonly inputs = new Map<number, Expression>();
  /** After the last whole instruction. */
  progress: Progress = { values: [], replaced: 0, instructions: 0 };
  /** The last instruction's jump, if it has one. */
  transfer: Transfer | undefined;

  private values: (Value | undefined)[] = [];
  private replaced = 0;
  private address = 0;
  private crossesPages = false;
  private stores: Action[] = [];
  private spans: Span[] = [];
  private readonly memory = new KnownMemory();
  private readonly crossingBases = new Set<Value>();
  /** Loaded values as they lay in memory, so that copying one swaps no bytes. */
  private readonly unswapped = new Map<Value, { size: AccessSize; value: Value }>();

  /** False, with nothing recorded, if only the interpreter can run it. */
  record(step: Step): boolean {
    const actionCount = this.actions.length;
    this.address = step.address;
    this.crossesPages = step.profile.crossesPagesSince !== undefined;
    this.values = [...this.progress.values];
    this.stores = [];
    this.transfer = undefined;
    try {
      step.form.execute(this);
    } catch (thrown) {
      if (thrown !== UNTRANSLATABLE) throw thrown;
      this.actions.length = actionCount;
      return false;
    }
    this.finishInstruction();
    return true;
  }

  leaveIf(condition: Value, to: Destination): void {
    if (condition !== 0) this.actions.push({ kind: 'leave', condition, departure: { progress: this.progress, to } });
  }

  private finishInstruction(): void {
    this.actions.push(...this.stores);
    for (const span of this.spans) {
      if (span.buffer !== undefined && span.uses & Use.write) this.actions.push({ kind: 'write-back', span });
      // What follows a branch may never run, so it must not make an earlier look-up fail.
      if (this.transfer && this.transfer.condition !== 1) span.isOpen = false;
    }
    this.spans = this.spans.filter((span) => span.buffer === undefined);
    this.values.forEach((value, slot) => {
      const isRegister = slot < Slot.flagKind || (slot >= Slot.fp0 && slot < Slot.floatCondition);
      if (!isRegister || typeof value !== 'object' || value === this.progress.values[slot]) return;
      // Steps of a pointer stay unevaluated, so that several add up to one.
      const [base] = splitOffset(value);
      if (typeof base === 'object') this.actions.push({ kind: 'keep', slot, value: base });
    });
    this.progress = { values: this.values, replaced: this.replaced, instructions: this.progress.instructions + 1 };
  }

  get(slot: number): Value {
    if (slot >= TRANSLATED_SLOTS) throw UNTRANSLATABLE;
    const value = this.values[slot] ?? this.inputs.get(slot);
    if (value !== undefined) return value;
    if (this.replaced & (1 << slot)) return 0;
    const input = expression('input', [], slot === Slot.extend ? 1 : -1);
    this.inputs.set(slot, input);
    return input;
  }

  set(slot: number, value: Value): void {
    if (slot >= TRANSLATED_SLOTS) throw UNTRANSLATABLE;
    this.values[slot] = value;
    this.replaced |= 1 << slot;
    if (slot === Slot.flagKind && !usesRightOperand(this.known(value))) {
      this.values[Slot.flagRight] = undefined;
      this.replaced |= 1 << Slot.flagRight;
    }
  }

  getFloat(register: number): Value {
    return this.get(Slot.fp0 + register);
  }

  setFloat(register: number, value: Value): void {
    this.set(Slot.fp0 + register, value);
  }

  flagKind(): number {
    const kind = this.get(Slot.flagKind);
    if (typeof kind === 'number') return kind;
    this.set(Slot.flagLeft, call(Helper.settleFlags, [kind, this.get(Slot.flagLeft), this.get(Slot.flagRight)], 15));
    this.set(Slot.flagKind, EXPLICIT_FLAGS);
    return EXPLICIT_FLAGS;
  }

  load(address: Value, size: AccessSize): Value {
    // The page must be readable even when the value is known.
    const { span, offset } = this.reach(address, size, Use.read);
    const cell = { base: span.base, offset, size };
    const known = this.memory.valueIn(cell);
    if (known !== undefined) return known;
    const value = expression('loaded', [], sizeMask(size));
    this.actions.push({ kind: 'load', span, offset, size, value });
    const swapped = zeroExtend(swapBytes(value, size), size);
    this.memory.loaded(cell, swapped);
    this.unswapped.set(swapped, { size, value });
    return swapped;
  }

  store(address: Value, size: AccessSize, guestValue: Value): void {
    const original = this.unswapped.get(guestValue);
    const value = original?.size === size ? original.value : swapBytes(guestValue, size);
    const { span, offset } = this.reach(address, size, Use.write);
    this.stores.push({ kind: 'store', span, offset, size, value });
    this.memory.stored({ base: span.base, offset, size }, zeroExtend(guestValue, size));
  }

  private reach(address: Value, size: AccessSize, use: number): { span: Span; offset: number } {
    const [base, offset] =
      typeof address === 'number' ? [pageStart(address), address - pageStart(address)] : splitOffset(address);
    const end = offset + size;
    const fits = (span: Span) =>
      span.isOpen
        ? Math.max(span.end, end) - Math.min(span.start, offset) <= LONGEST_SPAN
        : span.uses & use && offset >= span.start && end <= span.end;
    const span = this.spans.find((other) => other.base === base && fits(other)) ?? this.openSpan(base, offset);
    span.start = Math.min(span.start, offset);
    span.end = Math.max(span.end, end);
    span.uses |= use;
    return { span, offset };
  }

  private openSpan(base: Value, offset: number): Span {
    if (this.crossesPages) this.crossingBases.add(base);
    const buffersInUse = this.spans.filter((span) => span.buffer !== undefined).length;
    const buffer = this.crossingBases.has(base) ? buffersInUse : undefined;
    const span = { base, start: offset, end: offset, uses: 0, isOpen: true, buffer };
    this.spans.push(span);
    const otherwise = { progress: this.progress, to: { pc: this.address, reason: Exit.memory } };
    this.actions.push({ kind: 'look-up', span, otherwise });
    return span;
  }

  jump(target: Value): void {
    this.transfer = { condition: 1, target };
  }

  branchIf(condition: Value, target: number): void {
    this.transfer = { condition, target };
  }

  raise(): void {
    throw UNTRANSLATABLE;
  }

  pause(): void {
    throw UNTRANSLATABLE;
  }

  rarely(condition: Value): boolean {
    if (typeof condition === 'number') return condition !== 0;
    this.leaveIf(condition, { pc: this.address, reason: Exit.unusual });
    return false;
  }

  known(value: Value): number {
    if (typeof value !== 'number') throw UNTRANSLATABLE;
    return value;
  }

  bytesToAccess(_needed: Value, most: number): number {
    return most;
  }
}

function findShape(step: Step): Shape {
  const recorder = new Recorder();
  const translatable = recorder.record(step);
  const { transfer } = recorder;
  if (!translatable || !transfer || transfer.condition === 0) {
    return { translatable, fallsThrough: true, target: undefined };
  }
  const target = typeof transfer.target === 'number' ? transfer.target : 'computed';
  return { translatable, fallsThrough: transfer.condition !== 1, target };
}

export function shapeOf(step: Step): Shape {
  step.profile.shape ??= findShape(step);
  return step.profile.shape;
}
