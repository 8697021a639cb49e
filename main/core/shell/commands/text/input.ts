// How a filter reads one of its inputs: a file, a device or standard input, a little at each step.

import { Suspend, stepAgain } from '../../../os/process/task.ts';
import { attempt, StatusError } from '../../../os/status/status.ts';
import { STDIN } from '../../../os/streams/streams.ts';
import type { CommandContext } from '../../command.ts';
import type { Options } from '../../options.ts';
import { checkLineLength } from '../../patterns.ts';
import { eachName, type Item, STANDARD_INPUT } from '../names.ts';

/** Also the longest record that a device can give. */
export const CHUNK_SIZE = 1 << 16;
const LINES_PER_STEP = 50;

export interface Reading {
  stream: number;
  ended: boolean;
  linesRead: number;
}

export const filesOrInput = ({ names }: Options) => eachName(names, STANDARD_INPUT);

/** Opens the item, calls `readSome` at each step until that gives null, and closes the item. Then it gives nothing. */
export function readThrough(
  { name, work }: Item<Reading>,
  context: CommandContext,
  readSome: (stream: number) => Suspend | null,
): Suspend | undefined {
  const { streams } = context;
  if (work.ended) return context.settle();
  work.stream ??= name === STANDARD_INPUT ? STDIN : streams.open(name, { read: true });
  const { stream } = work;
  const read = attempt(() => context.settle() ?? readSome(stream));
  if (!read.failure && read.value) return read.value;
  if (stream !== STDIN) streams.close(stream);
  if (read.failure) throw new StatusError(read.failure.status, read.failure);
  work.ended = true;
  return stepAgain();
}

export function readChunks(item: Item<Reading>, context: CommandContext, take: (bytes: Uint8Array) => void) {
  return readThrough(item, context, (stream) => {
    const bytes = context.streams.read(stream, { limit: CHUNK_SIZE });
    if (bytes === null || bytes instanceof Suspend) return bytes;
    take(bytes);
    return stepAgain();
  });
}

/** `take` gets each line without its line end, and its number. What it returns is printed. */
export function readLines(
  item: Item<Reading>,
  context: CommandContext,
  take: (line: string, number: number) => string,
): Suspend | undefined {
  const { work } = item;
  return readThrough(item, context, (stream) => {
    let output = '';
    for (let count = 1; ; count++) {
      const line = context.streams.readLine(stream);
      if (typeof line === 'string') {
        checkLineLength(line.length);
        work.linesRead = (work.linesRead ?? 0) + 1;
        output += take(line, work.linesRead);
        if (count < LINES_PER_STEP && output.length < CHUNK_SIZE) continue;
      }
      context.print(output);
      return typeof line === 'string' ? stepAgain() : line;
    }
  });
}
