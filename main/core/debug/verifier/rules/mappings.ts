// The buffers that drivers have put in the I/O map. Its rules are map-overwritten and unmap-mismatch.

import { pageOf } from '../../../machine/mmu.ts';
import { type GpioEvents, gpioEvents } from '../../../os/gpio/gpio-events.ts';
import { hex } from '../../../support/text.ts';
import { counted } from '../../../support/wording.ts';
import type { Site } from '../../sites.ts';
import type { CaseFile, Span } from '../case-file.ts';

/** Mappings that are over are kept for this long, to tell where a missing entry went. */
const MOST_PAST_MAPPINGS = 16;

export interface Mapping extends Span {
  unit: number;
  iova: number;
  site?: Site;
  /** The frame of each entry that is still this mapping's, by page of the I/O map. */
  entries: Record<number, number>;
  end?: { how: 'unmapped' | 'freed' | 'overwritten'; site?: Site; time: number };
}

const spansPage = ({ iova, length }: Mapping, page: number): boolean =>
  page >= pageOf(iova) && page <= pageOf(iova + length - 1);

export class Mappings {
  private readonly notes: () => { live: Mapping[]; past: Mapping[] };

  constructor(private readonly file: CaseFile) {
    this.notes = file.keep('mappings', () => ({ live: [] as Mapping[], past: [] as Mapping[] }));
    const gpio = gpioEvents(file.kernel);
    gpio.on('mapping', (pages) => this.mapping(pages));
    gpio.on('unmapping', (pages) => this.unmapping(pages));
    gpio.on('rangeFreed', ({ range }) => {
      if (range.mapping) return;
      for (const mapping of this.notes().live) if (mapping.unit === range.unit) this.end(mapping, 'freed');
    });
    gpio.on('released', () => {
      const notes = this.notes();
      notes.past = notes.past.filter(({ unit }) => file.deviceOfUnit(unit));
    });
  }

  liveAt(iova: number): Mapping | undefined {
    return this.notes().live.find(({ entries }) => pageOf(iova) in entries);
  }

  pastAt(iova: number): Mapping | undefined {
    return this.notes().past.findLast((mapping) => spansPage(mapping, pageOf(iova)));
  }

  leadingTo(unit: number, frames: readonly number[]): Mapping | undefined {
    const leadsThere = ({ entries }: Mapping) => Object.values(entries).some((frame) => frames.includes(frame));
    return this.notes().live.find((mapping) => mapping.unit === unit && leadsThere(mapping));
  }

  private end(mapping: Mapping, how: NonNullable<Mapping['end']>['how']): void {
    const { sites, kernel } = this.file;
    const notes = this.notes();
    notes.live = notes.live.filter((other) => other !== mapping);
    const ended = { ...mapping, entries: {}, end: { how, site: sites.current(), time: kernel.now } };
    notes.past = [...notes.past.slice(1 - MOST_PAST_MAPPINGS), ended];
  }

  private mapping({ unit, space, address, length, frames, iova }: GpioEvents['mapping']): void {
    const { file } = this;
    const site = file.sites.current();
    const pages = frames.map((_, index) => pageOf(iova) + index);
    for (const earlier of this.notes().live) {
      const replaced = pages.filter((page) => page in earlier.entries);
      // No call can unmap a buffer that has gone with its program.
      if (replaced.some((page) => file.kernel.pager.state.owner[earlier.entries[page]] >= 0)) {
        file.report({
          rule: 'map-overwritten',
          site,
          message: `This call replaced the entries for ${counted(replaced.length, 'page')} of a buffer that was still mapped at iova ${hex(earlier.iova)}.`,
          related: [['that buffer was mapped here', earlier.site]],
        });
      }
      for (const page of replaced) delete earlier.entries[page];
      if (Object.keys(earlier.entries).length === 0) this.end(earlier, 'overwritten');
    }
    const entries = Object.fromEntries(pages.map((page, index) => [page, frames[index]]));
    if (pages.length > 0) this.notes().live.push({ unit, space, address, length, iova, site, entries });
  }

  private unmapping({ iova, length }: GpioEvents['unmapping']): void {
    const { file } = this;
    const site = file.sites.current();
    const mapping = this.liveAt(iova);
    if (!mapping) {
      this.checkRepeat(iova, site);
      return;
    }
    if (mapping.length !== length) {
      file.report({
        rule: 'unmap-mismatch',
        site,
        message: `This call unmapped ${counted(length, 'byte')} of a buffer that was mapped with a length of ${mapping.length}.`,
        related: [['the buffer was mapped here', mapping.site]],
      });
    }
    this.end(mapping, 'unmapped');
  }

  private checkRepeat(iova: number, site: Site | undefined): void {
    const past = this.pastAt(iova);
    if (past?.end?.how !== 'unmapped') return;
    this.file.report({
      rule: 'unmap-mismatch',
      site,
      message: `The buffer at iova ${hex(iova)} was unmapped twice.`,
      related: [
        ['it was mapped here', past.site],
        ['it was first unmapped here', past.end.site],
      ],
    });
  }
}
