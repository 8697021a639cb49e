// Waits that time out when they need not: interrupt-masked and lost-wakeup.
import { D0 } from '../../../cpu/processor.ts';
import { levelOfUnit, UNIT_COUNT } from '../../../machine/bus/buses.ts';
import type { Card } from '../../../machine/controller/card.ts';
import { CLOCK_EVENTCOUNT, readEventcount } from '../../../os/calls/families/eventcounts.ts';
import { type GpioEvents, gpioEvents } from '../../../os/gpio/gpio-events.ts';
import { type Device, peekGpioState, unitEventcount } from '../../../os/gpio/state.ts';
import type { Site } from '../../sites.ts';
import { argumentAddress, argumentValue, type CallEvent } from '../analysis/call-arguments.ts';
import { type CaseFile, overlaps, type Related, type Span, type Touch } from '../case-file.ts';
import type { Operations } from './operations.ts';
import type { SharedPages } from './shared-pages.ts';

const MOST_WRITES_KEPT = 32;
const TIMED_OUT = 1;
/** The register from which a card with a line gives what has arrived. */
const RECEIVE_REGISTER = 'rbr';

/** An interrupt of which the call side has shown no knowledge yet. */
interface Served {
  routine?: Site;
  advanced: boolean;
  /** How many have come in a row like this. */
  count: number;
  tookInput: boolean;
  /** What the routine stored. */
  writes: Span[];
  /** Where the call side stored over that without looking. */
  wipedAt?: Site;
}

interface UnitNotes {
  served?: Served;
  /** Some interrupt has woken waiters since the unit was acquired. */
  hasAdvanced?: boolean;
  masked?: Related;
}

export class Waits {
  private readonly units: () => Record<number, UnitNotes>;

  constructor(
    private readonly file: CaseFile,
    operations: Operations,
    shared: SharedPages,
  ) {
    this.units = file.keep('waits', () => ({}));
    const { kernel } = file;
    const gpio = gpioEvents(kernel);
    gpio.on('acquired', ({ device }) => {
      for (const unit of file.unitsOf(device)) this.units()[unit] = {};
    });
    gpio.on('released', () => {
      for (const unit of Object.keys(this.units()).map(Number)) if (!file.deviceOfUnit(unit)) delete this.units()[unit];
    });
    gpio.on('interruptStarted', (start) => this.interruptStarted(start));
    gpio.on('interruptEnded', (end) => this.interruptEnded(end));
    gpio.on('waitEnded', ({ unit, index, timeout }) => {
      if (index === 0) this.woke(unit);
      else if (index === TIMED_OUT && timeout !== 0) this.timedOut(unit);
    });
    kernel.events.on('callFinished', (event) => this.afterCall(event));
    kernel.machine.events.on('registerAccess', ({ card, register }) => {
      const served = this.inService;
      if (served) served.tookInput ||= register === RECEIVE_REGISTER;
      else if (!kernel.state.interrupt) this.forgetServed(card);
    });
    // The interrupt that is now waited for is the next one.
    operations.events.on('started', ({ card }) => !card.controller.hasLine && this.forgetServed(card));
    shared.events.on('lifted', () => {
      for (const notes of Object.values(this.units())) notes.served = undefined;
    });
    file.onTouch((touch) => this.checkTouch(touch));
  }

  private of(unit: number): UnitNotes {
    this.units()[unit] ??= {};
    return this.units()[unit];
  }

  private get inService(): Served | undefined {
    const { interrupt } = this.file.kernel.state;
    return interrupt && this.of(interrupt.unit).served;
  }

  private forgetServed(card: Card): void {
    // A driver that polls comes here at every read.
    if (!Object.values(this.units()).some(({ served }) => served)) return;
    const device = this.file.deviceOfCard(card);
    for (const unit of device ? this.file.unitsOf(device) : []) this.of(unit).served = undefined;
  }

  private interruptStarted({ unit, routine }: GpioEvents['interruptStarted']): void {
    const { kernel, sites } = this.file;
    const process = kernel.findProcess(this.file.deviceOfUnit(unit)?.process);
    const notes = this.of(unit);
    notes.served = {
      routine: process && routine !== undefined ? sites.at(process, routine) : undefined,
      advanced: false,
      count: (notes.served?.count ?? 0) + 1,
      tookInput: notes.served?.tookInput ?? false,
      writes: [],
    };
    notes.masked = ['this routine returned without pbu_$interrupt_enable', notes.served.routine];
  }

  private interruptEnded({ unit, advance, fault }: GpioEvents['interruptEnded']): void {
    if (advance) this.advanced(unit);
    if (fault) this.of(unit).served = undefined;
  }

  private advanced(unit: number): void {
    const notes = this.of(unit);
    notes.hasAdvanced = true;
    if (notes.served) notes.served.advanced = true;
  }

