// stream_$: the basic calls of the family that came before ios_$.
import { Suspend } from '../../process/task.ts';
import { StreamStatus } from '../../status/codes.ts';
import { attempt, StatusError } from '../../status/status.ts';
import { oldStreamId, pathname } from '../base.ts';
import { defineCall, input, memoOf, output, reference, statusOutput, univ } from '../define-call.ts';
import type { Family } from '../family.ts';
import { enumeration, field, integer, integer32, record, univPointer } from '../types.ts';
import {
  type Creation,
  getRecord,
  openStream,
  putBytes,
  type StreamCall,
  type StreamMemo,
  whenSettled,
} from './stream-operations.ts';

/** What each kind of access does to a file that is there already, when creating and when opening. */
const ACCESS: Record<string, { write: boolean; create: Creation; open: 'never' | 'empty' }> = {
  read: { write: false, create: 'keep', open: 'never' },
  write: { write: true, create: 'new', open: 'never' },
  overwrite: { write: true, create: 'empty', open: 'empty' },
  update: { write: true, create: 'keep', open: 'never' },
  append: { write: true, create: 'keep', open: 'never' },
  make_backup: { write: true, create: 'backup', open: 'never' },
};

const named = (members: string[]) => members.map((member) => `stream_$${member}`);
const accessType = enumeration('stream_$opos_t', named(Object.keys(ACCESS)));
const sharing = enumeration(
  'stream_$omode_t',
  named(['no_conc_write', 'controlled_sharing', 'regulated', 'unregulated']),
);
const seekKey = record(
  'stream_$sk_t',
  ['rec_adr', 'byte_adr', 'flags'].map((name) => field(name, integer32)),
);

const id = input('stream_id', oldStreamId);
const buffer = [input('bufptr', univPointer), input('buflen', integer32)] as const;
const key = univ(reference('seek_key', seekKey, 'out'));
const memo = memoOf<StreamMemo>();

const openCall = (verb: 'open' | 'create', summary: string) =>
  defineCall({
    name: `stream_$${verb}`,
    summary,
    parameters: [
      univ(reference('name', pathname)),
      input('namelen', integer),
      input('access', accessType),
      input('concurrency', sharing),
      output('stream_id', oldStreamId),
      statusOutput,
    ],
    memo,
    run({ name, namelen, access, stream_id }, call) {
      const [accessName, rule] = Object.entries(ACCESS)[access] ?? [];
      if (!rule) throw new StatusError(StreamStatus.illegalOperation);
      const path = call.memory.readText(name, namelen).trimEnd();
      if (verb === 'open' && !call.files.info(path)) throw new StatusError(StreamStatus.nameNotFound);
      const opened = openStream(
        call,
        path,
        { read: true, write: rule.write, append: accessName === 'append' },
        rule[verb],
      );
      return opened instanceof Suspend ? opened : stream_id.set(opened);
    },
  });

/** A seek key holds the position at which the transfer began, where the stream has one. */
function writeKey({ streams, memory }: StreamCall, address: number, stream: number): void {
  const position = attempt(() => streams.seek(stream, 0, 'current'));
  memory.writeBytes(address, new Uint8Array(seekKey.size));
  if (!position.failure) for (const offset of [0, 4]) memory.write(address + offset, 4, position.value);
}

const getCall = (suffix: string, summary: string, ignoreRecords: boolean) =>
  defineCall({
    name: `stream_$get_${suffix}`,
    summary,
    parameters: [id, ...buffer, output('retptr', univPointer), output('retlen', integer32), key, statusOutput],
    memo,
    run({ stream_id, bufptr, buflen, retptr, retlen, seek_key }, call) {
      writeKey(call, seek_key, stream_id);
      retptr.set(bufptr);
      retlen.set(0);
      const length = getRecord(call, stream_id, bufptr, buflen, { ignoreRecords });
      // Here a negative length alone says that the record goes on.
      call.status = undefined;
      return length instanceof Suspend ? length : retlen.set(length);
    },
  });

const putCall = (suffix: string, summary: string) =>
  defineCall({
    name: `stream_$put_${suffix}`,
    summary,
    parameters: [id, ...buffer, key, statusOutput],
    memo,
    run({ stream_id, bufptr, buflen, seek_key }, call) {
      if (call.memo.result === undefined) writeKey(call, seek_key, stream_id);
      return putBytes(call, stream_id, bufptr, buflen);
    },
  });

export const streamsFamily: Family = {
  name: 'streams',
  summary: 'The older calls on streams.',
  constants: [
    { name: 'stream_$subs', value: StreamStatus.endOfFile >>> 24, summary: 'compare with status.subsys' },
    { name: 'stream_$end_of_file', value: StreamStatus.endOfFile & 0xffff, summary: 'compare with status.code' },
  ],
  types: [accessType, sharing, seekKey],
  calls: [
    openCall('open', 'Opens an object that exists.'),
    openCall('create', 'Creates a file and opens it; with stream_$write it must be new.'),
    getCall('rec', 'Reads a record; a negative length is how much of it did not fit.', false),
    getCall('buf', 'Reads bytes, whatever the records.', true),
    putCall('rec', 'Writes a record.'),
    putCall('chr', 'Writes part of a record.'),
    defineCall({
      name: 'stream_$close',
      summary: 'Closes a stream.',
      parameters: [id, statusOutput],
      memo,
      run: ({ stream_id }, call) => whenSettled(call, () => call.streams.close(stream_id)),
    }),
  ],
};

/** Programs spell the insert file both ways. */
export const streamFamily: Family = {
  name: 'stream',
  summary: 'The same as streams.',
  requires: ['streams'],
  calls: [],
};
