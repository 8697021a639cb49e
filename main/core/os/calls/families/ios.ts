// ios_$: streams.
import { Suspend } from '../../process/task.ts';
import { NamingStatus, StreamStatus } from '../../status/codes.ts';
import { attempt, StatusError } from '../../status/status.ts';
import { eventcountPointer, longPathname, streamId, uid } from '../base.ts';
import { defineCall, input, memoOf, output, reference, statusOutput, univ } from '../define-call.ts';
import { type Family, statusConstants } from '../family.ts';
import { enumeration, integer, integer32, setOf, string } from '../types.ts';
import { INPUT_EVENTCOUNT } from './eventcounts.ts';
import {
  type Creation,
  getRecord,
  openStream,
  putBytes,
  type StreamCall,
  type StreamMemo,
  whenSettled,
} from './stream-operations.ts';

const named = (members: string[], suffix: string) => members.map((member) => `ios_$${member}${suffix}`);

const openOption = enumeration(
  'ios_$open_option_t',
  named(['no_open_delay', 'write', 'unregulated', 'position_to_eof', 'inquire_only', 'read_intend_write'], '_opt'),
);
const WRITE = 2;
const POSITION_TO_END = 8;
const openOptions = setOf('ios_$open_options_t', openOption);

const transferOption = enumeration(
  'ios_$put_get_opt_t',
  named(['cond', 'preview', 'partial_record', 'no_rec_bndry'], '_opt'),
);
const CONDITIONAL = 1;
const PREVIEW = 2;
const NO_RECORD_BOUNDARY = 8;
const transferOptions = setOf('ios_$put_get_opts_t', transferOption);

const CREATE_MODES: Record<string, Creation> = {
  no_pre_exist: 'new',
  preserve: 'keep',
  recreate: 'empty',
  truncate: 'empty',
  make_backup: 'backup',
  loc_name_only: 'new',
};
const createMode = enumeration('ios_$create_mode_t', named(Object.keys(CREATE_MODES), '_mode'));
const LOCATION_ONLY = Object.keys(CREATE_MODES).indexOf('loc_name_only');
const eventcountKey = enumeration('ios_$ec_key_t', named(['get', 'put'], '_ec_key'));
const seekBase = enumeration('ios_$abs_rel_t', named(['absolute', 'relative'], ''));
const seekUnit = enumeration('ios_$seek_type_t', named(['rec', 'byte'], '_seek'));
const BYTE_SEEK = 1;

const id = input('stream_id', streamId);
const name = [univ(reference('path_name', longPathname)), input('path_length', integer)] as const;
const memo = memoOf<StreamMemo>();

function open(call: StreamCall, pathname: string, options: number, creation: Creation): number | Suspend {
  const opened = openStream(
    call,
    pathname,
    { read: true, write: creation !== 'never' || !!(options & WRITE) },
    creation,
  );
  if (!(opened instanceof Suspend) && options & POSITION_TO_END) attempt(() => call.streams.seek(opened, 0, 'end'));
  return opened;
}

const seekCall = (suffix: string, where: 'start' | 'end') =>
  defineCall({
    name: `ios_$seek_to_${suffix}`,
    summary: `Moves to the ${where} of a file.`,
    parameters: [id, statusOutput],
    run: ({ stream_id }, { streams }) => void streams.seek(stream_id, 0, where),
  });

