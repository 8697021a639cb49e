// The chain that a transfer depends on, one row for each page: buffer, page, frame, I/O map entry or channel, card.
// Each row is followed from the card's end, as the hardware follows it, and says which link is broken.
import { PAGE_SHIFT, PAGE_SIZE } from '../../cpu/processor.ts';
import type { DmaPiece } from '../../machine/controller/board.ts';
import type { Card } from '../../machine/controller/card.ts';
import { offsetInPage } from '../../machine/mmu.ts';
import { deviceOf, peekGpioState } from '../../os/gpio/state.ts';
import type { Kernel } from '../../os/kernel.ts';
import { hex } from '../../support/text.ts';
import { DMA_OUTCOMES } from '../timeline/record-hardware.ts';
import type { Workbench } from '../workbench.ts';
import { BufferWatch, firstPageOf, type NamedBuffer } from './buffer-watch.ts';
import { CardWatch, type Operation } from './card-watch.ts';
import { siteOf } from './cards.ts';
import { tenantOf } from './memory.ts';
import { nameAddress } from './symbols.ts';

/** Beyond this, sound rows at the end are left out. */
const MOST_ROWS = 300;

/** By the box on its left: `buffer` is the link from the buffer to the page. */
export type Link = 'buffer' | 'page' | 'frame' | 'entry';

export interface DmaRow {
  /** A place in the picture's `buffers`. */
  buffer?: number;
  page?: { space: number; address: number };
  frame?: { number: number; wired: boolean };
  /** In place of a frame: a channel reaches the memory of some card. */
  inCardMemory?: boolean;
  entry?: { number: number; valid: boolean; writable: boolean };
  /** The bus addresses that the card uses in this page. */
  cycles?: { address: number; length: number; moved: number };
  problem?: { link: Link; text: string };
}

/** What the rows of one card are made from. */
interface Scene {
  kernel: Kernel;
  card: Card;
  unit: number;
  hasMap: boolean;
  wirings: NamedBuffer[];
  mappings: NamedBuffer[];
  /** Those that are drawn: each wiring, and any mapping that has outlasted its wiring. */
  buffers: NamedBuffer[];
}

const holdsPage = (buffer: NamedBuffer, { space, address }: NonNullable<DmaRow['page']>): boolean =>
  buffer.space === space && address >= firstPageOf(buffer) && address < buffer.address + buffer.length;

function frameRow({ kernel, unit, buffers }: Scene, frame: number, meant?: DmaRow['page']): DmaRow {
  const { owner, wiring } = kernel.pager.state;
  if (frame >= owner.length) return { problem: { link: 'frame', text: 'There is no memory at this address.' } };
  const tenant = tenantOf(kernel, frame);
  const page = meant ?? tenant;
  const wired = (wiring[frame] & (1 << unit)) !== 0;
  const buffer = buffers.findLastIndex((each) => page && holdsPage(each, page));
  const row: DmaRow = { page, frame: { number: frame, wired }, buffer: buffer < 0 ? undefined : buffer };
  if (!tenant || tenant.space !== page?.space || tenant.address !== page.address) {
    const now = tenant ? `now holds ${hex(tenant.address)} of process ${tenant.space}` : 'holds no page';
    row.problem = { link: 'page', text: `Frame ${hex(frame)} ${now}.` };
  } else if (!wired) {
    row.problem = { link: 'page', text: `Unit ${unit} has not wired this page, so the pager may take its frame.` };
  }
  return row;
}

const mappingAt = ({ mappings }: Scene, busPage: number): NamedBuffer | undefined =>
  mappings.findLast(
    ({ iova = 0, frames }) => busPage >= iova >> PAGE_SHIFT && busPage < (iova >> PAGE_SHIFT) + frames.length,
  );

function entryRow(scene: Scene, number: number): DmaRow {
  const { valid, writable, frame } = scene.kernel.machine.ioMap.entryAt(number);
  const entry = { number, valid, writable };
  if (!valid) return { entry, problem: { link: 'frame', text: `Entry ${hex(number)} of the I/O map is not valid.` } };
  const mapping = mappingAt(scene, number);
  const pagesIn = number - ((mapping?.iova ?? 0) >> PAGE_SHIFT);
  const meant = mapping && { space: mapping.space, address: firstPageOf(mapping) + pagesIn * PAGE_SIZE };
  return { ...frameRow(scene, frame, meant), entry };
}

/** Of the bytes that the card uses in a sound row, how many lie in no buffer that the driver has named. */
function bytesOutside(scene: Scene, { page, entry }: DmaRow, { address, length }: DmaPiece): number {
  const mapping = entry && mappingAt(scene, entry.number);
  const named = mapping ? [mapping] : scene.wirings.filter((buffer) => page && holdsPage(buffer, page));
  if (!page || named.length === 0) return 0;
  const start = page.address + offsetInPage(address);
  const inside = named.map(
    (each) => Math.min(start + length, each.address + each.length) - Math.max(start, each.address),
  );
  return length - Math.max(0, ...inside);
}

function cycleRow(scene: Scene, piece: DmaPiece, moved: number): DmaRow {
  const { direction, address, length } = piece;
  const row = scene.hasMap ? entryRow(scene, address >> PAGE_SHIFT) : frameRow(scene, Math.floor(address / PAGE_SIZE));
  const outside = bytesOutside(scene, row, piece);
  if (row.entry?.valid && !row.entry.writable && direction === 'to-memory') {
    row.problem ??= { link: 'entry', text: 'The entry is read-only, and the card writes.' };
  }
  const named = scene.hasMap ? 'mapped' : 'wired';
  if (outside > 0)
    row.problem ??= { link: 'buffer', text: `${outside} of these bytes lie outside the ${named} buffer.` };
  return { ...row, cycles: { address, length, moved } };
}

