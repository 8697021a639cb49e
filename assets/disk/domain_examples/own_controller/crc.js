// A card that computes the CRC-32 of a buffer, which it reads by DMA. "help controllers" explains each part.
// Plug it in with "crcard crc.js", and again after each change. "help crc" is then its data sheet.
import { bit, byte, defineController, long, word } from 'backplane';

const LONGEST_BLOCK = 0x8000;

// Constants and functions may stand at the top level. Whatever changes belongs in a register, in state or in storage.
const TABLE = Uint32Array.from({ length: 256 }, (_, index) => {
  let remainder = index;
  for (let turn = 0; turn < 8; turn++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
  return remainder;
});

export default defineController({
  name: 'crc',
  title: 'Checksum engine',
  sections: {
    Description: 'Reads blocks of processor memory by DMA, and keeps the CRC-32 of all that it has read.',
    Programming: `Set reset to begin a new checksum. For each block, wire and map it, load iova and count, and set go.
      When done is set, clear it. Unless error is set too, sum covers every block since the reset.`,
  },
  bus: 'multibus',
  addressBits: 16,
  defaults: { csr: 0x2000, unit: 4 },
  interrupts: ['Requested for as long as done and interrupt_enable are both 1.'],
  registers: {
    control: byte(0, 'read-write', 'Commands and modes.', {
      fields: {
        interrupt_enable: bit(6, 'read-write', 'Done requests an interrupt'),
        reset: bit(1, 'strobe', 'Abandons any block, and clears status and sum'),
        go: bit(0, 'strobe', 'Starts on a block'),
      },
    }),
    status: byte(1, 'read-write', 'The state of the card.', {
      fields: {
        busy: bit(7, 'read-only', 'It is working on a block'),
        error: bit(1, 'read-only', 'The last block could not be read, or count was too large'),
        done: bit(0, 'write-1-to-clear', 'A block has ended'),
      },
    }),
    iova: word(2, 'read-write', 'The bus address of the block.', { whileIdle: {} }),
    count: word(4, 'read-write', 'Bytes in the block, at most 32768.', { whileIdle: {} }),
    sum: long(6, 'read-only', 'The checksum so far.'),
  },
  // In microseconds. The explorer tries timings from least to most.
  events: {
    burst: { summary: 'Before each burst of up to 256 bytes:', least: 0, usual: 200, most: 800 },
    finish: { summary: 'From the last burst to done:', least: 0, usual: 100, most: 10_000 },
  },
  // "chcard crc -fail NAME", inject and the explorer make board.fails(NAME) true.
  failures: {
    parity: 'The block ends with error set.',
    hang: 'Busy stays 1 until a reset.',
  },
  storage: { size: LONGEST_BLOCK },
  state: { length: 0, failed: false },
}).behaviour({
  busy: ({ registers }) => registers.status.busy,

  onWrite: {
    control({ registers, state }, board, written) {
      const { status, iova, count, sum } = registers;
      if (written.reset) {
        board.stopEverything();
        status.value = 0;
        sum.value = 0;
      }
      if (!written.go) return;
      if (status.busy) {
        board.report('busy', 'go was set while the card was busy');
        return;
      }
      status.busy = true;
      state.length = count.value;
      state.failed = count.value > LONGEST_BLOCK;
      if (state.failed) {
        board.schedule('finish');
      } else if (!board.fails('hang')) {
        board.startTransfer({
          direction: 'from-memory',
          address: iova.value,
          length: state.length,
          storageOffset: 0,
          pace: 'burst',
          burstBytes: 256,
        });
      }
    },
  },

  onTransferEnd({ state }, board, { busError }) {
    state.failed = busError || board.fails('parity');
    board.schedule('finish');
  },

  onEvent: {
    finish({ registers: { status, sum }, state }, board) {
      status.busy = false;
      status.done = true;
      status.error = state.failed;
      if (state.failed) return;
      let remainder = ~sum.value;
      for (const each of board.storage.read(0, state.length)) {
        remainder = (remainder >>> 8) ^ TABLE[(remainder ^ each) & 0xff];
      }
      sum.value = ~remainder;
    },
  },

  // After anything has happened, so the request follows the registers however they change.
  update({ registers: { control, status } }, board) {
    board.interrupt(control.interrupt_enable && status.done);
  },
});
