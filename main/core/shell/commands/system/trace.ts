// trace: the timeline as text, or as a file for Perfetto.
import { chromeTrace } from '../../../debug/timeline/chrome-trace.ts';
import { latestEvents, MOST_EXPORTED } from '../../../debug/timeline/filter.ts';
import type { Lane } from '../../../debug/timeline/kinds.ts';
import { formatEvents } from '../../../debug/timeline/text.ts';
import { Timeline } from '../../../debug/timeline/timeline.ts';
import { workbenchOf } from '../../../debug/workbench.ts';
import { Severity } from '../../../os/status/severity.ts';
import { complaint } from '../../../os/status/status.ts';
import { defineUtility, type Options } from '../../options.ts';

const LANE_OPTIONS: [form: string, lane: Lane, summary: string][] = [
  [
    '-pr[ocesses]',
    'processes',
    'Loads, acquired devices and faults; and, only with this option, each change of running program.',
  ],
  ['-ca[lls]', 'calls', 'GPIO and eventcount calls, with arguments and status.'],
  ['-csr', 'csr', "Accesses to cards' registers and memory."],
  ['-dma', 'dma', 'Transfers and their bursts.'],
  ['-i[nterrupts]', 'interrupts', 'Requests, masks and interrupt routines.'],
  ['-pa[ging]', 'paging', 'Pages coming in and going out.'],
  ['-f[indings]', 'findings', "The verifier's findings."],
];

function report(timeline: Timeline, options: Options, count: number | undefined): { text: string; warning: string } {
  const lanes = LANE_OPTIONS.filter(([form]) => options.has(form.split('[')[0])).map(([, lane]) => lane);
  const filter = {
    lanes: lanes.length > 0 ? lanes : undefined,
    words: options.names,
    onlyFailures: options.has('-e'),
    skipRunning: !options.has('-pr') && !options.has('-j'),
  };
  const { indexes, hasEarlier } = latestEvents(timeline, filter, count);
  const { lost } = timeline.log;
  let warning = '';
  if (hasEarlier && indexes.length !== count) warning = `Only the last ${MOST_EXPORTED} events are given.\n`;
  else if (!hasEarlier && lost > 0) warning = `The timeline is full, and has lost its first ${lost} events.\n`;
  const text = options.has('-j')
    ? chromeTrace(timeline, indexes)
    : formatEvents(timeline, indexes, !options.has('-ev'));
  return { text, warning };
}

export const trace = defineUtility({
  name: 'trace',
  help: {
    longName: 'trace',
    summary: 'Lists what the node has done: GPIO calls, register accesses, DMA, interrupts and paging.',
    usage: '[word ...] [options]',
    description:
      'The node is always recording, so run a program first and ask afterwards. Each line has the emulated time in ' +
      'seconds, the lane, the card, level or process, the event, and its source line. Addresses and register values ' +
      'are hexadecimal. With words, only events whose call, register, program or card contains one of them are ' +
      'listed. With no option for a lane, all lanes are.',
    options: [
      ...LANE_OPTIONS.map(([form, , summary]): [string, string] => [form, summary]),
      ['-e[rrors]', 'Only what failed: bad statuses, refused DMA, unanswered cycles, faults and findings.'],
      ['-l[ast] n', 'Only the last n events.'],
      ['-ev[ery]', 'Gives a line to every access of a polling loop, every burst and every page.'],
      ['-j[son] pathname', 'Writes a Chrome trace file, which Perfetto opens, and prints nothing.'],
      ['-cl[ear]', 'Forgets all events so far.'],
    ],
    examples: [
      'trace -clear; aqdev /dev/bm -c bm_test; trace -calls -dma',
      'trace wire status -last 20',
      'trace -json bm.json',
    ],
    seeAlso: ['lcard', 'tb'],
  },
  names: [0],
  run(context, options) {
    const { kernel } = context;
    const timeline = () => workbenchOf(kernel).use(Timeline);
    if (options.has('-cl')) {
      if (context.arguments.length > 1) throw complaint('-clear takes nothing else');
      kernel.door.ask(() => timeline().log.clear());
      return Severity.ok;
    }
    const count = options.count('-l');
    const { text, warning } = kernel.door.ask(() => report(timeline(), options, count));
    const pathname = options.value('-j');
    if (warning) context.printError(warning);
    if (pathname === undefined) context.print(text);
    else context.files.write(pathname, text);
    return Severity.ok;
  },
});
