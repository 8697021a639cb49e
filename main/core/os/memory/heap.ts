// Storage for `new`, `malloc` and `rws_$`. The bookkeeping is outside guest memory, so a stray store cannot damage it.
import { roundUp } from '../../support/bytes.ts';
import { LIMITS } from '../../support/limits.ts';
import type { Kernel } from '../kernel.ts';
import { attempt } from '../status/status.ts';

const CHUNK_SIZE = 256 << 10;
/** A larger block gets a region of its own, which goes when the block does. */
const LARGEST_SHARED_BLOCK = 32 << 10;

export interface HeapState {
  space: number;
  regions: number[];
  reservedBytes: number;
  /** The unused end of the newest chunk. */
  next: number;
  end: number;
  /** The size that was asked for, by address. */
  blocks: Record<number, number>;
  /** Freed addresses, by size class. */
  free: Record<number, number[]>;
}

export function createHeapState(space: number): HeapState {
  return { space, regions: [], reservedBytes: 0, next: 0, end: 0, blocks: {}, free: {} };
}

/** Rounds up by at most a quarter, so that few classes serve all sizes. */
function sizeClass(size: number): number {
  return roundUp(Math.max(size, 1), Math.max(16, 2 ** (29 - Math.clz32(size))));
}

export class Heap {
  constructor(
    private readonly kernel: Kernel,
    private readonly state: HeapState,
  ) {}

  /** An address on a 16-byte boundary, or 0 when there is no room. The contents are undefined. */
  allocate(size: number): number {
    if (size < 0 || size > LIMITS.heap) return 0;
    const { state } = this;
    const address = size > LARGEST_SHARED_BLOCK ? this.reserve(size) : this.allocateShared(sizeClass(size));
    if (address === 0) return 0;
    state.blocks[address] = size;
    this.kernel.events.emit('heap', { action: 'allocate', space: state.space, address, size });
    return address;
  }

  sizeOf(address: number): number | undefined {
    return this.state.blocks[address];
  }

  /** False if the address is no live block of this heap. */
  release(address: number): boolean {
    const { state } = this;
    const size = this.sizeOf(address);
    if (size === undefined) return false;
    delete state.blocks[address];
    this.kernel.events.emit('heap', { action: 'release', space: state.space, address, size });
    if (size > LARGEST_SHARED_BLOCK) {
      this.kernel.pager.release(state.space, address);
      state.regions.splice(state.regions.indexOf(address), 1);
      state.reservedBytes -= size;
    } else {
      state.free[sizeClass(size)] ??= [];
      state.free[sizeClass(size)].push(address);
    }
    return true;
  }

  releaseAll(): void {
    for (const start of this.state.regions) this.kernel.pager.release(this.state.space, start);
    Object.assign(this.state, createHeapState(this.state.space));
  }

  private allocateShared(size: number): number {
    const { state } = this;
    const reused = state.free[size]?.pop();
    if (reused !== undefined) return reused;
    if (state.next + size > state.end) {
      const chunk = this.reserve(CHUNK_SIZE);
      if (chunk === 0) return 0;
      [state.next, state.end] = [chunk, chunk + CHUNK_SIZE];
    }
    state.next += size;
    return state.next - size;
  }

  private reserve(size: number): number {
    const { state } = this;
    if (state.reservedBytes + size > LIMITS.heap) return 0;
    const outcome = attempt(() => this.kernel.pager.allocate(state.space, size, 'heap', 'write'));
    if (outcome.failure) return 0;
    state.regions.push(outcome.value);
    state.reservedBytes += size;
    return outcome.value;
  }
}
