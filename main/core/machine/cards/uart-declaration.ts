// The data sheet of a serial card built on the NS16550. Registers and bits keep National's names.
import { defineController } from '../controller/controller.ts';
import { bit, bits, byte } from '../controller/registers.ts';

/** Sixteen cycles of the 1.8432 MHz crystal, in microseconds: one bit at a divisor of 1. */
const BIT = { least: 8.68, usual: 8.68, most: 8.68 };

export const uartDeclaration = defineController({
  name: 'uart',
  title: 'Serial line with an NS16550',
  sections: {
    Description: `The register set of the NS16550, on eight ports, with a 1.8432 MHz crystal: the speed is 115200
      divided by the divisor. The chip's interrupt output goes straight to the bus; OUT2 does not gate it, as it does
      on IBM's cards, and setting it does no harm.

      With line=loop, a plug returns every character, RTS as CTS, and DTR as DSR and DCD. With line=host the line
      leads to a pane or a program of the host, whose characters arrive at the set speed, and CTS, DSR and DCD are on.`,
    Programming: `Set lcr.dlab, load dll and dlm, then write the format to lcr (03 is 8 bits, no parity, one stop
      bit). Write 07 to fcr, with a trigger level, to use the two 16-byte FIFOs. Write thr only while lsr.thre is 1:
      one character, or up to 16 with FIFOs. Read rbr while lsr.dr is 1.

      A character that finds no room sets lsr.oe. Without FIFOs it replaces the one in rbr; with them it is lost. An
      interrupt routine should read iir, and serve what it names, until iir.none is 1.`,
    'Interrupt causes': `The low four bits of iir name the most urgent cause that ier enables.

      06: lsr has oe, pe, fe or bi. Reading lsr clears it.

      04: a character has arrived, or the FIFO has reached its trigger level. Reading rbr clears it.

      0C: the FIFO holds characters, and none has come or gone for four character times. Reading rbr clears it.

      02: thr has become empty, or ier.etbei was turned on while it was. Writing thr clears it, and so does reading
      iir while it shows this cause.

      00: one of the low four bits of msr is set. Reading msr clears it.`,
  },
  bus: 'at',
  addressBits: 0,
  defaults: { csr: 0x3f8, unit: 4 },
  interrupts: ['Requested for as long as iir.none is 0.'],
  registers: {
    rbr: byte(0, 'read-only', 'Receiver buffer: reading takes the oldest character.', { bank: 'dlab = 0' }),
    thr: byte(0, 'write-only', 'Transmitter holding register.', { bank: 'dlab = 0' }),
    dll: byte(0, 'read-write', 'Divisor, low byte.', { bank: 'dlab = 1', initial: 12 }),
    ier: byte(1, 'read-write', 'Interrupt enable.', {
      bank: 'dlab = 0',
      fields: {
        edssi: bit(3, 'read-write', 'Modem status'),
        elsi: bit(2, 'read-write', 'Line status'),
        etbei: bit(1, 'read-write', 'Transmitter holding register empty'),
        erbfi: bit(0, 'read-write', 'Received data, and its time-out'),
      },
    }),
    dlm: byte(1, 'read-write', 'Divisor, high byte. A divisor of 0 counts as 65536.', { bank: 'dlab = 1' }),
    iir: byte(2, 'read-only', 'Interrupt identification.', {
      fields: {
        fifos: bits(7, 6, 'read-only', 'Both 1 while the FIFOs are on'),
        cause: bits(3, 1, 'read-only', '3 line status, 2 data, 6 time-out, 1 thr empty, 0 modem'),
        none: bit(0, 'read-only', 'No interrupt is pending'),
      },
      initial: 1,
    }),
    fcr: byte(2, 'write-only', 'FIFO control. The other bits count only when enable is written as 1.', {
      fields: {
        trigger: bits(7, 6, 'read-write', 'Interrupt at 1, 4, 8 or 14 characters'),
        dma_mode: bit(3, 'read-write', 'Not connected on this card'),
        clear_transmit: bit(2, 'strobe', 'Empties the transmit FIFO'),
        clear_receive: bit(1, 'strobe', 'Empties the receive FIFO'),
        enable: bit(0, 'read-write', 'FIFOs on; a change empties both'),
      },
    }),
    lcr: byte(3, 'read-write', 'Line control.', {
      fields: {
        dlab: bit(7, 'read-write', 'Offsets 0 and 1 are the divisor'),
        set_break: bit(6, 'read-write', 'Holds the line at space'),
        stick: bit(5, 'read-write', 'Parity is a constant'),
        eps: bit(4, 'read-write', 'Even parity'),
        pen: bit(3, 'read-write', 'Parity on'),
        stb: bit(2, 'read-write', 'Two stop bits; 1.5 with 5-bit words'),
        wls: bits(1, 0, 'read-write', '5, 6, 7 or 8 bits a character'),
      },
    }),
    mcr: byte(4, 'read-write', 'Modem control.', {
      fields: {
        loop: bit(4, 'read-write', 'Loops back inside the chip: data, and the four bits below to dcd, ri, cts, dsr'),
        out2: bit(3, 'read-write', 'Spare output'),
        out1: bit(2, 'read-write', 'Spare output'),
        rts: bit(1, 'read-write', 'Request to send'),
        dtr: bit(0, 'read-write', 'Data terminal ready'),
      },
    }),
    lsr: byte(5, 'read-only', 'Line status. Reading it clears oe, pe, fe and bi.', {
      fields: {
        fifo_error: bit(7, 'read-only', 'Some character in the FIFO has an error'),
        temt: bit(6, 'read-only', 'The transmitter is idle'),
        thre: bit(5, 'read-only', 'thr, or the transmit FIFO, is empty'),
        bi: bit(4, 'read-only', 'The oldest character is a break'),
        fe: bit(3, 'read-only', 'It has a framing error'),
        pe: bit(2, 'read-only', 'It has a parity error'),
        oe: bit(1, 'read-only', 'Overrun: a character was lost'),
        dr: bit(0, 'read-only', 'A character is ready'),
      },
      initial: 0x60,
    }),
    msr: byte(6, 'read-only', 'Modem status. Reading it clears the low four bits.', {
      fields: {
        dcd: bit(7, 'read-only', 'Carrier detect'),
        ri: bit(6, 'read-only', 'Ring indicator'),
        dsr: bit(5, 'read-only', 'Data set ready'),
        cts: bit(4, 'read-only', 'Clear to send'),
        ddcd: bit(3, 'read-only', 'dcd has changed'),
        teri: bit(2, 'read-only', 'ri has gone off'),
        ddsr: bit(1, 'read-only', 'dsr has changed'),
        dcts: bit(0, 'read-only', 'cts has changed'),
      },
    }),
    scr: byte(7, 'read-write', 'Scratch: holds any byte, so it serves to probe for the card.'),
  },
  options: { line: { summary: 'What the line is connected to.', choices: ['loop', 'host', 'open'] } },
  events: {
    // A serial line works with its rate up to 2% off.
    sent: {
      summary: 'To send a character, for each bit and each unit of the divisor:',
      ...BIT,
      least: 8.51,
      most: 8.85,
    },
    arrived: { summary: 'For a character from the host to arrive, likewise:', ...BIT, most: 87 },
    broken: { summary: 'For a break to be recognised after one character, likewise:', ...BIT },
    timeout: { summary: 'For the FIFO to time out after four characters, likewise:', ...BIT },
  },
  failures: {
    'parity-error': 'A character arrives with its low bit wrong, and with pe.',
    'framing-error': 'A character arrives with fe.',
    overrun: 'A character is lost, and oe is set.',
  },
  hasLine: true,
  state: {
    received: [] as { data: number; parity?: boolean; framing?: boolean; broken?: boolean }[],
    toSend: [] as number[],
    /** In the transmitter's shift register. */
    sending: null as number | null,
    fifosOn: false,
    /** The values at the last update, by which changes are noticed. */
    was: { etbei: false, breaking: false },
    emptyPending: false,
    timedOut: false,
  },
});
