// A disk controller that gathers a transfer from scattered physical pages.
import { PAGE_SIZE } from '../../cpu/processor.ts';
import { type BoardOf, type CardOf, defineController } from '../controller/controller.ts';
import { bit, bits, byte, long, word } from '../controller/registers.ts';

const SECTOR_SIZE = 512;
const SECTOR_COUNT = 32768;
const SECTORS_PER_CYLINDER = 128;
const MOST_PAGES = 64;
const Command = { reset: 0, read: 1, write: 2 };
const Problem = { none: 0, noDisk: 1, protected: 2, sector: 3, pages: 4, data: 5, bus: 6, command: 8 };

const declaration = defineController({
  name: 'disk',
  title: 'Disk controller with scatter-gather',
  sections: {
    Description: `One drive of 32768 sectors of 512 bytes, all zeros at first, with 128 sectors to a cylinder. chcard
      attaches a file of raw sectors. The VMEbus has no I/O map, so the controller uses physical addresses, and
      nothing stops it from reaching a page that is not wired.`,
    Programming: `Call pbu_$wire_special, which lists the physical address of each page of the buffer. Write those to
      page, in order, and the buffer's offset in its first page to offset. Load sector and count, and write command
      last. Busy is 1 until the operation ends; then error and problem describe it, and the list of pages is empty
      again. A read or write command is ignored while the controller is busy.`,
  },
  bus: 'vme',
  addressBits: 32,
  defaults: { csr: 0xc000, unit: 8 },
  interrupts: [
    `An operation has ended, and interrupt_enable is 1. The bus withdraws the request as it is served, and a VME level
    cannot be masked.`,
  ],
  registers: {
    command: byte(0, 'write-only', 'Writing it starts the operation.', {
      values: {
        [Command.reset]: 'reset: abandons any operation, empties the list and clears status, problem and control',
        [Command.read]: 'read: from the disk to memory',
        [Command.write]: 'write: from memory to the disk',
      },
      whileIdle: { except: [Command.reset] },
    }),
    status: byte(1, 'read-only', 'The state of the controller.', {
      fields: {
        busy: bit(7, 'read-only', 'An operation is under way'),
        error: bit(6, 'read-only', 'The last one failed; see problem'),
      },
    }),
    problem: byte(2, 'read-only', 'Why the last operation failed.', {
      values: {
        [Problem.none]: 'it did not',
        [Problem.noDisk]: 'no disk is loaded',
        [Problem.protected]: 'the disk is write-protected',
        [Problem.sector]: 'count is 0, or the sectors pass the end of the disk',
        [Problem.pages]: 'the list has too few pages',
        [Problem.data]: 'a sector could not be read or written',
        [Problem.bus]: 'a page is not in main memory',
        [Problem.command]: 'the command is undefined',
      },
    }),
    control: byte(3, 'read-write', 'Modes.', {
      fields: { interrupt_enable: bit(0, 'read-write', 'The end of an operation interrupts') },
    }),
    sector: long(4, 'read-write', 'The first sector, from 0.', { whileIdle: {} }),
    count: word(8, 'read-write', 'Sectors to move.', { whileIdle: {} }),
    offset: word(10, 'read-write', 'Where the data starts in the first page.', {
      fields: { bytes: bits(9, 0, 'read-write', 'In bytes; may be odd') },
      whileIdle: {},
    }),
    page: long(12, 'write-only', 'Each write, which must be a whole long, adds a page to a list of at most 64.', {
      fields: { frame: bits(31, 10, 'read-write', 'The top of its physical address') },
      whileIdle: {},
    }),
  },
  options: { protect: { summary: 'Whether the disk is write-protected.', choices: ['no', 'yes'] } },
  events: {
    seek: {
      summary: 'To find the sector, and again for every 32 cylinders crossed:',
      least: 0,
      usual: 4000,
      most: 12_000,
    },
    burst: { summary: 'Before each burst of up to 256 bytes:', least: 0, usual: 200, most: 800 },
    finish: { summary: 'From the last burst to the interrupt:', least: 0, usual: 50, most: 5000 },
  },
  failures: {
    'data-error': 'An operation stops after its first page, with problem 5.',
    hang: 'Busy stays 1 until the reset command.',
  },
  storage: { size: SECTOR_COUNT * SECTOR_SIZE, medium: 'raw sectors' },
  /** The rest of the operation under way. */
  state: { pages: [] as number[], cylinder: 0, writing: false, position: 0, offset: 0, left: 0, problem: Problem.none },
});

