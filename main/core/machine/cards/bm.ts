// The bulk-memory controller of the GPIO manual's sample driver.
import { type BoardOf, type CardOf, defineController } from '../controller/controller.ts';
import { byte, long, word } from '../controller/registers.ts';

const STORAGE_SIZE = 16 << 20;
const LONGEST_TRANSFER = 0x10000;
const Command = { init: 0, read: 1, write: 2 };
const Status = { ok: 0xc0, busy: 0x10, error: 0xc2 };

const declaration = defineController({
  name: 'bm',
  title: 'Bulk memory controller',
  sections: {
    Description: `16 MB of storage, all zeros at first, which the controller copies to and from processor memory
      by DMA through the I/O map. It moves single bytes, so addresses and counts may be odd.`,
    Programming: `Wire and map the buffer. Load iova, count and bm_address, and write command last. Status is 10
      until the operation ends; it then becomes C0 or C2, and the controller requests an interrupt until status is
      read. The other registers keep the values that were written.

      An operation ends with C2 if it would pass the end of the storage, if the command is undefined, or if a bus
      cycle meets an invalid or read-only entry of the I/O map; bytes before that cycle have been moved. A read or
      write command is ignored while the controller is busy.`,
  },
  bus: 'multibus',
  addressBits: 16,
  defaults: { csr: 0x400, unit: 2 },
  interrupts: ['A read or a write has ended. Reading status, or the init command, withdraws the request.'],
  registers: {
    command: byte(0, 'read-write', 'Writing it starts the operation.', {
      values: {
        [Command.init]: 'init: abandons any operation and sets status to C0, with no interrupt',
        [Command.read]: 'read: from the storage to processor memory',
        [Command.write]: 'write: from processor memory to the storage',
      },
      whileIdle: { except: [Command.init] },
    }),
    status: byte(1, 'read-only', 'Compare the whole byte. Reading it withdraws the interrupt request.', {
      values: { [Status.busy]: 'busy', [Status.ok]: 'ready; the last operation succeeded', [Status.error]: 'error' },
      initial: Status.ok,
    }),
    iova: word(2, 'read-write', 'The bus address of the data, as pbu_$map returned it.', { whileIdle: {} }),
    count: word(4, 'read-write', 'Bytes to move; 0 means 65536.', { whileIdle: {} }),
    bm_address: long(6, 'read-write', 'The byte address in the storage.', { whileIdle: {} }),
  },
  events: {
    burst: { summary: 'Before each burst of up to 256 bytes:', least: 0, usual: 250, most: 1000 },
    finish: { summary: 'From the last burst to the interrupt:', least: 0, usual: 100, most: 20_000 },
  },
  failures: {
    'data-error': 'Half of the bytes are moved, and the status is C2.',
    hang: 'The controller stays busy until it is given the init command.',
  },
  storage: { size: STORAGE_SIZE },
  state: { failed: false },
});

function start({ registers, state }: CardOf<typeof declaration>, board: BoardOf<typeof declaration>): void {
  const command = registers.command.value;
  const count = registers.count.value || LONGEST_TRANSFER;
  const storageOffset = registers.bm_address.value;
  registers.status.value = Status.busy;
  if (command > Command.write || storageOffset + count > STORAGE_SIZE) {
    state.failed = true;
    board.schedule('finish');
  } else if (!board.fails('hang')) {
    state.failed = board.fails('data-error');
    board.startTransfer({
      direction: command === Command.read ? 'to-memory' : 'from-memory',
      address: registers.iova.value,
      length: state.failed ? count >> 1 : count,
      storageOffset,
      pace: 'burst',
      burstBytes: 256,
    });
  }
}

export const bm = declaration.behaviour({
  busy: ({ registers }) => registers.status.value === Status.busy,
  onWrite: {
    command(card, board) {
      const { command, status } = card.registers;
      if (command.value === Command.init) {
        board.stopEverything();
        board.interrupt(false);
        status.value = Status.ok;
      } else if (status.value !== Status.busy) {
        start(card, board);
      }
    },
  },
  onRead: { status: (_card, board) => board.interrupt(false) },
  onTransferEnd({ state }, board, { busError }) {
    state.failed ||= busError;
    board.schedule('finish');
  },
  onEvent: {
    finish({ registers, state }, board) {
      registers.status.value = state.failed ? Status.error : Status.ok;
      board.interrupt(true);
    },
  },
});
