// The hardware as a whole: processor, memory, MMU, clock, and the buses with their cards.
import { createProcessor } from '../cpu/create-processor.ts';
import { type AccessSize, BUS_TIMEOUT, PAGE_SHIFT, type Processor } from '../cpu/processor.ts';
import { Clock, type ClockState } from './clock.ts';
import type { Configuration } from './configuration.ts';
import { createMmuState, type DeviceSpace, Mmu, type MmuState } from './mmu.ts';

/** All but main memory and the instruction count, which live in the processor. */
export interface MachineState {
  configuration: Configuration;
  clock: ClockState;
  mmu: MmuState;
}

export function createMachineState(configuration: Configuration): MachineState {
  return { configuration, clock: { skipped: 0 }, mmu: createMmuState(configuration.memoryBytes >> PAGE_SHIFT) };
}

export class Machine implements DeviceSpace {
  readonly mmu = new Mmu(this);
  readonly processor: Processor;
  readonly clock: Clock;

  /** Objects here hold no state of their own: they read `state` afresh, so that replacing it restores a checkpoint. */
  constructor(public state: MachineState) {
    this.processor = createProcessor(state.configuration.memoryBytes, this.mmu);
    this.clock = new Clock(this);
  }

  /** When a card next does something by itself. */
  get nextEventTime(): number {
    return Number.POSITIVE_INFINITY;
  }

  fireDueEvents(): void {}

  readDevice(_address: number, _size: AccessSize): number {
    return BUS_TIMEOUT;
  }

  writeDevice(_address: number, _size: AccessSize, _value: number): boolean {
    return false;
  }
}