export const iosFamily: Family = {
  name: 'ios',
  summary: 'Streams: files, terminals and devices.',
  constants: statusConstants(StreamStatus),
  types: [openOption, openOptions, transferOption, transferOptions, createMode, eventcountKey, seekBase, seekUnit],
  calls: [
    defineCall({
      name: 'ios_$open',
      summary: 'Opens an object that exists, for reading unless ios_$write_opt is given, and returns the stream.',
      statuses: [StreamStatus.noMoreStreams, StreamStatus.nameNotFound, StreamStatus.wrongType],
      parameters: [...name, input('open_options', openOptions), statusOutput],
      result: streamId,
      memo,
      run: ({ path_name, path_length, open_options }, call) =>
        open(call, call.memory.readText(path_name, path_length).trimEnd(), open_options, 'never'),
    }),
    defineCall({
      name: 'ios_$create',
      summary: 'Creates a file, or a temporary one if it has no name, and opens it for writing.',
      description: 'Every file is a plain run of bytes, so the type makes no difference.',
      statuses: [StreamStatus.alreadyExists, StreamStatus.noMoreStreams, StreamStatus.nameNotFound],
      parameters: [
        ...name,
        reference('type_uid', uid),
        input('create_mode', createMode),
        input('open_options', openOptions),
        output('stream_id', streamId),
        statusOutput,
      ],
      memo,
      run({ path_name, path_length, create_mode, open_options, stream_id }, call) {
        const creation: Creation | undefined = Object.values(CREATE_MODES)[create_mode];
        if (!creation) throw new StatusError(StreamStatus.illegalOperation);
        const pathname = create_mode === LOCATION_ONLY ? '' : call.memory.readText(path_name, path_length).trimEnd();
        const opened = open(call, pathname, open_options, creation);
        return opened instanceof Suspend ? opened : stream_id.set(opened);
      },
    }),
    defineCall({
      name: 'ios_$close',
      summary: 'Closes a stream.',
      statuses: [StreamStatus.idOutOfRange, StreamStatus.notOpen],
      parameters: [id, statusOutput],
      memo,
      run: ({ stream_id }, call) => whenSettled(call, () => call.streams.close(stream_id)),
    }),
    defineCall({
      name: 'ios_$get',
      summary: 'Reads a record, which in a file is a line with its line feed, and returns its length.',
      description: 'If the buffer is too small it is filled, and the result is minus the length that is left.',
      statuses: [StreamStatus.notOpen, StreamStatus.endOfFile, StreamStatus.getWouldBlock, StreamStatus.bufferTooSmall],
      parameters: [
        id,
        input('get_options', transferOptions),
        univ(reference('get_buffer', string, 'out')),
        input('buffer_size', integer32),
        statusOutput,
      ],
      result: integer32,
      memo,
      run: ({ stream_id, get_options, get_buffer, buffer_size }, call) =>
        getRecord(call, stream_id, get_buffer, buffer_size, {
          conditional: !!(get_options & CONDITIONAL),
          preview: !!(get_options & PREVIEW),
          ignoreRecords: !!(get_options & NO_RECORD_BOUNDARY),
        }),
    }),
    defineCall({
      name: 'ios_$put',
      summary: 'Writes bytes to a stream.',
      statuses: [StreamStatus.notOpen, StreamStatus.readOnly],
      parameters: [
        id,
        input('put_options', transferOptions),
        univ(reference('put_buffer', string)),
        input('buffer_size', integer32),
        statusOutput,
      ],
      memo,
      run: ({ stream_id, put_buffer, buffer_size }, call) => putBytes(call, stream_id, put_buffer, buffer_size),
    }),
    defineCall({
      name: 'ios_$get_ec',
      summary: 'Gives an eventcount that advances when a terminal may have more input; test with ios_$cond_opt.',
      statuses: [StreamStatus.notOpen],
      parameters: [id, input('ec_key', eventcountKey), output('ec_ptr', eventcountPointer), statusOutput],
      run({ stream_id, ec_ptr }, { streams }) {
        streams.describe(stream_id);
        ec_ptr.set(INPUT_EVENTCOUNT);
      },
    }),
    defineCall({
      name: 'ios_$seek',
      summary: 'Moves to a byte of a file, counted from 0 or from the present position.',
      statuses: [StreamStatus.notOpen, StreamStatus.illegalOperation, StreamStatus.beforeStart],
      parameters: [
        id,
        input('abs_rel', seekBase),
        input('seek_type', seekUnit),
        input('offset', integer32),
        statusOutput,
      ],
      run({ stream_id, abs_rel, seek_type, offset }, { streams }) {
        if (seek_type !== BYTE_SEEK) throw new StatusError(StreamStatus.illegalOperation);
        streams.seek(stream_id, offset, abs_rel === 0 ? 'start' : 'current');
      },
    }),
    seekCall('bof', 'start'),
    seekCall('eof', 'end'),
  ],
};

export const typeUidsFamily: Family = {
  name: 'type_uids',
  summary: 'File types for ios_$create.',
  variables: ['uasc', 'unstruct', 'hdr_undef', 'records'].map((type, index) => ({
    name: `${type}_$uid`,
    size: uid.size,
    type: uid,
    initial: () => Uint8Array.of(0, 0, 3, index + 1, 0, 0, 0, 0),
  })),
  calls: [],
};

export const nameFamily: Family = {
  name: 'name',
  summary: "The naming server's statuses.",
  constants: statusConstants(NamingStatus),
  calls: [],
};
