// What GPIO holds, as tables of text: units, interrupt levels, eventcounts and DMA channels.
import { BUSES, levelOfUnit, UNIT_COUNT } from '../../machine/bus/buses.ts';
import { CHANNEL_COUNT, channelWidth, LINK_CHANNEL } from '../../machine/bus/dma-channels.ts';
import type { Card } from '../../machine/controller/card.ts';
import { eventcountChannel, readEventcount } from '../../os/calls/families/eventcounts.ts';
import { deviceOf, peekGpioState, unitEventcount } from '../../os/gpio/state.ts';
import type { Kernel } from '../../os/kernel.ts';
import type { Extent } from '../../os/loader/image.ts';
import { locateCode } from '../../os/loader/traceback.ts';
import { hex } from '../../support/text.ts';

export interface Table {
  title: string;
  columns: string[];
  rows: string[][];
  /** Why it has no rows. */
  whenEmpty: string;
}

const NO_DEVICE = 'No device is acquired.';

const namesOf = (cards: Card[]): string => cards.map(({ name }) => name).join(', ');
const describeExtent = ({ start, length }: Extent): string => `${hex(start)}-${hex(start + length - 1)}`;

function unitTable(kernel: Kernel): Table {
  const { devices, ranges } = peekGpioState(kernel);
  const rows = Object.values(devices).map((device) => {
    const { unit, path, process, csr, bus } = device;
    const own = ranges.filter((range) => range.unit === unit);
    return [
      String(unit),
      path,
      namesOf(kernel.machine.cards.filter((card) => deviceOf(kernel, card) === device)) || 'none',
      String(process),
      csr.iova === undefined ? '' : `${BUSES[bus].title} ${hex(csr.iova)} at ${hex(csr.address)}`,
      String(kernel.pager.state.wiring.filter((holders) => holders & (1 << unit)).length),
      own.map((range) => `${range.mapping ? 'memory' : 'map'} ${describeExtent(range)}`).join(', '),
    ];
  });
  const columns = ['Unit', 'DDF', 'Card', 'Process', 'CSR page', 'Wired pages', 'Bus addresses'];
  return { title: 'Units', columns, rows, whenEmpty: NO_DEVICE };
}

function levelTable(kernel: Kernel): Table {
  const { machine, state } = kernel;
  const { units, devices } = peekGpioState(kernel);
  const rows = Array.from({ length: UNIT_COUNT }, (_, level) => level).flatMap((level) => {
    const cards = machine.cards.filter((card) =>
      card.controller.interrupts.some((_, line) => card.levelOfLine(line) === level),
    );
    const unit = Object.values(units).find(({ number, device }) => levelOfUnit(devices[device].bus, number) === level);
    if (cards.length === 0 && !unit) return [];
    const process = unit && kernel.findProcess(devices[unit.device].process);
    const routine =
      process && unit?.routine !== undefined && (locateCode(process, unit.routine).routine ?? hex(unit.routine));
    const conditions = [
      machine.state.enabledLevels & (1 << level) ? 'enabled' : 'masked',
      machine.requestedLevels & (1 << level) && 'requested',
      unit && state.interrupt?.unit === unit.number && 'in service',
      unit?.pending && 'wake-up pending',
      unit?.faulted && 'faulted',
    ];
    const handler = unit ? routine || 'the system' : '';
    return [
      [String(level), namesOf(cards), String(unit?.number ?? ''), handler, conditions.filter(Boolean).join(', ')],
    ];
  });
  const columns = ['Level', 'Card', 'Unit', 'Served by', 'State'];
  return { title: 'Interrupt levels', columns, rows, whenEmpty: 'No card can interrupt.' };
}

function eventcountTable(kernel: Kernel): Table {
  const { units, eventcounts } = peekGpioState(kernel);
  const row = (handle: number, unit: number, use: string) => {
    const waiting = kernel.state.processes.filter(({ wait }) => wait?.channels.includes(eventcountChannel(handle)));
    const waiters = waiting.map(({ id }) => `process ${id}`).join(', ');
    return [hex(handle), String(unit), use, String(readEventcount(kernel, handle) ?? ''), waiters];
  };
  const rows = [
    ...Object.values(units).map(({ number }) => row(unitEventcount(number), number, 'device')),
    ...Object.entries(eventcounts).map(([handle, unit]) => row(Number(handle), unit, 'allocated')),
  ];
  return { title: 'Eventcounts', columns: ['Handle', 'Unit', 'Kind', 'Value', 'Waiting'], rows, whenEmpty: NO_DEVICE };
}

function channelTable(kernel: Kernel): Table {
  const { machine } = kernel;
  const numbers = Array.from({ length: machine.model.buses.includes('at') ? CHANNEL_COUNT : 0 }, (_, number) => number);
  const rows = numbers
    .filter((number) => number !== LINK_CHANNEL)
    .map((number) => {
      const channel = machine.channels.get(number);
      const moves = channel && channel.mode !== 'cascade' ? channel : undefined;
      return [
        String(number),
        channelWidth(number) === 2 ? 'word' : 'byte',
        namesOf(machine.cards.filter(({ setup }) => setup.dma === number)),
        String(peekGpioState(kernel).channels[number] ?? ''),
        channel?.mode ?? 'masked',
        moves ? `${moves.direction.replace('-', ' ')} at ${hex(moves.address)}` : '',
        moves ? `${moves.moved} of ${moves.length}` : '',
      ];
    });
  const columns = ['Channel', 'Width', 'Card', 'Unit', 'Mode', 'Transfer', 'Bytes'];
  return {
    title: 'DMA channels',
    columns,
    rows,
    whenEmpty: 'Only the PC AT bus has channels. These cards are bus masters.',
  };
}

export const gpioTables = (kernel: Kernel): Table[] =>
  [unitTable, levelTable, eventcountTable, channelTable].map((make) => make(kernel));
