// Runs an instruction's description on real numbers, with an undo log so that a fault can take it all back.
import type { Step } from './code-cache.ts';
import type { DataPath } from './data-path.ts';
import type { Machine } from './instructions/machine.ts';
import { type AccessSize, Vector } from './processor.ts';
import { Slot } from './state.ts';

export const NO_EXCEPTION = 0;

/** More than any instruction sets. */
const MOST_CHANGES = 64;

/** These are raised once the instruction is complete; all others, instead of it. */
export const completesInstruction = (vector: number): boolean =>
  vector >= Vector.trap || vector === Vector.zeroDivide || vector === Vector.chk || vector === Vector.trapV;

export class Interpreter implements Machine {
  /** What the last instruction did. */
  nextPc = 0;
  jumped = false;
  exception: number = NO_EXCEPTION;
  /** Asks the run loop to stop. It clears this itself. */
  paused = false;

  private address = 0;
  /** Slots and their old values, alternately. */
  private readonly undoLog = new Int32Array(2 * MOST_CHANGES);
  private undoLength = 0;
  private readonly oldFloats = new Float64Array(8);
  private floatsChanged = false;

  constructor(
    private readonly slots: Int32Array,
    private readonly floats: Float64Array,
    private readonly data: DataPath,
  ) {}

  /** If this throws, call `undo`. */
  execute(step: Step): void {
    this.address = step.address;
    this.nextPc = step.next;
    this.jumped = false;
    this.exception = NO_EXCEPTION;
    step.form.execute(this);
    if (this.exception !== NO_EXCEPTION && !completesInstruction(this.exception)) this.undo();
    this.data.commitStores();
    this.keepChanges();
  }

  keepChanges(): void {
    this.undoLength = 0;
    this.floatsChanged = false;
  }

  undo(): void {
    for (let index = this.undoLength - 2; index >= 0; index -= 2) {
      this.slots[this.undoLog[index]] = this.undoLog[index + 1];
    }
    if (this.floatsChanged) this.floats.set(this.oldFloats);
    this.data.dropStores();
    this.keepChanges();
  }

  get(slot: number): number {
    return this.slots[slot];
  }

  set(slot: number, value: number): void {
    const { undoLog, undoLength, slots } = this;
    undoLog[undoLength] = slot;
    undoLog[undoLength + 1] = slots[slot];
    this.undoLength = undoLength + 2;
    slots[slot] = value;
  }

  getFloat(register: number): number {
    return this.floats[register];
  }

  setFloat(register: number, value: number): void {
    if (!this.floatsChanged) this.oldFloats.set(this.floats);
    this.floatsChanged = true;
    this.floats[register] = value;
  }

  flagKind(): number {
    return this.slots[Slot.flagKind];
  }

  load(address: number, size: AccessSize): number {
    return this.data.load(address, size, this.address);
  }

  store(address: number, size: AccessSize, value: number): void {
    this.data.store(address, size, value);
  }

  jump(target: number): void {
    this.nextPc = target;
    this.jumped = true;
  }

  branchIf(condition: number, target: number): void {
    if (condition !== 0) this.jump(target);
  }

  raise(vector: number): void {
    this.exception = vector;
  }

  pause(): void {
    this.paused = true;
  }

  rarely(condition: number): boolean {
    return condition !== 0;
  }

  known(value: number): number {
    return value;
  }

  bytesToAccess(needed: number): number {
    return needed;
  }
}
