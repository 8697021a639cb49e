// What GPIO tells the timeline and the verifier. The calls themselves are in the kernel's events, and bus traffic in
// the machine's. Payloads are live state: look, and keep nothing.
import { Events } from '../../support/events.ts';
import type { Kernel } from '../kernel.ts';
import type { Ending } from '../process/fault.ts';
import type { Device, Range } from './state.ts';

/** A buffer as the driver named it, and the frame of each of its pages that the call dealt with. */
interface Pages {
  unit: number;
  space: number;
  address: number;
  length: number;
  frames: number[];
}

export type ReleaseCause = 'released' | 'failed-to-start' | 'program-ended' | 'process-ended';

export interface GpioEvents {
  /** Before the initialization routine runs. */
  acquired: { device: Device };
  /** After any cleanup routine, while the device still holds whatever the driver has not given back. */
  releasing: { device: Device; cause: ReleaseCause };
  released: { device: Device; cause: ReleaseCause };

  wired: Pages;
  /** Before the pages are let go. */
  unwiring: Pages & { modify: boolean };
  rangeReserved: { range: Range };
  /** Before it is cleared. */
  rangeFreed: { range: Range };
  /** Each before the entries change. `iova` is the bus address of the buffer's first byte. */
  mapping: Pages & { iova: number };
  unmapping: Pages & { iova: number };
  channelTaken: Omit<Pages, 'frames'> & { channel: number };
  channelFreed: { unit: number; channel: number };
  eventcountTaken: { unit: number; handle: number };
  eventcountFreed: { unit: number; handle: number };

  /** `routine` is absent when the system serves the level by itself. */
  interruptStarted: { unit: number; level: number; routine?: number };
  interruptEnded: { unit: number; enable: boolean; advance: boolean; fault?: Ending };
  /** A level that no device holds has interrupted. The system masks it, where a real node would crash. */
  interruptUnexpected: { level: number };
  /** `index` is what `pbu_$wait` returns. */
  waitEnded: { unit: number; index: number; timeout: number };
}

const byKernel = new WeakMap<Kernel, Events<GpioEvents>>();

export function gpioEvents(kernel: Kernel): Events<GpioEvents> {
  const events = byKernel.get(kernel) ?? new Events<GpioEvents>();
  byKernel.set(kernel, events);
  return events;
}
