// What the rules share: the node that they watch, their notes on it, and the way to report a finding.

import { BUSES, UNIT_COUNT } from '../../machine/bus/buses.ts';
import type { Card } from '../../machine/controller/card.ts';
import { pageOf, spaceOf } from '../../machine/mmu.ts';
import { PageWatches } from '../../machine/page-watches.ts';
import { type Device, peekGpioState } from '../../os/gpio/state.ts';
import type { Kernel } from '../../os/kernel.ts';
import { copyData } from '../../support/plain-data.ts';
import { type Site, Sites } from '../sites.ts';
import type { RuleName } from './rule-names.ts';

/** Bytes at virtual addresses. */
export interface Span {
  space: number;
  address: number;
  length: number;
}

export const overlaps = (left: Span, right: Span): boolean =>
  left.address < right.address + right.length &&
  right.address < left.address + left.length &&
  spaceOf(left.space, left.address) === spaceOf(right.space, right.address);

/** An access to memory, by an instruction or by a system call on its caller's behalf. */
export interface Touch extends Span {
  access: 'read' | 'write';
  /** Only an instruction has one. A store is announced before it is made. */
  value?: number;
}

/** One whose site is not known is left out. */
export type Related = [note: string, site: Site | undefined];

export interface Report {
  rule: RuleName;
  site: Site | undefined;
  message: string;
  related?: Related[];
  /** The place for which it is reported only once, if that is not `site`. */
  once?: Site;
}

/** Plain data, by the name of the rules that keep it. */
export type Notes = Record<string, unknown>;

export class CaseFile {
  readonly sites: Sites;
  private notes: Notes = {};
  private readonly rewatchers: (() => void)[] = [];
  private readonly touchListeners: ((touch: Touch) => void)[] = [];
  /** The rules' own, so that what they hear does not depend on what the debugger watches. */
  private readonly pages = new PageWatches();

  constructor(
    readonly kernel: Kernel,
    readonly report: (report: Report) => void,
  ) {
    this.sites = new Sites(kernel);
    kernel.machine.events.on('memoryAccess', ({ space, address, size: length, access, value }) => {
      if (this.isWatched(space, address)) this.announce({ space, address, length, access, value });
    });
    kernel.events.on('systemAccess', ({ space, address, length, access }) => {
      if (this.isWatched(space, address)) this.announce({ space, address, length, access, value: undefined });
    });
  }

  /** Gives access to a record that is saved and restored with the node's checkpoints. */
  keep<Kept>(name: string, initial: () => Kept): () => Kept {
    let [owner, kept]: [Notes?, Kept?] = [];
    return () => {
      if (owner !== this.notes) {
        owner = this.notes;
        owner[name] ??= initial();
        kept = owner[name] as Kept;
      }
      return kept as Kept;
    };
  }

  save(): Notes {
    return copyData(this.notes);
  }

  restore(notes: Notes): void {
    this.notes = copyData(notes);
    for (const rewatch of this.rewatchers) rewatch();
  }

  /** Keeps these pages watched, which slows the code that uses them. Call the result whenever they have changed. */
  watch(wanted: () => readonly Span[] | 'everything'): () => void {
    const { mmu } = this.kernel.machine;
    const watchSpan = ({ space, address, length }: Span) => [
      mmu.watch(space, address, length),
      this.pages.add(spaceOf(space, address), pageOf(address), pageOf(address + length - 1)),
    ];
    let undo: (() => void)[] = [];
    const rewatch = () => {
      const spans = wanted();
      for (const each of undo) each();
      undo = spans === 'everything' ? [mmu.watchEverything(), this.pages.addEverything()] : spans.flatMap(watchSpan);
    };
    this.rewatchers.push(rewatch);
    return rewatch;
  }

  /** Hears of the pages that any rule watches. */
  onTouch(listener: (touch: Touch) => void): void {
    this.touchListeners.push(listener);
  }

  private isWatched(space: number, address: number): boolean {
    return this.pages.has(spaceOf(space, address), pageOf(address));
  }

  private announce(touch: Touch): void {
    for (const listener of this.touchListeners) listener(touch);
  }

  deviceOfUnit(number: number): Device | undefined {
    const { units, devices } = peekGpioState(this.kernel);
    return units[number] && devices[units[number].device];
  }

  /** A driver that polls need not name the card's own interrupt level, so the registers count first. */
  deviceOfCard({ controller: { bus }, setup }: Card): Device | undefined {
    // This runs at every DMA burst, and listing a record's numeric keys is far slower than trying them all.
    const { devices } = peekGpioState(this.kernel);
    for (let unit = 0; unit < UNIT_COUNT; unit++) {
      const device = devices[unit];
      if (device?.bus !== bus) continue;
      const { iova, pages } = device.csr;
      if (iova !== undefined && setup.csr >= iova && setup.csr < iova + pages * BUSES[bus].csrPageSize) return device;
    }
    return this.deviceOfUnit(setup.unit);
  }

  cardsOf(device: Device): Card[] {
    return this.kernel.machine.cards.filter((card) => this.deviceOfCard(card) === device);
  }

  unitsOf(device: Device): number[] {
    const { units } = peekGpioState(this.kernel);
    const numbers: number[] = [];
    for (let unit = 0; unit < UNIT_COUNT; unit++) if (units[unit]?.device === device.unit) numbers.push(unit);
    return numbers;
  }
}
