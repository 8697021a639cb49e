// What a device leaves behind: leak-wired, leak-resource, active-at-release and use-after-release.
import { PAGE_SIZE } from '../../../cpu/processor.ts';
import type { Card } from '../../../machine/controller/card.ts';
import { type GpioEvents, gpioEvents } from '../../../os/gpio/gpio-events.ts';
import type { Range } from '../../../os/gpio/state.ts';
import { FaultStatus } from '../../../os/status/codes.ts';
import { hex } from '../../../support/text.ts';
import type { Site } from '../../sites.ts';
import { type CaseFile, overlaps, type Span } from '../case-file.ts';
import { isWorking, type Operations } from './operations.ts';
import type { Transfers } from './transfers.ts';
import { isFreeStorage, isLeftToSystem, type Wirings } from './wirings.ts';

const MOST_RELEASED_SPANS = 16;

interface Parts {
  operations: Operations;
  wirings: Wirings;
  transfers: Transfers;
}

interface Resource {
  unit: number;
  /** Names it in a sentence, and tells it from the unit's others. */
  name: string;
  site?: Site;
  /** For a channel: the process whose request it serves. */
  process?: number;
  /** A fault or a quit has taken that request's program away from it. */
  abandoned?: 'in-transfer' | 'by-interrupt';
}

interface ReleasedSpan extends Span {
  /** What had happened to it, for the end of a sentence. */
  story: string;
  site?: Site;
}

const nameOfRange = ({ mapping }: Range) => (mapping ? 'its controller memory' : 'its area of the I/O map');
const nameOfChannel = (channel: number) => `DMA channel ${channel}`;
const nameOfEventcount = (handle: number) => `eventcount ${hex(handle)}`;

export function watchLeaks(file: CaseFile, { operations, wirings, transfers }: Parts): void {
  const { kernel, sites } = file;
  const gpio = gpioEvents(kernel);
  const notes = file.keep('resources', () => ({ held: [] as Resource[] }));
  const take = (unit: number, name: string, process?: number) =>
    notes().held.push({ unit, name, process, site: sites.current() });
  const giveBack = (unit: number, name: string) => {
    notes().held = notes().held.filter((resource) => resource.unit !== unit || resource.name !== name);
  };
  gpio.on('rangeReserved', ({ range }) => take(range.unit, nameOfRange(range)));
  gpio.on('rangeFreed', ({ range }) => giveBack(range.unit, nameOfRange(range)));
  gpio.on('channelTaken', ({ unit, channel, space }) => take(unit, nameOfChannel(channel), space));
  gpio.on('channelFreed', ({ unit, channel }) => giveBack(unit, nameOfChannel(channel)));
  gpio.on('eventcountTaken', ({ unit, handle }) => take(unit, nameOfEventcount(handle)));
  gpio.on('eventcountFreed', ({ unit, handle }) => giveBack(unit, nameOfEventcount(handle)));
  kernel.events.on('fault', ({ process }) => {
    for (const resource of notes().held.filter((each) => each.process === process.id)) {
      if (kernel.state.interrupt) resource.abandoned = 'by-interrupt';
      else if (wirings.isCardBusy(resource)) resource.abandoned ??= 'in-transfer';
    }
  });
  // Shared controller memory outlives a dead process, and is no debt of the next driver's.
  gpio.on('released', () => {
    notes().held = notes().held.filter(({ unit }) => file.deviceOfUnit(unit));
  });

  /** A tape that rewinds, or a character on its way out, is no transfer. */
  const isTransferring = (card: Card) =>
    isWorking(card) &&
    (transfers.of(card) !== undefined ||
      card.setup.dma !== undefined ||
      card.state.transfer !== undefined ||
      operations.of(card)?.movedData);

  gpio.on('releasing', ({ device, cause }: GpioEvents['releasing']) => {
    // The system undoes a failed start by itself, and a cleanup routine that was broken off had no chance to finish.
    if (cause === 'failed-to-start' || device.releasing) return;
    const hasCleanup = device.cleanupRoutine !== undefined;
    const isDeath = cause === 'process-ended';
    const occasion = isDeath ? 'its process died' : 'the device was released';
    for (const card of isDeath && hasCleanup ? [] : file.cardsOf(device).filter(isTransferring)) {
      file.report({
        rule: 'active-at-release',
        site: operations.of(card)?.site,
        message: `${card.name} was still busy with this transfer when ${occasion}.`,
        related: [['the device was released here', sites.current()]],
      });
    }
    const cleanupRan = hasCleanup && cause === 'released';
    wirings.reportLeaks(device, cleanupRan, occasion);
    const units = isDeath ? [] : file.unitsOf(device);
    for (const { unit, name, site, abandoned } of notes().held) {
      if (!units.includes(unit) || isLeftToSystem(abandoned, cleanupRan)) continue;
      file.report({ rule: 'leak-resource', site, message: `Unit ${unit} still held ${name} when ${occasion}.` });
    }
  });
}

export function watchUseAfterRelease(file: CaseFile): void {
  const { kernel, sites } = file;
  const gpio = gpioEvents(kernel);
  const notes = file.keep('released', () => ({ spans: [] as ReleasedSpan[] }));
  // The addresses may become part of a heap, where a stale pointer meets no fault.
  const rewatch = file.watch(() => notes().spans);
  const keep = (wanted: (span: ReleasedSpan) => boolean) => {
    notes().spans = notes().spans.filter(wanted).slice(-MOST_RELEASED_SPANS);
    rewatch();
  };
  const add = (span: ReleasedSpan) => {
    notes().spans.push(span);
    keep((other) => other.length > 0 && (other === span || !overlaps(other, span)));
  };
  const report = ({ story, site: releaseSite }: ReleasedSpan, site: Site | undefined) =>
    file.report({
      rule: 'use-after-release',
      site,
      message: `The processor touched ${story}.`,
      related: [['it was given up here', releaseSite]],
    });

  gpio.on('released', ({ device: { process, csr, unit } }) => {
    const story = `the CSR page of unit ${unit} after the device had been released`;
    add({ space: process, address: csr.address, length: csr.pages * PAGE_SIZE, story, site: sites.current() });
  });
  gpio.on('rangeFreed', ({ range: { mapping, length, unit } }) => {
    const story = `the controller memory of unit ${unit} after it had been unmapped`;
    if (mapping) add({ space: mapping.space, address: mapping.address, length, story, site: sites.current() });
  });
  kernel.events.on(
    'processEnded',
    ({ process }) => notes().spans.length > 0 && keep(({ space }) => space !== process.id),
  );
  kernel.events.on('fault', ({ process, ending }) => {
    const { status, address } = ending;
    if (status !== FaultStatus.accessViolation || address === undefined) return;
    const span = notes().spans.find((each) => overlaps(each, { space: process.id, address, length: 1 }));
    if (span && !kernel.pager.regionAt(process.id, address)) report(span, sites.ofFault(process, ending));
  });
  file.onTouch((touch) => {
    const span = notes().spans.find((each) => overlaps(each, touch));
    if (!span) return;
    if (isFreeStorage(kernel, touch)) report(span, sites.current());
    keep((other) => other !== span);
  });
}
