// The bytes that each running transfer covers. Its rules are buffer-touched and unwire-while-mapped.
import { PAGE_SIZE } from '../../../cpu/processor.ts';
import type { Direction, DmaPiece } from '../../../machine/controller/board.ts';
import type { Card } from '../../../machine/controller/card.ts';
import type { MachineEvents } from '../../../machine/machine-events.ts';
import { offsetInPage, pageOf } from '../../../machine/mmu.ts';
import { type GpioEvents, gpioEvents } from '../../../os/gpio/gpio-events.ts';
import type { Site } from '../../sites.ts';
import { type CaseFile, overlaps, type Span, type Touch } from '../case-file.ts';
import type { Mappings } from './mappings.ts';
import { isWorking, type Operations } from './operations.ts';
import { addressOfFrame, type Wirings } from './wirings.ts';

/** `offset` counts from the start of the transfer. */
interface Piece extends Span {
  offset: number;
}

export interface Transfer {
  card: string;
  site?: Site;
  direction: Direction;
  /** The part of it that lies in wired buffers, at their virtual addresses. */
  pieces: Piece[];
  length: number;
  /** It goes on counting when a channel starts round again. */
  moved: number;
  /** An 8237 channel holds the address; otherwise the card does. */
  channel?: { number: number; repeats: boolean; descends: boolean };
}

/** The part of a piece that has not been moved once yet. */
function unmovedPart({ moved, length, channel }: Transfer, piece: Piece): Span {
  const [from, to] = channel?.descends ? [0, length - moved] : [moved, length];
  const start = Math.max(from, piece.offset);
  const end = Math.min(to, piece.offset + piece.length);
  return { space: piece.space, address: piece.address + start - piece.offset, length: Math.max(0, end - start) };
}

const hasYetToMove = (transfer: Transfer, span: Span): boolean =>
  transfer.pieces.some((piece) => {
    const part = unmovedPart(transfer, piece);
    return part.length > 0 && overlaps(part, span);
  });

export class Transfers {
  private readonly notes: () => { list: Transfer[] };
  private readonly rewatch: () => void;

  constructor(
    private readonly file: CaseFile,
    private readonly parts: { operations: Operations; wirings: Wirings; mappings: Mappings },
  ) {
    this.notes = file.keep('transfers', () => ({ list: [] as Transfer[] }));
    // Once a channel has gone round, every byte has been filled, and which half is free is the driver's own business.
    this.rewatch = file.watch(() => this.all.flatMap(({ moved, length, pieces }) => (moved < length ? pieces : [])));
    const { events } = file.kernel.machine;
    events.on('dmaStarted', (start) => this.started(start));
    events.on('dmaBurst', ({ card, length }) => this.advance(card, length));
    events.on('dmaEnded', ({ card, channel, outcome }) => {
      const transfer = card && this.of(card);
      if (!transfer || transfer.channel?.number !== channel) return;
      if (outcome !== 'done' || transfer.moved >= transfer.length) this.forget(card);
    });
    parts.operations.events.on('started', ({ card }) => {
      const plan = card.controller.behaviour.plan?.(card.view) ?? [];
      if (plan.length > 0) this.begin(card, plan);
    });
    parts.operations.events.on('stopped', ({ card }) => !this.of(card)?.channel && this.forget(card));
    const gpio = gpioEvents(file.kernel);
    gpio.on('unwiring', (pages) => this.checkUnwire(pages));
    gpio.on('released', () => {
      for (const card of file.kernel.machine.cards) if (!file.deviceOfCard(card)) this.forget(card);
    });
    file.onTouch((touch) => {
      for (const transfer of this.all) this.checkTouch(transfer, touch);
    });
  }

  of(card: Card): Transfer | undefined {
    return this.all.find((transfer) => transfer.card === card.name);
  }

  private get all(): readonly Transfer[] {
    return this.notes().list;
  }

  private forget(card: Card): void {
    if (!this.of(card)) return;
    this.notes().list = this.all.filter((transfer) => transfer.card !== card.name);
    this.rewatch();
  }

  private started({ card, channel: number, ...stretch }: MachineEvents['dmaStarted']): void {
    if (!card) return;
    if (number === undefined) {
      // The steps of a planned operation are known already.
      if (!this.of(card)) this.begin(card, [stretch]);
      return;
    }
    const { mode, extension } = card.machine.channels.get(number) ?? {};
    if (!extension)
      this.begin(card, [stretch], { number, repeats: mode === 'auto-init', descends: mode === 'decrement' });
  }

