// The address spaces that can be looked at, and what lies behind a page of each.
import { PAGE_SHIFT, PAGE_SIZE } from '../../cpu/processor.ts';
import { BUSES, type BusName, busAddressOf } from '../../machine/bus/buses.ts';
import { IO_MAP_PAGES } from '../../machine/bus/io-map.ts';
import type { Card } from '../../machine/controller/card.ts';
import { GLOBAL_SPACE, pageOf, spaceOf } from '../../machine/mmu.ts';
import { cardNamed } from '../../os/gpio/card-inputs.ts';
import { peekGpioState } from '../../os/gpio/state.ts';
import type { Kernel } from '../../os/kernel.ts';
import type { Extent } from '../../os/loader/image.ts';
import { programName } from '../timeline/record-system.ts';

export type Space =
  | { kind: 'process'; process: number }
  | { kind: 'physical' }
  /** As a controller, or the processor through a mapping, finds it. */
  | { kind: 'bus'; bus: BusName }
  | { kind: 'card'; card: string; store: 'storage' | 'memory' };

export type Backing =
  | { kind: 'frame'; frame: number }
  /** In the paging file; with no bytes, zeros that have never been touched. */
  | { kind: 'absent'; bytes?: Uint8Array }
  | { kind: 'card'; card: Card; store: 'storage' | 'memory'; offset: number }
  /** `device` is what the page table holds. */
  | { kind: 'registers'; device: number }
  | { kind: 'nothing' };

export interface Landmark extends Extent {
  name: string;
}

const NOTHING: Backing = { kind: 'nothing' };
const WIDE_BUS_SIZE = 1 << 24;

function storeSize(card: Card, store: 'storage' | 'memory'): number {
  const { memorySize = 0, storage } = card.controller;
  return store === 'memory' ? memorySize : Math.max(storage?.size ?? 0, card.storage.length);
}

export function sizeOf(kernel: Kernel, space: Space): number {
  const { model, processor } = kernel.machine;
  if (space.kind === 'process') return 2 ** 32;
  if (space.kind === 'physical') return processor.ram.length;
  if (space.kind === 'card') return storeSize(cardNamed(kernel, space.card), space.store);
  if (space.bus !== 'multibus') return Math.max(WIDE_BUS_SIZE, processor.ram.length);
  return Math.min(2 ** (model.multibusBits ?? 0), IO_MAP_PAGES * PAGE_SIZE);
}

export function listSpaces(kernel: Kernel): { space: Space; title: string; size: number }[] {
  const { state, machine } = kernel;
  const titled: [Space, string][] = [
    ...state.processes.map((process): [Space, string] => [
      { kind: 'process', process: process.id },
      `Process ${process.id} (${programName(process)})`,
    ]),
    [{ kind: 'physical' }, 'Physical memory'],
    ...machine.model.buses.map((bus): [Space, string] => [{ kind: 'bus', bus }, `${BUSES[bus].title} addresses`]),
    ...machine.cards.flatMap(({ name }) =>
      (['storage', 'memory'] as const).map((store): [Space, string] => [
        { kind: 'card', card: name, store },
        `${name} ${store}`,
      ]),
    ),
  ];
  return titled.map(([space, title]) => ({ space, title, size: sizeOf(kernel, space) })).filter(({ size }) => size > 0);
}

function cardMemories({ machine }: Kernel, bus: BusName): (Landmark & { card: Card })[] {
  return machine.cards.flatMap((card) => {
    const { controller, setup, name } = card;
    if (controller.bus !== bus || setup.memory === undefined) return [];
    return { card, name: `${name} memory`, start: setup.memory, length: controller.memorySize ?? 0 };
  });
}

function cardMemoryAt(kernel: Kernel, bus: BusName, address: number): Backing | undefined {
  const found = cardMemories(kernel, bus).find(({ start, length }) => address >= start && address < start + length);
  return found && { kind: 'card', card: found.card, store: 'memory', offset: address - found.start };
}

function processBacking(kernel: Kernel, id: number, address: number): Backing {
  const { pager, machine } = kernel;
  if (!kernel.findProcess(id)) return NOTHING;
  const entry = machine.mmu.entryAt(id, address);
  if (entry?.frame !== undefined) return { kind: 'frame', frame: entry.frame };
  if (entry) {
    const target = busAddressOf(entry.device);
    if (target.space === 'registers') return { kind: 'registers', device: entry.device };
    return cardMemoryAt(kernel, target.bus, target.address) ?? NOTHING;
  }
  if ((pager.regionAt(id, address)?.access ?? 'device') === 'device') return NOTHING;
  return { kind: 'absent', bytes: pager.state.spaces[spaceOf(id, address)].stored[pageOf(address)]?.bytes };
}

/** `address` is the first of a page. */
export function backingOf(kernel: Kernel, space: Space, address: number): Backing {
  const { ioMap, processor } = kernel.machine;
  if (address >= sizeOf(kernel, space)) return NOTHING;
  if (space.kind === 'process') return processBacking(kernel, space.process, address);
  if (space.kind === 'card')
    return { kind: 'card', card: cardNamed(kernel, space.card), store: space.store, offset: address };
  const inCard = space.kind === 'bus' && cardMemoryAt(kernel, space.bus, address);
  if (inCard) return inCard;
  if (space.kind === 'bus' && space.bus === 'multibus') {
    const { valid, frame } = ioMap.entryAt(address >> PAGE_SHIFT);
    return valid ? { kind: 'frame', frame } : NOTHING;
  }
  return address < processor.ram.length ? { kind: 'frame', frame: address >> PAGE_SHIFT } : NOTHING;
}

/** The places worth going to, in address order. Of a process, they are all that it has. */
export function landmarksOf(kernel: Kernel, space: Space): Landmark[] {
  if (space.kind === 'process') {
    const { spaces } = kernel.pager.state;
    const regions = [GLOBAL_SPACE, space.process].flatMap((number) => spaces[number]?.regions ?? []);
    return regions.map(({ name, start, length }) => ({ name, start, length }));
  }
  if (space.kind !== 'bus') return [];
  const areas = peekGpioState(kernel)
    .ranges.filter(({ bus, mapping }) => bus === space.bus && !mapping)
    .map(({ unit, start, length }) => ({ name: `map area of unit ${unit}`, start, length }));
  const memories = cardMemories(kernel, space.bus).map(({ name, start, length }) => ({ name, start, length }));
  return [...areas, ...memories].sort((left, right) => left.start - right.start);
}
