// aqdev and rldev. aqdev holds a device while a shell runs inside it, so that the shell's programs find the driver.
import { about } from '../../../os/files/files.ts';
import { acquireTask, readLocalDdf } from '../../../os/gpio/devices/acquire.ts';
import type { Ticket } from '../../../os/gpio/devices/driver-calls.ts';
import { devicesOf, releasableDevice, releaseTask } from '../../../os/gpio/devices/release.ts';
import { gpioState } from '../../../os/gpio/state.ts';
import { type Ending, FaultError } from '../../../os/process/fault.ts';
import { callFrame, type Suspend } from '../../../os/process/task.ts';
import { CommandLineStatus } from '../../../os/status/codes.ts';
import { Severity } from '../../../os/status/severity.ts';
import { complaint, StatusError } from '../../../os/status/status.ts';
import { type CommandContext, defineCommand } from '../../command.ts';
import { shellFrame } from '../../interpreter/shell-task.ts';
import { defineUtility, isOption, matchOption } from '../../options.ts';

const USAGE = 'pathname [-d[b]] [-c program [argument ...]]';

interface AqdevMemo {
  phase: 'acquiring' | 'running' | 'releasing' | 'forcing';
  ticket: Ticket;
  severity: number;
  /** What ended the inner shell, to be passed on once the device is released. */
  ending: Ending;
}

function parseArguments(words: readonly string[]): { pathname: string; debug: boolean; program?: string[] } {
  const cut = words.findIndex((word) => matchOption(word, '-c'));
  const own = cut < 0 ? words : words.slice(0, cut);
  const stray = own.find((word) => isOption(word) && !matchOption(word, '-d[b]'));
  if (stray) throw new StatusError(CommandLineStatus.unrecognizedKeyword, { subject: stray });
  if (cut === words.length - 1 && cut >= 0)
    throw new StatusError(CommandLineStatus.notEnoughArguments, { subject: '-c' });
  const names = own.filter((word) => !isOption(word));
  if (names.length !== 1) throw complaint(`give the pathname of one DDF; usage: aqdev ${USAGE}`);
  return { pathname: names[0], debug: own.some(isOption), program: cut < 0 ? undefined : words.slice(cut + 1) };
}

/** If the cleanup routine refuses, the device is taken by force, since nothing could use it afterwards. */
function release(context: CommandContext<AqdevMemo>, ticket: Ticket): number | Suspend {
  const { memo, outcome } = context;
  if (outcome?.failure) memo.severity = Math.max(memo.severity ?? 0, context.report(outcome.failure));
  if (memo.phase === 'running') {
    memo.severity ??= outcome?.value as number;
    memo.phase = memo.ending ? 'forcing' : 'releasing';
    return releaseTask.call({ ...ticket, force: memo.phase === 'forcing' });
  }
  if (outcome?.failure && memo.phase === 'releasing') {
    memo.phase = 'forcing';
    return releaseTask.call({ ...ticket, force: true });
  }
  context.print(`Device ${ticket.unit} released.\n`);
  if (memo.ending) throw new FaultError(memo.ending);
  return memo.severity ?? Severity.ok;
}

export const aqdev = defineCommand<AqdevMemo>({
  name: 'aqdev',
  help: {
    longName: 'acquire_device',
    summary: 'Acquire control of a peripheral device.',
    usage: USAGE,
    description:
      'aqdev calls pbu_$acquire for the DDF, which installs the driver and calls its initialization routine. It then ' +
      "starts a new shell, whose programs can call the driver's marked routines. Leaving that shell, with an end of " +
      'file (CTRL/Z) or return, releases the device. The severity is that of the shell, or of the program.',
    options: [
      ['-d[b]', 'Shows the addresses of the DDF, the CSR page and the sections of both libraries.'],
      ['-c program ...', 'Runs the program, with the rest of the line as its arguments, in place of a shell.'],
    ],
    examples: ['aqdev /dev/bm -c bm_test', 'aqdev /dev/mt0 -db'],
    seeAlso: ['crddf', 'rldev', 'lcard'],
  },
  run(context) {
    const { memo } = context;
    const { pathname, debug, program } = parseArguments(context.arguments);
    if (memo.ticket) return release(context, memo.ticket);
    if (!memo.phase) {
      memo.phase = 'acquiring';
      return acquireTask.call({ pathname, debug, holder: 'aqdev' });
    }
    memo.ticket = acquireTask.resultIn(context);
    memo.phase = 'running';
    context.print(`Device ${memo.ticket.unit} acquired.\n`);
    return callFrame(shellFrame({ words: program }));
  },
  intercept(ending, { memo }) {
    if (memo.phase !== 'running' || memo.ending) return false;
    memo.ending = ending;
    return true;
  },
});

interface RldevMemo {
  waiting: Ticket[];
  releasing: number;
  severity: number;
}

function chooseDevices(context: CommandContext<RldevMemo>, name: string): Ticket[] {
  const unitNamed = () => (/^\d+$/.test(name) ? Number(name) : readLocalDdf(context.kernel, context.files, name).unit);
  const isAll = name.toLowerCase() === 'all';
  const devices = isAll ? devicesOf(context) : [about(name, () => releasableDevice(context, unitNamed()))];
  return devices.map(({ unit, serial }) => ({ unit, serial }));
}

export const rldev = defineUtility<RldevMemo>({
  name: 'rldev',
  names: [1, 1],
  help: {
    longName: 'release_device',
    summary: 'Release a peripheral device.',
    usage: '{unit-number | pathname | all} [-force]',
    description:
      'Releases devices that this process has acquired, by unit or by DDF. One that aqdev holds is released by leaving the shell that ' +
      'aqdev started, and rldev says so.',
    options: [
      ['-f[orce]', "Tells the driver's cleanup routine not to wait, and releases the device even if that fails."],
    ],
    seeAlso: ['aqdev'],
  },
  run(context, options) {
    const { memo, outcome, kernel } = context;
    memo.waiting ??= chooseDevices(context, options.names[0]);
    if (outcome?.failure) memo.severity = context.report(outcome.failure);
    else if (memo.releasing !== undefined) context.print(`Device ${memo.releasing} released.\n`);
    for (let next = memo.waiting.shift(); next; next = memo.waiting.shift()) {
      if (gpioState(kernel).devices[next.unit]?.holder !== 'aqdev') {
        memo.releasing = next.unit;
        return releaseTask.call({ ...next, force: options.has('-f') });
      }
      context.print(`Device ${next.unit} is held by aqdev; type CTRL/Z (EOF) to leave its shell and release it.\n`);
    }
    return memo.severity ?? Severity.ok;
  },
});
