// The dma- rules: where a controller's own cycles land.

import type { Card } from '../../../machine/controller/card.ts';
import type { MachineEvents } from '../../../machine/machine-events.ts';
import { offsetInPage, pageOf } from '../../../machine/mmu.ts';
import { gpioEvents } from '../../../os/gpio/gpio-events.ts';
import { hex } from '../../../support/text.ts';
import { counted } from '../../../support/wording.ts';
import type { Site } from '../../sites.ts';
import type { CaseFile, Related } from '../case-file.ts';
import type { Mappings } from './mappings.ts';
import type { Operations } from './operations.ts';
import type { Transfers } from './transfers.ts';
import { addressOfFrame, type Wiring, type Wirings } from './wirings.ts';

const BEGAN = 'the transfer began here';
const VERBS = { 'to-memory': 'write', 'from-memory': 'read' } as const;

interface Parts {
  operations: Operations;
  wirings: Wirings;
  mappings: Mappings;
  transfers: Transfers;
}

/** A buffer's bounds, in bus addresses. */
interface Bounds {
  start: number;
  end: number;
  how: 'mapped' | 'wired';
  site?: Site;
}

/** `shift` is what a virtual address has more than its bus address, on the page in question. */
const wiredBounds = ({ reach, site }: Wiring, shift: number): Bounds => ({
  start: reach.start - shift,
  end: reach.end - shift,
  how: 'wired',
  site,
});

export class BusCycles {
  private readonly notes: () => { lastUnwire?: { frames: number[]; site?: Site; time: number } };

  constructor(
    private readonly file: CaseFile,
    private readonly parts: Parts,
  ) {
    this.notes = file.keep('bus-cycles', () => ({}));
    const { kernel, sites } = file;
    gpioEvents(kernel).on('unwiring', ({ frames }) => {
      this.notes().lastUnwire = { frames: [...frames], site: sites.current(), time: kernel.now };
    });
    kernel.machine.events.on('dmaBurst', (burst) => this.checkBurst(burst));
    kernel.machine.events.on('dmaRefused', (refusal) => this.checkRefusal(refusal));
  }

  /** Nothing once the device has been released, which active-at-release has dealt with. */
  private unitsBehind(card: Card): number[] | undefined {
    const device = this.file.deviceOfCard(card);
    return device && !this.parts.operations.of(card)?.released ? this.file.unitsOf(device) : undefined;
  }

  private startOf(card: Card): Site | undefined {
    return this.parts.transfers.of(card)?.site ?? this.parts.operations.of(card)?.site;
  }

  private checkBurst(burst: MachineEvents['dmaBurst']): void {
    const { card, direction, address, length, physical } = burst;
    const units = this.unitsBehind(card);
    if (!units || physical === undefined) return;
    const frame = pageOf(physical);
    if (!units.some((unit) => this.file.kernel.pager.state.wiring[frame] & (1 << unit))) {
      const { lastUnwire } = this.notes();
      const message = `${card.name} ${direction === 'to-memory' ? 'wrote' : 'read'} physical address ${hex(physical)}, on a page that its unit has not wired.`;
      this.reportUnmapped(card, message, 'unwired', lastUnwire?.frames.includes(frame) ? lastUnwire : undefined);
      return;
    }
    const wiring = this.parts.wirings.holding(frame, units);
    if (!wiring) return;
    const virtual = addressOfFrame(wiring, frame) + offsetInPage(physical);
    const bounds =
      card.controller.bus === 'multibus' ? this.mappedBounds(address) : wiredBounds(wiring, virtual - address);
    const isInside = !bounds || this.checkBounds(card, address, length, bounds);
    if (direction === 'to-memory' && !wiring.written.includes(frame)) {
      wiring.written.push(frame);
      wiring.writtenBy = this.startOf(card);
    }
    // A burst that overruns a local variable destroys the return address by which its frame is known.
    if (isInside) this.checkLife(card, wiring, virtual, length);
  }

  private checkRefusal({ card, direction, address, length, problem }: MachineEvents['dmaRefused']): void {
    const { mappings } = this.parts;
    if (!this.unitsBehind(card)) return;
    const attempt = `${card.name} tried to ${VERBS[direction]} bus address ${hex(address)}`;
    if (problem === 'no-memory') {
      this.reportUnmapped(card, `${attempt}, where there is no memory.`, 'unwired');
    } else if (problem === 'unmapped') {
      const ranOn = (card.state.transfer?.moved ?? 0) > 0 && offsetInPage(address) === 0;
      const bounds = ranOn && this.mappedBounds(address - 1);
      if (bounds) this.checkBounds(card, address, length, bounds);
      this.reportUnmapped(card, `${attempt}, which has no valid map entry.`, 'unmapped', mappings.pastAt(address)?.end);
    } else {
      this.file.report({
        rule: 'dma-read-only',
        site: this.startOf(card),
        message: `${attempt}, which is mapped read-only.`,
        related: [['the buffer was mapped here', mappings.liveAt(address)?.site]],
      });
    }
  }

  /** A call that took the page away in mid-transfer is at fault. Otherwise the start is. */
  private reportUnmapped(card: Card, message: string, verb: string, undoing?: { site?: Site; time: number }): void {
    const start = this.startOf(card);
    const wasRunning =
      undoing?.site !== undefined && undoing.time >= (this.parts.operations.of(card)?.time ?? Infinity);
    const related: Related = wasRunning ? [BEGAN, start] : [`the page was ${verb} here`, undoing?.site];
    this.file.report({ rule: 'dma-unmapped', site: wasRunning ? undoing.site : start, message, related: [related] });
  }

  private mappedBounds(busAddress: number): Bounds | undefined {
    const mapping = this.parts.mappings.liveAt(busAddress);
    return mapping && { start: mapping.iova, end: mapping.iova + mapping.length, how: 'mapped', site: mapping.site };
  }

  /** Whether the bytes lie inside them. */
  private checkBounds(card: Card, address: number, length: number, { start, end, how, site }: Bounds): boolean {
    if (address >= start && address + length <= end) return true;
    const buffer = `the ${counted(end - start, 'byte')} that were ${how}`;
    this.file.report({
      rule: 'dma-overrun',
      site: this.startOf(card),
      message:
        address < start
          ? `${card.name}'s transfer reached ${counted(start - address, 'byte')} before the start of ${buffer}.`
          : `${card.name}'s transfer went past the end of ${buffer}.`,
      related: [[`the buffer was ${how} here`, site]],
    });
    return false;
  }

  private checkLife(card: Card, wiring: Wiring, address: number, length: number): void {
    const [start, end] = [
      Math.max(address, wiring.address),
      Math.min(address + length, wiring.address + wiring.length),
    ];
    const death =
      start < end && this.parts.wirings.deathOf(wiring, { space: wiring.space, address: start, length: end - start });
    if (!death) return;
    const routine = death.site?.routine ?? 'a routine';
    const storage =
      death.how === 'freed' ? 'heap storage that had been freed' : `a variable of ${routine}, which had returned`;
    this.file.report({
      rule: 'dma-dead-buffer',
      site: death.site ?? wiring.site,
      message: `${card.name}'s transfer reached ${storage}.`,
      related: [
        ['the buffer was wired here', wiring.site],
        [BEGAN, this.startOf(card)],
      ],
    });
  }
}
