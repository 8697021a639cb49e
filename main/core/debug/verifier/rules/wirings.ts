// The buffers that drivers have wired, and whether the storage under each is still its owner's.
// Its rules are unwire-not-modified and leak-wired.

import { PAGE_SIZE } from '../../../cpu/processor.ts';
import { offsetInPage } from '../../../machine/mmu.ts';
import { type GpioEvents, gpioEvents } from '../../../os/gpio/gpio-events.ts';
import type { Device } from '../../../os/gpio/state.ts';
import { PbuStatus } from '../../../os/gpio/statuses.ts';
import type { Kernel } from '../../../os/kernel.ts';
import type { KernelEvents } from '../../../os/kernel-events.ts';
import type { Process } from '../../../os/process/process.ts';
import { counted } from '../../../support/wording.ts';
import type { Site } from '../../sites.ts';
import { argumentAddress, argumentValue, type CallEvent, gpioVerb, isGpioCall } from '../analysis/call-arguments.ts';
import { framesHolding, type StackFrame, stateOfFrame } from '../analysis/stack-frames.ts';
import { type CaseFile, overlaps, type Span } from '../case-file.ts';

const UNWIRED = -1;

export interface Wiring extends Span {
  unit: number;
  site?: Site;
  /** By page of the buffer; UNWIRED once it is. */
  frames: number[];
  /** The buffer, and any neighbour on its pages that the driver has named since: a page cannot be wired twice. */
  reach: { start: number; end: number };
  /** The frames that a controller has written. */
  written: number[];
  writtenBy?: Site;
  stackFrames: StackFrame[];
  freed: (Span & { site?: Site })[];
  /** A fault or a quit has taken its program away from it. */
  abandoned?: 'idle' | 'in-transfer' | 'by-interrupt';
  /** The driver tried to undo it, but the program's memory had gone. */
  beyondHelp?: boolean;
}

/** The virtual address at which a frame of the buffer starts. */
export const addressOfFrame = ({ address, frames }: Wiring, frame: number): number =>
  address - offsetInPage(address) + frames.indexOf(frame) * PAGE_SIZE;

const framesHeld = ({ frames }: Wiring): number[] => frames.filter((frame) => frame !== UNWIRED);

/**
 * A cleanup routine that stops the controller may leave what a broken-off request holds to the system.
 * After a fault in the interrupt routine, that fault is the mistake.
 */
export const isLeftToSystem = (abandoned: Wiring['abandoned'], cleanupRan: boolean): boolean =>
  abandoned === 'by-interrupt' || (cleanupRan && abandoned === 'in-transfer');

/** Whether the bytes lie in a heap, but in none of its blocks. */
export function isFreeStorage(kernel: Kernel, span: Span): boolean {
  const { space, address } = span;
  if (kernel.pager.regionAt(space, address)?.name !== 'heap') return false;
  const blocks = kernel.findProcess(space)?.programs.flatMap(({ heap }) => Object.entries(heap.blocks)) ?? [];
  return !blocks.some(([start, length]) => overlaps(span, { space, address: Number(start), length }));
}

export class Wirings {
  private readonly notes: () => { list: Wiring[] };
  private lastCall?: CallEvent;

  constructor(private readonly file: CaseFile) {
    this.notes = file.keep('wirings', () => ({ list: [] as Wiring[] }));
    const { kernel } = file;
    const gpio = gpioEvents(kernel);
    gpio.on('wired', (pages) => this.wired(pages));
    gpio.on('unwiring', (pages) => this.unwiring(pages));
    gpio.on('released', () => this.keep(({ unit }) => file.deviceOfUnit(unit) !== undefined));
    kernel.events.on('callStarted', (event) => {
      this.lastCall = event;
    });
    kernel.events.on('callFinished', (event) => this.all.length > 0 && isGpioCall(event) && this.afterCall(event));
    kernel.events.on('heap', (block) => this.all.length > 0 && this.heapChanged(block));
    kernel.events.on('fault', ({ process }) => this.abandon(process));
  }

  get all(): readonly Wiring[] {
    return this.notes().list;
  }

  holding(frame: number, units: readonly number[]): Wiring | undefined {
    return this.all.find((wiring) => units.includes(wiring.unit) && wiring.frames.includes(frame));
  }

  /** Its program has ended, or freed a whole region; the frames stay wired, but no address leads to them. */
  isOrphan(wiring: Wiring): boolean {
    return framesHeld(wiring).some((frame) => this.file.kernel.pager.state.owner[frame] < 0);
  }

  /** How these bytes of the buffer ceased to be their owner's, if they have. */
  deathOf(wiring: Wiring, span: Span): { how: 'freed' | 'returned'; site?: Site } | undefined {
    const freed = wiring.freed.find((block) => overlaps(block, span));
    if (freed) return { how: 'freed', site: freed.site };
    if (wiring.abandoned || this.file.deviceOfUnit(wiring.unit)?.releasing) return undefined;
    const frame = wiring.stackFrames.find(
      (each) => overlaps(each, span) && stateOfFrame(this.file, each) === 'returned',
    );
    return frame && !this.isOrphan(wiring) ? { how: 'returned', site: frame.site } : undefined;
  }

