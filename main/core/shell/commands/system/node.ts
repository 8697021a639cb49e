// What a node can tell about itself: date, lcnode, bldt, lvolfs and llkob.
import { NamingStatus } from '../../../os/status/codes.ts';
import { Severity } from '../../../os/status/severity.ts';
import { StatusError } from '../../../os/status/status.ts';
import { LIMITS } from '../../../support/limits.ts';
import { hex } from '../../../support/text.ts';
import { parseHex } from '../../../support/typed-text.ts';
import type { CommandContext, CommandHelp } from '../../command.ts';
import { RELEASE } from '../../help-pages.ts';
import { defineUtility, type Options } from '../../options.ts';
import { calendarOf } from '../calendar.ts';
import { BLOCK_SIZE } from '../files/list.ts';

export const NODE_OPTION: [string, string] = ['-n[ode] node', 'The node, by id or //name. There is only this one.'];

export function checkNode({ kernel, files }: CommandContext, options: Options): void {
  const node = options.value('-n');
  if (node === undefined || parseHex(node) === kernel.state.nodeId || node.toLowerCase() === files.fullName('/'))
    return;
  throw new StatusError(NamingStatus.nodeUnavailable, { subject: node });
}

/** A command that takes no names and only prints. */
function defineReport(name: string, help: CommandHelp, lines: (context: CommandContext, options: Options) => string[]) {
  return defineUtility({
    name,
    help,
    names: [0, 0],
    run(context, options) {
      checkNode(context, options);
      context.print(`${lines(context, options).join('\n')}\n`);
      return Severity.ok;
    },
  });
}

const date = defineReport(
  'date',
  {
    longName: 'date',
    summary: 'Show the date and time, in Coordinated Universal Time.',
    usage: '[-d] [-md] [-y] [-t]',
    options: [
      ['-d', 'Show the day of the week.'],
      ['-md', 'Show the month and day.'],
      ['-y', 'Show the year.'],
      ['-t', 'Show the time.'],
    ],
  },
  ({ kernel }, options) => {
    const { weekday, monthAndDay, year, clock } = calendarOf(kernel.calendarTime);
    const parts = Object.entries({ '-d': weekday, '-md': monthAndDay, '-y': year, '-t': clock });
    const chosen = parts.filter(([option]) => options.has(option)).map(([, text]) => text);
    return [chosen.join(' ') || `${weekday}, ${monthAndDay}, ${year}  ${clock.padStart(11)} (UTC)`];
  },
);

const lcnode = defineReport(
  'lcnode',
  {
    longName: 'list_connected_nodes',
    summary: 'List the nodes of the network, which has only this one.',
    usage: '[-m] [-b] [-id] [-name] [-c] [-max count]',
    options: [
      ['-m[e]', 'Ask no other node.'],
      ['-b[rief]', 'Show only entry directories.'],
      ['-id', 'With -b, show node ids as well.'],
      ['-name', 'The same as -b.'],
      ['-c[ount]', 'Show only how many other nodes responded.'],
      ['-max count', 'List at most this many other nodes.'],
    ],
  },
  ({ kernel, files }, options) => {
    const id = hex(kernel.state.nodeId);
    const entryDirectory = files.fullName('/');
    const responses = ' No other nodes responded.';
    // Only to refuse a count that is no number.
    options.count('-max');
    if (options.has('-c')) return [responses];
    if (options.choice('-b', '-name')) return [options.has('-id') ? `${id}  ${entryDirectory}` : entryDirectory];
    const [booted, now] = [kernel.state.bootTime, kernel.calendarTime].map((time) => calendarOf(time).stamp);
    return [
      ` The node ID of this node is ${id}.`,
      ...(options.has('-m') ? [] : [responses]),
      ' Node ID      Boot time           Current time      Entry Directory',
      `${id.padStart(5)}    ${booted}   ${now}   ${entryDirectory}`,
    ];
  },
);

const bldt = defineReport(
  'bldt',
  { longName: 'build_time', summary: 'Show what system the node runs.', usage: '[-n node]', options: [NODE_OPTION] },
  ({ kernel, files }) => {
    const { model, memoryBytes } = kernel.machine.state.configuration;
    return [
      `**** Node ${hex(kernel.state.nodeId)} ****   "${files.fullName('/')}"`,
      `Backplane, after Domain/OS revision ${RELEASE}; ${model} with ${memoryBytes >> 20} MB of memory`,
    ];
  },
);

const lvolfs = defineReport(
  'lvolfs',
  {
    longName: 'list_volume_free_space',
    summary: "Show the free space on the node's disk, in blocks of 1024 bytes.",
    usage: '[-n node]',
    options: [NODE_OPTION],
  },
  ({ kernel: { state } }) => {
    const total = LIMITS.disk / BLOCK_SIZE;
    const free = total - Math.ceil(state.disk.usedBytes / BLOCK_SIZE);
    const figures = [free, total, Math.floor((100 * free) / total), hex(state.nodeId)];
    return [
      '  # free  # total   % free  node id  entry directory',
      `${figures.map((each) => String(each).padStart(8)).join(' ')}  /`,
    ];
  },
);

const llkob = defineReport(
  'llkob',
  {
    longName: 'list_locked_objects',
    summary: 'List the files that processes have open or loaded.',
    usage: '',
    description:
      'The use is R for reading and W for writing. In Backplane such a file can still be changed or deleted.',
  },
  ({ kernel: { state } }) => {
    const rows = state.processes.flatMap(({ name, streams, images }) => {
      const opened = streams.flatMap((key) => {
        const stream = key === null ? undefined : state.streams[key];
        const { path, hostPath = path } = (stream?.state ?? {}) as { path?: string; hostPath?: string };
        return hostPath === undefined ? [] : { use: stream?.writable ? 'W' : 'R', path: hostPath };
      });
      const uses = [...images.map(({ path }) => ({ use: 'R', path })), ...opened];
      return uses.map(({ use, path }) => ` ${use}   ${name.padEnd(16)} ${path}`);
    });
    return rows.length === 0 ? ['No objects are locked.'] : [`Use  ${'Process'.padEnd(16)} Pathname`, ...new Set(rows)];
  },
);

export const nodeCommands = [date, lcnode, bldt, lvolfs, llkob];
