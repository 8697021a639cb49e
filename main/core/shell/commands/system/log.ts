// plog and reboot: the system error log, and the way on from a crash.
import { reboot as rebootNode } from '../../../os/ctos/crash.ts';
import { clearLog, describeLogEntry, logEntries } from '../../../os/ctos/system-log.ts';
import { devicesOf } from '../../../os/gpio/devices/release.ts';
import { Severity } from '../../../os/status/severity.ts';
import { complaint } from '../../../os/status/status.ts';
import { defineUtility } from '../../options.ts';
import { calendarOf } from '../calendar.ts';

export const plog = defineUtility({
  name: 'plog',
  help: {
    longName: 'print_log',
    summary: 'Show the system error log.',
    usage: '[-l count] [-clear]',
    description:
      'The log holds what programs gave to WriteLog, the faults of devices and interrupt routines, crashes and ' +
      'reboots. It keeps the last 1000 entries, and is saved with the node.',
    options: [
      ['-l[ast] count', 'Show only the last entries.'],
      ['-clear', 'Empty the log after showing it.'],
    ],
    seeAlso: ['ctos', 'reboot', 'tb'],
  },
  names: [0, 0],
  run(context, options) {
    const entries = logEntries(context.kernel);
    const shown = entries.slice(Math.max(0, entries.length - (options.count('-l') ?? entries.length)));
    const lines = shown.map(
      (entry) => `${calendarOf(entry.time).stamp}  ${entry.source}: ${describeLogEntry(entry)}\n`,
    );
    context.print(entries.length > 0 ? lines.join('') : 'The log is empty.\n');
    if (options.has('-clear')) clearLog(context.kernel);
    return Severity.ok;
  },
});

export const reboot = defineUtility({
  name: 'reboot',
  help: {
    longName: 'reboot',
    summary: 'Restart the node, as after a crash.',
    usage: '',
    description:
      'Every other process ends at once, with no clean-up, and the cards are reset. Files, tapes, disks and the ' +
      'system log are kept. The shell that asks goes on.',
    seeAlso: ['ctos', 'plog'],
  },
  names: [0, 0],
  run(context) {
    const [device] = devicesOf(context);
    if (device) throw complaint('this process holds the device; release it first, or use another shell', device.path);
    rebootNode(context);
    context.print('The node has restarted.\n');
    return Severity.ok;
  },
});
