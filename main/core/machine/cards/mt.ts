// A magnetic tape controller with one drive.
import { viewOf } from '../../support/bytes.ts';
import { type BoardOf, type CardOf, defineController } from '../controller/controller.ts';
import { bit, byte, long, word } from '../controller/registers.ts';
import { closeRecord, MARKER_SIZE, objectAt, recordSpan, writeMark } from './tape-image.ts';

const CAPACITY = 40 << 20;
const LONGEST_RECORD = 0x10000;
const Command = { reset: 0, read: 1, write: 2, writeMark: 3, rewind: 4, forward: 5, back: 6 };
const Problem = { none: 0, noTape: 1, protected: 2, blank: 3, tooLong: 4, data: 5, bus: 6, full: 7, command: 8 };
/** Offsets in the card's memory. */
const Log = { read: 0, written: 2, errors: 4 };

const declaration = defineController({
  name: 'mt',
  title: 'Magnetic tape controller',
  sections: {
    Description: `One drive, which starts with a blank 40 MB tape at its load point. A tape holds records of 1 to
      65536 bytes, and tape marks. Writing anything erases the rest of the tape. chcard attaches a SIMH .tap file.`,
    Programming: `Wire and map the buffer, load iova and count, and write command. Ready and done go to 0, and both
      to 1 when the operation ends; error, tape_mark, problem and length then describe it. Clear done by writing a 1
      to it. A command other than reset is ignored while ready is 0.

      Reading or spacing over a tape mark sets tape_mark and is no error. Spacing back at the load point does
      nothing. A record longer than count fills the buffer, gives problem 4, and is passed over.`,
    'Byte order': `The controller moves words, and puts the low byte of each on the tape first. With the default
      pbu_swap_off, integers therefore keep their values and the characters of a string change places in pairs. For
      text, call pbu_$control with pbu_swap_words before mapping. A first or last odd byte takes a byte cycle.`,
    Memory: `The card has 1 KB of memory, for pbu_$map_controller. It counts there, in words with the high byte
      first: at 0 the records read, at 2 the records written, at 4 the errors. The rest is the driver's.`,
  },
  bus: 'multibus',
  addressBits: 20,
  movesWords: true,
  defaults: { csr: 0x1400, unit: 3, memory: 0xfc00 },
  interrupts: ['Requested for as long as done and interrupt_enable are both 1.'],
  registers: {
    command: byte(0, 'write-only', 'Writing it starts the operation.', {
      values: {
        [Command.reset]: 'reset: abandons any operation, and clears done, error, tape_mark and control',
        [Command.read]: 'read the next record',
        [Command.write]: 'write a record',
        [Command.writeMark]: 'write a tape mark',
        [Command.rewind]: 'rewind',
        [Command.forward]: 'space forward over one record or tape mark',
        [Command.back]: 'space back over one record or tape mark',
      },
      whileIdle: { except: [Command.reset] },
    }),
    status: byte(1, 'read-write', 'The state of the drive.', {
      fields: {
        ready: bit(7, 'read-only', 'No operation is under way'),
        done: bit(6, 'write-1-to-clear', 'An operation has ended'),
        error: bit(5, 'read-only', 'It failed; see problem'),
        tape_mark: bit(4, 'read-only', 'It passed a tape mark'),
        load_point: bit(2, 'read-only', 'The tape is rewound'),
        protected: bit(1, 'read-only', 'The tape has no write ring'),
        online: bit(0, 'read-only', 'A tape is loaded'),
      },
      initial: 0x85,
    }),
    problem: byte(2, 'read-only', 'Why the last operation failed.', {
      values: {
        [Problem.none]: 'it did not',
        [Problem.noTape]: 'no tape is loaded',
        [Problem.protected]: 'the tape is write-protected',
        [Problem.blank]: 'nothing more is recorded',
        [Problem.tooLong]: 'the record is longer than count',
        [Problem.data]: 'the record is bad, or the tape is damaged',
        [Problem.bus]: 'a bus cycle met an invalid or read-only map entry',
        [Problem.full]: 'the tape is full',
        [Problem.command]: 'the command is undefined',
      },
    }),
    control: byte(3, 'read-write', 'Modes.', {
      fields: { interrupt_enable: bit(0, 'read-write', 'Done requests an interrupt') },
    }),
    iova: long(4, 'read-write', 'The bus address of the data; only the low 20 bits count.', { whileIdle: {} }),
    count: word(8, 'read-write', 'The size of the buffer or of the new record; 0 means 65536.', { whileIdle: {} }),
    length: long(10, 'read-only', 'The length of the record that was last read, written or passed over, or 0.'),
  },
  options: { protect: { summary: 'Whether the tape is write-protected.', choices: ['no', 'yes'] } },
  events: {
    burst: { summary: 'Before each burst of up to 128 bytes:', least: 0, usual: 640, most: 1280 },
    finish: { summary: 'To stop the tape; a rewind takes 20 times as long:', least: 0, usual: 5000, most: 20_000 },
  },
  failures: {
    'data-error': 'A read or write ends with problem 5; a record that was being written is not kept.',
    hang: 'Ready stays 0 until the reset command.',
  },
  storage: { size: CAPACITY, medium: 'a SIMH .tap image' },
  memorySize: 1024,
  /** Where the head is, and how the operation under way will end. */
  state: { position: 0, writing: false, problem: Problem.none, mark: false, length: 0 },
});

