// UNIX's file descriptors, which are the process's stream ids. A program shares its process with the shell that
// started it, so it may close only its own streams, and whatever it does to the standard three is undone at its end.
import { LARGEST_FILE } from '../../files/content.ts';
import type { ProcessContext } from '../../process/context.ts';
import { defineData } from '../../process/process.ts';
import { Suspend } from '../../process/task.ts';
import type { OpenOptions } from '../../streams/stream-kind.ts';
import { HIGHEST_STREAM_ID, STDERR, STDIN, STDOUT } from '../../streams/streams.ts';
import { type LibraryPart, spendTimeOn, takeSize, takeText } from '../calling.ts';
import { Errno, LibraryError } from '../errors.ts';
import { noteInputRead } from '../process/signals.ts';
import { defineIo, type IoCall } from './io-routine.ts';

const OpenFlag = { accessMode: 3, create: 0o100, exclusive: 0o200, truncate: 0o1000, append: 0o2000 } as const;
const AccessMode = { readOnly: 0, writeOnly: 1 } as const;
const ORIGINS = ['start', 'current', 'end'] as const;

/** By standard stream id, a copy of the stream that the program was given. */
const inheritedStreams = defineData<Record<number, number>>('c-inherited-streams', () => ({}));

/** The stream ids that `open`, `fopen` and `dup` gave. */
const openedByC = defineData<number[]>('c-descriptors', () => []);

/** Call it before a stream id is closed or given to another stream. */
function giveUp(context: ProcessContext, id: number): void {
  const { program, process, streams } = context;
  const inherited = inheritedStreams.of(program);
  const isOwn = program.openedStreams.includes(id) && !Object.values(inherited).includes(id);
  // An installed driver may have opened it while another program was running.
  const isOpenedByC = process.programs.some((owner) => openedByC.peek(owner)?.includes(id));
  if (id >= STDIN && id <= STDERR) {
    if (streams.isOpen(id)) inherited[id] ??= streams.duplicate(id);
  } else if (id < 0 || id > HIGHEST_STREAM_ID || (streams.isOpen(id) && !isOwn && !isOpenedByC)) {
    throw new LibraryError(Errno.badDescriptor);
  }
}

export function restoreStandardStreams({ program, streams }: ProcessContext): void {
  for (const [id, copy] of Object.entries(inheritedStreams.peek(program) ?? {})) {
    if (streams.isOpen(copy)) streams.duplicate(copy, Number(id));
  }
}

export function closeDescriptor(context: ProcessContext, id: number): undefined {
  giveUp(context, id);
  context.streams.close(id);
  for (const owner of context.process.programs) {
    const opened = openedByC.peek(owner);
    if (opened?.includes(id)) opened.splice(opened.indexOf(id), 1);
  }
}

/** Programs redirect by closing a standard descriptor and counting on the next new one to take its number. */
function adopt({ streams, program }: ProcessContext, id: number): number {
  const vacant = [STDIN, STDOUT, STDERR].find((standard) => !streams.isOpen(standard));
  if (vacant === undefined) {
    openedByC.of(program).push(id);
    return id;
  }
  streams.duplicate(id, vacant);
  streams.close(id);
  return vacant;
}

export function openDescriptor(context: ProcessContext, pathname: string, options: OpenOptions, exclusive = false) {
  if (pathname === '') throw new LibraryError(Errno.noEntry);
  if (exclusive && context.files.info(pathname)) throw new LibraryError(Errno.exists);
  return adopt(context, context.streams.open(pathname, options));
}

export function seekDescriptor({ streams }: ProcessContext, id: number, offset: number, whence: number): number {
  if (!(whence in ORIGINS)) throw new LibraryError(Errno.invalid);
  return streams.seek(id, offset, ORIGINS[whence]);
}

export function writeDescriptor(context: ProcessContext, id: number, bytes: Uint8Array): number {
  context.streams.write(id, bytes);
  spendTimeOn(context, bytes.length);
  return bytes.length;
}

