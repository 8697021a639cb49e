// A driver's buffer as pages and frames.
import { PAGE_SIZE } from '../../../cpu/processor.ts';
import { offsetInPage } from '../../../machine/mmu.ts';
import type { ProcessContext } from '../../process/context.ts';

export const pageCount = (address: number, length: number): number =>
  length <= 0 ? 0 : Math.ceil((offsetInPage(address) + length) / PAGE_SIZE);

/** The first address of each page that the buffer touches. */
export function* pagesOf(address: number, length: number): Generator<number> {
  const first = address - offsetInPage(address);
  for (let index = 0; index < pageCount(address, length); index++) yield first + index * PAGE_SIZE;
}

/** The page's frame, if this unit has it wired. */
export function wiredFrame(
  { kernel: { pager }, process }: ProcessContext,
  unit: number,
  address: number,
): number | undefined {
  const frame = pager.residentFrame(process.id, address);
  return frame !== undefined && pager.state.wiring[frame] & (1 << unit) ? frame : undefined;
}

/** The frames of the buffer's pages, up to the first that this unit has not wired. */
export function wiredFrames(context: ProcessContext, unit: number, address: number, length: number): number[] {
  const frames: number[] = [];
  for (const page of pagesOf(address, length)) {
    const frame = wiredFrame(context, unit, page);
    if (frame === undefined) break;
    frames.push(frame);
  }
  return frames;
}