  /** A driver that wiped out the routine's flag takes this wake-up for a stale one, and waits again. */
  private woke(unit: number): void {
    const notes = this.of(unit);
    if (!notes.served?.wipedAt) notes.served = undefined;
  }

  private checkTouch(touch: Touch): void {
    const { kernel, sites } = this.file;
    const { interrupt } = kernel.state;
    if (interrupt) {
      const writes = touch.access === 'write' ? this.inService?.writes : undefined;
      if (!writes || writes.length === MOST_WRITES_KEPT || this.isOnStack(interrupt.unit, touch)) return;
      writes.push({ space: touch.space, address: touch.address, length: touch.length });
      return;
    }
    const units = this.units();
    // This runs at every access, and listing a record's numeric keys is far slower than trying them all.
    for (let unit = 0; unit < UNIT_COUNT; unit++) {
      const notes = units[unit];
      const served = notes?.served;
      if (!served || served.wipedAt || !served.writes.some((write) => overlaps(write, touch))) continue;
      if (touch.access === 'read') notes.served = undefined;
      else served.wipedAt = sites.current();
    }
  }

  private isOnStack(unit: number, { address }: Span): boolean {
    const stack = this.file.deviceOfUnit(unit)?.stack;
    return stack !== undefined && address >= stack.start && address < stack.start + stack.length;
  }

  private afterCall(event: CallEvent): void {
    if (event.call.status !== 0) return;
    const { interrupt } = this.file.kernel.state;
    const { name } = event.routine;
    if (name === 'pbu_$advance_ec' && interrupt) this.advanced(interrupt.unit);
    else if (name === 'ec2_$wait' || name === 'ec2_$wait_svc') this.afterEventcountWait(event);
    else if (name === 'pbu_$disable_device') {
      const unit = argumentValue(event, 'unit') ?? 0;
      if (this.file.deviceOfUnit(unit)) this.of(unit).masked = ['the level was masked here', this.file.sites.current()];
    }
  }

  /** Such a wait times out when the clock's eventcount is the only one to reach its trigger. */
  private afterEventcountWait(event: CallEvent): void {
    const { kernel, memory, registers } = event.call;
    const { units, eventcounts } = peekGpioState(kernel);
    const [pointers = 0, triggers = 0] = ['ec_plist', 'ec_vlist'].map((name) => argumentAddress(event, name));
    const handleAt = (index: number) => memory.peekLong(pointers + 4 * index) ?? 0;
    const byClock = handleAt((registers.general[D0] & 0xffff) - 1) === CLOCK_EVENTCOUNT;
    for (let index = 0; index < (argumentValue(event, 'ec_count') ?? 0); index++) {
      const handle = handleAt(index);
      const unit = eventcounts[handle] ?? handle - unitEventcount(0);
      if (!(unit in units)) continue;
      const toGo = ((memory.peekLong(triggers + 4 * index) ?? 0) - (readEventcount(kernel, handle) ?? 0)) | 0;
      if (toGo <= 0) this.woke(unit);
      else if (byClock) this.timedOut(unit);
    }
  }

  private timedOut(unit: number): void {
    const { file } = this;
    const { machine } = file.kernel;
    const device = file.deviceOfUnit(unit);
    if (!device || peekGpioState(file.kernel).units[unit].faulted) return;
    const notes = this.of(unit);
    const level = levelOfUnit(device.bus, unit);
    const requester = machine.cards.find(({ state }) => state.requests & ~machine.state.enabledLevels & (1 << level));
    if (requester) {
      file.report({
        rule: 'interrupt-masked',
        site: file.sites.current(),
        message: `This wait timed out while ${requester.name} was requesting an interrupt on level ${level}, which was masked.`,
        related: notes.masked ? [notes.masked] : [],
      });
    } else if (notes.served && this.wasAwaited(device, notes, notes.served)) {
      this.reportLost(notes.served);
    }
    notes.served = undefined;
  }

  /** Not every interrupt is meant to wake anybody: a line also sends, and a busy card has more to do. */
  private wasAwaited(device: Device, { hasAdvanced }: UnitNotes, served: Served): boolean {
    return this.file.cardsOf(device).every((card) => {
      if (card.controller.hasLine) return served.tookInput && (served.advanced ? served.wipedAt : !hasAdvanced);
      return !card.busy || (!hasAdvanced && served.count > 1);
    });
  }

  private reportLost({ advanced, wipedAt, routine }: Served): void {
    let cause = 'the interrupt routine did not return pbu_$interrupt_advance';
    if (advanced)
      cause = wipedAt
        ? 'the call side then stored over what the routine had recorded'
        : 'that was before the eventcount was read';
    this.file.report({
      rule: 'lost-wakeup',
      site: this.file.sites.current(),
      message: `This wait timed out although its interrupt had been served: ${cause}.`,
      related: [
        ['the interrupt was served here', routine],
        ["the routine's record was overwritten here", advanced ? wipedAt : undefined],
      ],
    });
  }
}
