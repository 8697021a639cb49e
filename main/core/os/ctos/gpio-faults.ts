// The faults of devices and their drivers that go into the system log.
import type { DmaProblem } from '../../machine/machine-events.ts';
import { gpioEvents } from '../gpio/gpio-events.ts';
import type { Kernel } from '../kernel.ts';
import { describeLocation, type Ending } from '../process/fault.ts';
import { currentProgram } from '../process/process.ts';
import { FaultStatus } from '../status/codes.ts';
import { describeFailure } from '../status/status.ts';
import { addLogEntry } from './system-log.ts';

const DMA_PROBLEMS: Record<DmaProblem, string> = {
  unmapped: 'the I/O map has no entry for its address',
  'read-only': 'the page may not be written',
  'no-memory': 'there is no memory at its address',
};

function describeEnding(ending: Ending): string {
  const place = ending.traceback?.at(0);
  return describeFailure(ending) + (place ? `, in routine ${describeLocation(place)}` : '');
}

export function logGpioFaults(kernel: Kernel): void {
  const log = (source: string, text: string) => addLogEntry(kernel, 'gpio', source, text);
  gpioEvents(kernel).on('interruptEnded', ({ unit, fault }) => {
    if (fault) log(`unit ${unit}`, `the interrupt routine faulted: ${describeEnding(fault)}`);
  });
  gpioEvents(kernel).on('interruptUnexpected', ({ level }) => {
    log(`level ${level}`, 'an interrupt came that no driver serves');
  });
  kernel.machine.events.on('dmaRefused', ({ card, problem }) =>
    log(card.name, `DMA was refused: ${DMA_PROBLEMS[problem]}`),
  );
  kernel.events.on('fault', ({ process, ending }) => {
    if (ending.status !== FaultStatus.busTimeout || kernel.state.interrupt) return;
    log(currentProgram(process).arguments[0] ?? process.name, describeEnding(ending));
  });
}
