// The log area. It only looks at the node.

import type { logArea } from '../../../preload/contract/areas/log.ts';
import type { Emit, Handlers } from '../../../preload/contract/define.ts';
import { describeLogEntry, logEntries } from '../../core/os/ctos/system-log.ts';
import type { Files } from '../../core/os/files/files.ts';
import { directoryOf, joinPath, leafOf } from '../../core/os/files/volume.ts';
import { hostFiles } from '../../core/os/inputs.ts';
import { calendarOf } from '../../core/shell/commands/calendar.ts';
import { sentenceOf } from '../../core/toolchain/extract/fields.ts';
import { type Group, readCommentary } from '../../core/toolchain/extract/groups.ts';
import type { Session } from './session.ts';

const MOST_NEIGHBOURS = 64;
const LARGEST_SOURCE = 1 << 20;
/** Routines, data, keywords and errors. */
const HOVER_TYPES = 'FDIBKE';

/** A line for each paragraph, since the tooltip breaks lines by itself. */
function describeGroups(groups: Group[]): string {
  const [{ name, file, line }] = groups;
  const fields = groups.flatMap((group) => group.fields).filter(({ keyword }) => !/^(NAME|ENTRY|ERROR)$/.test(keyword));
  const paragraphs = fields.map((field) => [field.keyword, sentenceOf(field)].filter(Boolean).join(': '));
  return [`${name}  (${file}:${line})`, ...paragraphs].join('\n');
}

/** A program's routine is described where the driver defines it, which is seldom the file in the pad. */
function commentaryOn(files: Files, path: string, name: string): string | undefined {
  const directory = directoryOf(path);
  const neighbours = files.list(directory).filter((leaf) => /\.(pas|[ch])$/i.test(leaf));
  const paths = new Set([path, ...neighbours.slice(0, MOST_NEIGHBOURS).map((leaf) => joinPath(directory, leaf))]);
  for (const each of paths) {
    const info = files.info(each);
    if (info?.kind !== 'file' || info.length > LARGEST_SOURCE) continue;
    const { groups } = readCommentary(leafOf(each), files.readText(each));
    const found = groups.filter(
      (group) => HOVER_TYPES.includes(group.letter) && group.name.toLowerCase() === name.toLowerCase(),
    );
    if (found.length > 0) return describeGroups(found);
  }
  return undefined;
}

export function logHandlers(
  { node: { kernel }, runner }: Session,
  emit: Emit<typeof logArea>,
): Handlers<typeof logArea> {
  // Every change, a crash and a reboot too, makes a new last entry.
  let announced = logEntries(kernel).at(-1);
  runner.events.on('sliceEnded', () => {
    const last = logEntries(kernel).at(-1);
    if (last !== announced) emit('logChanged', {});
    announced = last;
  });
  return {
    systemLog: () => ({
      entries: logEntries(kernel).map((entry) => ({
        time: calendarOf(entry.time).stamp,
        kind: entry.kind,
        source: entry.source,
        text: describeLogEntry(entry),
      })),
      crash: kernel.state.halt?.report,
    }),
    commentaryOn: ({ pathname, name }) => kernel.door.look(() => commentaryOn(hostFiles(kernel), pathname, name)),
  };
}
