// The chores that call a type manager's routines for a stream: open, get, put and close.
import { NO_BYTES } from '../../../support/bytes.ts';
import { encodeGuestText } from '../../../support/text.ts';
import { unloadImage } from '../../loader/image.ts';
import { installLibrary } from '../../loader/loader.ts';
import type { ProcessContext } from '../../process/context.ts';
import { callGuest, type GuestArgument, guestResultIn } from '../../process/guest-call.ts';
import { defineTask, type Suspend } from '../../process/task.ts';
import { StreamStatus } from '../../status/codes.ts';
import { attempt, FAIL_BIT, StatusError } from '../../status/status.ts';
import { longArgument, longResult, statusArgument, wordArgument } from '../devices/driver-calls.ts';
import { imageOf } from '../devices/libraries.ts';
import { TraitStatus, TypeStatus } from '../statuses.ts';
import { type Manager, managerState, OPEN_TASK } from './connections.ts';
import { managerPath, requireType } from './type-registry.ts';

export const OPEN_SLOTS = ['open', 'initialize'];
export const IO_SLOTS = [
  ...['export', 'import', 'pre_fork', 'post_fork', 'close', 'get_ec', 'inq_mgr_flags', 'inq_obj_flags', 'set_obj_flag'],
  ...['inq_conn_flags', 'set_conn_flag', 'get', 'locate', 'put', 'inq_rec_remainder', 'seek', 'seek_full_key'],
  ...['seek_short_key', 'seek_to_bof', 'seek_to_eof', 'inq_short_key', 'inq_full_key', 'inq_rec_pos', 'inq_byte_pos'],
  ...['truncate', 'inq_cur_rec_len', 'inq_rec_type', 'set_rec_type', 'force_write_file', 'inq_file_attr', 'equal'],
];

/** The longest record that a manager's get routine is asked for. */
const GET_SIZE = 0x10000;

/** Nil if the slot is, or if the table has gone with its program. */
const routineIn = ({ memory }: ProcessContext, table: number | undefined, slots: string[], slot: string): number =>
  (table && memory.peekLong(table + 4 * slots.indexOf(slot))) || 0;

function checkStatus(context: ProcessContext, subject?: string): void {
  const status = longResult(guestResultIn(context));
  if (status !== 0) throw new StatusError(status, { subject });
}

/** Forgets a stream, and unloads its manager if that was its last, so that the next open takes a rebuilt one. */
function forget(context: ProcessContext, key: number): void {
  const state = managerState(context.process);
  delete state.connections[key];
  const types = Object.values(state.connections).map(({ type }) => type);
  for (const { image } of state.managers.filter(({ type }) => !types.includes(type))) {
    const loaded = imageOf(context, image);
    if (loaded) unloadImage(context, loaded);
  }
  state.managers = state.managers.filter(({ type }) => types.includes(type));
}

/** It stays when the program that opens the stream ends. Returns the call of its start routine. */
function loadManager(context: ProcessContext, type: string): Suspend {
  const path = managerPath(requireType(context.kernel, type).name);
  if (!context.files.info(path))
    throw new StatusError(TypeStatus.managerNotFound, { detail: `there is no file ${path}` });
  const image = installLibrary(context, path, { bindsLate: true });
  image.level = 0;
  managerState(context.process).managers.push({ type, image: image.code.start });
  const start = image.entry ?? image.globals.main;
  if (start === undefined)
    throw new StatusError(TraitStatus.unsupported, { detail: `${path} has no start routine; bind it with -entry` });
  return callGuest(context, start, []);
}

interface OpenState {
  key: number;
  path: string;
  type: string;
  /** An `ios_$open_options_t`. */
  options: number;
  called?: boolean;
}

function callOpen(state: OpenState, context: ProcessContext, { openTable, ioTable }: Manager): Suspend {
  const routine = routineIn(context, openTable, OPEN_SLOTS, 'open');
  if (!routine || !ioTable) {
    throw new StatusError(TraitStatus.unsupported, {
      detail: `the ${state.type} manager must declare io_oc_$trait, with open, and io_$trait`,
    });
  }
  const name = encodeGuestText(state.path);
  state.called = true;
  return callGuest(context, routine, [
    { byAddress: name },
    wordArgument(name.length),
    wordArgument(state.options),
    longArgument(0),
    statusArgument(),
  ]);
}

