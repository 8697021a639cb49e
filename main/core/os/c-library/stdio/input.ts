// Reading from a FILE or a string: characters, lines, blocks and the `scanf` family. A routine that has to wait for
// input starts again afterwards, so each keeps its progress in the call's memo.
import type { SystemRoutine } from '../../calls/routine.ts';
import { LARGEST_FILE } from '../../files/content.ts';
import { LINE_FEED } from '../../streams/stream-kind.ts';
import { STDIN } from '../../streams/streams.ts';
import { EOF, type LibraryPart, NULL, spendTimeOn, takeSize, takeString } from '../calling.ts';
import { GuestString } from '../formats/guest-string.ts';
import type { CharacterSource } from '../formats/number-text.ts';
import { scanFormat } from '../formats/scan-format.ts';
import { type CFile, defineTransfer, readFile, standardFile, takeFile } from './file.ts';
import type { IoCall } from './io-routine.ts';

const MOST_PUSHED_BACK = 4096;

const readCharacter = (call: IoCall, file: CFile) => readFile(call, file, { limit: 1 })?.[0] ?? EOF;

/** Fills the buffer, stopping early at the end of the file or, for a line, after a line feed. Returns the count. */
function readInto(call: IoCall, file: CFile, buffer: number, size: number, line = false): number {
  const { memo, memory } = call;
  memo.done ??= 0;
  while (memo.done < size) {
    const bytes = readFile(call, file, { limit: Math.min(size - memo.done, LARGEST_FILE), line });
    if (!bytes) break;
    memory.writeBytes(buffer + memo.done, bytes);
    spendTimeOn(call, bytes.length);
    memo.done += bytes.length;
    if (line && bytes.at(-1) === LINE_FEED) break;
  }
  return memo.done;
}

function readLimitedLine(call: IoCall): number {
  const [buffer, size, file] = [call.takeAddress(), call.takeLong(), takeFile(call)];
  const length = readInto(call, file, buffer, size - 1, true);
  if (length === 0 && size !== 1) return NULL;
  call.memory.write(buffer + length, 1, 0);
  return buffer;
}

function readUnlimitedLine(call: IoCall): number {
  const buffer = call.takeAddress();
  const end = buffer + readInto(call, standardFile(call, STDIN), buffer, Infinity, true);
  if (end === buffer) return NULL;
  call.memory.write(call.memory.read(end - 1, 1) === LINE_FEED ? end - 1 : end, 1, 0);
  return buffer;
}

function readWord(call: IoCall): number {
  const source = fileSource(call, takeFile(call));
  let word = 0;
  for (let count = 0; count < 4; count++, source.advance()) {
    if (source.peek() === '') return EOF;
    word = (word << 8) | source.peek().charCodeAt(0);
  }
  return word;
}

function pushBack(call: IoCall): number {
  const [character, file] = [call.takeLong(), takeFile(call)];
  if (character === EOF || file.pushedBack.length >= MOST_PUSHED_BACK) return EOF;
  file.pushedBack.push(character & 0xff);
  file.atEnd = false;
  return character & 0xff;
}

/** Gives again what earlier invocations of this call took, and then reads on. The character ahead stays in the stream. */
function fileSource(call: IoCall, file: CFile): CharacterSource {
  const earlier = call.memo.scanned ?? '';
  let position = 0;
  return {
    peek() {
      if (position < earlier.length) return earlier[position];
      const bytes = readFile(call, file, { limit: 1, peek: true });
      return bytes ? String.fromCharCode(bytes[0]) : '';
    },
    advance() {
      if (position >= earlier.length) {
        call.memo.scanned = (call.memo.scanned ?? '') + String.fromCharCode(readCharacter(call, file));
      }
      position++;
    },
  };
}

/** A routine and its `v` form, under the names that glibc's headers give them too. */
function defineScan(name: string, takeSource: (call: IoCall) => CharacterSource): SystemRoutine[] {
  const named = (plain: string, takeList: (call: IoCall) => number) =>
    defineTransfer(`${plain} __isoc99_${plain} __isoc23_${plain}`, EOF, (call) =>
      scanFormat(call, takeSource(call), takeString(call), takeList(call)),
    );
  return [...named(name, (call) => call.takeSlot(0)), ...named(`v${name}`, (call) => call.takeAddress())];
}

export const input: LibraryPart = {
  routines: [
    defineScan('scanf', (call) => fileSource(call, standardFile(call, STDIN))),
    defineScan('fscanf', (call) => fileSource(call, takeFile(call))),
    defineScan('sscanf', (call) => new GuestString(call.memory, call.takeAddress())),
    defineTransfer('fgetc getc _IO_getc', EOF, (call) => readCharacter(call, takeFile(call))),
    defineTransfer('getchar', EOF, (call) => readCharacter(call, standardFile(call, STDIN))),
    defineTransfer('ungetc', EOF, pushBack),
    defineTransfer('getw', EOF, readWord),
    defineTransfer('fgets', NULL, readLimitedLine),
    defineTransfer('gets', NULL, readUnlimitedLine),
    defineTransfer('fread', 0, (call) => {
      const [buffer, size, count, file] = [call.takeAddress(), takeSize(call), takeSize(call), takeFile(call)];
      return size && Math.floor(readInto(call, file, buffer, size * count) / size);
    }),
  ],
};
