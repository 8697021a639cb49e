// Pages of any space, with their marks, and a search through them. Nothing is paged in, and no card sees a cycle.
import { PAGE_SHIFT, PAGE_SIZE } from '../../cpu/processor.ts';
import { busAddressOf, UNIT_COUNT } from '../../machine/bus/buses.ts';
import { IO_MAP_PAGES } from '../../machine/bus/io-map.ts';
import { decodeRegisters } from '../../machine/controller/inspect.ts';
import { GLOBAL_SPACE, offsetInPage } from '../../machine/mmu.ts';
import type { Kernel } from '../../os/kernel.ts';
import { WIRED_BY_SYSTEM } from '../../os/memory/pager.ts';
import { concatBytes, NO_BYTES } from '../../support/bytes.ts';
import { hex } from '../../support/text.ts';
import { type Backing, backingOf, landmarksOf, type Space, sizeOf } from './spaces.ts';

export interface PageView {
  address: number;
  /** Absent where there is nothing. */
  bytes?: Uint8Array;
  /** On a page of registers: 1 for each byte that some register holds. */
  present?: Uint8Array;
  resident: boolean;
  wired: boolean;
  /** A controller can reach it, through the I/O map or a DMA channel. */
  mapped: boolean;
  note: string;
  /** Where its first byte is for the debugger, which changes and watches memory. */
  home?:
    | { space: number | 'physical'; address: number }
    | { card: string; store: 'storage' | 'memory'; offset: number };
}

const unitsWiring = ({ pager }: Kernel, frame: number): number[] =>
  Array.from({ length: UNIT_COUNT }, (_, unit) => unit).filter((unit) => pager.state.wiring[frame] & (1 << unit));

/** The page that a frame holds, if any. */
export function tenantOf({ pager }: Kernel, frame: number): { space: number; address: number } | undefined {
  const space = pager.state.owner[frame] ?? -1;
  return space < 0 ? undefined : { space, address: pager.state.page[frame] * PAGE_SIZE };
}

/** As a read would find them: the selected bank, and of two at one offset the one that can be read. */
function peekRegisterPage({ machine }: Kernel, device: number): Pick<PageView, 'bytes' | 'present'> {
  const [bytes, present] = [new Uint8Array(PAGE_SIZE), new Uint8Array(PAGE_SIZE)];
  const { bus } = busAddressOf(device);
  const byAddress = new Map<number, number>();
  for (const card of machine.cards.filter(({ controller }) => controller.bus === bus)) {
    for (const { offset, size, value, reachable, mode } of decodeRegisters(card)) {
      for (let place = 0; place < size && reachable && mode !== 'write-only'; place++) {
        byAddress.set(card.setup.csr + offset + place, value >>> (8 * (bus === 'at' ? place : size - 1 - place)));
      }
    }
  }
  for (let offset = 0; offset < PAGE_SIZE; offset++) {
    const byte = byAddress.get(busAddressOf(device + offset).address);
    bytes[offset] = byte ?? 0;
    present[offset] = byte === undefined ? 0 : 1;
  }
  return { bytes, present };
}

/** Of memory: a view of live bytes, perhaps fewer than a page. */
function bytesBehind({ machine }: Kernel, backing: Backing): Uint8Array | undefined {
  if (backing.kind === 'card') return backing.card[backing.store].read(backing.offset, PAGE_SIZE);
  if (backing.kind === 'absent') return backing.bytes ?? NO_BYTES;
  if (backing.kind !== 'frame') return undefined;
  return machine.processor.ram.subarray(backing.frame << PAGE_SHIFT, (backing.frame + 1) << PAGE_SHIFT);
}

function waysTo({ machine }: Kernel, frame: number): string[] {
  const ways: string[] = [];
  for (let page = 0; page < IO_MAP_PAGES; page++) {
    const entry = machine.ioMap.entryAt(page);
    if (entry.valid && entry.frame === frame) ways.push(`bus address ${hex(page * PAGE_SIZE)}`);
  }
  for (const [number, { address, length, extension, mode }] of Object.entries(machine.state.channels)) {
    const covers = frame >= address >> PAGE_SHIFT && frame <= (address + length - 1) >> PAGE_SHIFT;
    if (covers && !extension && mode !== 'cascade') ways.push(`channel ${number}`);
  }
  return ways;
}

