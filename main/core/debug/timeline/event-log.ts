// The timeline's storage: events in time order, in columns of typed arrays. An event keeps its number for as long as
// it is held. The oldest chunk goes when the log is full, and with it whatever only its events referred to.
import type { LoadedImage } from '../../os/loader/image.ts';
import { roundUp } from '../../support/bytes.ts';

export const CHUNK_EVENTS = 1 << 14;
export const MOST_EVENTS = 128 * CHUNK_EVENTS;

/** An event is an instant, or one end of a span. */
export const Flag = { begins: 1, ends: 2, failed: 4 } as const;

/** The instruction that caused an event. Its line is looked up only when somebody asks. */
export interface Origin {
  image: LoadedImage;
  address: number;
  /** When that instruction was about to be executed. */
  moment: number;
}

export interface LoggedEvent {
  time: number;
  kind: number;
  track: number;
  flags: number;
  /** What filters match: the call, the register or the program. */
  name: string;
  /** Unsigned, of 32 bits. The event's kind says what they mean. */
  values: ArrayLike<number>;
  note?: string;
  origin?: Origin;
}

type Reference = string | LoadedImage | undefined;

export class Chunk {
  readonly times = new Float64Array(CHUNK_EVENTS);
  readonly kinds = new Uint8Array(CHUNK_EVENTS);
  readonly tracks = new Uint8Array(CHUNK_EVENTS);
  readonly flags = new Uint8Array(CHUNK_EVENTS);
  /** How many events away the other end of the span is; 0 while it is open. */
  readonly partners = new Int32Array(CHUNK_EVENTS);
  /** Like `notes` and `images`, places in `references`. */
  readonly names = new Uint32Array(CHUNK_EVENTS);
  readonly references: Reference[] = [undefined];
  private readonly notes = new Uint32Array(CHUNK_EVENTS);
  private readonly images = new Uint32Array(CHUNK_EVENTS);
  private readonly addresses = new Uint32Array(CHUNK_EVENTS);
  /** From the origin's moment to the event, in ticks. */
  private readonly leads = new Uint16Array(CHUNK_EVENTS);
  private readonly valueStarts = new Uint32Array(CHUNK_EVENTS + 1);
  private values = new Uint32Array(CHUNK_EVENTS);
  private readonly places = new Map<Reference, number>();

  /** `openAtStart` are the spans that reach into it from earlier chunks. */
  constructor(readonly openAtStart: readonly number[]) {}

  write(slot: number, { time, kind, track, flags, name, values, note, origin }: LoggedEvent): void {
    this.times[slot] = time;
    this.kinds[slot] = kind;
    this.tracks[slot] = track;
    this.flags[slot] = flags;
    this.partners[slot] = 0;
    this.names[slot] = this.placeOf(name);
    this.notes[slot] = this.placeOf(note);
    this.images[slot] = this.placeOf(origin?.image);
    this.addresses[slot] = origin?.address ?? 0;
    this.leads[slot] = origin ? Math.min(time - origin.moment, 0xffff) : 0;
    const start = this.valueStarts[slot];
    if (start + values.length > this.values.length) {
      const larger = new Uint32Array(this.values.length + CHUNK_EVENTS);
      larger.set(this.values);
      this.values = larger;
    }
    for (let index = 0; index < values.length; index++) this.values[start + index] = values[index];
    this.valueStarts[slot + 1] = start + values.length;
  }

  read(slot: number): LoggedEvent {
    const time = this.times[slot];
    const image = this.references[this.images[slot]] as LoadedImage | undefined;
    return {
      time,
      kind: this.kinds[slot],
      track: this.tracks[slot],
      flags: this.flags[slot],
      name: this.references[this.names[slot]] as string,
      values: this.values.subarray(this.valueStarts[slot], this.valueStarts[slot + 1]),
      note: this.references[this.notes[slot]] as string | undefined,
      origin: image && { image, address: this.addresses[slot], moment: time - this.leads[slot] },
    };
  }

  valueAt(slot: number, place: number): number {
    return this.values[this.valueStarts[slot] + place];
  }

  private placeOf(reference: Reference): number {
    if (reference === undefined) return 0;
    let place = this.places.get(reference);
    if (place === undefined) {
      place = this.references.push(reference) - 1;
      this.places.set(reference, place);
    }
    return place;
  }
}

export const slotOf = (index: number): number => index % CHUNK_EVENTS;

export class EventLog {
  /** The events that it holds are numbered from `first` to just before `end`. */
  first = 0;
  end = 0;
  /** The oldest events that it had no room for. */
  lost = 0;
  /** The beginnings of the spans that have not ended, oldest first. */
  open: number[] = [];
  private chunks: Chunk[] = [];

  constructor(private readonly capacity = MOST_EVENTS) {}

  get length(): number {
    return this.end - this.first;
  }

  chunkOf(index: number): Chunk {
    return this.chunks[Math.floor((index - this.first) / CHUNK_EVENTS)];
  }

  at(index: number): LoggedEvent {
    return this.chunkOf(index).read(slotOf(index));
  }

  timeAt(index: number): number {
    return this.chunkOf(index).times[slotOf(index)];
  }

  /** The other end of a span, if the log has it. */
  partnerOf(index: number): number | undefined {
    const partner = index + this.chunkOf(index).partners[slotOf(index)];
    return partner !== index && partner >= this.first ? partner : undefined;
  }

  /** The first event later than a time, or `end`. */
  indexAfter(time: number): number {
    let [low, high] = [this.first, this.end];
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (this.timeAt(middle) > time) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /** `begin` is the beginning of the span that the event ends. */
  append(event: LoggedEvent, begin?: number): void {
    const index = this.end;
    if (slotOf(index) === 0) this.addChunk();
    const chunk = this.chunkOf(index);
    chunk.write(slotOf(index), event);
    this.end++;
    if (event.flags & Flag.begins) this.open.push(index);
    if (begin === undefined || begin < this.first) return;
    this.open.splice(this.open.indexOf(begin), 1);
    chunk.partners[slotOf(index)] = begin - index;
    const beginning = this.chunkOf(begin);
    beginning.partners[slotOf(begin)] = index - begin;
    beginning.flags[slotOf(begin)] |= event.flags & Flag.failed;
  }

  /** Forgets all that is later than a time. Spans that ended there are open again. */
  cutAfter(time: number): void {
    const end = this.indexAfter(time);
    const open = this.open.filter((begin) => begin < end);
    for (let index = end; index < this.end; index++) {
      const begin = this.partnerOf(index);
      if (begin === undefined || begin >= end) continue;
      this.chunkOf(begin).partners[slotOf(begin)] = 0;
      this.chunkOf(begin).flags[slotOf(begin)] &= ~Flag.failed;
      open.push(begin);
    }
    this.open = open.sort((left, right) => left - right);
    this.end = end;
    this.chunks.length = Math.ceil(this.length / CHUNK_EVENTS);
  }

  clear(): void {
    this.first = this.end = roundUp(this.end, CHUNK_EVENTS);
    this.lost = 0;
    this.open = [];
    this.chunks = [];
  }

  private addChunk(): void {
    if (this.length >= this.capacity) {
      this.chunks.shift();
      this.first += CHUNK_EVENTS;
      this.lost += CHUNK_EVENTS;
      this.open = this.open.filter((begin) => begin >= this.first);
    }
    this.chunks.push(new Chunk([...this.open]));
  }
}
