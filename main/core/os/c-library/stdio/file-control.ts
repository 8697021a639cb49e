// Opening, closing and positioning a FILE.
import type { ProcessContext } from '../../process/context.ts';
import { attempt } from '../../status/status.ts';
import type { OpenOptions } from '../../streams/stream-kind.ts';
import { define, defineVariable, EOF, type LibraryPart, NULL, takeString, takeText, writeString } from '../calling.ts';
import { Errno, LibraryError } from '../errors.ts';
import { closeDescriptor, openDescriptor, seekDescriptor } from './descriptors.ts';
import { addFile, type CFile, fileAt, fileVariables, newFile, slotOf, tableFor, takeFile } from './file.ts';
import { defineIo, type IoCall } from './io-routine.ts';

const Whence = { start: 0, current: 1, end: 2 } as const;
/** L_tmpnam in stdio.h. */
const temporaryName = defineVariable('__tmpnam_buffer', 20);
const temporaryCount = defineVariable('__tmpnam_count', 4);

function optionsOf(mode: string): Required<OpenOptions> {
  const [letter] = mode;
  if (!/^[rwa]/.test(mode)) throw new LibraryError(Errno.invalid);
  const both = mode.includes('+');
  return {
    read: both || letter === 'r',
    write: both || letter !== 'r',
    create: letter !== 'r',
    truncate: letter === 'w',
    append: letter === 'a',
  };
}

function openFile(context: ProcessContext, pathname: string, mode: string): CFile {
  const options = optionsOf(mode);
  const stream = openDescriptor(context, pathname, options, mode.includes('x'));
  // A device may be appended to, though it cannot seek.
  if (options.append && !options.read) attempt(() => context.streams.seek(stream, 0, 'end'));
  return newFile(stream, options.read, options.write);
}

function closeFile(call: IoCall, pointer: number): undefined {
  const { stream } = fileAt(call, pointer);
  const slot = slotOf(call, pointer);
  delete tableFor(call, slot)[slot];
  closeDescriptor(call, stream);
}

function reopen(call: IoCall): number {
  const [pathname, mode, pointer] = [takeText(call), takeString(call), call.takeAddress()];
  const slot = slotOf(call, pointer);
  const table = tableFor(call, slot);
  const isClosedStandardFile = [0, 1, 2].includes(slot) && !table[slot];
  if (!isClosedStandardFile) closeFile(call, pointer);
  table[slot] = openFile(call, pathname, mode);
  return pointer;
}

function wrapDescriptor(call: IoCall): number {
  const stream = call.takeLong();
  const { read, write } = optionsOf(takeString(call));
  const { readable, writable } = call.streams.describe(stream);
  if ((read && !readable) || (write && !writable)) throw new LibraryError(Errno.invalid);
  return addFile(call, () => newFile(stream, read, write));
}

const tell = (call: IoCall, file: CFile) =>
  seekDescriptor(call, file.stream, 0, Whence.current) - file.pushedBack.length;

function seek(call: IoCall, file: CFile, offset: number, whence: number): undefined {
  seekDescriptor(call, file.stream, whence === Whence.current ? offset - file.pushedBack.length : offset, whence);
  file.pushedBack = [];
  file.atEnd = false;
}

function nameTemporaryFile(call: IoCall): number {
  const { memory, process, files } = call;
  const buffer = call.takeAddress() || temporaryName.addressIn(call);
  const counter = temporaryCount.addressIn(call);
  for (let count = memory.read(counter, 4) + 1; ; count++) {
    const pathname = `/tmp/t${process.id.toString(36)}_${count.toString(36)}`;
    if (files.info(pathname)) continue;
    memory.write(counter, 4, count);
    return writeString(call, buffer, pathname);
  }
}

export const fileControl: LibraryPart = {
  variables: [...fileVariables, temporaryName, temporaryCount],
  routines: [
    defineIo('fopen', NULL, (call) => addFile(call, () => openFile(call, takeText(call), takeString(call)))),
    defineIo('freopen', NULL, reopen),
    defineIo('fdopen', NULL, wrapDescriptor),
    defineIo('tmpfile', NULL, (call) => addFile(call, () => newFile(call.streams.openBuffer(), true, true))),
    define('tmpnam', nameTemporaryFile),
    defineIo('fclose', EOF, (call) => closeFile(call, call.takeAddress())),
    // There is no buffer to flush or to set, so these only check their FILE.
    defineIo('fflush', EOF, (call) => {
      const pointer = call.takeAddress();
      if (pointer !== NULL) fileAt(call, pointer);
      return 0;
    }),
    defineIo('setbuf setvbuf setbuffer setlinebuf', EOF, (call) => void takeFile(call)),
    defineIo('fseek fseeko', -1, (call) => seek(call, takeFile(call), call.takeLong(), call.takeLong())),
    defineIo('ftell ftello', -1, (call) => tell(call, takeFile(call))),
    defineIo('rewind', -1, (call) => {
      const file = takeFile(call);
      file.failed = false;
      return seek(call, file, 0, Whence.start);
    }),
    defineIo('fgetpos', -1, (call) => {
      const position = tell(call, takeFile(call));
      call.memory.write(call.takeAddress(), 4, position);
      return 0;
    }),
    defineIo('fsetpos', -1, (call) =>
      seek(call, takeFile(call), call.memory.readSigned(call.takeAddress(), 4), Whence.start),
    ),
    defineIo('clearerr', 0, (call) => void Object.assign(takeFile(call), { atEnd: false, failed: false })),
    defineIo('feof', 0, (call) => (takeFile(call).atEnd ? 1 : 0)),
    defineIo('ferror', 1, (call) => (takeFile(call).failed ? 1 : 0)),
    defineIo('fileno', -1, (call) => takeFile(call).stream),
  ],
};
