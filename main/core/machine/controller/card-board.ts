// The board behind a card: its timers, its DMA engine and its connections to the rest of the machine.
import { NO_BYTES } from '../../support/bytes.ts';
import { runMasterCycles } from '../bus/master-cycles.ts';
import { TICKS_PER_MICROSECOND } from '../clock.ts';
import type { Board, ChannelResult, Direction, Misuse, Store, TransferRequest } from './board.ts';
import type { Card } from './card.ts';

/** A card's storage, noting that it has changed. */
function watchedStorage(card: Card): Store {
  const { storage } = card;
  return {
    get length() {
      return storage.length;
    },
    read: (offset, length) => storage.read(offset, length),
    write(offset, bytes) {
      card.state.medium.modified = true;
      storage.write(offset, bytes);
    },
    truncate(length) {
      card.state.medium.modified = true;
      storage.truncate(length);
    },
  };
}

export class CardBoard implements Board {
  /** The moment at which the running handler acts, in ticks. */
  time = 0;
  readonly storage: Store;
  readonly memory: Store;
  /** Making an array for each burst would take longer than moving its bytes. */
  private burst = NO_BYTES;

  constructor(private readonly card: Card) {
    this.storage = watchedStorage(card);
    this.memory = card.memory;
  }

  get mediumLoaded(): boolean {
    return this.card.state.medium.loaded;
  }

  interrupt(requesting: boolean, line = 0): void {
    this.card.setRequest(this.card.levelOfLine(line), requesting);
  }

  schedule(event: string, times = 1): void {
    const { card } = this;
    const { least, usual, most } = card.controller.events[event];
    const after = (delay: number) => this.time + Math.max(1, Math.round(delay * times * TICKS_PER_MICROSECOND));
    // With no delay at all, a whole operation can end before the processor's next instruction.
    const earliest = least === 0 ? this.time : after(least);
    const timer = { event, due: after(usual), earliest, latest: after(most) };
    this.cancel(event);
    card.state.timers.push(timer);
    card.machine.events.emit('timerSet', { card, timer });
  }

  cancel(event: string): void {
    const { timers } = this.card.state;
    const index = timers.findIndex((timer) => timer.event === event);
    if (index < 0) return;
    for (let place = index + 1; place < timers.length; place++) timers[place - 1] = timers[place];
    timers.pop();
  }

  isScheduled(event: string): boolean {
    return this.card.state.timers.some((timer) => timer.event === event);
  }

  startTransfer(request: TransferRequest): void {
    const { card } = this;
    const { direction, address, length } = request;
    card.state.transfer = { ...request, moved: 0 };
    if (card.fails('short-transfer')) Object.assign(card.state.transfer, { length: (length >> 2) << 1, cut: true });
    card.machine.events.emit('dmaStarted', { card, direction, address, length });
    this.schedule(request.pace);
  }

  runBurst(): void {
    const { card } = this;
    const { transfer } = card.state;
    if (!transfer) return;
    const { direction, burstBytes } = transfer;
    const address = transfer.address + transfer.moved;
    const offset = transfer.storageOffset + transfer.moved;
    // Bursts end on a multiple of their size, so that none divides a word.
    const length = Math.min(transfer.length - transfer.moved, burstBytes - (address % burstBytes));
    if (this.burst.length !== length) this.burst = new Uint8Array(length);
    const bytes = direction === 'to-memory' ? card.storage.readInto(offset, this.burst) : this.burst;
    const { moved, problem } = runMasterCycles(card.machine, card, direction, address, bytes);
    if (direction === 'from-memory' && moved > 0)
      this.storage.write(offset, problem ? bytes.subarray(0, moved) : bytes);
    transfer.moved += moved;
    if (!problem && transfer.moved < transfer.length) {
      this.schedule(transfer.pace);
      return;
    }
    card.state.transfer = undefined;
    const outcome = problem ?? (transfer.cut ? 'aborted' : 'done');
    card.machine.events.emit('dmaEnded', { card, moved: transfer.moved, outcome });
    const result = { moved: transfer.moved, busError: outcome !== 'done' };
    card.controller.behaviour.onTransferEnd?.(card.view, this, result);
  }

  stopEverything(): void {
    const { card } = this;
    const { transfer } = card.state;
    card.state.timers = [];
    card.state.transfer = undefined;
    if (transfer) card.machine.events.emit('dmaEnded', { card, moved: transfer.moved, outcome: 'aborted' });
  }

  channelCycles(direction: Direction, bytes: Uint8Array): ChannelResult {
    const { machine, setup } = this.card;
    if (setup.dma === undefined) return { moved: 0, terminalCount: false };
    return machine.channels.serve(this.card, setup.dma, direction, bytes);
  }

  masterCycles(direction: Direction, address: number, bytes: Uint8Array): boolean {
    const { machine, setup, controller } = this.card;
    if (controller.bus === 'at' && machine.channels.get(setup.dma ?? -1)?.mode !== 'cascade') return false;
    return !runMasterCycles(machine, this.card, direction, address, bytes).problem;
  }

  send(byte: number): void {
    this.card.machine.events.emit('lineOutput', { card: this.card, byte });
  }

  get hasInput(): boolean {
    const { bytes, taken } = this.card.state.line;
    return taken < bytes.length;
  }

  receive(): number | undefined {
    const { line } = this.card.state;
    return this.hasInput ? line.bytes[line.taken++] : undefined;
  }

  fails(failure: string): boolean {
    return this.card.fails(failure);
  }

  report(kind: Misuse, message: string): void {
    this.card.machine.events.emit('registerMisused', { card: this.card, kind, message });
  }
}
