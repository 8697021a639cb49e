// The interpreter's loads and stores. Stores are checked when they are asked for but held until the instruction
// ends, so one that faults leaves memory as it was.
import type { BusReplay } from './bus-replay.ts';
import { MISS, type PageCache, PageEntry } from './page-cache.ts';
import {
  type Access,
  type AccessSize,
  BUS_TIMEOUT,
  type MemorySystem,
  PAGE_FAULT,
  PAGE_SIZE,
  UNCACHED,
  WATCHED,
} from './processor.ts';
import { Layout } from './state.ts';
import type { WrittenFrames } from './written-frames.ts';

/** Thrown to abandon an instruction. It is no Error, because a stack trace would cost more than the fault. */
export class BusFault {
  constructor(
    readonly kind: 'page-fault' | 'bus-timeout',
    readonly address: number,
    readonly access: Access,
  ) {}
}

/** The translator's interest in memory. Frames and places are offsets in the shared buffer. */
export interface CodeGuard {
  guards(frame: number): boolean;
  written(place: number, length: number): void;
}

/** One access that stays inside a page. `place` is in the shared buffer, or UNCACHED. */
interface Piece {
  address: number;
  size: AccessSize;
  place: number;
  watched: boolean;
}

/** FMOVEM's 24 longs, and one of them in pieces. */
const MOST_STORES = 32;

const lowBytes = (value: number, size: AccessSize) => (value << (32 - 8 * size)) >>> (32 - 8 * size);

const isInOnePage = (address: number, size: AccessSize) => (address & (PAGE_SIZE - 1)) + size <= PAGE_SIZE;

export class DataPath {
  guard: CodeGuard | undefined;
  /** How often the MMU has been asked. */
  lookUps = 0;
  private readonly view: DataView;
  /** Address, place, size and value of each held store. */
  private readonly held = new Int32Array(4 * MOST_STORES);
  private heldLength = 0;
  private mayHitCode = false;
  private watchedStores: { address: number; size: AccessSize; value: number }[] = [];

  constructor(
    buffer: ArrayBuffer,
    private readonly pages: PageCache,
    private readonly memory: MemorySystem,
    private readonly replay: BusReplay,
    private readonly written: WrittenFrames,
  ) {
    this.view = new DataView(buffer);
  }

  load(address: number, size: AccessSize, pc: number): number {
    const place = this.pages.find(address, size, PageEntry.read);
    if (place !== MISS) return this.readPlace(place, size);
    if (isInOnePage(address, size)) return this.loadPiece(this.lookUp(address >>> 0, size, 'read'), pc) | 0;
    let value = 0;
    for (const piece of this.split(address, size, 'read'))
      value = (value << (8 * piece.size)) | this.loadPiece(piece, pc);
    return value;
  }

  private loadPiece(piece: Piece, pc: number): number {
    const value = piece.place === UNCACHED ? this.readBus(piece, pc) : this.readPlace(piece.place, piece.size);
    if (piece.watched) this.memory.watched?.(piece.address, piece.size, 'read', value >>> 0);
    return value;
  }

  store(address: number, size: AccessSize, value: number): void {
    const place = this.pages.find(address, size, PageEntry.write);
    if (place === MISS) this.holdInPieces(address, size, value);
    else this.hold(address, place, size, value);
  }

  private holdInPieces(address: number, size: AccessSize, value: number): void {
    let remaining: number = size;
    for (const piece of this.split(address, size, 'write')) {
      remaining -= piece.size;
      const part = value >> (8 * remaining);
      this.hold(piece.address, piece.place, piece.size, part);
      if (piece.watched)
        this.watchedStores.push({ address: piece.address, size: piece.size, value: lowBytes(part, piece.size) });
    }
    this.mayHitCode = true;
  }

  commitStores(): void {
    const { held, view } = this;
    if (this.watchedStores.length > 0) this.announceStores();
    for (let index = 0; index < this.heldLength; index += 4) {
      const place = held[index + 1];
      const size = held[index + 2] as AccessSize;
      const value = held[index + 3];
      if (place === UNCACHED) {
        this.writeBus(held[index] >>> 0, size, value);
        continue;
      }
      if (size === 4) view.setInt32(place, value);
      else if (size === 2) view.setInt16(place, value);
      else view.setInt8(place, value);
      if (this.mayHitCode) this.guard?.written(place, size);
    }
    this.dropStores();
  }

  private announceStores(): void {
    for (const { address, size, value } of this.watchedStores) this.memory.watched?.(address, size, 'write', value);
  }

  dropStores(): void {
    if (this.watchedStores.length > 0) this.watchedStores = [];
    this.heldLength = 0;
    this.mayHitCode = false;
  }

  private hold(address: number, place: number, size: AccessSize, value: number): void {
    const { held, heldLength } = this;
    held[heldLength] = address;
    held[heldLength + 1] = place;
    held[heldLength + 2] = size;
    held[heldLength + 3] = value;
    this.heldLength = heldLength + 4;
  }

  private readPlace(place: number, size: AccessSize): number {
    if (size === 4) return this.view.getInt32(place);
    return size === 2 ? this.view.getUint16(place) : this.view.getUint8(place);
  }

  private readBus({ address, size }: Piece, pc: number): number {
    let value = this.replay.recall(pc, address);
    if (value === undefined) {
      value = this.memory.read(address, size);
      if (value === BUS_TIMEOUT) throw new BusFault('bus-timeout', address, 'read');
    }
    this.replay.note(address, value);
    return value;
  }

  private writeBus(address: number, size: AccessSize, value: number): void {
    if (!this.memory.write(address, size, lowBytes(value, size))) {
      throw new BusFault('bus-timeout', address, 'write');
    }
  }

  /** Looks up every page of an access before any of it is made. Three bytes in one page become a word and a byte. */
  private split(start: number, size: AccessSize, access: 'read' | 'write'): Piece[] {
    if (isInOnePage(start, size)) return [this.lookUp(start >>> 0, size, access)];
    const pieces: Piece[] = [];
    for (let done = 0; done < size; ) {
      const address = (start + done) >>> 0;
      const inPage = Math.min(size - done, PAGE_SIZE - (address % PAGE_SIZE));
      const wordOrByte = address & 1 ? 1 : 2;
      const pieceSize = inPage === 3 ? wordOrByte : inPage;
      pieces.push(this.lookUp(address, pieceSize as AccessSize, access));
      done += pieceSize;
    }
    return pieces;
  }

  private lookUp(address: number, size: AccessSize, access: 'read' | 'write'): Piece {
    const use = access === 'read' ? PageEntry.read : PageEntry.write;
    const cached = this.pages.find(address | 0, 1, use);
    if (cached !== MISS) return { address, size, place: cached, watched: false };
    const offset = this.memory.translate(address, access);
    const watched = offset >= 0 && (offset & WATCHED) !== 0;
    this.lookUps++;
    if (offset === PAGE_FAULT) throw new BusFault('page-fault', address, access);
    if (offset === UNCACHED) return { address, size, place: UNCACHED, watched };
    if (access === 'write') this.written.note(offset, 1);
    const frame = Layout.ram + (offset & ~WATCHED);
    if (!watched && (access === 'read' || !this.guard?.guards(frame))) this.pages.remember(address, use, frame);
    return { address, size, place: frame + (address & (PAGE_SIZE - 1)), watched };
  }
}