function open(state: OpenState, context: ProcessContext): Suspend | undefined {
  const { managers, connections } = managerState(context.process);
  const manager = managers.find(({ type }) => type === state.type);
  if (!manager) return loadManager(context, state.type);
  if (!state.called) return callOpen(state, context, manager);
  checkStatus(context);
  Object.assign(connections[state.key], { ioTable: manager.ioTable, handle: longResult(guestResultIn(context), -2) });
  return undefined;
}

export const openTask = defineTask<OpenState, undefined>({
  name: OPEN_TASK,
  step(state, context) {
    const outcome = attempt(() => open(state, context));
    if (!outcome.failure) return outcome.value;
    forget(context, state.key);
    throw new StatusError(outcome.failure.status, { ...outcome.failure, subject: state.path });
  },
  intercept({ key }, _ending, context) {
    forget(context, key);
    return false;
  },
});

interface TransferState {
  key: number;
  /** The region that the manager reads or fills. */
  buffer?: number;
}

function callTransfer(state: TransferState, context: ProcessContext, slot: 'get' | 'put', bytes?: Uint8Array): Suspend {
  const { kernel, process } = context;
  const connection = managerState(process).connections[state.key];
  if (!connection) throw new StatusError(StreamStatus.notOpen);
  const routine = routineIn(context, connection.ioTable, IO_SLOTS, slot);
  if (!routine) throw new StatusError(StreamStatus.illegalOperation, { detail: `the manager has no ${slot} routine` });
  const size = bytes?.length ?? GET_SIZE;
  state.buffer = kernel.pager.allocate(process.id, size, 'stream buffer', 'write');
  if (bytes) kernel.pager.fill(process.id, state.buffer, bytes);
  const leading: GuestArgument[] = [longArgument(connection.handle ?? 0), wordArgument(0)];
  return callGuest(context, routine, [...leading, { long: state.buffer }, longArgument(size), statusArgument()]);
}

function releaseBuffer(state: TransferState, _ending: unknown, { kernel, process }: ProcessContext): boolean {
  if (state.buffer !== undefined) kernel.pager.release(process.id, state.buffer);
  return false;
}

export const putTask = defineTask<TransferState & { bytes: Uint8Array }, undefined>({
  name: 'manager-put',
  step(state, context) {
    if (state.buffer === undefined) return callTransfer(state, context, 'put', state.bytes);
    releaseBuffer(state, undefined, context);
    checkStatus(context);
    return undefined;
  },
  intercept: releaseBuffer,
});

/** Leaves its record, or its failure, in the connection for the read that asked. */
export const getTask = defineTask<TransferState, undefined>({
  name: 'manager-get',
  step(state, context) {
    const connection = managerState(context.process).connections[state.key];
    const outcome = attempt(() => {
      if (state.buffer === undefined) return callTransfer(state, context, 'get');
      const count = guestResultIn(context).d0;
      // A negative count says that the buffer is full, and that the record goes on.
      connection.unread = context.memory.readBytes(state.buffer, count < 0 ? GET_SIZE : Math.min(count, GET_SIZE));
      releaseBuffer(state, undefined, context);
      if (count >= 0) checkStatus(context);
      return undefined;
    });
    if (!outcome.failure) return outcome.value;
    const isEnd = (outcome.failure.status & ~FAIL_BIT) === StreamStatus.endOfFile;
    if (connection) Object.assign(connection, { unread: NO_BYTES, next: isEnd ? 'end' : outcome.failure });
    return undefined;
  },
  intercept: releaseBuffer,
});

export const closeTask = defineTask<{ key: number; called?: boolean }, undefined>({
  name: 'manager-close',
  step(state, context) {
    const connection = managerState(context.process).connections[state.key];
    const routine = state.called ? 0 : routineIn(context, connection?.ioTable, IO_SLOTS, 'close');
    if (routine) {
      state.called = true;
      return callGuest(context, routine, [longArgument(connection.handle ?? 0), statusArgument()]);
    }
    forget(context, state.key);
    if (state.called) checkStatus(context);
    return undefined;
  },
  intercept({ key }, _ending, context) {
    forget(context, key);
    return false;
  },
});

export const managerTasks = [openTask, getTask, putTask, closeTask];
