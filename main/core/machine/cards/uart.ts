// What the NS16550 does.
import type { BoardOf, CardOf } from '../controller/controller.ts';
import { uartDeclaration } from './uart-declaration.ts';

type Card = CardOf<typeof uartDeclaration>;
type Board = BoardOf<typeof uartDeclaration>;
type Character = Card['state']['received'][number];

const FIFO_SIZE = 16;
const TRIGGER_LEVELS = [1, 4, 8, 14];
const Cause = { modem: 0, empty: 1, data: 2, line: 3, timeout: 6 };

const capacity = ({ state }: Card): number => (state.fifosOn ? FIFO_SIZE : 1);
const dataBits = ({ registers }: Card): number => 5 + registers.lcr.wls;
const isLooped = ({ registers, options }: Card): boolean => registers.mcr.loop || options.line === 'loop';
const hasError = ({ parity, framing, broken }: Character): boolean => Boolean(parity || framing || broken);

/** In the units that the timed events are declared in. */
function characterTime(card: Card): number {
  const { lcr, dll, dlm } = card.registers;
  const longStop = dataBits(card) === 5 ? 1.5 : 2;
  const bits = 1 + dataBits(card) + Number(lcr.pen) + (lcr.stb ? longStop : 1);
  return bits * (dlm.value * 256 + dll.value || 0x10000);
}

function restartTimeout(card: Card, board: Board): void {
  if (card.state.fifosOn && card.state.received.length > 0) board.schedule('timeout', 4 * characterTime(card));
  else board.cancel('timeout');
}

/** A character's errors show in lsr when it becomes the oldest. */
function showOldest({ registers: { rbr, lsr }, state }: Card): void {
  const [oldest] = state.received;
  if (!oldest) return;
  rbr.value = oldest.data;
  lsr.pe ||= Boolean(oldest.parity);
  lsr.fe ||= Boolean(oldest.framing);
  lsr.bi ||= Boolean(oldest.broken);
}

function receive(card: Card, board: Board, byte: number, broken = false): void {
  const { registers, state } = card;
  const parity = board.fails('parity-error');
  const data = (byte ^ Number(parity)) & (2 ** dataBits(card) - 1);
  const character = { data, parity, framing: board.fails('framing-error'), broken };
  const isFull = state.received.length === capacity(card);
  const isLost = board.fails('overrun') || (isFull && state.fifosOn);
  registers.lsr.oe ||= isFull || isLost;
  if (isLost) return;
  if (isFull) state.received.pop();
  if (state.received.push(character) === 1) showOldest(card);
  if (!state.timedOut) restartTimeout(card, board);
}

function updateTransmitter(card: Card, board: Board): void {
  const { registers, state } = card;
  const { lsr, ier, lcr } = registers;
  if (state.sending === null && state.toSend.length > 0) {
    [state.sending] = state.toSend.splice(0, 1);
    board.schedule('sent', characterTime(card));
  }
  const isEmpty = state.toSend.length === 0;
  if (isEmpty && (!lsr.thre || (ier.etbei && !state.was.etbei))) state.emptyPending = true;
  lsr.thre = isEmpty;
  lsr.temt = isEmpty && state.sending === null;
  if (!lcr.set_break) board.cancel('broken');
  else if (!state.was.breaking) board.schedule('broken', characterTime(card));
  state.was = { etbei: ier.etbei, breaking: lcr.set_break };
}

function modemInputs({ registers: { mcr }, options }: Card) {
  if (mcr.loop) return { cts: mcr.rts, dsr: mcr.dtr, ri: mcr.out1, dcd: mcr.out2 };
  if (options.line === 'loop') return { cts: mcr.rts, dsr: mcr.dtr, ri: false, dcd: mcr.dtr };
  const connected = options.line === 'host';
  return { cts: connected, dsr: connected, ri: false, dcd: connected };
}

