// An analogue input and output card that uses an 8237 channel.
import { viewOf } from '../../support/bytes.ts';
import { type BoardOf, type CardOf, defineController } from '../controller/controller.ts';
import { bit, bits, byte, word } from '../controller/registers.ts';

const FULL_SCALE = 0xfff;
const SAMPLE_SIZE = 2;
const Input = { ramp: 0, triangle: 1, square: 2, output: 3 };

const declaration = defineController({
  name: 'adc',
  title: 'Analogue-to-digital converter',
  sections: {
    Description: `Takes 12-bit samples at a steady rate and hands each to its DMA channel, or takes samples from the
      channel and sets its analogue output. A sample is two bytes, low byte first: one cycle on channels 5 to 7, two
      on channels 0 to 3. The card's inputs are test signals. For sample n, counted from 0 each time that run is set:
      input 0 is n mod 4096; input 1 rises from 0 by 64 a sample to 2048 and falls again; input 2 is 0 for 16 samples,
      then 4095 for 16; input 3 is the card's own output.`,
    Addressing: `The card has 16 ports, and the node gives each group of eight its own page: offsets 8 to F are at
      bytes 0 to 7 of the second CSR page. Give crddf both ends, as -csr_page 180 18F. The AT bus keeps the low byte
      of a word first, so the processor sees word registers, and samples in memory, with their bytes swapped.`,
    Programming: `Wire the buffer and call pbu_$dma_start, with pbu_dma_read to sample or pbu_dma_write to play. A
      buffer of more than a page must be physically contiguous: get one from pbu_$wire_special. Load period and block,
      then set run. Block_done is set after every block samples; with pbu_dma_auto_init and a block of half the
      buffer, one half can be emptied while the other fills. When the channel's count runs out, terminal is set, and
      the card stops unless continuous is 1. If a sample finds the channel masked or spent, the card sets overrun and
      stops. Call pbu_$dma_stop after every start.

      With master set the card does its own DMA, and its channel must be started with pbu_dma_cascade. It moves one
      block at the physical address in address_low, address_middle and address_high, and stops.`,
    Memory: `The card has 16 KB of plain memory, for pbu2_$map_controller. A channel reaches it with pbu_dma_ext_mem.`,
  },
  bus: 'at',
  addressBits: 24,
  defaults: { csr: 0x180, unit: 15, dma: 5, memory: 0xd0000 },
  interrupts: ['Requested for as long as interrupt_enable is 1 and block_done, terminal or overrun is set.'],
  registers: {
    control: byte(0, 'read-write', 'Modes. The card clears run when it stops.', {
      fields: {
        input: bits(7, 6, 'read-write', 'The signal to sample'),
        master: bit(4, 'read-write', 'The card is bus master'),
        play: bit(3, 'read-write', 'Samples go from memory to the output'),
        continuous: bit(2, 'read-write', 'Goes on past the end of the count'),
        interrupt_enable: bit(1, 'read-write', 'Status bits request an interrupt'),
        run: bit(0, 'read-write', 'Converts'),
      },
    }),
    status: byte(1, 'read-write', 'What has happened.', {
      fields: {
        overrun: bit(2, 'write-1-to-clear', 'A sample could not be moved'),
        terminal: bit(1, 'write-1-to-clear', "The channel's count has run out"),
        block_done: bit(0, 'write-1-to-clear', 'A block has been moved'),
      },
    }),
    period: byte(2, 'read-write', 'Time between samples, in units of 10 microseconds; 0 means 256.', { whileIdle: {} }),
    identity: byte(3, 'read-only', 'Always AD. An empty slot reads FF.', { initial: 0xad }),
    block: word(4, 'read-write', 'Samples in a block; 0 means 65536.', { whileIdle: {} }),
    sample: word(6, 'read-only', 'The latest sample, taken or played.'),
    blocks: byte(8, 'read-only', 'Blocks moved since run was set, modulo 256.'),
    address_low: byte(9, 'read-write', 'As bus master: address bits 7-0.', { whileIdle: {} }),
    address_middle: byte(10, 'read-write', 'Address bits 15-8.', { whileIdle: {} }),
    address_high: byte(11, 'read-write', 'Address bits 23-16.', { whileIdle: {} }),
  },
  events: { convert: { summary: 'Between samples, for each unit of period:', least: 9.9, usual: 10, most: 10.1 } },
  failures: {
    overrun: 'At the end of a block the card loses the bus, sets overrun in place of block_done, and stops.',
    hang: 'Setting run starts no conversions.',
  },
  memorySize: 16 << 10,
  state: { running: false, samples: 0, output: 0 },
});

type Card = CardOf<typeof declaration>;
type Board = BoardOf<typeof declaration>;

function measure({ registers, state: { samples, output } }: Card): number {
  switch (registers.control.input) {
    case Input.ramp:
      return samples & FULL_SCALE;
    case Input.triangle:
      return 64 * (32 - Math.abs(32 - (samples % 64)));
    case Input.square:
      return samples % 32 < 16 ? 0 : FULL_SCALE;
    default:
      return output;
  }
}

/** Its address and length count only when the card is bus master. */
function blockOf({ registers: { control, block, address_low, address_middle, address_high } }: Card) {
  return {
    direction: control.play ? ('from-memory' as const) : ('to-memory' as const),
    address: (address_high.value << 16) + (address_middle.value << 8) + address_low.value,
    length: (block.value || 0x10000) * SAMPLE_SIZE,
  };
}

function moveSample(card: Card, board: Board, bytes: Uint8Array) {
  const { direction, address } = blockOf(card);
  if (!card.registers.control.master) return board.channelCycles(direction, bytes);
  const answered = board.masterCycles(direction, address + card.state.samples * SAMPLE_SIZE, bytes);
  return { moved: answered ? SAMPLE_SIZE : 0, terminalCount: false };
}

function convert(card: Card, board: Board): void {
  const { registers, state } = card;
  const { control, status, sample, block, blocks } = registers;
  const bytes = new Uint8Array(SAMPLE_SIZE);
  viewOf(bytes).setUint16(0, measure(card), true);
  const endsBlock = (state.samples + 1) % (block.value || 0x10000) === 0;
  const result = endsBlock && board.fails('overrun') ? undefined : moveSample(card, board, bytes);
  if (result?.moved !== SAMPLE_SIZE) {
    status.overrun = true;
    control.run = false;
    return;
  }
  sample.value = viewOf(bytes).getUint16(0, true) & FULL_SCALE;
  if (control.play) state.output = sample.value;
  state.samples++;
  if (endsBlock) blocks.value++;
  status.block_done ||= endsBlock;
  status.terminal ||= result.terminalCount;
  if (control.master ? endsBlock : result.terminalCount && !control.continuous) control.run = false;
  else board.schedule('convert', registers.period.value || 256);
}

export const adc = declaration.behaviour({
  busy: ({ state }) => state.running,
  plan: (card) => (card.registers.control.master ? [blockOf(card)] : []),
  onEvent: { convert },
  update({ registers: { control, status, period, blocks }, state }, board) {
    if (control.run && !state.running) {
      state.samples = 0;
      blocks.value = 0;
      if (!board.fails('hang')) board.schedule('convert', period.value || 256);
    }
    if (!control.run) board.cancel('convert');
    state.running = control.run;
    board.interrupt(control.interrupt_enable && status.value !== 0);
  },
});
