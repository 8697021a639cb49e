// What a card's state does not say: how its registers came to hold their values, and what DMA it was last set to do.
// A register's record is replaced and never changed, so checkpoints share it.
import type { DmaPiece } from '../../machine/controller/board.ts';
import type { Card } from '../../machine/controller/card.ts';
import type { MachineEvents } from '../../machine/machine-events.ts';
import type { Kernel } from '../../os/kernel.ts';
import type { Origin } from '../timeline/event-log.ts';
import { Origins } from '../timeline/origins.ts';
import type { Instrument, Workbench } from '../workbench.ts';

export interface RegisterPast {
  value: number;
  change?: { time: number; previous: number };
  write?: { time: number; value: number; origin?: Origin; byHand: boolean };
}

export interface Operation {
  pieces: DmaPiece[];
  moved: number;
  time: number;
  origin?: Origin;
  /** The card named all its pieces as it began, and the operation lasts while the card is busy. */
  planned: boolean;
  channel?: number;
  outcome?: MachineEvents['dmaEnded']['outcome'];
}

interface CardPast {
  registers: Record<string, RegisterPast>;
  wasBusy: boolean;
  operation?: Operation;
}

function copyPast(past: CardPast): CardPast {
  return { ...past, registers: { ...past.registers }, operation: past.operation && { ...past.operation } };
}

function blankPast({ state, busy }: Card): CardPast {
  const registers = Object.entries(state.registers).map(([name, value]) => [name, { value }]);
  const past: CardPast = { registers: Object.fromEntries(registers), wasBusy: busy };
  if (!state.transfer) return past;
  const { direction, address, length, moved } = state.transfer;
  return { ...past, operation: { pieces: [{ direction, address, length }], moved, time: 0, planned: false } };
}

export class CardWatch implements Instrument<CardPast[]> {
  private readonly kernel: Kernel;
  private readonly origins: Origins;
  private pasts: CardPast[] = [];
  /** The slots of the cards that have acted since their registers were last compared. */
  private readonly stirred: number[] = [];
  private lastWrite?: Origin;

  constructor(bench: Workbench) {
    const { kernel } = bench;
    const { events } = kernel.machine;
    this.kernel = kernel;
    this.origins = bench.use(Origins);
    this.restore(undefined);
    kernel.events.on('stepping', () => this.settle());
    events.on('cardsChanged', ({ before }) => {
      const { cards } = kernel.machine;
      this.pasts = cards.map((card) => this.pasts[before.indexOf(card)] ?? blankPast(card));
      this.stirred.splice(0, this.stirred.length, ...cards.keys());
    });
    events.on('timerFired', ({ card }) => this.stir(card));
    events.on('registerAccess', (access) => this.accessed(access));
    events.on('dmaStarted', (transfer) => this.started(transfer));
    events.on('dmaBurst', (burst) => this.moved(burst));
    events.on('dmaRefused', ({ card, problem }) => this.conclude(card, problem));
    events.on('dmaEnded', ({ card, outcome }) => {
      if (card && (outcome !== 'done' || !this.stir(card).operation?.planned)) this.conclude(card, outcome);
    });
  }

  save(): CardPast[] {
    this.settle();
    return this.pasts.map(copyPast);
  }

  restore(saved: CardPast[] | undefined): void {
    this.pasts = saved?.map(copyPast) ?? this.kernel.machine.cards.map(blankPast);
    this.stirred.length = 0;
  }

  pastOf(card: Card): Readonly<CardPast> {
    const past = this.stir(card);
    this.settle();
    return past;
  }

  private stir(card: Card): CardPast {
    const slot = this.kernel.machine.cards.indexOf(card);
    if (!this.stirred.includes(slot)) this.stirred.push(slot);
    return this.pasts[slot];
  }

  private accessed({ card, register, access, value }: MachineEvents['registerAccess']): void {
    const { registers } = this.stir(card);
    if (access === 'read') return;
    this.lastWrite = this.origins.current();
    const write = { time: this.kernel.now, value, origin: this.lastWrite, byHand: this.origins.isByHand };
    registers[register] = { ...registers[register], write };
  }

  private started({ card, channel, direction, address, length }: MachineEvents['dmaStarted']): void {
    const past = card && this.stir(card);
    if (!past || (past.operation?.planned && !past.operation.outcome)) return;
    const [time, origin] = [this.kernel.now, this.origins.current() ?? past.operation?.origin];
    past.operation = { pieces: [{ direction, address, length }], moved: 0, time, origin, planned: false, channel };
  }

  private moved({ card, address, length }: MachineEvents['dmaBurst']): void {
    const { operation } = this.stir(card);
    if (!operation || operation.outcome) return;
    const isOwn = operation.pieces.some((piece) => address >= piece.address && address < piece.address + piece.length);
    if (isOwn) operation.moved += length;
  }

  /** A card may be refused on a cycle of its own, such as the fetch of a command, outside any transfer. */
  private conclude(card: Card, outcome: Operation['outcome']): void {
    const { operation } = this.stir(card);
    if (operation) operation.outcome ??= outcome;
  }

  /** A card acts after its events, so what has changed is seen only between steps. */
  private settle(): void {
    const { cards } = this.kernel.machine;
    for (let slot = this.stirred.pop(); slot !== undefined; slot = this.stirred.pop()) {
      this.compare(cards[slot], this.pasts[slot]);
    }
  }

  private compare(card: Card, past: CardPast): void {
    const time = this.kernel.now;
    const { registers } = card.state;
    for (const name in registers) {
      const { value: previous, write } = past.registers[name];
      if (registers[name] !== previous)
        past.registers[name] = { value: registers[name], change: { time, previous }, write };
    }
    const { busy } = card;
    if (busy === past.wasBusy) return;
    past.wasBusy = busy;
    const pieces = busy ? (card.controller.behaviour.plan?.(card.view) ?? []) : [];
    if (pieces.length > 0) past.operation = { pieces, moved: 0, time, origin: this.lastWrite, planned: true };
    else if (past.operation?.planned) past.operation.outcome ??= 'done';
  }
}