type Card = CardOf<typeof declaration>;
type Board = BoardOf<typeof declaration>;

function findProblem({ registers, state, options }: Card, board: Board, command: number): number {
  const { sector, count } = registers;
  if (command > Command.write) return Problem.command;
  if (!board.mediumLoaded) return Problem.noDisk;
  if (state.writing && options.protect === 'yes') return Problem.protected;
  if (count.value === 0 || sector.value + count.value > SECTOR_COUNT) return Problem.sector;
  return state.offset + state.left > state.pages.length * PAGE_SIZE ? Problem.pages : Problem.none;
}

function start(card: Card, board: Board, command: number): void {
  const { registers, state } = card;
  Object.assign(registers.status, { busy: true, error: false });
  state.writing = command === Command.write;
  state.position = registers.sector.value * SECTOR_SIZE;
  state.offset = registers.offset.bytes;
  state.left = registers.count.value * SECTOR_SIZE;
  state.problem = findProblem(card, board, command);
  if (state.problem !== Problem.none) {
    board.schedule('finish');
  } else if (!board.fails('hang')) {
    if (board.fails('data-error')) state.problem = Problem.data;
    const cylinder = Math.floor(registers.sector.value / SECTORS_PER_CYLINDER);
    board.schedule('seek', 1 + Math.abs(cylinder - state.cylinder) / 32);
    state.cylinder = cylinder;
  }
}

function moveNextPage({ state }: Card, board: Board): void {
  const [page] = state.pages.splice(0, 1);
  board.startTransfer({
    direction: state.writing ? 'from-memory' : 'to-memory',
    address: page + state.offset,
    length: Math.min(state.left, PAGE_SIZE - state.offset),
    storageOffset: state.position,
    pace: 'burst',
    burstBytes: 256,
  });
}

export const disk = declaration.behaviour({
  busy: ({ registers }) => registers.status.busy,
  plan({ state }) {
    if (state.problem !== Problem.none && state.problem !== Problem.data) return [];
    const direction = state.writing ? ('from-memory' as const) : ('to-memory' as const);
    const pieces = state.pages.map((page, index) => {
      const start = index === 0 ? state.offset : 0;
      const end = Math.min(PAGE_SIZE, state.offset + state.left - index * PAGE_SIZE);
      return { direction, address: page + start, length: end - start };
    });
    return pieces.filter(({ length }) => length > 0);
  },
  onWrite: {
    command(card, board, { value }) {
      const { registers, state } = card;
      if (value !== Command.reset) {
        if (!registers.status.busy) start(card, board, value);
        return;
      }
      board.stopEverything();
      board.interrupt(false);
      state.pages = [];
      for (const register of [registers.status, registers.problem, registers.control]) register.value = 0;
    },
    page({ registers, state }, board) {
      if (state.pages.length === MOST_PAGES) board.report('busy', `a page was added to a full list of ${MOST_PAGES}`);
      else if (!registers.status.busy) state.pages.push(registers.page.value);
    },
  },
  onTransferEnd(card, board, { moved, busError }) {
    const { state } = card;
    state.position += moved;
    state.left -= moved;
    state.offset = 0;
    if (busError) state.problem = Problem.bus;
    if (state.left > 0 && state.problem === Problem.none) moveNextPage(card, board);
    else board.schedule('finish');
  },
  onEvent: {
    seek: moveNextPage,
    finish({ registers, state }, board) {
      Object.assign(registers.status, { busy: false, error: state.problem !== Problem.none });
      registers.problem.value = state.problem;
      state.pages = [];
      if (registers.control.interrupt_enable) board.interrupt(true);
    },
  },
  onMedium({ registers, state }, board) {
    board.stopEverything();
    state.problem = Problem.noDisk;
    if (registers.status.busy) board.schedule('finish');
  },
});
