// Reading a device register can change it, so an instruction that reads one and then takes a page fault must not
// read it again. Like the 68020's own fault frame, the registers keep the finished reads, and the restart uses those.
import { Slot } from './state.ts';

export class BusReplay {
  /** Addresses and values, alternately, of the current instruction's reads. */
  private readonly cycles: number[] = [];

  constructor(private readonly slots: Int32Array) {}

  get isPending(): boolean {
    return this.slots[Slot.replayCount] !== 0;
  }

  /** What this read gave before the fault, if it was made then. */
  recall(pc: number, address: number): number | undefined {
    const position = this.cycles.length;
    const isKept = position < this.slots[Slot.replayCount] && this.slots[Slot.replayPc] === (pc | 0);
    const slot = Slot.replayCycles + position;
    return isKept && this.slots[slot] === (address | 0) ? this.slots[slot + 1] : undefined;
  }

  note(address: number, value: number): void {
    this.cycles.push(address, value);
  }

  /** The instruction took a page fault. If that came sooner than last time, the longer record stands. */
  keep(pc: number): void {
    const kept = this.slots[Slot.replayPc] === (pc | 0) ? this.slots[Slot.replayCount] : 0;
    if (this.cycles.length > kept) {
      this.slots.set(this.cycles, Slot.replayCycles);
      this.slots[Slot.replayPc] = pc;
      this.slots[Slot.replayCount] = this.cycles.length;
    }
    this.cycles.length = 0;
  }

  /** The instruction is over. */
  discard(): void {
    if (this.cycles.length > 0) this.cycles.length = 0;
    if (this.isPending) this.slots.fill(0, Slot.replayPc, Slot.system);
  }
}
