// `errno`, and what each of its values means. The numbers are Linux's, so that objects built for glibc agree.
import { concatBytes } from '../../support/bytes.ts';
import { encodeLatin1 } from '../../support/text.ts';
import type { ProcessContext } from '../process/context.ts';
import { NamingStatus, StreamStatus, VolumeStatus } from '../status/codes.ts';
import { StatusError } from '../status/status.ts';
import { bytesOfLongs, define, defineVariable, type LibraryPart, writeString } from './calling.ts';

export const Errno = {
  noEntry: 2,
  inputOutput: 5,
  badDescriptor: 9,
  noMemory: 12,
  access: 13,
  exists: 17,
  notDirectory: 20,
  isDirectory: 21,
  invalid: 22,
  tooManyFiles: 24,
  fileTooLarge: 27,
  noSpace: 28,
  illegalSeek: 29,
  domain: 33,
  range: 34,
  notEmpty: 39,
} as const;

const MESSAGES = [
  'Success',
  'Operation not permitted',
  'No such file or directory',
  'No such process',
  'Interrupted system call',
  'Input/output error',
  'No such device or address',
  'Argument list too long',
  'Exec format error',
  'Bad file descriptor',
  'No child processes',
  'Resource temporarily unavailable',
  'Cannot allocate memory',
  'Permission denied',
  'Bad address',
  'Block device required',
  'Device or resource busy',
  'File exists',
  'Invalid cross-device link',
  'No such device',
  'Not a directory',
  'Is a directory',
  'Invalid argument',
  'Too many open files in system',
  'Too many open files',
  'Inappropriate ioctl for device',
  'Text file busy',
  'File too large',
  'No space left on device',
  'Illegal seek',
  'Read-only file system',
  'Too many links',
  'Broken pipe',
  'Numerical argument out of domain',
  'Numerical result out of range',
  'Resource deadlock avoided',
  'File name too long',
  'No locks available',
  'Function not implemented',
  'Directory not empty',
];
const MESSAGE_ROOM = 40;

const ERRNO_BY_STATUS: Partial<Record<number, number>> = {
  [NamingStatus.notFound]: Errno.noEntry,
  [NamingStatus.directoryNotFound]: Errno.noEntry,
  [NamingStatus.badPathname]: Errno.noEntry,
  [NamingStatus.badLeaf]: Errno.noEntry,
  [NamingStatus.badLink]: Errno.noEntry,
  [NamingStatus.nodeUnavailable]: Errno.noEntry,
  [NamingStatus.alreadyExists]: Errno.exists,
  [NamingStatus.notDirectory]: Errno.notDirectory,
  [NamingStatus.notFile]: Errno.isDirectory,
  [NamingStatus.notEmpty]: Errno.notEmpty,
  [NamingStatus.insufficientRights]: Errno.access,
  [NamingStatus.illegalOperation]: Errno.invalid,
  [StreamStatus.wrongType]: Errno.access,
  [StreamStatus.notOpen]: Errno.badDescriptor,
  [StreamStatus.idOutOfRange]: Errno.badDescriptor,
  [StreamStatus.readOnly]: Errno.badDescriptor,
  [StreamStatus.writeOnly]: Errno.badDescriptor,
  [StreamStatus.noMoreStreams]: Errno.tooManyFiles,
  [StreamStatus.illegalOperation]: Errno.illegalSeek,
  [StreamStatus.beforeStart]: Errno.invalid,
  [StreamStatus.tooLarge]: Errno.fileTooLarge,
  [VolumeStatus.diskFull]: Errno.noSpace,
};

/** Ends a library routine, which then returns its value for failure. */
export class LibraryError extends Error {
  constructor(readonly errno: number) {
    super(describeErrno(errno));
  }
}

/** Nothing for an error that `errno` does not report, such as a fault. */
export function errnoOf(error: unknown): number | undefined {
  if (error instanceof LibraryError) return error.errno;
  return error instanceof StatusError ? (ERRNO_BY_STATUS[error.failure.status] ?? Errno.inputOutput) : undefined;
}

export const describeErrno = (number: number): string => MESSAGES[number] ?? `Unknown error ${number}`;

const errno = defineVariable('errno', 4);
const unknownMessage = defineVariable('__unknown_error', MESSAGE_ROOM);

/** The pointers, then the messages that they point to. */
const errorList = defineVariable('sys_errlist', MESSAGES.length * (4 + MESSAGE_ROOM), (_, address) =>
  concatBytes([
    bytesOfLongs(MESSAGES.map((_, number) => address + MESSAGES.length * 4 + number * MESSAGE_ROOM)),
    ...MESSAGES.map((message) => encodeLatin1(message.padEnd(MESSAGE_ROOM, '\0'))),
  ]),
);

export const readErrno = (context: ProcessContext): number => context.memory.readSigned(errno.addressIn(context), 4);

/** Sets `errno`, and gives `result` back. */
export function failWith<Result>(context: ProcessContext, number: number, result: Result): Result {
  context.memory.write(errno.addressIn(context), 4, number);
  return result;
}

export const errors: LibraryPart = {
  variables: [errno, unknownMessage, errorList, defineVariable('sys_nerr', 4, () => bytesOfLongs([MESSAGES.length]))],
  routines: [
    define('__errno_location', (call) => errno.addressIn(call)),
    define('strerror', (call) => {
      const number = call.takeLong();
      if (number in MESSAGES) return call.memory.read(errorList.addressIn(call) + 4 * number, 4);
      return writeString(call, unknownMessage.addressIn(call), describeErrno(number));
    }),
  ],
};
