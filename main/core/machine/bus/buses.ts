// The four buses, the models that have them, and how an address on a bus appears to the processor.
import { PAGE_SHIFT, PAGE_SIZE } from '../../cpu/processor.ts';
import { hex } from '../../support/text.ts';

/** The two widths of MULTIBUS differ only in the size of the I/O map and in byte swapping. */
export type BusName = 'multibus' | 'vme' | 'at';

/** Both ends are included. */
export type AddressRange = readonly [low: number, high: number];

export const MODEL_NAMES = ['dn570', 'dn660', 'dn3000'] as const;
export type ModelName = (typeof MODEL_NAMES)[number];

export interface Model {
  buses: BusName[];
  /** Of its MULTIBUS, if it has one. */
  multibusBits?: 16 | 20;
  /** As `--card` would give them. */
  cards: string[];
}

export const MODELS: Record<ModelName, Model> = {
  dn570: { buses: ['multibus', 'vme'], multibusBits: 20, cards: ['bm', 'mt', 'disk', 'fb'] },
  dn660: { buses: ['multibus'], multibusBits: 16, cards: ['bm'] },
  dn3000: { buses: ['at'], cards: ['uart', 'uart:csr=2f8,unit=7', 'adc'] },
};

export interface Bus {
  title: string;
  units: AddressRange;
  /** How many bus addresses one page of registers covers. */
  csrPageSize: number;
  csrRanges: AddressRange[];
  /** Where controller memory may lie. */
  memoryWindows: AddressRange[];
}

export const BUSES: Record<BusName, Bus> = {
  multibus: {
    title: 'MULTIBUS',
    units: [0, 7],
    csrPageSize: PAGE_SIZE,
    csrRanges: [[0, 0xffff]],
    memoryWindows: [[0, 0xfffff]],
  },
  vme: {
    title: 'VMEbus',
    units: [8, 15],
    csrPageSize: PAGE_SIZE,
    csrRanges: [
      [0, 0x7fff],
      [0xc000, 0xdfff],
    ],
    memoryWindows: [
      [0x80000, 0xfffff],
      [0x380000, 0x3fffff],
    ],
  },
  at: {
    title: 'PC AT bus',
    units: [0, 15],
    csrPageSize: 8,
    csrRanges: [[0x100, 0x3ff]],
    memoryWindows: [
      [0x80000, 0xfffff],
      [0x900000, 0xffffff],
    ],
  },
};

export const UNIT_COUNT = 16;

export function memoryWindows(model: ModelName, bus: BusName): AddressRange[] {
  return bus === 'multibus' && MODELS[model].multibusBits === 16 ? [[0, 0xffff]] : BUSES[bus].memoryWindows;
}

export const holds = ([low, high]: AddressRange, start: number, length = 1): boolean =>
  start >= low && start + length - 1 <= high;

export const overlap = (left: AddressRange, right: AddressRange): boolean => left[0] <= right[1] && right[0] <= left[1];

export const describeRanges = (ranges: readonly AddressRange[]): string =>
  ranges.map(([low, high]) => `${hex(low)}-${hex(high)}`).join(' or ');

/** The interrupt level that a unit listens to. MULTIBUS unit 7 is a second magtape, on the first one's level. */
export const levelOfUnit = (bus: BusName, unit: number): number => (bus === 'multibus' && unit === 7 ? 3 : unit);

export interface BusAddress {
  bus: BusName;
  space: 'registers' | 'memory';
  address: number;
}

const BUS_ORDER: BusName[] = ['multibus', 'vme', 'at'];
const SPACE_SIZE = 0x1000000;

/** Each group of eight ports has a page to itself, and the upper six bits of a port choose a place in that page. */
export const atPortOffset = (port: number): number => ((port & 0x3f8) << 7) + ((port & 0xfc00) >> 6) + (port & 7);

/** What a page table entry holds for a bus address. */
export function deviceAddressOf({ bus, space, address }: BusAddress): number {
  const index = BUS_ORDER.indexOf(bus) * 2 + (space === 'memory' ? 1 : 0);
  return index * SPACE_SIZE + (bus === 'at' && space === 'registers' ? atPortOffset(address) : address);
}

/** AT cards decode ten bits, so the upper six are dropped. Bytes between groups of ports come out as port 0. */
export function busAddressOf(deviceAddress: number): BusAddress {
  const index = Math.floor(deviceAddress / SPACE_SIZE);
  const offset = deviceAddress % SPACE_SIZE;
  const bus = BUS_ORDER[index >> 1];
  if (index & 1) return { bus, space: 'memory', address: offset };
  if (bus !== 'at') return { bus, space: 'registers', address: offset };
  return { bus, space: 'registers', address: offset & 8 ? 0 : ((offset >> PAGE_SHIFT) << 3) + (offset & 7) };
}