function updateModemStatus(card: Card): void {
  const { msr } = card.registers;
  const inputs = modemInputs(card);
  msr.dcts ||= inputs.cts !== msr.cts;
  msr.ddsr ||= inputs.dsr !== msr.dsr;
  msr.ddcd ||= inputs.dcd !== msr.dcd;
  msr.teri ||= msr.ri && !inputs.ri;
  Object.assign(msr, inputs);
}

function pendingCause({ registers: { ier, lsr, msr, fcr }, state }: Card): number | undefined {
  if (ier.elsi && (lsr.oe || lsr.pe || lsr.fe || lsr.bi)) return Cause.line;
  if (ier.erbfi && state.received.length >= (state.fifosOn ? TRIGGER_LEVELS[fcr.trigger] : 1)) return Cause.data;
  if (ier.erbfi && state.timedOut) return Cause.timeout;
  if (ier.etbei && state.emptyPending) return Cause.empty;
  if (ier.edssi && (msr.dcts || msr.ddsr || msr.teri || msr.ddcd)) return Cause.modem;
  return undefined;
}

export const uart = uartDeclaration.behaviour({
  busy: ({ registers }) => !registers.lsr.temt,
  bank: ({ registers }) => (registers.lcr.dlab ? 'dlab = 1' : 'dlab = 0'),
  readMatters: {
    iir: ({ registers: { iir } }) => iir.cause === Cause.empty,
    lsr: ({ registers: { lsr } }) => lsr.oe || lsr.pe || lsr.fe || lsr.bi,
  },
  onRead: {
    rbr(card, board) {
      card.state.received.shift();
      card.state.timedOut = false;
      showOldest(card);
      restartTimeout(card, board);
    },
    iir({ state }) {
      state.emptyPending = false;
    },
    lsr({ registers, state }) {
      Object.assign(registers.lsr, { oe: false, pe: false, fe: false, bi: false });
      if (state.received.length > 0) state.received[0] = { data: state.received[0].data };
    },
    msr: ({ registers }) => Object.assign(registers.msr, { dcts: false, ddsr: false, teri: false, ddcd: false }),
  },
  onWrite: {
    thr(card, board, { value }) {
      const { registers, state } = card;
      if (state.toSend.length === capacity(card)) {
        board.report('busy', 'thr was written while the transmitter had no room, so a character was lost');
        state.toSend.pop();
      }
      state.toSend.push(value);
      state.emptyPending = false;
      registers.lsr.thre = false;
    },
    fcr({ state }, board, { enable, clear_receive, clear_transmit }) {
      const changed = enable !== state.fifosOn;
      state.fifosOn = enable;
      if (changed || (enable && clear_transmit)) state.toSend = [];
      if (changed || (enable && clear_receive)) {
        state.received = [];
        state.timedOut = false;
        board.cancel('timeout');
      }
    },
  },
  onEvent: {
    sent(card, board) {
      const byte = (card.state.sending ?? 0) & (2 ** dataBits(card) - 1);
      card.state.sending = null;
      if (card.registers.lcr.set_break) return;
      if (isLooped(card)) receive(card, board, byte);
      else if (card.options.line === 'host') board.send(byte);
    },
    arrived(card, board) {
      const byte = board.receive();
      if (byte !== undefined && !isLooped(card)) receive(card, board, byte);
    },
    broken(card, board) {
      if (isLooped(card)) receive(card, board, 0, true);
    },
    timeout({ state }) {
      state.timedOut = true;
    },
  },
  update(card, board) {
    const { registers, state, options } = card;
    const { lsr, iir } = registers;
    updateTransmitter(card, board);
    updateModemStatus(card);
    if (options.line === 'host' && board.hasInput && !board.isScheduled('arrived')) {
      board.schedule('arrived', characterTime(card));
    }
    lsr.dr = state.received.length > 0;
    lsr.fifo_error = state.fifosOn && state.received.some(hasError);
    const cause = pendingCause(card);
    Object.assign(iir, { fifos: state.fifosOn ? 3 : 0, cause: cause ?? 0, none: cause === undefined });
    board.interrupt(!iir.none);
  },
});
