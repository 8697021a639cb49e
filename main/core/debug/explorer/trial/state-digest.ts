// A 64-bit digest of plain data in which moments count from the present, so that two runs which have come to the same
// state at different times get the same one. A moment under a key that is not listed here only keeps them apart.

/** By key. `past` is when something happened, which matters only to how a finding is worded or to a reader of the clock. */
const ROLES = new Map<string, 'moment' | 'deadline' | 'past'>([
  ['due', 'moment'],
  ['earliest', 'moment'],
  ['latest', 'moment'],
  ['startedAt', 'moment'],
  ['until', 'deadline'],
  ['skipped', 'past'],
  ['ticksUsed', 'past'],
  ['progress', 'past'],
  ['time', 'past'],
]);

const Mark = { text: 1, number: 2, array: 3, record: 4, end: 5, bytes: 6, other: 7 };

type Pair = readonly [number, number];

export class StateDigest {
  /** For values that never change. */
  private readonly ofConstants = new WeakMap<object, Pair>();
  private low = 0;
  private high = 0;
  private now = 0;
  private horizon = Infinity;

  /** `pages` is main memory, as groups that never change. Deadlines more than `horizon` ticks away count as equal. */
  of(value: unknown, pages: readonly (readonly Int32Array[])[], now: number, horizon: number): string {
    this.horizon = horizon;
    this.now = now;
    const addGroup = (group: readonly Int32Array[]) => {
      for (const page of group) this.addConstant(page, () => this.addBytes(page));
    };
    return this.apart(() => {
      this.add(value);
      for (const group of pages) this.addConstant(group, () => addGroup(group));
    }).join();
  }

  private apart(add: () => void): Pair {
    const { low, high } = this;
    this.low = 0x243f6a88;
    this.high = 0x13198a2e;
    add();
    const pair = [this.low, this.high] as const;
    this.low = low;
    this.high = high;
    return pair;
  }

  private addWord(word: number): void {
    const low = Math.imul(this.low ^ word, 0x9e3779b1);
    const high = Math.imul((this.high + word) | 0, 0x85ebca6b);
    this.low = low ^ (low >>> 15);
    this.high = high ^ (high >>> 13);
  }

  private addConstant(value: object, add: () => void): void {
    let pair = this.ofConstants.get(value);
    if (!pair) {
      pair = this.apart(add);
      this.ofConstants.set(value, pair);
    }
    this.addWord(pair[0]);
    this.addWord(pair[1]);
  }

  private add(value: unknown): void {
    if (typeof value === 'number' && (value | 0) === value) {
      this.addWord(Mark.number);
      this.addWord(value);
    } else if (typeof value === 'string') {
      this.addText(value);
    } else if (typeof value !== 'object' || value === null) {
      this.addWord(Mark.other);
      this.addText(String(value));
    } else if (ArrayBuffer.isView(value)) {
      this.addBytes(value);
    } else if (Object.isFrozen(value)) {
      this.addConstant(value, () => this.addParts(value, false));
    } else {
      this.addParts(value, true);
    }
  }

  private addParts(value: object, hasMoments: boolean): void {
    if (Array.isArray(value)) {
      this.addWord(Mark.array);
      for (const item of value) this.add(item);
    } else {
      this.addWord(Mark.record);
      for (const key of Object.keys(value)) {
        const item = (value as Record<string, unknown>)[key];
        const role = hasMoments && typeof item === 'number' ? ROLES.get(key) : undefined;
        if (item === undefined || role === 'past') continue;
        this.addText(key);
        // A user's card may well have a register called `time`.
        if (key === 'registers' && item) this.addParts(item, false);
        else
          this.add(role ? Math.min((item as number) - this.now, role === 'deadline' ? this.horizon : Infinity) : item);
      }
    }
    this.addWord(Mark.end);
  }

  private addText(text: string): void {
    this.addWord(Mark.text);
    this.addWord(text.length);
    for (let index = 0; index < text.length; index++) this.addWord(text.charCodeAt(index));
  }

  private addBytes({ buffer, byteOffset, byteLength }: ArrayBufferView): void {
    const isAligned = (byteOffset | byteLength) % 4 === 0;
    const words = isAligned
      ? new Int32Array(buffer, byteOffset, byteLength / 4)
      : Int32Array.from(new Uint8Array(buffer, byteOffset, byteLength));
    this.addWord(Mark.bytes);
    this.addWord(byteLength);
    // `addWord`, with its state in locals: most of the digest's time is spent here.
    let { low, high } = this;
    for (let index = 0; index < words.length; index++) {
      low = Math.imul(low ^ words[index], 0x9e3779b1);
      high = Math.imul((high + words[index]) | 0, 0x85ebca6b);
      low ^= low >>> 15;
      high ^= high >>> 13;
    }
    this.low = low;
    this.high = high;
  }
}
