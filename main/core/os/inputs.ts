// Everything that a host can push into a node. Each input is plain data, so that the door can log it.
import { TICKS_PER_MILLISECOND } from '../machine/clock.ts';
import { Files } from './files/files.ts';
import type { Ddf } from './gpio/ddf/ddf.ts';
import { writeDdf } from './gpio/ddf/ddf-file.ts';
import type { Kernel } from './kernel.ts';
import { ProcessContext } from './process/context.ts';
import { fault } from './process/fault.ts';
import { HALT_ADVICE } from './process/halt.ts';
import type { Process } from './process/process.ts';
import { HOME_DIRECTORY, signalProcess, startProcess } from './process/processes.ts';
import { abandonInterrupt } from './process/scheduler.ts';
import type { Frame } from './process/task.ts';
import { FaultStatus } from './status/codes.ts';
import { STDERR, STDIN, STDOUT } from './streams/streams.ts';
import { terminalChannel, terminalStream, typeInto } from './streams/terminal.ts';

/** An interrupt routine that has run for this long when a quit comes is taken to be stuck. */
const STUCK_INTERRUPT_TICKS = 100 * TICKS_PER_MILLISECOND;

export type KernelInput =
  | { kind: 'type'; terminal: number; bytes: Uint8Array }
  /** Once, as CTRL/Z is; or for good, as at the end of a pipe. */
  | { kind: 'end-of-file'; terminal: number; forGood?: boolean }
  /** A fault, by default a quit, for the terminal's foreground processes. What was typed ahead is dropped. */
  | { kind: 'signal'; terminal: number; status?: number }
  /** Suspends the terminal's processes, or lets them continue. A signal also lets them. */
  | { kind: 'suspend'; terminal: number; suspended: boolean }
  /** A host has taken up a terminal of a saved node. Whoever waits for it asks again. */
  | { kind: 'reconnect'; terminal: number; interactive: boolean }
  /** Drops what was typed ahead. */
  | { kind: 'take-back'; terminal: number }
  | { kind: 'create-directory'; pathname: string }
  | { kind: 'remove'; pathname: string }
  | { kind: 'rename'; pathname: string; newPathname: string }
  | { kind: 'write-ddf'; pathname: string; ddf: Ddf }
  /** In milliseconds since 1970. */
  | { kind: 'set-calendar'; time: number }
  | { kind: 'write-file'; pathname: string; bytes: Uint8Array };

export interface TerminalOptions {
  terminal: number;
  interactive: boolean;
  workingDirectory?: string;
  name?: string;
}

export const suspensionChannel = (terminal: number): string => `suspended ${terminal}`;

/** The file system as a host sees it, from the home directory. */
export const hostFiles = (kernel: Kernel): Files =>
  new Files(kernel, { workingDirectory: HOME_DIRECTORY, namingDirectory: HOME_DIRECTORY, environment: {} });

/** Starts a process whose standard streams are a new terminal. */
export function openTerminal(kernel: Kernel, options: TerminalOptions, frame: Frame): Process {
  const { terminal, interactive, workingDirectory = HOME_DIRECTORY, name } = options;
  const process = startProcess(kernel, { frame, name, foreground: true });
  kernel.state.terminals[terminal] = { typed: [], closed: false, interactive };
  Object.assign(process, { terminal, workingDirectory });
  forgetUnusedTerminals(kernel);
  const { streams } = new ProcessContext(kernel, process);
  for (const id of [STDIN, STDOUT, STDERR]) {
    const channel = id === STDERR ? 'error' : 'output';
    const opened = streams.connect(terminalStream, { terminal, channel }, { readable: true, writable: true });
    streams.duplicate(opened, id);
    streams.close(opened);
  }
  if (kernel.state.halt) streams.write(STDERR, kernel.state.halt.report + HALT_ADVICE);
  return process;
}

/** Only when one is opened, so that the newest always stays and no number is given out twice. */
function forgetUnusedTerminals({ state: { terminals, processes } }: Kernel): void {
  for (const terminal of Object.keys(terminals).map(Number)) {
    if (!processes.some((process) => process.terminal === terminal)) delete terminals[terminal];
  }
}

export function applyKernelInput(kernel: Kernel, input: KernelInput): void {
  const { state } = kernel;
  if ('terminal' in input && !state.terminals[input.terminal]) return;
  switch (input.kind) {
    case 'type':
      typeInto(kernel, input.terminal, input.bytes);
      break;
    case 'end-of-file':
      if (input.forGood) state.terminals[input.terminal].closed = true;
      else typeInto(kernel, input.terminal, null);
      kernel.wake(terminalChannel(input.terminal));
      break;
    case 'signal':
      signalTerminal(kernel, input.terminal, input.status ?? FaultStatus.quit);
      break;
    case 'suspend':
      if (input.suspended) suspendTerminal(kernel, input.terminal);
      else kernel.wake(suspensionChannel(input.terminal));
      break;
    case 'reconnect':
      kernel.wake(suspensionChannel(input.terminal));
      state.terminals[input.terminal].interactive = input.interactive;
      kernel.wake(terminalChannel(input.terminal));
      break;
    case 'create-directory':
      hostFiles(kernel).createDirectory(input.pathname);
      break;
    case 'take-back':
      state.terminals[input.terminal].typed = [];
      break;
    case 'remove':
      hostFiles(kernel).remove(input.pathname);
      break;
    case 'rename':
      hostFiles(kernel).rename(input.pathname, input.newPathname);
      break;
    case 'write-ddf':
      writeDdf(hostFiles(kernel), input.pathname, input.ddf);
      break;
    case 'set-calendar':
      state.bootTime += input.time - kernel.calendarTime;
      break;
    case 'write-file':
      hostFiles(kernel).write(input.pathname, new Uint8Array(input.bytes));
      break;
  }
}

/** What the processes were waiting for can be forgotten, since a task that wakes always looks again. */
function suspendTerminal({ state }: Kernel, terminal: number): void {
  for (const process of state.processes) {
    if (process.terminal === terminal) process.wait = { channels: [suspensionChannel(terminal)] };
  }
}

function signalTerminal(kernel: Kernel, terminal: number, status: number): void {
  const { interrupt, terminals, processes } = kernel.state;
  if (interrupt && kernel.now - interrupt.startedAt > STUCK_INTERRUPT_TICKS) {
    abandonInterrupt(kernel, interrupt, fault(status, 'the interrupt routine did not return'));
  }
  if (terminals[terminal].interactive) terminals[terminal].typed = [];
  kernel.wake(suspensionChannel(terminal));
  for (const process of processes.filter((each) => each.terminal === terminal && each.foreground)) {
    signalProcess(kernel, process, status);
  }
}