const totalLength = (pieces: DmaPiece[]): number => pieces.reduce((sum, { length }) => sum + length, 0);

function operationRows(scene: Scene, { pieces, moved, channel }: Operation): DmaRow[] {
  const programmed = channel === undefined ? undefined : scene.kernel.machine.channels.get(channel);
  const total = totalLength(pieces);
  const done = programmed?.moved ?? moved;
  const rows: DmaRow[] = [];
  let before = 0;
  for (const { direction, address: start, length: whole } of pieces) {
    for (let offset = 0; offset < whole; ) {
      const address = (start + offset) % 2 ** scene.card.controller.addressBits;
      const length = Math.min(whole - offset, PAGE_SIZE - offsetInPage(address));
      const earlier = programmed?.mode === 'decrement' ? total - before - length : before;
      const movedHere = Math.max(0, Math.min(length, done - earlier));
      if (programmed?.extension) rows.push({ inCardMemory: true, cycles: { address, length, moved: movedHere } });
      else rows.push(cycleRow(scene, { direction, address, length }, movedHere));
      offset += length;
      before += length;
    }
  }
  return rows;
}

/** Valid entries of the unit's area, and wired frames, that the transfer does not use. */
function spareRows(scene: Scene, used: DmaRow[]): DmaRow[] {
  const { kernel, unit } = scene;
  const rows: DmaRow[] = [];
  const area = peekGpioState(kernel).ranges.find((range) => range.unit === unit && !range.mapping);
  const usedEntries = new Set(used.map(({ entry }) => entry?.number));
  for (let offset = 0; area && offset < area.length; offset += PAGE_SIZE) {
    const number = (area.start + offset) >> PAGE_SHIFT;
    if (kernel.machine.ioMap.entryAt(number).valid && !usedEntries.has(number)) rows.push(entryRow(scene, number));
  }
  const usedFrames = new Set([...used, ...rows].map(({ frame }) => frame?.number));
  for (const [frame, holders] of kernel.pager.state.wiring.entries()) {
    if (holders & (1 << unit) && !usedFrames.has(frame)) rows.push(frameRow(scene, frame));
  }
  return rows.sort((left, right) => (left.page?.address ?? 0) - (right.page?.address ?? 0));
}

/** On the AT bus nothing moves unless the card's channel has been started, and in the right mode. */
function channelProblem({ kernel, card }: Scene, operation: Operation | undefined): string | undefined {
  const number = card.setup.dma;
  if (number === undefined || !card.busy) return undefined;
  const mode = kernel.machine.channels.get(number)?.mode;
  if (!mode) return `${card.name} is running, but its channel ${number} is masked.`;
  const isMaster = operation?.planned === true && !operation.outcome;
  if (isMaster === (mode === 'cascade')) return undefined;
  return `${card.name} is ${isMaster ? '' : 'not '}bus master, but channel ${number} is ${isMaster ? 'not ' : ''}in cascade mode.`;
}

function sceneOf(bench: Workbench, card: Card): Scene {
  const { kernel } = bench;
  const unit = deviceOf(kernel, card)?.unit ?? card.setup.unit;
  const held = bench.use(BufferWatch).heldBy(unit);
  const wirings = held.filter(({ iova }) => iova === undefined);
  const mappings = held.filter(({ iova }) => iova !== undefined);
  const isWired = (mapping: NamedBuffer) => wirings.some((wiring) => holdsPage(wiring, mapping));
  const buffers = [...mappings.filter((mapping) => !isWired(mapping)), ...wirings];
  return { kernel, card, unit, hasMap: card.controller.bus === 'multibus', wirings, mappings, buffers };
}

function describeOperation(bench: Workbench, { pieces, moved, time, origin, outcome, channel }: Operation) {
  const live = channel === undefined || outcome ? undefined : bench.kernel.machine.channels.get(channel);
  return {
    toMemory: pieces[0].direction === 'to-memory',
    address: pieces[0].address,
    length: totalLength(pieces),
    moved: live?.moved ?? moved,
    time,
    outcome: outcome && DMA_OUTCOMES[outcome],
    failed: outcome !== undefined && outcome !== 'done' && outcome !== 'aborted',
    site: siteOf(bench, origin),
  };
}

export function dmaPicture(bench: Workbench, card: Card) {
  const scene = sceneOf(bench, card);
  const { kernel, unit } = scene;
  const { operation } = bench.use(CardWatch).pastOf(card);
  // A transfer that has ended is drawn until the driver takes its buffer apart.
  const isCurrent = operation && (!operation.outcome || bench.use(BufferWatch).changedAt(unit) <= operation.time);
  const used = isCurrent ? operationRows(scene, operation) : [];
  const rows = [...used, ...spareRows(scene, used)];
  const shown = rows.filter(({ problem }, index) => index < MOST_ROWS || problem).slice(0, 2 * MOST_ROWS);
  return {
    unit,
    path: scene.hasMap ? ('map' as const) : card.setup.dma === undefined ? ('direct' as const) : ('channel' as const),
    channel: card.setup.dma,
    channelProblem: channelProblem(scene, operation),
    transfer: operation && describeOperation(bench, operation),
    buffers: scene.buffers.map(({ space, address, length, origin }) => {
      const process = kernel.findProcess(space);
      return { space, address, length, name: process && nameAddress(process, address), site: siteOf(bench, origin) };
    }),
    rows: shown,
    rowsLeftOut: rows.length - shown.length,
  };
}
