// A halted node stands as it was, for inspection: its processes, its interrupts and its cards. A shell that is opened
// afterwards is a console, which runs the system's own commands and no guest code.
import { createCardState } from '../../machine/controller/card.ts';
import { encodeText } from '../../support/text.ts';
import type { Kernel } from '../kernel.ts';
import { FaultStatus } from '../status/codes.ts';
import type { Process } from './process.ts';
import { endProcess } from './processes.ts';

export interface Halt {
  /** Why, in whole lines. */
  report: string;
  /** The processes before this id stand still. */
  firstConsole: number;
}

export const HALT_ADVICE = 'The node is halted. In a new shell, try plog, pst and tb, then reboot.\n';

export const isFrozen = ({ state: { halt } }: Kernel, { id }: Process): boolean =>
  halt !== undefined && id < halt.firstConsole;

/** Every terminal is told, as nothing else will answer there. */
export function haltNode(kernel: Kernel, report: string): void {
  const { state, events } = kernel;
  state.halt = { report, firstConsole: state.nextProcessId };
  const bytes = encodeText(report + HALT_ADVICE);
  for (const terminal of new Set(state.processes.flatMap((process) => process.terminal ?? []))) {
    events.emit('output', { terminal, channel: 'error', bytes });
  }
}

/** Ends every process but one, and resets the cards. Files, tapes and disks stay as they are. */
export function restartNode(kernel: Kernel, survivor: Process): void {
  const { machine, state } = kernel;
  for (const process of state.processes.filter((each) => each !== survivor).reverse()) {
    endProcess(kernel, process, FaultStatus.blast);
  }
  for (const card of machine.cards) {
    const { storage, medium, options, armedFailures, requests } = card.state;
    for (let level = 0; requests >> level !== 0; level++) card.setRequest(level, false);
    const fresh = createCardState(card.controller, card.setup);
    Object.assign(card.state, {
      ...fresh,
      transfer: undefined,
      mistake: undefined,
      storage,
      medium,
      options,
      armedFailures,
    });
    card.act();
  }
  state.halt = undefined;
}