  private begin(card: Card, stretches: DmaPiece[], channel?: Transfer['channel']): void {
    const { file } = this;
    const device = file.deviceOfCard(card);
    if (!device) return;
    const units = file.unitsOf(device);
    const pieces: Piece[] = [];
    let offset = 0;
    for (const { address, length } of stretches) {
      for (let done = 0; done < length; ) {
        const count = Math.min(length - done, PAGE_SIZE - offsetInPage(address + done));
        const piece = this.locate(card, units, address + done, count);
        const last = pieces.at(-1);
        if (piece) piece.offset += offset;
        const joins = piece && last && piece.address - last.address === last.length;
        if (joins && piece.offset - last.offset === last.length) last.length += piece.length;
        else if (piece) pieces.push(piece);
        done += count;
        offset += count;
      }
    }
    this.forget(card);
    const site = channel ? file.sites.current() : this.parts.operations.of(card)?.site;
    const { direction } = stretches[0];
    this.notes().list.push({ card: card.name, site, direction, pieces, length: offset, moved: 0, channel });
    this.rewatch();
  }

  /** For bytes within one page of the bus. What lies outside the buffer is dma-overrun's affair, and is left out. */
  private locate(card: Card, units: number[], busAddress: number, length: number): Piece | undefined {
    const isMapped = card.controller.bus === 'multibus';
    const mapping = isMapped ? this.parts.mappings.liveAt(busAddress) : undefined;
    const frame = isMapped ? mapping?.entries[pageOf(busAddress)] : pageOf(busAddress);
    const wiring = frame === undefined ? undefined : this.parts.wirings.holding(frame, units);
    if (!wiring || frame === undefined) return undefined;
    const address = addressOfFrame(wiring, frame) + offsetInPage(busAddress);
    const bounds = mapping ? { start: mapping.address, end: mapping.address + mapping.length } : wiring.reach;
    const [start, end] = [Math.max(address, bounds.start), Math.min(address + length, bounds.end)];
    return start < end
      ? { space: wiring.space, address: start, length: end - start, offset: start - address }
      : undefined;
  }

  private advance(card: Card, length: number): void {
    const transfer = this.of(card);
    if (!transfer) return;
    const wasShort = transfer.moved < transfer.length;
    transfer.moved += length;
    if (wasShort && transfer.moved >= transfer.length) this.rewatch();
  }

  private isRunning(transfer: Transfer): boolean {
    const card = this.file.kernel.machine.findCard(transfer.card);
    return card !== undefined && isWorking(card) && transfer.moved < transfer.length;
  }

  private checkTouch(transfer: Transfer, touch: Touch): void {
    const { file } = this;
    const piece = transfer.pieces.find((each) => overlaps(each, touch));
    if (!piece || !this.isRunning(transfer)) return;
    const fills = transfer.direction === 'to-memory';
    // A channel that goes round is refilled behind it and ahead of it.
    const isWrong = touch.access === 'read' ? fills && hasYetToMove(transfer, touch) : !transfer.channel?.repeats;
    const wiring = isWrong && this.parts.wirings.all.findLast((each) => overlaps(each, piece));
    if (!wiring || this.parts.wirings.isOrphan(wiring)) return;
    // A fault handler, or the cleanup routine of a program that has ended, runs on the stack where the buffer was.
    const isLeft = wiring.abandoned || file.deviceOfUnit(wiring.unit)?.releasing;
    const site = isLeft && wiring.stackFrames.length > 0 ? undefined : file.sites.current();
    // The next user of dead storage is not at fault: dma-dead-buffer names who is.
    if (!site || this.parts.wirings.deathOf(wiring, touch)) return;
    const byte = `byte ${Math.max(0, touch.address - wiring.address)} of a buffer`;
    file.report({
      rule: 'buffer-touched',
      site,
      message:
        touch.access === 'read'
          ? `The processor read ${byte} before ${transfer.card} had filled it.`
          : `The processor wrote ${byte} while ${transfer.card} was ${fills ? 'filling' : 'reading'} it.`,
      related: [
        ['the buffer was wired here', wiring.site],
        ['the transfer began here', transfer.site],
      ],
    });
  }

  private checkUnwire({ unit, space, address, frames }: GpioEvents['unwiring']): void {
    const { file } = this;
    const pages = { space, address: address - offsetInPage(address), length: frames.length * PAGE_SIZE };
    const isAimedThere = (transfer: Transfer) =>
      transfer.channel?.repeats
        ? transfer.pieces.some((piece) => overlaps(piece, pages))
        : hasYetToMove(transfer, pages);
    const isOwn = ({ card }: Transfer) => {
      const device = file.deviceOfUnit(unit);
      return device !== undefined && file.cardsOf(device).some(({ name }) => name === card);
    };
    const transfer = this.all.find(
      (each) => (each.channel || this.isRunning(each)) && isAimedThere(each) && isOwn(each),
    );
    const mapping = this.parts.mappings.leadingTo(unit, frames);
    if (!mapping && !transfer) return;
    let state = 'it was still in the I/O map';
    if (transfer?.channel) state = `DMA channel ${transfer.channel.number} was still aimed at it`;
    else if (transfer) state = `${transfer.card} was still transferring it`;
    file.report({
      rule: 'unwire-while-mapped',
      site: file.sites.current(),
      message: `The buffer was unwired while ${state}.`,
      related: [
        ['it was mapped here', mapping?.site],
        ['the transfer began here', transfer?.site],
      ],
    });
  }
}