type Card = CardOf<typeof declaration>;
type Board = BoardOf<typeof declaration>;

function countInLog(board: Board, offset: number): void {
  const bytes = board.memory.read(offset, 2);
  viewOf(bytes).setUint16(0, viewOf(bytes).getUint16(0) + 1);
  board.memory.write(offset, bytes);
}

function end({ state }: Card, board: Board, problem = state.problem): void {
  state.problem = problem;
  board.schedule('finish');
}

function transfer({ registers, state }: Card, board: Board, storageOffset: number, length: number): void {
  if (board.fails('data-error')) state.problem = Problem.data;
  const direction = state.writing ? 'from-memory' : 'to-memory';
  const address = registers.iova.value & 0xfffff;
  board.startTransfer({ direction, address, length, storageOffset, pace: 'burst', burstBytes: 128 });
}

function pass(card: Card, board: Board, command: number, count: number): void {
  const { state } = card;
  const found = objectAt(board.storage, state.position, command === Command.back ? -1 : 1);
  state.position = found.next;
  state.mark = found.kind === 'mark';
  if (found.kind === 'damaged') state.problem = Problem.data;
  if (found.kind === 'nothing' && command !== Command.back) state.problem = Problem.blank;
  if (found.kind === 'record') state.length = found.length;
  if (found.kind !== 'record' || command !== Command.read) {
    end(card, board);
    return;
  }
  if (found.length > count) state.problem = Problem.tooLong;
  if (found.bad) state.problem = Problem.data;
  countInLog(board, Log.read);
  transfer(card, board, found.data, Math.min(count, found.length));
}

function record(card: Card, board: Board, command: number, count: number): void {
  const { state, options } = card;
  const span = command === Command.write ? recordSpan(count) : MARKER_SIZE;
  if (options.protect === 'yes' || state.position + span > CAPACITY) {
    end(card, board, options.protect === 'yes' ? Problem.protected : Problem.full);
    return;
  }
  board.storage.truncate(state.position);
  if (command === Command.write) {
    state.writing = true;
    transfer(card, board, state.position + MARKER_SIZE, count);
  } else {
    state.position = writeMark(board.storage, state.position);
    end(card, board);
  }
}

function start(card: Card, board: Board, command: number): void {
  const { registers, state } = card;
  const count = registers.count.value || LONGEST_RECORD;
  Object.assign(registers.status, { ready: false, done: false, error: false, tape_mark: false });
  Object.assign(state, { problem: Problem.none, mark: false, length: 0 });
  if (board.fails('hang')) return;
  if (command > Command.back) end(card, board, Problem.command);
  else if (!board.mediumLoaded) end(card, board, Problem.noTape);
  else if (command === Command.write || command === Command.writeMark) record(card, board, command, count);
  else if (command !== Command.rewind) pass(card, board, command, count);
  else {
    state.position = 0;
    board.schedule('finish', 20);
  }
}

export const mt = declaration.behaviour({
  busy: ({ registers }) => !registers.status.ready,
  onWrite: {
    command(card, board, { value }) {
      const { registers, state } = card;
      if (value !== Command.reset) {
        if (registers.status.ready) start(card, board, value);
        return;
      }
      board.stopEverything();
      if (state.writing) board.storage.truncate(state.position);
      state.writing = false;
      Object.assign(registers.status, { ready: true, done: false, error: false, tape_mark: false });
      registers.problem.value = Problem.none;
      registers.control.value = 0;
    },
  },
  onTransferEnd(card, board, { moved, busError }) {
    const { state } = card;
    if (busError) state.problem = Problem.bus;
    if (state.writing && state.problem !== Problem.none) board.storage.truncate(state.position);
    else if (state.writing) {
      state.position = closeRecord(board.storage, state.position, moved);
      state.length = moved;
      countInLog(board, Log.written);
    }
    state.writing = false;
    end(card, board);
  },
  onEvent: {
    finish({ registers, state }, board) {
      const error = state.problem !== Problem.none;
      Object.assign(registers.status, { ready: true, done: true, error, tape_mark: state.mark });
      registers.problem.value = state.problem;
      registers.length.value = state.length;
      if (error) countInLog(board, Log.errors);
    },
  },
  onMedium(card, board) {
    Object.assign(card.state, { position: 0, writing: false });
    board.stopEverything();
    if (!card.registers.status.ready) end(card, board, Problem.noTape);
  },
  update({ registers: { status, control }, state, options }, board) {
    status.online = board.mediumLoaded;
    status.protected = status.online && options.protect === 'yes';
    status.load_point = status.online && status.ready && state.position === 0;
    board.interrupt(status.done && control.interrupt_enable);
  },
});
