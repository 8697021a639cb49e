// Watchpoints and event breakpoints. Memory can be reached by the processor, by a system call and by DMA, and under a
// virtual or a physical address: a watchpoint sees all of them.
import { PAGE_SHIFT, PAGE_SIZE } from '../../cpu/processor.ts';
import type { Card } from '../../machine/controller/card.ts';
import { offsetInPage, pageOf, spaceOf } from '../../machine/mmu.ts';
import { gpioEvents } from '../../os/gpio/gpio-events.ts';
import type { Kernel } from '../../os/kernel.ts';
import { locateCode } from '../../os/loader/traceback.ts';
import { hex } from '../../support/text.ts';
import { describeBytes, type EventPlace, type WatchedAccess, type WatchPlace } from './breakpoints.ts';
import { callStack, describeFrame } from './call-stack.ts';

type Access = 'read' | 'write';
type Undo = () => void;

export interface Sighting {
  /** A whole clause, as `DMA by bm wrote count`. */
  message: string;
  process?: number;
  byInstruction?: boolean;
}

/** Bytes within one page, under whichever addresses they have. */
interface Touch {
  space?: number;
  address?: number;
  physical?: number;
  length: number;
}

const VERBS = { read: 'read', write: 'wrote' } as const;

const isWanted = (wanted: WatchedAccess, access: Access) => wanted === 'any' || wanted === access;

function overlaps(place: WatchPlace, { space, address, physical, length }: Touch): boolean {
  const isInSpace = place.space !== 'physical' && spaceOf(place.space, place.address) === space;
  const start = place.space === 'physical' ? physical : isInSpace ? address : undefined;
  return start !== undefined && start < place.address + place.length && start + length > place.address;
}

function virtualTouch({ pager }: Kernel, space: number, address: number, length: number): Touch {
  const frame = pager.residentFrame(space, address);
  const physical = frame === undefined ? undefined : (frame << PAGE_SHIFT) + offsetInPage(address);
  return { space: spaceOf(space, address), address, physical, length };
}

function physicalTouch({ pager }: Kernel, physical: number, length: number): Touch {
  const frame = pageOf(physical);
  const space = pager.state.owner[frame];
  if (!(space >= 0)) return { physical, length };
  return { space, address: pager.state.page[frame] * PAGE_SIZE + offsetInPage(physical), physical, length };
}

function currentInstruction(kernel: Kernel, space: number): string {
  const process = kernel.findProcess(space);
  const { pc } = kernel.machine.processor;
  const { routine = `the code at ${hex(pc)}`, ...line } = process ? locateCode(process, pc) : {};
  return describeFrame({ routine, ...line });
}

function currentCall(kernel: Kernel, space: number): string {
  const [call, caller] = callStack(kernel, space, 2);
  return caller && !call.image ? `${call.routine}, called from ${describeFrame(caller)},` : 'the system';
}

/** The processor's accesses are announced by virtual page, so a physical watch follows whatever its frames hold. */
function watchPages(kernel: Kernel, { space, address, length, access = 'write' }: WatchPlace): Undo[] {
  const { mmu } = kernel.machine;
  const storesOnly = access === 'write';
  if (space !== 'physical') return [mmu.watch(space, address, length, storesOnly)];
  const undos: Undo[] = [];
  for (let frame = pageOf(address); frame <= pageOf(address + length - 1); frame++) {
    const held = physicalTouch(kernel, frame << PAGE_SHIFT, PAGE_SIZE);
    if (held.space !== undefined && held.address !== undefined)
      undos.push(mmu.watch(held.space, held.address, 1, storesOnly));
  }
  return undos;
}

export function watchMemory(kernel: Kernel, place: WatchPlace, report: (sighting: Sighting) => void): Undo[] {
  const { machine, events } = kernel;
  const wants = (access: Access) => isWanted(place.access ?? 'write', access);
  const say = (who: string, access: Access) => `${who} ${VERBS[access]} ${describeBytes(place)}`;
  return [
    ...watchPages(kernel, place),
    machine.events.on('memoryAccess', ({ space, address, size, access }) => {
      if (!wants(access) || !overlaps(place, virtualTouch(kernel, space, address, size))) return;
      report({ message: say(currentInstruction(kernel, space), access), process: space, byInstruction: true });
    }),
    events.on('systemAccess', ({ space, address, length, access }) => {
      if (!wants(access) || !overlaps(place, virtualTouch(kernel, space, address, length))) return;
      report({ message: say(currentCall(kernel, space), access), process: space });
    }),
    machine.events.on('dmaBurst', ({ card, direction, address, length, physical }) => {
      const access = direction === 'to-memory' ? 'write' : 'read';
      if (physical === undefined || !wants(access) || !overlaps(place, physicalTouch(kernel, physical, length))) return;
      const burst = `a burst of ${length} bytes at bus address ${hex(address)}`;
      report({ message: `${say(`DMA by ${card.name}`, access)}, in ${burst}` });
    }),
  ];
}

export function watchEvent(kernel: Kernel, place: EventPlace, report: (sighting: Sighting) => void): Undo {
  const { machine } = kernel;
  const wanted = place.card === undefined ? undefined : machine.findCard(place.card);
  const isWantedCard = (card: Card | undefined) =>
    place.card === undefined || card === undefined || card.name === wanted?.name;
  switch (place.event) {
    case 'register':
      return machine.events.on('registerAccess', ({ card, register, access, value }) => {
        if (!isWantedCard(card) || !isWanted(place.access ?? 'any', access)) return;
        if ((place.register ?? register) !== register) return;
        const what = access === 'read' ? 'was read as' : 'was given';
        report({ message: `${card.name}'s ${register} register ${what} ${hex(value, 2)}` });
      });
    case 'interrupt':
      return gpioEvents(kernel).on('interruptStarted', ({ unit, level }) => {
        if ((place.unit ?? wanted?.setup.unit ?? unit) === unit)
          report({ message: `unit ${unit} interrupted on level ${level}` });
      });
    case 'dma':
      return machine.events.on('dmaStarted', ({ card, channel, direction, address, length }) => {
        if (!isWantedCard(card)) return;
        const way = `${length} bytes ${direction === 'to-memory' ? 'to' : 'from'} bus address ${hex(address)}`;
        report({ message: `${card?.name ?? `channel ${channel}`} started DMA of ${way}` });
      });
  }
}
