// Physically contiguous pages, for DMA hardware that has no map.
import { PAGE_SHIFT, PAGE_SIZE } from '../../cpu/processor.ts';
import { MODIFIED, pageOf, REFERENCED } from '../../machine/mmu.ts';
import type { Kernel } from '../kernel.ts';

/** An 8237 cannot count across a 64 KB line, nor reach past 16 MB. */
const FRAMES_PER_BLOCK = 0x10000 >> PAGE_SHIFT;
const REACHABLE_FRAMES = 0x1000000 >> PAGE_SHIFT;

/** The first run of `wanted` unwired frames, or else the longest. */
function findRun(wiring: Int32Array, wanted: number): { first: number; count: number } {
  let best = { first: 0, count: 0 };
  let count = 0;
  for (let frame = 0; frame < Math.min(wiring.length, REACHABLE_FRAMES) && best.count < wanted; frame++) {
    if (frame % FRAMES_PER_BLOCK === 0) count = 0;
    count = wiring[frame] === 0 ? count + 1 : 0;
    if (count > best.count) best = { first: frame - count + 1, count };
  }
  return best;
}

/** Replaces writable pages, which no unit has wired, by zeroed ones in a row. Returns how many it could replace. */
export function placeContiguous({ pager, machine }: Kernel, space: number, address: number, wanted: number): number {
  const { state } = pager;
  const { first, count } = findRun(state.wiring, wanted);
  const inRun = (frame: number) => frame >= first && frame < first + count;
  const holders = Array.from({ length: count }, (_, index) => {
    const old = pager.residentFrame(space, address + index * PAGE_SIZE);
    if (old === undefined) return 0;
    const wiring = state.wiring[old];
    pager.evict(old);
    pager.unwire(old, wiring);
    return wiring;
  });

  const stillFree = state.free.subarray(0, state.freeCount).filter((frame) => !inRun(frame));
  state.free.set(stillFree);
  state.freeCount = stillFree.length;
  for (const [index, wiring] of holders.entries()) {
    const [frame, page] = [first + index, address + index * PAGE_SIZE];
    if (state.owner[frame] >= 0) pager.evict(frame);
    machine.processor.ram.fill(0, frame << PAGE_SHIFT, (frame + 1) << PAGE_SHIFT);
    machine.processor.noteWrite(frame << PAGE_SHIFT, PAGE_SIZE);
    state.owner[frame] = space;
    state.page[frame] = pageOf(page);
    state.wiring[frame] = wiring;
    machine.state.mmu.frameFlags[frame] = REFERENCED | MODIFIED;
    machine.mmu.setEntry(space, page, { frame, writable: true });
  }
  return count;
}
