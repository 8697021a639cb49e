// The loads of a running process, as the data-flow analysis needs them, and its answers about them.

import { A0, A6, A7 } from '../../../cpu/processor.ts';
import { imageAt } from '../../../os/loader/image.ts';
import { walkStack } from '../../../os/loader/traceback.ts';
import { GuestMemory } from '../../../os/memory/guest-memory.ts';
import { ProcessContext } from '../../../os/process/context.ts';
import type { Process } from '../../../os/process/process.ts';
import { seal } from '../../../support/plain-data.ts';
import { RecentCache } from '../../../support/recent-cache.ts';
import { sourceOf } from '../../source/images.ts';
import type { CaseFile } from '../case-file.ts';
import { type Code, type Frame, flowsTo, type Load, mayLeaveRoutine } from './data-flow.ts';

const MOST_CALLERS = 2;
const MOST_ARGUMENTS = 4;
/** A walk of the stack gives an address inside the call, this far before the return address. */
const BEFORE_RETURN = 2;

export const callersKey = ({ surroundings }: Load): string | undefined =>
  surroundings?.callers.map(({ instruction }) => instruction).join();

export class Loads {
  private readonly flows = new Map<string, boolean>();
  /** By an image's section addresses, and then by instruction. */
  private readonly getters = new RecentCache<readonly number[], Map<number, boolean>>();

  constructor(private readonly file: CaseFile) {}

  /** The one that the processor is making. */
  current(process: Process): Load {
    const { general, pc } = this.file.kernel.machine.processor;
    const load = { instruction: pc, stackPointer: general[A7], framePointer: general[A6] };
    return this.isInGetter(process, load) ? { ...load, surroundings: this.surroundings(process) } : load;
  }

  feeds(process: Process, load: Load, store: number): boolean {
    const places = [load.instruction, store].map((at) => `${at} ${this.file.sites.at(process, at)?.identity}`);
    const key = `${places} ${callersKey(load)}`;
    const flows = this.flows.get(key) ?? flowsTo(this.codeOf(process), load, store);
    this.flows.set(key, flows);
    return flows;
  }

  private isInGetter(process: Process, load: Frame): boolean {
    const image = imageAt(process, load.instruction);
    if (!image) return false;
    const known = this.getters.obtain(image.sectionAddresses, () => new Map());
    if (!known.has(load.instruction)) known.set(load.instruction, mayLeaveRoutine(this.codeOf(process), load));
    return known.get(load.instruction) === true;
  }

  private surroundings(process: Process): Load['surroundings'] {
    const { kernel } = this.file;
    const { general, pc } = kernel.machine.processor;
    const context = new ProcessContext(kernel, process);
    const [callers, walk] = [[] as Frame[], walkStack(context, { general, pc })];
    walk.next();
    for (const { address, registers } of walk) {
      callers.push({ instruction: address + BEFORE_RETURN, stackPointer: registers[A7], framePointer: registers[A6] });
      if (callers.length === MOST_CALLERS) break;
    }
    const pointers: Record<number, number> = {};
    for (let index = 0; index < MOST_ARGUMENTS && callers.length > 0; index++) {
      const address = callers[0].stackPointer + 4 * index;
      pointers[address] = context.memory.peekLong(address) ?? 0;
    }
    return seal({ callers, addressRegisters: [...general.subarray(A0, A6)], arguments: pointers });
  }

  private codeOf(process: Process): Code {
    const memory = new GuestMemory(this.file.kernel, process.id);
    return {
      wordAt(address) {
        const bytes = imageAt(process, address) && memory.peek(address, 2);
        return bytes && bytes[0] * 256 + bytes[1];
      },
      routineStart(address) {
        const image = imageAt(process, address);
        return image && sourceOf(image).extentAt(address)?.start;
      },
    };
  }
}
