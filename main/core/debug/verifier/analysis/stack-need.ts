// How much stack an interrupt routine would have used had it not faulted. A spare processor runs the rest of the
// routine on copies of the pages, so the node is not disturbed. Registers of cards read as zero there, and system
// calls do nothing.
import { createProcessor } from '../../../cpu/create-processor.ts';
import { A7, D1, type MemorySystem, PAGE_FAULT, PAGE_SIZE, type Registers } from '../../../cpu/processor.ts';
import { offsetInPage } from '../../../machine/mmu.ts';
import type { GuestMemory } from '../../../os/memory/guest-memory.ts';

const MOST_PAGES = 256;
const MOST_INSTRUCTIONS = 200_000;

/** `complete` is false if the routine did not come to its end there. */
export function lowestStackPointer(memory: GuestMemory, registers: Registers): { lowest: number; complete: boolean } {
  const copies = new Map<number, number>();
  const pages: MemorySystem = {
    translate(address) {
      const start = address - offsetInPage(address);
      const known = copies.get(start);
      if (known !== undefined || copies.size === MOST_PAGES) return known ?? PAGE_FAULT;
      const offset = copies.size * PAGE_SIZE;
      processor.ram.set(memory.peek(start, PAGE_SIZE) ?? [], offset);
      copies.set(start, offset);
      return offset;
    },
    read: () => 0,
    write: () => true,
  };
  const processor = createProcessor(MOST_PAGES * PAGE_SIZE, pages, { translate: false });
  processor.loadRegisters(registers);
  let lowest = registers.general[A7];
  while (processor.instructionCount < MOST_INSTRUCTIONS) {
    const count = processor.instructionCount;
    const stop = processor.run(count + 1);
    lowest = Math.min(lowest, processor.general[A7]);
    if (processor.instructionCount === count) break;
    // The routine returns by a trap with D1 zero.
    if (stop.kind === 'exception' && processor.general[D1] === 0) return { lowest, complete: true };
  }
  return { lowest, complete: false };
}