  /** Whether a call failed only because the buffer went with its program, which the driver cannot help. */
  namesOrphan(event: CallEvent): Wiring | undefined {
    const address = ['unwire', 'unmap', 'map'].includes(gpioVerb(event)) ? argumentAddress(event, 'buffer') : undefined;
    if (address === undefined) return undefined;
    const named = { space: event.call.process.id, address, length: argumentValue(event, 'length') ?? 1 };
    return this.all.find((wiring) => overlaps(wiring, named) && wiring.freed.length === 0 && this.isOrphan(wiring));
  }

  reportLeaks(device: Device, cleanupRan: boolean, occasion: string): void {
    const units = this.file.unitsOf(device);
    for (const wiring of this.all) {
      if (!units.includes(wiring.unit) || wiring.beyondHelp || isLeftToSystem(wiring.abandoned, cleanupRan)) continue;
      const pages = counted(framesHeld(wiring).length, 'page');
      this.file.report({
        rule: 'leak-wired',
        site: wiring.site,
        message: `Unit ${wiring.unit} still had ${pages} of this buffer wired when ${occasion}.`,
      });
    }
  }

  private keep(wanted: (wiring: Wiring) => boolean): void {
    this.notes().list = this.all.filter(wanted);
  }

  private wired({ unit, space, address, length, frames }: GpioEvents['wired']): void {
    const span = { space, address, length };
    this.notes().list.push({
      ...span,
      unit,
      site: this.file.sites.current(),
      frames: [...frames],
      reach: { start: address, end: address + length },
      written: [],
      stackFrames: framesHolding(this.file, span),
      freed: isFreeStorage(this.file.kernel, span) ? [{ ...span }] : [],
    });
  }

  private unwiring({ unit, frames, modify }: GpioEvents['unwiring']): void {
    for (const wiring of this.all.filter((each) => each.unit === unit)) {
      const lost = modify ? [] : wiring.written.filter((frame) => frames.includes(frame));
      wiring.frames = wiring.frames.map((frame) => (frames.includes(frame) ? UNWIRED : frame));
      wiring.written = wiring.written.filter((frame) => !frames.includes(frame));
      if (lost.length === 0) continue;
      const given = this.lastCall && argumentValue(this.lastCall, 'modify');
      const flag = given ? `${given}, which is false, since true is -1` : 'false';
      this.file.report({
        rule: 'unwire-not-modified',
        site: this.file.sites.current(),
        message: `The controller wrote ${counted(lost.length, 'page')} of this buffer, but it was unwired with modify ${flag}.`,
        related: [
          ['the buffer was wired here', wiring.site],
          ['the transfer began here', wiring.writtenBy],
        ],
      });
    }
    this.keep((wiring) => framesHeld(wiring).length > 0);
  }

  private afterCall(event: CallEvent): void {
    const { status, process } = event.call;
    const orphan = status !== 0 && this.namesOrphan(event);
    if (orphan) orphan.beyondHelp = true;
    const namesWiredPages = status === PbuStatus.alreadyWired || (status === 0 && gpioVerb(event) === 'wire_special');
    const address = namesWiredPages ? argumentAddress(event, 'buffer') : undefined;
    if (address === undefined) return;
    const end = address + (argumentValue(event, 'length') ?? 0);
    for (const { space, address: own, frames, reach } of this.all) {
      const pages = { space, address: own - offsetInPage(own), length: frames.length * PAGE_SIZE };
      if (!overlaps(pages, { space: process.id, address, length: end - address })) continue;
      reach.start = Math.min(reach.start, address);
      reach.end = Math.max(reach.end, end);
    }
  }

  private heapChanged({ action, space, address, size }: KernelEvents['heap']): void {
    const block = { space, address, length: size };
    for (const wiring of this.all.filter((each) => overlaps(each, block))) {
      if (action === 'release') wiring.freed.push({ ...block, site: this.file.sites.current() });
      // Storage that is handed out again under a running transfer is the worst case, not a cure.
      else if (!this.isCardBusy(wiring)) wiring.freed = wiring.freed.filter((freed) => !overlaps(freed, block));
    }
  }

  isCardBusy({ unit }: { unit: number }): boolean {
    const device = this.file.deviceOfUnit(unit);
    return device !== undefined && this.file.cardsOf(device).some((card) => card.busy || card.state.requests !== 0);
  }

  private abandon({ id }: Process): void {
    for (const wiring of this.all) {
      if (wiring.space !== id) continue;
      if (this.file.kernel.state.interrupt) wiring.abandoned = 'by-interrupt';
      else if (wiring.abandoned !== 'by-interrupt') wiring.abandoned = this.isCardBusy(wiring) ? 'in-transfer' : 'idle';
    }
  }
}