function open(call: IoCall): number {
  const pathname = takeText(call);
  const flags = call.takeLong();
  const has = (flag: number) => (flags & flag) !== 0;
  const write = (flags & OpenFlag.accessMode) !== AccessMode.readOnly;
  const options = {
    read: (flags & OpenFlag.accessMode) !== AccessMode.writeOnly,
    write,
    create: has(OpenFlag.create),
    truncate: write && has(OpenFlag.truncate),
    append: has(OpenFlag.append),
  };
  return openDescriptor(call, pathname, options, has(OpenFlag.create) && has(OpenFlag.exclusive));
}

function read(call: IoCall): number | Suspend {
  const [id, buffer, size] = [call.takeLong(), call.takeAddress(), takeSize(call)];
  const { streams } = call;
  streams.describe(id);
  if (size === 0) return 0;
  const bytes = streams.read(id, { limit: Math.min(size, LARGEST_FILE), line: streams.isInteractive(id) });
  if (bytes === null || bytes instanceof Suspend) return bytes ?? 0;
  noteInputRead(call, id);
  call.memory.writeBytes(buffer, bytes);
  spendTimeOn(call, bytes.length);
  return bytes.length;
}

function duplicateTo(call: IoCall): number {
  const [id, target] = [call.takeLong(), call.takeLong()];
  const { streams, program } = call;
  streams.describe(id);
  if (id === target) return target;
  giveUp(call, target);
  const isNew = target > STDERR && !streams.isOpen(target);
  streams.duplicate(id, target);
  if (isNew) program.openedStreams.push(target);
  return target;
}

function rename(call: IoCall): undefined {
  const [from, to] = [takeText(call), takeText(call)];
  const { files } = call;
  const source = files.locate(from, { link: true });
  const target = files.resolve(to, { link: true, exact: true });
  if (source.path === target.path) return;
  if (target.info && (target.info.kind === 'directory') !== (source.info.kind === 'directory')) {
    throw new LibraryError(target.info.kind === 'directory' ? Errno.isDirectory : Errno.notDirectory);
  }
  if (target.info) files.remove(to);
  files.rename(from, to);
}

/** The name must be exact: a program that deletes OUT before writing it must not lose the user's `out`. */
function remove(call: IoCall, allowsDirectory: boolean): undefined {
  const pathname = takeText(call);
  if (pathname === '') throw new LibraryError(Errno.noEntry);
  const { path, info } = call.files.locate(pathname, { link: true, exact: true });
  if (info.kind === 'directory' && !allowsDirectory) throw new LibraryError(Errno.isDirectory);
  call.files.remove(path);
}

export const descriptors: LibraryPart = {
  routines: [
    defineIo('open', -1, open),
    defineIo('creat', -1, (call) =>
      openDescriptor(call, takeText(call), { write: true, create: true, truncate: true }),
    ),
    defineIo('close', -1, (call) => closeDescriptor(call, call.takeLong())),
    defineIo('read', -1, read),
    defineIo('write', -1, (call) =>
      writeDescriptor(call, call.takeLong(), call.memory.readBytes(call.takeAddress(), takeSize(call))),
    ),
    defineIo('lseek', -1, (call) => seekDescriptor(call, call.takeLong(), call.takeLong(), call.takeLong())),
    defineIo('dup', -1, (call) => adopt(call, call.streams.duplicate(call.takeLong()))),
    defineIo('dup2', -1, duplicateTo),
    defineIo('isatty', 0, (call) => Number(call.streams.isInteractive(call.takeLong()))),
    defineIo('access', -1, (call) => void call.files.locate(takeText(call))),
    defineIo('unlink', -1, (call) => remove(call, false)),
    defineIo('remove', -1, (call) => remove(call, true)),
    defineIo('rename', -1, rename),
  ],
};
