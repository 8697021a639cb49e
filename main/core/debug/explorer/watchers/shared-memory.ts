// Learns which memory the two sides of a driver may share: the interrupt library's variables, and whatever else an
// interrupt routine is seen to touch.
import { gpioEvents } from '../../../os/gpio/gpio-events.ts';
import { type Device, peekGpioState } from '../../../os/gpio/state.ts';
import type { Kernel } from '../../../os/kernel.ts';
import { imageAt } from '../../../os/loader/image.ts';
import { overlaps, type Span } from '../../verifier/case-file.ts';
import { Watcher } from './watcher.ts';

const MOST_SPANS = 256;
/** Accesses that lie this close together are taken for one variable. */
const NEARBY = 8;

export class SharedMemory extends Watcher {
  readonly spans: Span[] = [];
  private stopWatching?: () => void;

  constructor(private readonly kernel: Kernel) {
    super();
    const gpio = gpioEvents(kernel);
    let device: Device | undefined;
    this.hold(
      gpio.on('releasing', (releasing) => this.addLibrary(releasing.device)),
      gpio.on('interruptStarted', ({ unit, routine }) => {
        const { units, devices } = peekGpioState(kernel);
        device = devices[units[unit].device];
        this.addLibrary(device);
        if (routine !== undefined) this.stopWatching ??= kernel.machine.mmu.watchEverything();
      }),
      gpio.on('interruptEnded', () => this.endWatch()),
      kernel.machine.events.on('memoryAccess', ({ space, address, size }) => {
        if (!kernel.state.interrupt || !device) return;
        const { start, length } = device.stack;
        if (address < start || address >= start + length) this.add({ space, address, length: size });
      }),
      () => this.endWatch(),
    );
  }

  private endWatch(): void {
    this.stopWatching?.();
    this.stopWatching = undefined;
  }

  private addLibrary({ process: space, interruptLibrary }: Device): void {
    const process = this.kernel.findProcess(space);
    const data = process && interruptLibrary !== undefined && imageAt(process, interruptLibrary)?.data;
    if (data && data.length > 0) this.add({ space, address: data.start, length: data.length });
  }

  private add(span: Span): void {
    const widened = { ...span, address: span.address - NEARBY, length: span.length + 2 * NEARBY };
    const near = this.spans.find((other) => overlaps(other, widened));
    if (near) {
      const end = Math.max(near.address + near.length, span.address + span.length);
      near.address = Math.min(near.address, span.address);
      near.length = end - near.address;
    } else if (this.spans.length < MOST_SPANS) {
      this.spans.push(span);
    }
  }
}
