// The filters that work on bytes: catf, tee, flen and dmpf.
import { Suspend, stepAgain } from '../../../os/process/task.ts';
import { Severity } from '../../../os/status/severity.ts';
import { complaint } from '../../../os/status/status.ts';
import { STDIN } from '../../../os/streams/streams.ts';
import { concatBytes, NO_BYTES } from '../../../support/bytes.ts';
import { decodeLatin1, hex } from '../../../support/text.ts';
import { parseHex } from '../../../support/typed-text.ts';
import { defineUtility, type Options } from '../../options.ts';
import { defineNameCommand, STANDARD_INPUT } from '../names.ts';
import { CHUNK_SIZE, filesOrInput, type Reading, readChunks, readThrough } from './input.ts';

const BYTES_PER_ROW = 16;

export const catf = defineNameCommand<Reading>({
  name: 'catf',
  help: {
    longName: 'catenate_file',
    summary: 'Copy files, or standard input, to standard output.',
    usage: '[file...]',
    description: 'A lone - among the files is standard input.',
    examples: ['catf build_lib.sh', 'catf > notes <<!\nfirst line\n!'],
    seeAlso: ['tee', 'dmpf'],
  },
  names: [0],
  requests: filesOrInput,
  matchesOnly: 'file',
  act: (item, { context }) => readChunks(item, context, (bytes) => context.print(bytes)),
});

export const tee = defineUtility<{ copies: number[] }>({
  name: 'tee',
  help: {
    longName: 'tee',
    summary: 'Copy standard input to standard output, and to files as well.',
    usage: 'file...',
    examples: ['bm_test | tee log'],
    seeAlso: ['catf'],
  },
  names: [0],
  run(context, { names }) {
    const { streams, memo } = context;
    memo.copies ??= names.map((name) => streams.open(name, { write: true, create: true, truncate: true }));
    const bytes = context.settle() ?? streams.read(STDIN, { limit: CHUNK_SIZE });
    if (bytes === null || bytes instanceof Suspend) return bytes ?? Severity.ok;
    context.print(bytes);
    for (const copy of memo.copies) streams.write(copy, bytes);
    return stepAgain();
  },
});

const COUNT_OPTIONS = ['-l', '-w', '-c'];

function countLine(options: Options, counts: number[], name: string): string {
  const shown = counts.filter((_, index) => !options.choice(...COUNT_OPTIONS) || options.has(COUNT_OPTIONS[index]));
  // A lone figure has no padding, so that a script can compute with it.
  if (shown.length === 1 && name === STANDARD_INPUT) return `${shown[0]}\n`;
  const figures = shown.map((count) => String(count).padStart(7));
  return `${[...figures, ...(name === STANDARD_INPUT ? [] : [name])].join(' ')}\n`;
}

export const flen = defineNameCommand<
  Reading & { counts: number[]; inWord: boolean },
  { sums: number[]; files: number }
>({
  name: 'flen',
  help: {
    longName: 'file_length',
    summary: 'Count the lines, words and characters of files, or of standard input.',
    usage: '[file...] [-l] [-w] [-c]',
    options: [
      ['-l', 'Show lines.'],
      ['-w', 'Show words.'],
      ['-c', 'Show characters (bytes).'],
    ],
  },
  names: [0],
  requests: filesOrInput,
  matchesOnly: 'file',
  act(item, { context, options, totals }) {
    const { work } = item;
    work.counts ??= [0, 0, 0];
    const { counts } = work;
    const reading = readChunks(item, context, (bytes) => {
      for (const byte of bytes) {
        const isBlank = byte === 0x20 || (byte >= 0x09 && byte <= 0x0d);
        if (byte === 0x0a) counts[0]++;
        if (!isBlank && !work.inWord) counts[1]++;
        work.inWord = !isBlank;
      }
      counts[2] += bytes.length;
    });
    if (reading) return reading;
    totals.sums = counts.map((count, index) => count + (totals.sums?.[index] ?? 0));
    totals.files = (totals.files ?? 0) + 1;
    return context.print(countLine(options, counts, item.name));
  },
  finish({ context, options, totals: { sums = [], files = 0 } }) {
    if (files > 1) context.print(countLine(options, sums, 'total'));
    return Severity.ok;
  },
});

function offsetOption(options: Options, option: string): number | undefined {
  const text = options.value(option);
  if (text !== undefined && parseHex(text) === undefined) throw complaint('not a hexadecimal number', text);
  return text === undefined ? undefined : parseHex(text);
}

function dumpRows(bytes: Uint8Array, offset: number): string {
  let text = '';
  for (let start = 0; start < bytes.length; start += BYTES_PER_ROW) {
    const row = bytes.subarray(start, start + BYTES_PER_ROW);
    const digits = Array.from(row, (byte) => hex(byte, 2)).join(' ');
    const characters = decodeLatin1(row).replace(/[^ -~]/g, '.');
    text += `${hex(offset + start, 8)}  ${digits.padEnd(BYTES_PER_ROW * 3)} ${characters}\n`;
  }
  return text;
}

interface Dumping extends Reading {
  bytesRead: number;
  /** The bytes of a row that is not yet full, and the offset of the first. */
  held: Uint8Array;
  heldAt: number;
}

export const dmpf = defineNameCommand<Dumping>({
  name: 'dmpf',
  help: {
    longName: 'dump_file',
    summary: 'Show the bytes of files, or of standard input, in hexadecimal.',
    usage: '[file...] [-from offset] [-to offset]',
    options: [
      ['-from offset', 'Start at this byte. Offsets are hexadecimal, and count from 0.'],
      ['-to offset', 'Stop after this byte.'],
    ],
    examples: ['dmpf bm.lib -from 10 -to 3F'],
  },
  names: [0],
  requests: filesOrInput,
  matchesOnly: 'file',
  act(item, { context, options }) {
    const from = offsetOption(options, '-from') ?? 0;
    const end = (offsetOption(options, '-to') ?? Infinity) + 1;
    const { bytesRead = 0, held = NO_BYTES, heldAt = from } = item.work;
    return readThrough(item, context, (stream) => {
      const bytes = bytesRead < end ? context.streams.read(stream, { limit: CHUNK_SIZE }) : null;
      if (bytes instanceof Suspend) return bytes;
      const wanted = concatBytes([held, bytes?.subarray(Math.max(0, from - bytesRead), end - bytesRead) ?? NO_BYTES]);
      const shown = wanted.length - (bytes ? wanted.length % BYTES_PER_ROW : 0);
      context.print(dumpRows(wanted.subarray(0, shown), heldAt));
      if (!bytes) return null;
      Object.assign(item.work, {
        bytesRead: bytesRead + bytes.length,
        held: wanted.slice(shown),
        heldAt: heldAt + shown,
      });
      return stepAgain();
    });
  },
});
