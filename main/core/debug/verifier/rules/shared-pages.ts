// The data that an interrupt routine can share with the call side, and the watch on it.
import { PAGE_SIZE } from '../../../cpu/processor.ts';
import { gpioEvents } from '../../../os/gpio/gpio-events.ts';
import { type Device, peekGpioState } from '../../../os/gpio/state.ts';
import { Events } from '../../../support/events.ts';
import { isGpioCall } from '../analysis/call-arguments.ts';
import { type CaseFile, overlaps, type Span } from '../case-file.ts';
import type { Wirings } from './wirings.ts';

/** A wired buffer that is longer holds data rather than variables, and watching it would slow its readers. */
const LONGEST_CONTROL_BLOCK = 4 * PAGE_SIZE;
/** After this many accesses with every card at rest, no interrupt can come, and the watch is lifted until one can. */
const MOST_QUIET_TOUCHES = 20_000;

export class SharedPages {
  readonly events = new Events<{
    /** The spans have changed, or accesses to them have gone unseen. */
    changed: undefined;
    /** Accesses will go unseen from now on. */
    lifted: undefined;
  }>();
  private spans: Span[] = [];

  constructor(
    private readonly file: CaseFile,
    private readonly wirings: Wirings,
  ) {
    const { kernel } = file;
    const { machine } = kernel;
    const notes = file.keep('shared-pages', () => ({ quietTouches: 0 }));
    const isLifted = () => notes().quietTouches >= MOST_QUIET_TOUCHES;
    const rewatch = file.watch(() => {
      this.spans = Object.values(peekGpioState(kernel).devices).flatMap((device) => this.spansOf(device));
      return isLifted() ? [] : this.spans;
    });
    const refresh = () => {
      notes().quietTouches = 0;
      rewatch();
      this.events.emit('changed', undefined);
    };
    const stir = () => {
      if (isLifted()) refresh();
      else notes().quietTouches = 0;
    };
    for (const name of ['acquired', 'released', 'wired', 'unwiring'] as const) gpioEvents(kernel).on(name, refresh);
    gpioEvents(kernel).on('interruptStarted', stir);
    machine.events.on('timerSet', stir);
    kernel.events.on('callStarted', (event) => isLifted() && isGpioCall(event) && stir());
    file.onTouch(() => {
      if (isLifted() || ++notes().quietTouches < MOST_QUIET_TOUCHES) return;
      if (kernel.state.interrupt || machine.nextEventTime < Infinity) {
        notes().quietTouches = 0;
        return;
      }
      rewatch();
      this.events.emit('lifted', undefined);
    });
  }

  get isEmpty(): boolean {
    return this.spans.length === 0;
  }

  holds(span: Span): boolean {
    return this.spans.some((each) => overlaps(each, span));
  }

  private spansOf(device: Device): Span[] {
    const { kernel } = this.file;
    const units = this.file.unitsOf(device);
    if (units.every((unit) => peekGpioState(kernel).units[unit].routine === undefined)) return [];
    const blocks = this.wirings.all.filter(
      ({ unit, length }) => units.includes(unit) && length <= LONGEST_CONTROL_BLOCK,
    );
    const library = kernel
      .findProcess(device.process)
      ?.images.find(({ code }) => code.start === device.interruptLibrary);
    if (!library?.data.length) return blocks;
    return [{ space: device.process, address: library.data.start, length: library.data.length }, ...blocks];
  }
}
