// Where the slots are while a region runs. Inside a loop that "holds" them, registers live in locals. Elsewhere each
// block reads slots from memory and writes back those that it changed.
import type { Value } from '../instructions/values.ts';
import { isFloatSlot, Layout, Slot } from '../state.ts';
import { type Progress, type Recorder, TRANSLATED_SLOTS } from './recorder.ts';
import { hostLoad, local, type ValueWriter } from './value-writer.ts';
import { F64, I32, Op, type ValueType } from './wasm.ts';

/** These are set far more often than they are read, so a host register would be wasted on them. */
const FLAG_SLOTS = 0b1111 << Slot.flagKind;
/** After this many side exits have each stored a value, the main path stores it for the rest. */
const MOST_REPEATS = 2;

function slotsIn(set: number): number[] {
  const slots: number[] = [];
  for (let slot = 0; slot < TRANSLATED_SLOTS; slot++) if (set & (1 << slot)) slots.push(slot);
  return slots;
}

export const typeOfSlot = (slot: number): ValueType => (isFloatSlot(slot) ? F64 : I32);

const offsetOf = (slot: number) =>
  isFloatSlot(slot) ? Layout.floats + 8 * (slot - Slot.fp0) : Layout.slots + 4 * slot;

const inMemory = (slot: number) => hostLoad(isFloatSlot(slot) ? 'loadF64' : 'load', 0, offsetOf(slot));

export class SlotWriter {
  private readonly locals = new Map<number, number>();
  /** The slots that are in locals, and those of them that may differ from memory. */
  private held = 0;
  private changed = 0;
  /** By slot, within a block: what it has stored already, and the value that its side exits have been storing. */
  private stored: (Value | undefined)[] = [];
  private waiting: ({ value: Value; exits: number } | undefined)[] = [];

  constructor(private readonly values: ValueWriter) {}

  /** Loads the registers that these blocks use. */
  hold(blocks: Recorder[]): void {
    for (const { progress, inputs } of blocks) {
      this.changed |= progress.replaced & ~FLAG_SLOTS;
      for (const slot of inputs.keys()) this.held |= (1 << slot) & ~FLAG_SLOTS;
    }
    this.held |= this.changed;
    for (const slot of slotsIn(this.held)) this.values.setLocal(this.localOf(slot), inMemory(slot), typeOfSlot(slot));
  }

  release(): void {
    for (const slot of slotsIn(this.changed)) this.store(slot, local(this.localOf(slot)));
    this.held = 0;
    this.changed = 0;
  }

  startBlock({ inputs }: Recorder): void {
    this.stored = [];
    this.waiting = [];
    for (const [slot, input] of inputs) {
      this.values.bind(input, this.isHeld(slot) ? local(this.localOf(slot)) : inMemory(slot));
    }
  }

  /** Before a side exit: stores now what the block would store in the end anyway, which keeps its exits short. */
  storeEarly(block: Recorder, progress: Progress): void {
    progress.values.forEach((value, slot) => {
      if (value === undefined || this.isHeld(slot) || Object.is(this.stored[slot], value)) return;
      const earlier = this.waiting[slot];
      const exits = earlier?.value === value ? earlier.exits : 0;
      this.waiting[slot] = { value, exits: exits + 1 };
      const isFinalRegister = slot < Slot.flagKind && value === block.progress.values[slot];
      if (!isFinalRegister && exits < MOST_REPEATS) return;
      const input = block.inputs.get(slot);
      if (input) this.values.keep(input, typeOfSlot(slot));
      this.store(slot, value);
      this.stored[slot] = value;
    });
  }

  /** On the way out of a block: brings the `live` slots up to date, in memory if control `leavesLoop`. */
  update(progress: Progress, live: number, leavesLoop: boolean): void {
    const { values } = this;
    const changes: [slot: number, value: Value][] = [];
    for (const slot of slotsIn(live & (progress.replaced | (leavesLoop ? this.changed : 0)))) {
      const value = progress.values[slot];
      if (value === undefined) {
        if (this.isHeld(slot)) changes.push([slot, local(this.localOf(slot))]);
      } else if (!Object.is(this.stored[slot], value)) {
        // Every new value is worked out before any slot that it may depend on changes.
        changes.push([slot, typeof value === 'number' ? value : local(values.keep(value, typeOfSlot(slot)))]);
      }
    }
    for (const [slot, value] of changes) {
      if (this.isHeld(slot) && !leavesLoop) values.setLocal(this.localOf(slot), value, typeOfSlot(slot));
      else this.store(slot, value);
    }
  }

  private localOf(slot: number): number {
    const index = this.locals.get(slot) ?? this.values.code.newLocal(typeOfSlot(slot));
    this.locals.set(slot, index);
    return index;
  }

  private isHeld(slot: number): boolean {
    return (this.held & (1 << slot)) !== 0;
  }

  private store(slot: number, value: Value): void {
    this.values.store(isFloatSlot(slot) ? Op.storeF64 : Op.store, 0, offsetOf(slot), value);
  }
}
