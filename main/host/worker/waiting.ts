// Questions about what a node's processes are waiting for. They only look.
import { suspensionChannel } from '../../core/os/inputs.ts';
import type { Kernel } from '../../core/os/kernel.ts';
import type { Process } from '../../core/os/process/process.ts';
import { processChannel } from '../../core/os/process/processes.ts';
import { terminalChannel } from '../../core/os/streams/terminal.ts';

/** Whether this is the shell that a terminal was opened with. The terminal ends with it. */
export const ownsTerminal = (process: Process, terminal: number): boolean =>
  process.terminal === terminal && process.parent === undefined;

export const ownerOf = ({ state }: Kernel, terminal: number): Process | undefined =>
  state.processes.find((process) => ownsTerminal(process, terminal));

const allTerminals = ({ state }: Kernel) => Object.keys(state.terminals).map(Number);

export const liveTerminals = (kernel: Kernel): number[] =>
  allTerminals(kernel).filter((terminal) => ownerOf(kernel, terminal));

export const unusedTerminal = (kernel: Kernel): number => (allTerminals(kernel).at(-1) ?? 0) + 1;

export const wantsInput = ({ state }: Kernel, terminal: number): boolean =>
  state.processes.some(({ wait }) => wait?.channels.includes(terminalChannel(terminal)));

/** Whether every process waits, with no time limit, for a terminal or for another process. */
export function waitsForPerson(kernel: Kernel): boolean {
  const { processes, interrupt } = kernel.state;
  if (interrupt || processes.some(({ wait }) => !wait || (wait.until ?? Infinity) < Infinity)) return false;
  const channels = [
    ...liveTerminals(kernel).flatMap((terminal) => [terminalChannel(terminal), suspensionChannel(terminal)]),
    ...processes.map(({ id }) => processChannel(id)),
  ];
  return processes.every(({ wait }) => wait?.channels.some((channel) => channels.includes(channel)));
}
