// Puts requests to a driver through the program /sys/course/examiner.pas, and gathers what came of each. The data is
// put straight into the card or the buffer, and read straight from them, so the driver has no way round the card.
import { PAGE_SIZE } from '../../cpu/processor.ts';
import type { Card } from '../../machine/controller/card.ts';
import { GuestMemory } from '../../os/memory/guest-memory.ts';
import type { ExamNode, Steps, Stop } from './exam-node.ts';
import { type Order, RequestWatch } from './request-watch.ts';
import type { Request } from './trials.ts';

/** Offsets in the program's variable `order`. */
const ORDER = { writes: 0, offset: 4, length: 8, place: 12, result: 16, space: 20 };
/** So many bytes on either side of a request must stay as they were. */
export const MARGIN = 512;
const PLACES = 15 << 20;
/** The work that one request may take: far more than copying every byte, or polling the slowest card. */
const MOST_WORK = { request: 1_000_000, byte: 40 };

/** The buffer and the card's storage, each with its margins. */
export interface Sides {
  buffer: Uint8Array;
  storage: Uint8Array;
}

export interface Evidence {
  request: Request;
  stop: Stop;
  watch: RequestWatch;
  before: Sides;
  after: Sides;
  status: number;
  /** What the program's status variable held as the call began. */
  earlierStatus: number;
  isCardBusy: boolean;
  wiredPages: number;
  /** In ticks. */
  returnedAt: number;
}

export class Examiner {
  private readonly memory: GuestMemory;
  private readonly card: Card;

  /** `address` is that of `order`. The same seed gives the same data. */
  constructor(
    private readonly exam: ExamNode,
    private readonly space: number,
    private readonly address: number,
    private seed: number,
  ) {
    this.memory = new GuestMemory(exam.kernel, space);
    [this.card] = exam.kernel.machine.cards;
  }

  *put(request: Request): Steps<Evidence> {
    const { exam, memory, card, address } = this;
    const { length, direction, alignment = this.random(PAGE_SIZE) } = request;
    const space = address + ORDER.space;
    const buffer = Math.ceil((space + MARGIN) / PAGE_SIZE + 1) * PAGE_SIZE + alignment;
    const place = MARGIN + this.random(PLACES);
    const before = this.freshData(length + 2 * MARGIN);
    memory.writeBytes(buffer - MARGIN, before.buffer);
    card.storage.write(place - MARGIN, before.storage);
    const fields = { writes: Number(direction === 'write'), offset: buffer - space, length, place };
    for (const [name, value] of Object.entries(fields))
      memory.write(address + ORDER[name as keyof typeof fields], 4, value);
    const status = () => memory.peekLong(address + ORDER.result) ?? 0;
    const earlierStatus = status();

    const order: Order = { ...request, place, frames: () => this.framesOf(buffer, length) };
    const watch = new RequestWatch(exam, card, order);
    exam.typeLine();
    const stop = yield* exam.run(MOST_WORK.request + MOST_WORK.byte * length);
    watch.stop();
    const { kernel } = exam;
    const isAlive = stop === 'asking';
    return {
      request,
      stop,
      watch,
      before,
      after: {
        buffer: (isAlive && memory.peek(buffer - MARGIN, before.buffer.length)) || before.buffer,
        storage: card.storage.read(place - MARGIN, before.storage.length),
      },
      status: isAlive ? status() : 0,
      earlierStatus,
      isCardBusy: card.busy,
      wiredPages: isAlive ? order.frames().filter((frame) => kernel.pager.state.wiring[frame] !== 0).length : 0,
      returnedAt: kernel.now,
    };
  }

  private framesOf(buffer: number, length: number): number[] {
    const frames: number[] = [];
    for (let page = buffer - (buffer % PAGE_SIZE); page < buffer + length; page += PAGE_SIZE) {
      const frame = this.exam.kernel.pager.residentFrame(this.space, page);
      if (frame !== undefined) frames.push(frame);
    }
    return frames;
  }

  /** The two sides differ in every byte, so a byte that was not moved always shows. */
  private freshData(length: number): Sides {
    const [buffer, storage] = [new Uint8Array(length), new Uint8Array(length)];
    for (let index = 0; index < length; index++) {
      const bits = this.random(0x10000);
      buffer[index] = bits;
      storage[index] = bits ^ (bits >> 8 || 1);
    }
    return { buffer, storage };
  }

  private random(limit: number): number {
    this.seed = (Math.imul(this.seed, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((this.seed / 2 ** 32) * limit);
  }
}
