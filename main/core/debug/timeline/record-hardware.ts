// What the hardware puts on the timeline: bus cycles, DMA and interrupts.
import { BUSES } from '../../machine/bus/buses.ts';
import type { Card } from '../../machine/controller/card.ts';
import type { MachineEvents } from '../../machine/machine-events.ts';
import { gpioEvents } from '../../os/gpio/gpio-events.ts';
import { peekGpioState } from '../../os/gpio/state.ts';
import type { Kernel } from '../../os/kernel.ts';
import { describeFailure } from '../../os/status/status.ts';
import { controllersSeenIn, Kind } from './kinds.ts';
import type { Recorder } from './recorder.ts';

export const DMA_OUTCOMES: Record<MachineEvents['dmaEnded']['outcome'], string> = {
  done: 'done',
  aborted: 'stopped early',
  unmapped: 'the I/O map entry is not valid',
  'read-only': 'the I/O map entry is read-only',
  'no-memory': 'there is no memory at that address',
};

export function recordCycles({ machine }: Kernel, recorder: Recorder): void {
  const on = recorder.listenerTo(machine.events);
  const { origins } = recorder;
  const controllers = controllersSeenIn(machine);

  on('registerAccess', ({ card, register, access, value }) => {
    const known = controllers.indexOf(card.controller);
    const controller = known < 0 ? controllers.push(card.controller) - 1 : known;
    recorder.instant(recorder.track('csr', card.name), {
      kind: Kind.register,
      name: register,
      values: [controller, access === 'write' ? 1 : 0, value],
      note: origins.isByHand ? 'by hand' : undefined,
      origin: origins.current(),
    });
  });
  on('registerMisused', ({ card, register = 'misuse', message }) => {
    const event = { name: register, note: message, origin: origins.current(), failed: true };
    recorder.instant(recorder.track('csr', card.name), event);
  });
  on('cardLogged', ({ card, text }) => recorder.instant(recorder.track('csr', card.name), { name: 'log', note: text }));
  on('busAccess', ({ bus, space, address, access, size, value, card }) => {
    // Those are on record already, as a register's access or as a burst.
    if ((card && space === 'registers') || (origins.isByCard && !origins.isByHand)) return;
    recorder.instant(recorder.track('csr', card?.name ?? BUSES[bus].title), {
      kind: Kind.cycle,
      name: card ? 'memory' : 'no answer',
      values: [address, access === 'write' ? 1 : 0, value, size],
      note: card ? undefined : 'nothing answers',
      origin: origins.current(),
      failed: !card,
    });
  });
}

export function recordDma({ machine }: Kernel, recorder: Recorder): void {
  const on = recorder.listenerTo(machine.events);
  const trackFor = (card: Card | undefined, channel?: number) =>
    recorder.track('dma', card?.name ?? `channel ${channel}`);
  const valuesOf = ({ address, length, direction }: Omit<MachineEvents['dmaStarted'], 'card'>) => [
    address,
    length,
    direction === 'to-memory' ? 1 : 0,
  ];

  on('dmaStarted', (transfer) => {
    const { card, channel } = transfer;
    const track = trackFor(card, channel);
    for (const begin of recorder.openOn(track)) recorder.end(begin, { note: 'replaced by another' });
    const note = channel === undefined ? 'bus address' : `channel ${channel}'s address`;
    const origin = recorder.origins.current();
    recorder.begin(track, { kind: Kind.transfer, name: 'transfer', values: valuesOf(transfer), note, origin });
  });
  on('dmaBurst', (burst) => {
    const { card, address, physical = address } = burst;
    const values = physical === address ? valuesOf(burst) : [...valuesOf(burst), physical];
    recorder.instant(trackFor(card), { kind: Kind.burst, name: 'burst', values });
  });
  on('dmaRefused', (burst) => {
    const note = DMA_OUTCOMES[burst.problem];
    const event = { kind: Kind.burst, name: 'refused', values: valuesOf(burst), note, failed: true };
    recorder.instant(trackFor(burst.card), event);
  });
  on('dmaEnded', ({ card, channel, moved, outcome }) => {
    const [begin] = recorder.openOn(trackFor(card, channel));
    const failed = outcome !== 'done' && outcome !== 'aborted';
    recorder.end(begin, { kind: Kind.transferEnd, values: [moved], note: DMA_OUTCOMES[outcome], failed });
  });
}

export function recordInterrupts(kernel: Kernel, recorder: Recorder): void {
  const on = recorder.listenerTo(kernel.machine.events);
  const onGpio = recorder.listenerTo(gpioEvents(kernel));
  const { log, origins } = recorder;
  const serviceTrack = (level: number) => recorder.track('interrupts', `level ${level}`);

  on('interruptRequest', ({ card, level, requesting }) => {
    const track = recorder.track('interrupts', `level ${level} request`);
    const isOwn = (begin: number) => log.at(begin).name === card.name;
    if (requesting) recorder.begin(track, { kind: Kind.request, name: card.name });
    else recorder.end(recorder.openOn(track).find(isOwn), { note: 'request withdrawn' });
  });
  on('levelMasked', ({ level, masked }) => {
    recorder.instant(serviceTrack(level), { name: masked ? 'masked' : 'enabled' });
  });
  onGpio('interruptStarted', ({ unit, level, routine }) => {
    const { units, devices } = peekGpioState(kernel);
    const process = kernel.findProcess(devices[units[unit].device].process);
    const origin = process && routine !== undefined ? origins.at(process, routine) : undefined;
    const name = (origin && origins.placeOf(origin).routine) ?? 'the system';
    recorder.begin(serviceTrack(level), { kind: Kind.service, name, values: [unit], origin });
  });
  onGpio('interruptEnded', ({ enable, advance, fault }) => {
    const begin = log.open.findLast((index) => log.at(index).kind === Kind.service);
    const flags = [enable && 'enable', advance && 'advance'].filter(Boolean).join(', ');
    recorder.end(begin, { note: fault ? `fault: ${describeFailure(fault)}` : `[${flags}]`, failed: !!fault });
  });
  onGpio('interruptUnexpected', ({ level }) => {
    const note = 'an interrupt on a level that no device holds';
    recorder.instant(serviceTrack(level), { name: 'unexpected', note, failed: true });
  });
}
