// A card's bytes, in sparse chunks. All but the few that were written last are sealed, so that a copy of the node
// shares them however large the storage is.
import { copyBytes } from '../../support/bytes.ts';
import { seal } from '../../support/plain-data.ts';
import type { Store } from './board.ts';

const CHUNK_SIZE = 4096;
const MOST_OPEN_CHUNKS = 8;

export interface StorageState {
  length: number;
  /** By number. One that is absent is zeros. */
  chunks: Record<number, { bytes: Uint8Array }>;
  /** The chunks that may be written in place, oldest first. */
  open: number[];
}

export const createStorageState = (): StorageState => ({ length: 0, chunks: {}, open: [] });

function forEachPiece(
  offset: number,
  length: number,
  visit: (chunk: number, start: number, done: number, count: number) => void,
): void {
  for (let done = 0; done < length; ) {
    const start = (offset + done) % CHUNK_SIZE;
    const count = Math.min(length - done, CHUNK_SIZE - start);
    visit(Math.floor((offset + done) / CHUNK_SIZE), start, done, count);
    done += count;
  }
}

export class Storage implements Store {
  constructor(private readonly getState: () => StorageState) {}

  get length(): number {
    return this.getState().length;
  }

  read(offset: number, length: number): Uint8Array {
    return this.readInto(offset, new Uint8Array(length));
  }

  readInto(offset: number, bytes: Uint8Array): Uint8Array {
    const { chunks } = this.getState();
    forEachPiece(offset, bytes.length, (number, start, done, count) => {
      const chunk = chunks[number];
      if (chunk) copyBytes(chunk.bytes, start, bytes, done, count);
      else bytes.fill(0, done, done + count);
    });
    return bytes;
  }

  write(offset: number, bytes: Uint8Array): void {
    const state = this.getState();
    forEachPiece(offset, bytes.length, (number, start, done, count) => {
      const matters = state.chunks[number] || bytes.subarray(done, done + count).some((byte) => byte !== 0);
      if (matters) copyBytes(bytes, done, this.openChunk(number), start, count);
    });
    state.length = Math.max(state.length, offset + bytes.length);
  }

  truncate(length: number): void {
    const state = this.getState();
    if (length >= state.length) return;
    const kept = Math.ceil(length / CHUNK_SIZE);
    this.write(length, new Uint8Array(kept * CHUNK_SIZE - length));
    for (let chunk = kept; chunk * CHUNK_SIZE < state.length; chunk++) delete state.chunks[chunk];
    state.open = state.open.filter((chunk) => chunk < kept);
    state.length = length;
  }

  private openChunk(number: number): Uint8Array {
    const { chunks, open } = this.getState();
    if (!open.includes(number)) {
      chunks[number] = { bytes: chunks[number]?.bytes.slice() ?? new Uint8Array(CHUNK_SIZE) };
      open.push(number);
      for (const oldest of open.splice(0, open.length - MOST_OPEN_CHUNKS)) seal(chunks[oldest]);
    }
    return chunks[number].bytes;
  }
}
