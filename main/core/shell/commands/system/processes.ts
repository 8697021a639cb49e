// pst, sigp and las.
import { TICKS_PER_SECOND } from '../../../machine/clock.ts';
import { GLOBAL_SPACE } from '../../../machine/mmu.ts';
import type { Kernel } from '../../../os/kernel.ts';
import { guestStates } from '../../../os/process/guest-call.ts';
import type { Process } from '../../../os/process/process.ts';
import { signalProcess } from '../../../os/process/processes.ts';
import { isRunnable } from '../../../os/process/scheduler.ts';
import { stepAgain, waitFor } from '../../../os/process/task.ts';
import { FaultStatus, ProcessesStatus } from '../../../os/status/codes.ts';
import { Severity } from '../../../os/status/severity.ts';
import { attempt, complaint, StatusError } from '../../../os/status/status.ts';
import { hex } from '../../../support/text.ts';
import { parseHex } from '../../../support/typed-text.ts';
import type { CommandContext } from '../../command.ts';
import { defineUtility, type Options } from '../../options.ts';
import { checkNode, NODE_OPTION } from './node.ts';

/** Processes take turns, so all have the priority of a user process. */
const PRIORITY = '3/14/14';

/** A process is known by its name, its id or its UID. */
export function isCalled({ id, name }: { id: number; name: string }, word: string, { state }: Kernel): boolean {
  const uid = word.split('.').map(parseHex);
  const hasUid = uid.length === 2 && uid[0] === id && uid[1] === state.nodeId;
  return hasUid || word === String(id) || word.toLowerCase() === name.toLowerCase();
}

function processCalled(kernel: Kernel, word: string): Process {
  const process = kernel.state.processes.find((each) => isCalled(each, word, kernel));
  if (!process) throw new StatusError(ProcessesStatus.notFound, { subject: word });
  return process;
}

function processTable({ kernel, process: self }: CommandContext, options: Options): string {
  const extra = (ids: string, uid: string) =>
    (options.has('-un') ? ` ${ids.padEnd(11)}` : '') + (options.has('-uid') ? ` ${uid.padEnd(20)}` : '');
  const rows = kernel.state.processes.map((process) => {
    const { id, parent = 0, name, ticksUsed, programs } = process;
    const pc = guestStates(process).at(-1)?.registers.pc;
    const counter = process === self ? '<active>' : pc === undefined ? '<system>' : hex(pc);
    const seconds = (ticksUsed / TICKS_PER_SECOND).toFixed(3);
    const state = isRunnable(kernel, process) ? 'Ready' : 'Wait';
    const ids = extra(
      `${String(id).padStart(4)} ${String(parent).padStart(4)}`,
      `${hex(id, 8)}.${hex(kernel.state.nodeId, 8)}`,
    );
    const [program] = programs[programs.length - 1].arguments;
    const figures = `${seconds.padStart(10)}   ${PRIORITY.padStart(8)}  ${counter.padStart(8)}     ${state.padEnd(8)}`;
    return `${figures}${ids}  ${name}${program === undefined ? '' : ` (${program})`}\n`;
  });
  return (
    ` Processor | PRIORITY | Program |  State  |${extra(' PID  PPID |', 'UID                |')}  Process Name\n` +
    ` Time (sec)| mn/cu/mx | Counter |         |\n${rows.join('')}`
  );
}

export const pst = defineUtility<{ due: number }>({
  name: 'pst',
  help: {
    longName: 'process_status',
    summary: 'List the processes, each with the program that it is running.',
    usage: '[-un] [-uid] [-r seconds] [-n node]',
    options: [
      ['-un', "Show each process's id and its parent's."],
      ['-uid', "Show each process's UID."],
      ['-r[epeat] seconds', 'List them again at this interval, until a quit.'],
      NODE_OPTION,
    ],
    seeAlso: ['sigp', 'tb'],
  },
  names: [0, 0],
  run(context, options) {
    const { kernel, memo } = context;
    const interval = options.count('-r');
    checkNode(context, options);
    if (kernel.now >= (memo.due ?? 0)) {
      context.print(processTable(context, options));
      memo.due = kernel.now + Math.max(1, interval ?? 0) * TICKS_PER_SECOND;
    }
    return interval === undefined ? Severity.ok : waitFor({ channels: [], until: memo.due });
  },
});

const SIGNALS = {
  '-q': { status: FaultStatus.quit, deed: 'quit' },
  '-s': { status: FaultStatus.stop, deed: 'stopped' },
  '-b': { status: FaultStatus.blast, deed: 'blasted' },
};

function signalIn(options: Options): { status: number; deed: string } {
  const choice = options.choice('-q', '-s', '-b', '-c') ?? '-q';
  if (choice !== '-c') return SIGNALS[choice];
  const status = parseHex(options.value('-c') ?? '');
  if (status === undefined || status <= Severity.maximum)
    throw complaint('not the status of a fault', options.value('-c'));
  return { status, deed: 'signalled' };
}

export const sigp = defineUtility<{ index: number; severity: number }>({
  name: 'sigp',
  help: {
    longName: 'signal_process',
    summary: 'Send a fault to processes.',
    usage: 'process... [-q | -s | -b | -c status] [-uid high.low] [-l]',
    description: 'A process is given by the name or the id that pst shows.',
    options: [
      ['-q[uit]', 'End its program. This is the default.'],
      ['-s[top]', 'End the process, after its clean-up handlers.'],
      ['-b[last]', 'End the process at once.'],
      ['-c[ode] status', 'Send this fault, given in hexadecimal.'],
      ['-u[id] high.low', 'The process with this UID.'],
      ['-l[ist]', 'List the processes that were signalled.'],
    ],
    examples: ['sigp process_2 -s -l'],
    seeAlso: ['pst'],
  },
  names: [0],
  run(context, options) {
    const { kernel, memo } = context;
    const { index = 0, severity = Severity.ok } = memo;
    const words = [...options.names, ...options.values('-u')];
    const { status, deed } = signalIn(options);
    if (words.length === 0) throw complaint('name a process; pst lists them');
    if (index === words.length) return severity;
    memo.index = index + 1;
    const found = attempt(() => processCalled(kernel, words[index]));
    if (found.failure) {
      memo.severity = context.report(found.failure);
    } else {
      // First, since the process may be this one.
      if (options.has('-l')) context.print(`"${found.value.name}" ${deed}.\n`);
      signalProcess(kernel, found.value, status);
    }
    return stepAgain();
  },
});

export const las = defineUtility({
  name: 'las',
  help: {
    longName: 'list_address_space',
    summary: 'List what is mapped into the address space of a process.',
    usage: '[-p process]',
    options: [['-p[rocess] process', 'List that process rather than this one.']],
    seeAlso: ['inlib', 'pst'],
  },
  names: [0, 0],
  run(context, options) {
    const { kernel, process } = context;
    const { id } = processCalled(kernel, options.value('-p') ?? String(process.id));
    const regions = [GLOBAL_SPACE, id].flatMap((space) => kernel.pager.state.spaces[space].regions);
    const rows = regions.map(({ start, length, access, name }) => {
      return `${hex(start).padStart(8)} - ${hex(start + length - 1).padStart(8)}  ${access.padEnd(6)}  ${name}\n`;
    });
    const total = regions.reduce((sum, { length }) => sum + length, 0);
    context.print(`      VA Range       Access  Name\n${rows.join('')}\n${total >> 10} KB mapped.\n`);
    return Severity.ok;
  },
});
