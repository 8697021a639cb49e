// What a `FILE *` stands for. A FILE has no buffer: each call goes straight to the stream, so that its output keeps
// its place among Pascal's and vfmt_$'s, and nothing is lost in a fault. Guest memory holds only the FILE's address.
import { hex } from '../../../support/text.ts';
import type { SystemRoutine } from '../../calls/routine.ts';
import type { ProcessContext } from '../../process/context.ts';
import { accessFault, FaultError, fault } from '../../process/fault.ts';
import { defineData } from '../../process/process.ts';
import { Suspend } from '../../process/task.ts';
import { FaultStatus } from '../../status/codes.ts';
import type { ReadRequest } from '../../streams/stream-kind.ts';
import { STDERR, STDIN, STDOUT } from '../../streams/streams.ts';
import { bytesOfLongs, defineVariable } from '../calling.ts';
import { Errno, LibraryError } from '../errors.ts';
import { noteInputRead } from '../process/signals.ts';
import { writeDescriptor } from './descriptors.ts';
import { defineIo, InputAwaited, type IoCall } from './io-routine.ts';

export interface CFile {
  stream: number;
  readable: boolean;
  writable: boolean;
  /** From `ungetc`; the last is read first. */
  pushedBack: number[];
  atEnd?: boolean;
  failed?: boolean;
}

/** FOPEN_MAX and sizeof(FILE) in stdio.h. */
const MOST_FILES = 120;
const FILE_SIZE = 4;

export const newFile = (stream: number, readable: boolean, writable: boolean): CFile => ({
  stream,
  readable,
  writable,
  pushedBack: [],
});

/** By place in `_iob`. Every program has the standard three to itself; the others are seen by inner programs too. */
const openFiles = defineData<Record<number, CFile>>('c-files', () => ({
  [STDIN]: newFile(STDIN, true, false),
  [STDOUT]: newFile(STDOUT, false, true),
  [STDERR]: newFile(STDERR, false, true),
}));

const fileTable = defineVariable('_iob', MOST_FILES * FILE_SIZE);

const filePointer = (context: ProcessContext, slot: number): number => fileTable.addressIn(context) + slot * FILE_SIZE;

/** glibc's headers declare the standard three as variables. */
export const fileVariables = [
  fileTable,
  ...['stdin', 'stdout', 'stderr'].map((name, slot) =>
    defineVariable(name, 4, (context) => bytesOfLongs([filePointer(context, slot)])),
  ),
];

export const slotOf = (context: ProcessContext, pointer: number): number =>
  (pointer - fileTable.addressIn(context)) / FILE_SIZE;

/** The table that holds the slot, or else the one that would. */
export function tableFor({ process, program }: ProcessContext, slot: number): Partial<Record<number, CFile>> {
  const owner = slot > STDERR ? process.programs.findLast((each) => openFiles.peek(each)?.[slot]) : undefined;
  return openFiles.of(owner ?? program);
}

/** Finds room for a FILE, and only then opens it. Returns the pointer. */
export function addFile(context: ProcessContext, open: () => CFile): number {
  for (let slot = STDERR + 1; slot < MOST_FILES; slot++) {
    const table = tableFor(context, slot);
    if (table[slot]) continue;
    table[slot] = open();
    return filePointer(context, slot);
  }
  throw new LibraryError(Errno.tooManyFiles);
}

/** A pointer that is no open FILE faults the caller. The standard three only fail once they are closed. */
export function fileAt(call: IoCall, pointer: number): CFile {
  const slot = slotOf(call, pointer);
  const file = tableFor(call, slot)[slot];
  call.memo.file = pointer;
  if (file) return file;
  if ([STDIN, STDOUT, STDERR].includes(slot)) throw new LibraryError(Errno.badDescriptor);
  if (pointer === 0) throw new FaultError({ ...accessFault(0, 'read'), detail: 'the FILE pointer is NULL' });
  throw new FaultError(fault(FaultStatus.accessViolation, `address ${hex(pointer)} is not an open FILE`));
}

export const takeFile = (call: IoCall): CFile => fileAt(call, call.takeAddress());

export const standardFile = (call: IoCall, slot: number): CFile => fileAt(call, filePointer(call, slot));

/** A routine that reads or writes a FILE, and sets its error flag if it fails. */
export function defineTransfer(names: string, failure: number, run: (call: IoCall) => number): SystemRoutine[] {
  return defineIo(names, failure, run, (call) => {
    const slot = slotOf(call, call.memo.file ?? 0);
    const file = tableFor(call, slot)[slot];
    if (file) file.failed = true;
  });
}

export function writeFile(call: IoCall, file: CFile, bytes: Uint8Array): number {
  if (!file.writable) throw new LibraryError(Errno.badDescriptor);
  return writeDescriptor(call, file.stream, bytes);
}

/** At least one byte, or null at the end of the file. Throws InputAwaited if none has come yet. */
export function readFile(call: IoCall, file: CFile, request: ReadRequest): Uint8Array | null {
  if (!file.readable) throw new LibraryError(Errno.badDescriptor);
  const pushed = request.peek ? file.pushedBack.at(-1) : file.pushedBack.pop();
  if (pushed !== undefined) return Uint8Array.of(pushed);
  if (file.atEnd) return null;
  const bytes = call.streams.read(file.stream, request);
  if (bytes instanceof Suspend) throw new InputAwaited(bytes);
  // An end of file that was typed is used up, or the shell would meet it next.
  if (bytes === null && request.peek && call.streams.terminalOf(file.stream) !== undefined) {
    call.streams.read(file.stream, { limit: 1 });
  }
  if (bytes === null) file.atEnd = true;
  else noteInputRead(call, file.stream);
  return bytes;
}
