// The two 8237 DMA controllers of the PC AT bus. The system programs a channel; a card then asks it for cycles, and
// never knows the address.
import type { ChannelResult, Direction } from '../controller/board.ts';
import type { Card } from '../controller/card.ts';
import type { Machine } from '../machine.ts';
import { deviceAddressOf } from './buses.ts';

export const CHANNEL_COUNT = 8;
/** It joins the first controller to the second. */
export const LINK_CHANNEL = 4;
const LARGEST_COUNT = 0x10000;

export interface ChannelProgram {
  mode: 'single' | 'auto-init' | 'decrement' | 'cascade';
  direction: Direction;
  /** The lowest physical address of the buffer. */
  address: number;
  /** In bytes. */
  length: number;
  /** The address is in a card's memory rather than main memory. */
  extension: boolean;
}

export interface Channel extends ChannelProgram {
  /** Bytes moved in the current pass. */
  moved: number;
  /** The count has run out at least once. */
  reachedEnd: boolean;
}

/** Bytes in one cycle. */
export const channelWidth = (channel: number): 1 | 2 => (channel > LINK_CHANNEL ? 2 : 1);

const isRunning = (channel: Channel): boolean => channel.mode !== 'cascade' && channel.moved < channel.length;

export class DmaChannels {
  constructor(private readonly machine: Machine) {}

  /** Nothing for a masked channel. */
  get(number: number): Channel | undefined {
    return this.machine.state.channels[number];
  }

  /** The count register holds one less than the number of cycles, so a length of none is the longest. */
  program(number: number, program: ChannelProgram): void {
    const width = channelWidth(number);
    const length = (Math.floor(program.length / width) || LARGEST_COUNT) * width;
    const address = program.address - (program.address % width);
    const channel = { ...program, address, length, moved: 0, reachedEnd: false };
    this.machine.state.channels[number] = channel;
    if (channel.mode === 'cascade') return;
    const { direction } = channel;
    this.machine.events.emit('dmaStarted', { card: this.cardOn(number), channel: number, direction, address, length });
  }

  mask(number: number): void {
    const channel = this.get(number);
    delete this.machine.state.channels[number];
    if (channel && isRunning(channel)) this.announceEnd(number, channel, 'aborted');
  }

  /** The channel, not the card, decides which way the data goes; if they disagree, the card gets nothing useful. */
  serve(card: Card, number: number, direction: Direction, bytes: Uint8Array): ChannelResult {
    const width = channelWidth(number);
    const result = { moved: 0, terminalCount: false };
    const channel = this.get(number);
    while (channel && isRunning(channel) && result.moved + width <= bytes.length) {
      const piece = bytes.subarray(result.moved, result.moved + width);
      if (direction === 'from-memory') piece.fill(0xff);
      this.cycle(card, channel, direction === channel.direction ? piece : piece.map(() => 0xff));
      result.moved += width;
      channel.moved += width;
      if (channel.moved < channel.length) continue;
      result.terminalCount = true;
      channel.reachedEnd = true;
      if (channel.mode === 'auto-init') channel.moved = 0;
      else this.announceEnd(number, channel, 'done');
    }
    return result;
  }

  private cycle(card: Card, channel: Channel, piece: Uint8Array): void {
    const { machine } = this;
    const { direction, extension } = channel;
    const { length } = piece;
    const offset = channel.mode === 'decrement' ? channel.length - channel.moved - length : channel.moved;
    // The chip counts sixteen bits, and does not carry into the page register.
    const wrap = LARGEST_COUNT * length;
    const address = channel.address - (channel.address % wrap) + ((channel.address + offset) % wrap);
    if (extension) this.reachExtension(direction, address, piece);
    else if (direction === 'from-memory') piece.set(machine.processor.ram.subarray(address, address + length));
    else {
      machine.processor.ram.set(piece, address);
      machine.processor.noteWrite(address, length);
    }
    machine.events.emit('dmaBurst', { card, direction, address, length, physical: extension ? undefined : address });
  }

  private reachExtension(direction: Direction, address: number, piece: Uint8Array): void {
    const start = deviceAddressOf({ bus: 'at', space: 'memory', address });
    for (const [index, byte] of piece.entries()) {
      if (direction === 'to-memory') this.machine.writeDevice(start + index, 1, byte);
      else piece[index] = this.machine.readDevice(start + index, 1);
    }
  }

  private cardOn(number: number): Card | undefined {
    return this.machine.cards.find(({ setup }) => setup.dma === number);
  }

  private announceEnd(number: number, { moved }: Channel, outcome: 'done' | 'aborted'): void {
    this.machine.events.emit('dmaEnded', { card: this.cardOn(number), channel: number, moved, outcome });
  }
}
