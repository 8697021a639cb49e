// What the hardware tells the hosts, the timeline and the verifier. Payloads are live state: look, and keep nothing.
import type { AccessSize } from '../cpu/processor.ts';
import type { BusAddress } from './bus/buses.ts';
import type { Direction, Misuse } from './controller/board.ts';
import type { Card, Timer } from './controller/card.ts';
import type { Mistake } from './user-cards/card-script.ts';

export type DmaProblem = 'unmapped' | 'read-only' | 'no-memory';

export interface MachineEvents {
  /** On a page under `mmu.watch`: after a load, or before a store. The processor's `pc` is the instruction's. */
  memoryAccess: { space: number; address: number; size: AccessSize; access: 'read' | 'write'; value: number };

  /**
   * One access by the processor to registers or controller memory, with the value as the processor sees it.
   * `card` is absent when nothing answered. What the access causes is announced before it.
   */
  busAccess: BusAddress & { access: 'read' | 'write'; size: AccessSize; value: number; card?: Card };
  /** Once for each register that an access touches, before the card acts on it. `value` is the whole register's. */
  registerAccess: { card: Card; register: string; access: 'read' | 'write'; value: number };
  registerMisused: { card: Card; register?: string; kind: Misuse; message: string };

  interruptRequest: { card: Card; level: number; requesting: boolean };
  levelMasked: { level: number; masked: boolean };

  /** `address` is a bus address. `channel` is there when an 8237 channel, not the card, holds the address. */
  dmaStarted: { card?: Card; channel?: number; direction: Direction; address: number; length: number };
  /** Within one page. `physical` is absent when the bytes are in a card's memory. */
  dmaBurst: { card: Card; direction: Direction; address: number; length: number; physical?: number };
  dmaRefused: { card: Card; direction: Direction; address: number; length: number; problem: DmaProblem };
  dmaEnded: { card?: Card; channel?: number; moved: number; outcome: 'done' | 'aborted' | DmaProblem };

  /** To try another timing, set `timer.due` anywhere from `earliest` to `latest`. */
  timerSet: { card: Card; timer: Timer };
  timerFired: { card: Card; timer: Timer };
  /** The card has come to a place where it could fail in this way, and does so if a listener leaves `failed` set. */
  failurePoint: { card: Card; failure: string; failed: boolean };

  /** Cards have been plugged in or taken out. Going back to a checkpoint does not announce this. */
  cardsChanged: { before: readonly Card[] };
  cardDisabled: { card: Card; mistake: Mistake };
  /** A user's card has called `console.log`. */
  cardLogged: { card: Card; text: string };

  /** A byte has left a card on a line that leads to the host. */
  lineOutput: { card: Card; byte: number };
}
