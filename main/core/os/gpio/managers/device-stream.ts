// A stream on a DDF that has a type. Every operation is guest code, so each only queues a chore for the process.
import type { ProcessContext } from '../../process/context.ts';
import { stepAgain } from '../../process/task.ts';
import { StreamStatus } from '../../status/codes.ts';
import { StatusError } from '../../status/status.ts';
import { type StreamKind, takeBytes } from '../../streams/stream-kind.ts';
import { DDF_FILE } from '../ddf/ddf.ts';
import { addConnection, type Connection, managerState } from './connections.ts';
import { closeTask, getTask, openTask, putTask } from './manager-tasks.ts';

const OpenOption = { write: 2, positionToEnd: 8 };

interface DeviceStream {
  /** The process that opened it, which has its manager and its driver. */
  process: number;
  key: number;
}

function connectionOf(stream: DeviceStream, { process }: ProcessContext): Connection {
  const refuse = (detail: string) => new StatusError(StreamStatus.illegalOperation, { detail });
  if (stream.process !== process.id) throw refuse('a stream on a device serves only the process that opened it');
  if (process.frames.some(({ chore }) => chore)) throw refuse('a type manager cannot itself use a stream on a device');
  const connection = managerState(process).connections[stream.key];
  if (!connection) throw new StatusError(StreamStatus.notOpen);
  return connection;
}

export const deviceStream: StreamKind<DeviceStream> = {
  name: 'device',

  open({ process }, path, info, { write, append }) {
    const type = info.kind === 'file' && info.type === DDF_FILE ? info.properties?.streamType : undefined;
    if (type === undefined) return undefined;
    const key = addConnection(process, { type });
    const options = (write ? OpenOption.write : 0) | (append ? OpenOption.positionToEnd : 0);
    process.chores.push(openTask.frame({ key, path, type, options }));
    return { process: process.id, key };
  },

  read(stream, request, context) {
    const opening = context.settle();
    if (opening) return opening;
    const connection = connectionOf(stream, context);
    const { unread, next } = connection;
    if (unread.length > 0) {
      const bytes = takeBytes(unread, request);
      if (!request.peek) connection.unread = unread.subarray(bytes.length);
      return bytes;
    }
    if (next === undefined) {
      context.process.chores.push(getTask.frame({ key: stream.key }));
      return stepAgain();
    }
    if (next !== 'end' || !request.peek) connection.next = undefined;
    if (next === 'end') return null;
    throw new StatusError(next.status, next);
  },

  write(stream, bytes, context) {
    connectionOf(stream, context);
    context.process.chores.push(putTask.frame({ key: stream.key, bytes: bytes.slice() }));
  },

  close({ process, key }, { kernel }) {
    const owner = kernel.findProcess(process);
    if (!owner) return;
    owner.chores.push(closeTask.frame({ key }));
    owner.wait = undefined;
  },
};
