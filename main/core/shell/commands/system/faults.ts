// stcode and tb: what a status means, and where a fault happened.
import { leafOf } from '../../../os/files/volume.ts';
import { traceProcess } from '../../../os/loader/traceback.ts';
import { ProcessContext } from '../../../os/process/context.ts';
import { type CodeLocation, describeLocation } from '../../../os/process/fault.ts';
import { currentProgram, type Process } from '../../../os/process/process.ts';
import { showFailure, showMessage } from '../../../os/status/last-message.ts';
import { Severity } from '../../../os/status/severity.ts';
import { complaint, describeStatus } from '../../../os/status/status.ts';
import { hex } from '../../../support/text.ts';
import { parseHex } from '../../../support/typed-text.ts';
import { formatErrorCode, parsePrintedCode } from '../../../toolchain/extract/error-codes.ts';
import type { CommandContext } from '../../command.ts';
import { type FaultRecord, faultLog } from '../../interpreter/faults.ts';
import { defineUtility, type Options } from '../../options.ts';
import { typedLeaf } from '../../wildcards.ts';
import { calendarOf } from '../calendar.ts';
import { isCalled } from './processes.ts';

/** Of a code such as FMA-M00006-2, whose severity chooses the level. */
function describePrintedCode(context: CommandContext, word: string, [U1, U2, U3]: string[]): string {
  const code = parsePrintedCode(word);
  if (typeof code === 'string' || !code.prefix) throw complaint('not a hexadecimal status code', word);
  const { messages } = context.kernel;
  const message = messages.find('error', code) ?? messages.find('screech', code);
  const text = showMessage(context, message, { U1, U2, U3 }, code.severity);
  if (text === undefined) throw complaint('no message file has this code', word);
  return `${formatErrorCode(code)} ${text}`;
}

export const stcode = defineUtility({
  name: 'stcode',
  help: {
    longName: 'status_code',
    summary: 'Tell what a status code means.',
    usage: 'status... [-u text...]',
    description:
      'A status is hexadecimal. Backplane knows the texts of the statuses that it raises, and of those in the ' +
      'message files in /sys/messages. A CP-6 code such as FMA-M00006-2 gives the level that its last digit names.',
    options: [['-u text...', 'What stands for %U1, %U2 and %U3 in the message of a CP-6 code.']],
    seeAlso: ['extract', '?'],
    examples: ['stcode 120011'],
  },
  names: [1],
  run(context, options) {
    for (const word of options.names) {
      const status = parseHex(word);
      if (status === undefined) context.print(`${describePrintedCode(context, word, options.values('-u'))}\n`);
      else context.print(`${status === 0 ? describeStatus(status) : showFailure(context, { status })}\n`);
    }
    return Severity.ok;
  },
});

const labelled = (label: string, text: string) => `${label.padEnd(10)}${text}\n`;

function describeCalls(traceback: readonly CodeLocation[], full: boolean): string {
  const lines = traceback.map((location, level) => {
    const { omittedBefore, address, file } = location;
    const omitted = omittedBefore ? `(${omittedBefore} levels are left out)\n` : '';
    const where = full ? `  (${[file, hex(address)].filter(Boolean).join(', ')})` : '';
    return `${omitted}${level === 0 ? 'In routine ' : 'Called from'} ${describeLocation(location)}${where}\n`;
  });
  return lines.join('');
}

function describeRecord({ kernel }: CommandContext, record: FaultRecord, full: boolean): string {
  const { process, program, time, ending } = record;
  return [
    labelled('Process', `${process.id} (${process.name})`),
    labelled('Time', calendarOf(time).stamp),
    labelled('Program', program),
    labelled('Status', `${hex(ending.status, 8)}: ${describeStatus(ending.status, kernel.messages)}`),
    ending.detail ? labelled('Cause', ending.detail) : '',
    describeCalls(ending.traceback ?? [], full),
  ].join('');
}

function describeRunning({ kernel }: CommandContext, process: Process, full: boolean): string {
  const calls = describeCalls(traceProcess(new ProcessContext(kernel, process)), full);
  const [program = 'sh'] = currentProgram(process).arguments;
  return labelled('Process', `${process.id} (${process.name})`) + labelled('Program', program) + calls;
}

/** `1988/06/14`, with `.16:06` or `.16:06:22` if wanted. */
function parseTime(text: string): number {
  const fields = /^(\d{4})\/(\d\d?)\/(\d\d?)(?:[. ](\d\d?):(\d\d)(?::(\d\d))?)?$/.exec(text);
  if (!fields) throw complaint('not a time such as 1988/06/14.16:06', text);
  const [year, month, ...rest] = fields.slice(1).map((field) => Number(field ?? 0));
  return Date.UTC(year, month - 1, ...rest);
}

function chooseRecords({ kernel, process }: CommandContext, options: Options, who?: string): FaultRecord[] {
  const log = faultLog.peek(kernel.state) ?? [];
  if (who === undefined && !options.choice('-d', '-l', '-a', '-c', '-s')) {
    const own = process.lastFault ? [{ process, ...process.lastFault }] : [];
    const ofChildren = log.filter((record) => record.process.parent === process.id);
    return [...ofChildren, ...own].sort((left, right) => left.time - right.time).slice(-1);
  }
  const [program, since] = [options.value('-c'), options.value('-s')];
  const earliest = since === undefined ? -Infinity : parseTime(since);
  const chosen = log
    .filter((record) => who === undefined || isCalled(record.process, who, kernel))
    .filter((record) => program === undefined || leafOf(record.program) === typedLeaf(program))
    .filter((record) => record.time >= earliest);
  const count = options.count('-l') ?? (options.choice('-a', '-s') ? chosen.length : 1);
  return chosen.slice(Math.max(0, chosen.length - count));
}

export const tb = defineUtility({
  name: 'tb',
  help: {
    longName: 'traceback',
    summary: 'Show where the last fault happened, and the calls that led there.',
    usage: '[process] [-d] [-l [count]] [-a] [-c program] [-s time] [-f]',
    description:
      'Given another process that is still running, it shows where that is now. Of more than 32 levels of calls, ' +
      'the first and last 16 are shown. The node keeps its last 32 faults.',
    options: [
      ['-p[roc] process', 'The process, by name or id.'],
      ['-d[iagnostic]', 'Show a fault, even if the process is still running.'],
      ['-l[ast] [count]', "Show the node's last fault, or so many."],
      ['-a[ll]', 'Show all the faults that are kept.'],
      ['-c[ommand] program', 'Only the faults of this program.'],
      ['-s[ince] time', 'All faults since this time, as 1988/06/14.16:06.'],
      ['-f[ull]', 'Show source files and addresses.'],
    ],
    seeAlso: ['stcode', 'pst'],
  },
  names: [0, 1],
  run(context, options) {
    const { kernel, process } = context;
    const who = options.value('-p') ?? options.names.at(0);
    const full = options.has('-f');
    const running = kernel.state.processes.find((each) => who !== undefined && isCalled(each, who, kernel));
    if (running && running !== process && !options.has('-d')) {
      context.print(describeRunning(context, running, full));
      return Severity.ok;
    }
    const records = chooseRecords(context, options, who);
    context.print(
      records.map((record) => describeRecord(context, record, full)).join('\n') || 'There is no traceback.\n',
    );
    return records.length > 0 ? Severity.ok : Severity.false;
  },
});
