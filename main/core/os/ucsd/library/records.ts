// Files of records and of blocks, and the numbered units. Every open file can be both read and written.
import { concatBytes, NO_BYTES } from '../../../support/bytes.ts';
import type { CallContext } from '../../calls/routine.ts';
import { fillBuffer } from '../../pascal-library/elements.ts';
import { FileVariable, type PascalFile } from '../../pascal-library/file-table.ts';
import { Suspend } from '../../process/task.ts';
import { attempt } from '../../status/status.ts';
import { STDIN, STDOUT } from '../../streams/streams.ts';
import { IoFailure, IoResult, ioEntry } from './io-results.ts';

const BLOCK_SIZE = 512;
const CONSOLE_UNITS = [1, 2, 6];

/** The file, made ready to go that way. The console is whichever of the two standard streams is wanted. */
export function turn(variable: FileVariable, mode: 'reading' | 'writing'): PascalFile & { stream: number } {
  if (variable.file?.origin === 'standard') variable.joinStandard(mode === 'reading' ? STDIN : STDOUT);
  const { file, call } = variable;
  if (file?.stream !== undefined && file.mode !== mode) {
    // A text file has read ahead to the end of its line.
    if (file.line !== undefined) call.streams.seek(file.stream, file.column - file.line.length, 'current');
    Object.assign(file, { mode, line: undefined, column: 0 });
  }
  return variable.ready(mode);
}

/** As `get`: reads the record at the file's position, and moves past it. */
export function nextElement(variable: FileVariable): Suspend | undefined {
  Object.assign(turn(variable, 'reading'), { isBuffered: false, atEnd: false });
  const filled = fillBuffer(variable);
  return filled instanceof Suspend ? filled : undefined;
}

export function notePosition({ streams }: CallContext, file: PascalFile & { stream: number }): void {
  const measured = attempt(() => {
    const position = streams.seek(file.stream, 0, 'current');
    const length = streams.seek(file.stream, 0, 'end');
    return streams.seek(file.stream, position) >= length;
  });
  // A device has no position.
  Object.assign(file, { isBuffered: false, atEnd: measured.failure ? true : measured.value });
}

/** The bytes up to the count or the end. What has come so far is kept in the call, should it have to wait. */
function readFully({ streams, memo }: CallContext, stream: number, count: number): Uint8Array | Suspend {
  let bytes = memo.part instanceof Uint8Array ? memo.part : NO_BYTES;
  while (bytes.length < count) {
    const more = streams.read(stream, { limit: count - bytes.length });
    if (more instanceof Suspend) return more;
    if (more === null) break;
    bytes = concatBytes([bytes, more]);
    memo.part = bytes;
  }
  return bytes;
}

/** Gives the number of blocks that were moved. A part of a block at the end of a file is filled up with zeros. */
const blockTransfer = (name: string, mode: 'reading' | 'writing') =>
  ioEntry(name, (call) => {
    const { streams, memory } = call;
    const file = turn(new FileVariable(call), mode);
    const [buffer, wanted, block] = [call.takeAddress(), Math.max(0, call.takeLong()), call.takeLong()];
    if (block < -1) throw new IoFailure(IoResult.badBlock);
    if (block >= 0 && !call.memo.part) streams.seek(file.stream, block * BLOCK_SIZE);
    let count = wanted;
    if (mode === 'writing') {
      streams.write(file.stream, memory.readBytes(buffer, wanted * BLOCK_SIZE));
    } else {
      const bytes = readFully(call, file.stream, wanted * BLOCK_SIZE);
      if (bytes instanceof Suspend) return bytes;
      count = Math.ceil(bytes.length / BLOCK_SIZE);
      memory.writeBytes(buffer, concatBytes([bytes, new Uint8Array(count * BLOCK_SIZE - bytes.length)]));
    }
    notePosition(call, file);
    return count;
  });

const unitEntry = (name: string, run: (call: CallContext) => number | Suspend | undefined) =>
  ioEntry(name, (call) => {
    if (!CONSOLE_UNITS.includes(call.takeLong())) throw new IoFailure(IoResult.badUnit);
    return run(call);
  });

export const RECORD_ENTRIES = [
  ioEntry('seek', (call) => {
    const file = turn(new FileVariable(call), 'reading');
    const index = call.takeLong();
    if (index < 0) throw new IoFailure(IoResult.badBlock);
    call.streams.seek(file.stream, index * file.elementSize);
    notePosition(call, file);
    return undefined;
  }),
  blockTransfer('blockread', 'reading'),
  blockTransfer('blockwrite', 'writing'),
  unitEntry('unitread', (call) => {
    const [buffer, count] = [call.takeAddress(), call.takeLong()];
    const bytes = readFully(call, STDIN, count);
    return bytes instanceof Suspend ? bytes : void call.memory.writeBytes(buffer, bytes);
  }),
  unitEntry(
    'unitwrite',
    (call) => void call.streams.write(STDOUT, call.memory.readBytes(call.takeAddress(), call.takeLong())),
  ),
  // The console's transfers are over when they return.
  ...['unitclear', 'unitwait', 'unitbusy'].map((name) => unitEntry(name, () => 0)),
];
