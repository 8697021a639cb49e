// The buffer variable, and the routines that move a file one element at a time.
import { concatBytes, NO_BYTES } from '../../support/bytes.ts';
import type { CallContext } from '../calls/routine.ts';
import { Suspend } from '../process/task.ts';
import { StreamStatus } from '../status/codes.ts';
import { StatusError } from '../status/status.ts';
import { type FileVariable, fileRoutine } from './file-table.ts';
import { withStatus } from './opening.ts';
import { PascalStatus } from './statuses.ts';
import { currentCharacter, fetchLine, takeCharacter } from './text-input.ts';

/** Fills the buffer variable of a file that is being read. False at the end, where a part of an element is ignored. */
export function fillBuffer(variable: FileVariable): boolean | Suspend {
  const { memory, streams, memo } = variable.call;
  const file = variable.ready('reading');
  if (file.elementSize === 0) {
    const text = fetchLine(variable);
    if (text === null || text instanceof Suspend) return text ?? false;
    memory.write(variable.buffer, 1, currentCharacter(text));
    return true;
  }
  while (!file.isBuffered && !file.atEnd) {
    const part = memo.part instanceof Uint8Array ? memo.part : NO_BYTES;
    const more = streams.read(file.stream, { limit: file.elementSize - part.length });
    if (more instanceof Suspend) return more;
    const bytes = concatBytes([part, more ?? NO_BYTES]);
    memo.part = bytes;
    file.atEnd = more === null;
    file.isBuffered = bytes.length === file.elementSize;
    if (file.isBuffered) memory.writeBytes(variable.buffer, bytes);
  }
  return !file.atEnd;
}

function needElement(variable: FileVariable): Suspend | undefined {
  const isFilled = fillBuffer(variable);
  if (isFilled === false) throw new StatusError(PascalStatus.pastEnd);
  return isFilled === true ? undefined : isFilled;
}

/** Elements count from 1, or back from the end when negative. */
function find(variable: FileVariable, { streams }: CallContext, number: number): Suspend | undefined {
  const file = variable.ready('reading');
  const { stream, elementSize } = file;
  if (number === 0) throw new StatusError(StreamStatus.beforeStart);
  const position = streams.seek(stream, 0, 'current');
  const count = Math.floor(streams.seek(stream, 0, 'end') / elementSize);
  const index = number > 0 ? number - 1 : count + number;
  streams.seek(stream, index < 0 ? position : Math.min(index, count) * elementSize);
  if (index < 0) throw new StatusError(StreamStatus.beforeStart);
  Object.assign(file, { isBuffered: false, atEnd: index >= count });
  if (index >= count) throw new StatusError(StreamStatus.endOfFile);
  return needElement(variable);
}

/** A named file is open only for reading, so a second stream does the writing. */
function replace(variable: FileVariable, { streams, memory }: CallContext): undefined {
  const { stream, path, elementSize, isBuffered } = variable.ready('reading');
  if (!isBuffered) throw new StatusError(PascalStatus.invalidOperation, { detail: 'REPLACE must follow FIND' });
  const start = streams.seek(stream, 0, 'current') - elementSize;
  const writer = path === undefined ? stream : streams.open(path, { read: true, write: true });
  streams.seek(writer, start);
  streams.write(writer, memory.readBytes(variable.buffer, elementSize));
  if (writer === stream) return;
  // A stream on a mounted file keeps the bytes that it first read, so the writer takes the reader's place.
  streams.duplicate(writer, stream);
  streams.close(writer);
}

export const ELEMENT_ROUTINES = [
  fileRoutine('buffer', (variable) => {
    const filled = variable.file?.mode === 'reading' && fillBuffer(variable);
    return filled instanceof Suspend ? filled : variable.buffer;
  }),
  fileRoutine('eof', (variable) => {
    const filled = variable.file?.mode !== 'writing' && fillBuffer(variable);
    return filled instanceof Suspend ? filled : Number(!filled);
  }),
  fileRoutine('get', (variable) => {
    const file = variable.ready('reading');
    if (file.elementSize === 0) return takeCharacter(variable);
    const waiting = needElement(variable);
    if (!waiting) file.isBuffered = false;
    return waiting;
  }),
  fileRoutine('put', (variable, { streams, memory }) => {
    const { stream, elementSize } = variable.ready('writing');
    streams.write(stream, memory.readBytes(variable.buffer, elementSize || 1));
    return undefined;
  }),
  fileRoutine('find', (variable, call) => {
    const [number, faults] = [call.takeLong(), call.takeLong() !== 0];
    return withStatus(faults, () => find(variable, call, number));
  }),
  fileRoutine('replace', replace),
];