function describeFrame(kernel: Kernel, space: Space, frame: number) {
  const tenant = tenantOf(kernel, frame);
  const holders = unitsWiring(kernel, frame).map((unit) => `unit ${unit}`);
  if (kernel.pager.state.wiring[frame] & WIRED_BY_SYSTEM) holders.push('the system');
  const ways = waysTo(kernel, frame);
  const owner = tenant?.space === GLOBAL_SPACE ? 'global space' : `process ${tenant?.space}`;
  const unowned = holders.length > 0 ? '' : 'free';
  const notes = [
    `frame ${hex(frame)}`,
    space.kind !== 'process' && (tenant ? `holds ${hex(tenant.address)} of ${owner}` : unowned),
    holders.length > 0 && `wired by ${holders.join(' and ')}`,
    ways.length > 0 && `mapped at ${ways.join(' and ')}`,
  ];
  const note = notes.filter(Boolean).join(', ');
  return {
    resident: tenant !== undefined || holders.length > 0,
    wired: holders.length > 0,
    mapped: ways.length > 0,
    note,
  };
}

function describeBacking(backing: Backing, space: Space): string {
  if (backing.kind === 'absent')
    return backing.bytes ? 'not resident: in the paging file' : 'not resident: never touched';
  if (backing.kind === 'card') return `${backing.card.name} ${backing.store} at ${hex(backing.offset)}`;
  if (backing.kind === 'registers') return `registers at bus address ${hex(busAddressOf(backing.device).address)}`;
  return space.kind === 'bus' && space.bus === 'multibus' ? 'the I/O map entry is not valid' : 'nothing is here';
}

function homeOf(backing: Backing, space: Space, address: number): PageView['home'] {
  if (backing.kind === 'nothing') return undefined;
  if (backing.kind === 'card') return { card: backing.card.name, store: backing.store, offset: backing.offset };
  if (space.kind === 'process') return { space: space.process, address };
  return backing.kind === 'frame' ? { space: 'physical', address: backing.frame << PAGE_SHIFT } : undefined;
}

/** The page that holds an address. */
export function readPage(kernel: Kernel, space: Space, within: number): PageView {
  const address = within - offsetInPage(within);
  const backing = backingOf(kernel, space, address);
  const marks =
    backing.kind === 'frame'
      ? describeFrame(kernel, space, backing.frame)
      : { resident: false, wired: false, mapped: false, note: describeBacking(backing, space) };
  const page: PageView = { address, ...marks, home: homeOf(backing, space, address) };
  if (backing.kind === 'registers') return { ...page, ...peekRegisterPage(kernel, backing.device) };
  const bytes = bytesBehind(kernel, backing);
  return bytes ? { ...page, bytes: wholePage(bytes) } : page;
}

function wholePage(bytes: Uint8Array): Uint8Array {
  const page = new Uint8Array(PAGE_SIZE);
  page.set(bytes);
  return page;
}

function indexOfPattern(bytes: Uint8Array, pattern: Uint8Array, from: number): number {
  const last = bytes.length - pattern.length;
  for (let at = bytes.indexOf(pattern[0], from); at >= 0 && at <= last; at = bytes.indexOf(pattern[0], at + 1)) {
    if (pattern.every((byte, index) => bytes[at + index] === byte)) return at;
  }
  return -1;
}

function findFrom(kernel: Kernel, space: Space, pattern: Uint8Array, from: number): number | undefined {
  const extents = space.kind === 'process' ? landmarksOf(kernel, space) : [{ start: 0, length: sizeOf(kernel, space) }];
  const hasOnlyZeros = pattern.every((byte) => byte === 0);
  for (const { start, length } of extents) {
    /** The end of the page before, in which a match may begin. */
    let carried: Uint8Array = NO_BYTES;
    for (let page = Math.max(start, from - offsetInPage(from)); page < start + length; page += PAGE_SIZE) {
      const bytes = bytesBehind(kernel, backingOf(kernel, space, page));
      // Most of a process is untouched zeros, where nothing else can begin.
      if (bytes?.length === 0 && !hasOnlyZeros && carried.every((byte) => byte === 0)) {
        if (carried.length < pattern.length - 1) carried = new Uint8Array(pattern.length - 1);
        continue;
      }
      const joined = bytes ? concatBytes([carried, wholePage(bytes)]) : NO_BYTES;
      const base = page - carried.length;
      const found = indexOfPattern(joined, pattern, Math.max(0, from - base));
      if (found >= 0) return base + found;
      carried = joined.subarray(Math.max(0, joined.length - pattern.length + 1));
    }
  }
  return undefined;
}

/** The next place with these bytes, which are at most a page. It goes round from the end, and passes over registers. */
export function searchMemory(kernel: Kernel, space: Space, pattern: Uint8Array, from: number): number | undefined {
  return findFrom(kernel, space, pattern, from) ?? (from > 0 ? findFrom(kernel, space, pattern, 0) : undefined);
}
