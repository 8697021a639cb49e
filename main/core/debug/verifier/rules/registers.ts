// The csr- rules: how the processor uses a controller's registers.

import { BUSES, busAddressOf } from '../../../machine/bus/buses.ts';
import { offsetInPage } from '../../../machine/mmu.ts';
import { gpioEvents } from '../../../os/gpio/gpio-events.ts';
import { imageAt, type LoadedImage, objectIn } from '../../../os/loader/image.ts';
import { FaultStatus } from '../../../os/status/codes.ts';
import { RecentCache } from '../../../support/recent-cache.ts';
import { hex } from '../../../support/text.ts';
import { debugSectionsOf } from '../../../toolchain/dwarf/debug-sections.ts';
import { type IsPlainAccess, readVolatileAccesses } from '../../../toolchain/dwarf/volatile-accesses.ts';
import { argumentAddress, argumentIsTrue, type CallEvent } from '../analysis/call-arguments.ts';
import type { CaseFile } from '../case-file.ts';
import type { Operations } from './operations.ts';

const accessTables = new RecentCache<readonly number[], IsPlainAccess>();

function accessTableOf({ file, sectionAddresses }: LoadedImage): IsPlainAccess {
  return accessTables.obtain(sectionAddresses, () =>
    readVolatileAccesses(debugSectionsOf(objectIn(file), sectionAddresses)),
  );
}

export function watchRegisters(file: CaseFile, operations: Operations): void {
  watchMisuse(file, operations);
  watchTypes(file);
  watchTimeouts(file);
}

/** No bus has such a cycle, so it is wrong even as a probe. */
const isWordAtOddAddress = (event: CallEvent): boolean =>
  argumentIsTrue(event, 'word_flag') === true && (argumentAddress(event, 'csr') ?? 0) % 2 === 1;

function watchMisuse(file: CaseFile, operations: Operations): void {
  const { kernel, sites } = file;
  const notes = file.keep('registers', () => ({ untouchedCards: [] as string[] }));
  gpioEvents(kernel).on('acquired', ({ device }) => {
    const names = file.cardsOf(device).map(({ name }) => name);
    notes().untouchedCards = [...new Set([...notes().untouchedCards, ...names])];
  });
  kernel.machine.events.on('busAccess', ({ card, access }) => {
    const kept = notes();
    if (access === 'write' && kept.untouchedCards.length > 0) {
      kept.untouchedCards = kept.untouchedCards.filter((name) => name !== card?.name);
    }
  });
  let isProbe = false;
  kernel.events.on('callStarted', (event) => {
    isProbe = event.routine.name === 'pbu_$read_csr' && !isWordAtOddAddress(event);
  });
  kernel.machine.events.on('registerMisused', ({ card, register, kind, message }) => {
    if (!sites.process) return;
    // A probe asks only whether anything answers, so any register will do for it.
    if (isProbe && sites.instruction === undefined && notes().untouchedCards.includes(card.name)) return;
    file.report({
      rule: `csr-${kind}`,
      site: sites.current(),
      message: register === undefined ? `On ${card.name}, ${message}.` : `${message}.`,
      related: kind === 'busy' ? [['the operation began here', operations.of(card)?.site]] : [],
    });
  });
}

function watchTypes(file: CaseFile): void {
  const { kernel, sites } = file;
  kernel.machine.events.on('registerAccess', ({ card, register, access }) => {
    const { process, instruction } = sites;
    const image = process && instruction !== undefined && imageAt(process, instruction);
    if (!image || !accessTableOf(image)(instruction, access)) return;
    const verb = access === 'read' ? 'read' : 'written';
    file.report({
      rule: 'csr-not-device',
      site: sites.current(),
      message: `${card.name}'s ${register} register was ${verb} through a type that is neither device nor volatile, so the compiler may drop, merge or narrow such accesses.`,
    });
  });
}

function watchTimeouts(file: CaseFile): void {
  const { kernel, sites } = file;
  kernel.events.on('fault', ({ process, ending }) => {
    const { status, address } = ending;
    if (status !== FaultStatus.busTimeout || address === undefined) return;
    const entry = kernel.machine.mmu.entryAt(process.id, address);
    if (!entry || entry.frame !== undefined) return;
    const target = busAddressOf(entry.device + offsetInPage(address));
    const kind = target.space === 'registers' ? 'register' : 'memory';
    file.report({
      rule: 'csr-absent',
      site: sites.ofFault(process, ending),
      message: `Nothing answered a plain reference to ${BUSES[target.bus].title} ${kind} address ${hex(target.address)}.`,
    });
  });
}
