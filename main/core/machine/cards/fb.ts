// A frame buffer with a rectangle filler.
import { defineController } from '../controller/controller.ts';
import { bit, byte, word } from '../controller/registers.ts';

const WIDTH = 512;
const HEIGHT = 384;
const Command = { reset: 0, fill: 1, awaitRetrace: 2 };
const Line = { filled: 0, retrace: 1 };

export const fb = defineController({
  name: 'fb',
  title: 'Colour frame buffer',
  sections: {
    Description: `A picture of 512 by 384 pixels in 192 KB (30000) of controller memory. The pixel at column x of row y is
      the byte at 512 y + x; bits 7-5 are red, 4-2 green and 1-0 blue. The memory takes accesses of any width.
      chcard -save writes the picture as a PPM file.`,
    Programming: `Map the memory with pbu2_$map_controller. If the DDF has -share it is mapped in global space, and any
      process can get its address from pbu_$mem_ptr.

      To fill a rectangle, load x, y, width, height and colour, and write command. The pixels change when busy goes
      back to 0; what lies outside the picture is left out. The card interrupts on two levels, so name both in the
      DDF. Neither needs an interrupt routine: the bus withdraws a request as it is served.`,
  },
  bus: 'vme',
  addressBits: 0,
  defaults: { csr: 0xc400, unit: 9, memory: 0x380000 },
  interrupts: ['A fill has ended.', 'The retrace that was asked for has begun.'],
  registers: {
    command: byte(0, 'write-only', 'Writing it starts the operation.', {
      values: {
        [Command.reset]: 'reset: abandons a fill, and the wait for a retrace',
        [Command.fill]: 'fill the rectangle; ignored while busy',
        [Command.awaitRetrace]: 'interrupt once, at the next vertical retrace; allowed while busy',
      },
      whileIdle: { except: [Command.reset, Command.awaitRetrace] },
    }),
    status: byte(1, 'read-only', 'The state of the card.', {
      fields: { busy: bit(7, 'read-only', 'A fill is under way') },
    }),
    colour: byte(2, 'read-write', 'The pixel to fill with.', { whileIdle: {} }),
    x: word(4, 'read-write', 'The left column.', { whileIdle: {} }),
    y: word(6, 'read-write', 'The top row.', { whileIdle: {} }),
    width: word(8, 'read-write', 'In pixels.', { whileIdle: {} }),
    height: word(10, 'read-write', 'In pixels.', { whileIdle: {} }),
  },
  events: {
    filled: { summary: 'To fill, for each row:', least: 0, usual: 40, most: 120 },
    retrace: { summary: 'Until the next retrace:', least: 0, usual: 8000, most: 16_667 },
  },
  failures: { hang: 'A fill never ends, and busy stays 1 until the reset command.' },
  memorySize: WIDTH * HEIGHT,
  picture: { width: WIDTH, height: HEIGHT },
  state: {},
}).behaviour({
  busy: ({ registers }) => registers.status.busy,
  onWrite: {
    command({ registers: { status, height } }, board, { value }) {
      if (value === Command.reset) {
        board.stopEverything();
        status.busy = false;
      } else if (value === Command.awaitRetrace) {
        if (!board.isScheduled('retrace')) board.schedule('retrace');
      } else if (value === Command.fill && !status.busy) {
        status.busy = true;
        if (!board.fails('hang')) board.schedule('filled', Math.min(height.value, HEIGHT));
      }
    },
  },
  onEvent: {
    filled({ registers: { status, colour, x, y, width, height } }, board) {
      const pixels = new Uint8Array(Math.max(0, Math.min(width.value, WIDTH - x.value))).fill(colour.value);
      for (let row = y.value; row < Math.min(y.value + height.value, HEIGHT); row++) {
        board.memory.write(row * WIDTH + x.value, pixels);
      }
      status.busy = false;
      board.interrupt(true, Line.filled);
    },
    retrace: (_card, board) => board.interrupt(true, Line.retrace),
  },
});
