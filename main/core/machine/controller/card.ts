// A controller plugged into a node: its state, and the ways in which the rest of the node acts on it.
import { concatBytes } from '../../support/bytes.ts';
import { copyData, getEntry } from '../../support/plain-data.ts';
import { levelOfUnit } from '../bus/buses.ts';
import type { CardSetup } from '../card-setup.ts';
import type { Machine } from '../machine.ts';
import type { Mistake } from '../user-cards/card-script.ts';
import type { Board, TransferRequest } from './board.ts';
import { CardBoard } from './card-board.ts';
import { type CardView, type Controller, registerSpan } from './controller.ts';
import { withFields } from './registers.ts';
import { createStorageState, Storage, type StorageState } from './storage.ts';

/** A line holds this many bytes that the card has yet to take; a host that sends more loses them. */
const MOST_LINE_INPUT = 1 << 20;

/** In ticks. */
export interface Timer {
  event: string;
  due: number;
  earliest: number;
  latest: number;
}

export interface CardState {
  registers: Record<string, number>;
  own: unknown;
  options: Record<string, string>;
  timers: Timer[];
  /** A bit for each interrupt level that it is requesting on. */
  requests: number;
  /** One that is `cut` has been shortened by an injected fault, and ends in a bus error. */
  transfer?: TransferRequest & { moved: number; cut?: boolean };
  storage: StorageState;
  memory: StorageState;
  /** `modified` says that the storage has been written since it was loaded or saved. */
  medium: { loaded: boolean; modified: boolean };
  /** What the host has sent; the card has taken the first `taken` bytes. */
  line: { bytes: Uint8Array; taken: number };
  /** Each happens once, at its next chance. */
  armedFailures: string[];
  /** Why a user's card no longer answers. */
  mistake?: Mistake;
  /** The moment until which a user's card has used up its share of work. */
  workPaid?: { time: number };
}

export function createCardState(controller: Controller, { options, failures }: CardSetup): CardState {
  const registers = Object.entries(controller.registers).map(([name, { initial = 0 }]) => [name, initial]);
  return {
    registers: Object.fromEntries(registers),
    own: copyData(controller.state),
    options: { ...options },
    timers: [],
    requests: 0,
    storage: createStorageState(),
    memory: createStorageState(),
    medium: { loaded: true, modified: false },
    line: { bytes: new Uint8Array(0), taken: 0 },
    armedFailures: [...failures],
  };
}

function createView(card: Card): CardView {
  const registers = Object.entries(card.controller.registers).map(([name, register]) => {
    const spare = 32 - 8 * register.size;
    const holder = {
      get value() {
        return card.state.registers[name];
      },
      set value(value: number) {
        card.state.registers[name] = (value << spare) >>> spare;
      },
    };
    return [name, withFields(register, holder)];
  });
  return {
    registers: Object.fromEntries(registers),
    get state() {
      return card.state.own;
    },
    get options() {
      return card.state.options;
    },
  };
}

export class Card {
  readonly storage = new Storage(() => this.state.storage);
  readonly memory = new Storage(() => this.state.memory);
  readonly view: CardView;
  readonly registerSpan: number;
  private readonly board: CardBoard;

  constructor(
    readonly machine: Machine,
    /** It changes when an earlier card is taken out. */
    public slot: number,
    readonly controller: Controller,
    readonly setup: CardSetup,
  ) {
    this.view = createView(this);
    this.registerSpan = registerSpan(controller);
    this.board = new CardBoard(this);
  }

  get name(): string {
    return this.setup.name;
  }

  get state(): CardState {
    return this.machine.state.cards[this.slot];
  }

  get busy(): boolean {
    return this.controller.behaviour.busy?.(this.view) ?? false;
  }

  levelOfLine(line: number): number {
    return levelOfUnit(this.controller.bus, this.setup.unit + line);
  }

  /** Runs a handler, as at `time`, and then lets the card bring itself up to date. */
  act(handler?: (view: CardView, board: Board) => void, time = this.machine.clock.now): void {
    this.board.time = time;
    handler?.(this.view, this.board);
    this.controller.behaviour.update?.(this.view, this.board);
    this.controller.settle?.(this, this.board, time);
  }

  /** Abandons whatever it is doing, and withdraws its requests. */
  powerOff(): void {
    this.board.stopEverything();
    for (const line of this.controller.interrupts.keys()) this.setRequest(this.levelOfLine(line), false);
  }

  /** From now on it is as an empty slot. */
  disable(mistake: Mistake): void {
    this.state.mistake = mistake;
    this.machine.events.emit('cardDisabled', { card: this, mistake });
    this.powerOff();
  }

  /** The card acts as at the timer's own time, so that its rates hold although the system's steps overshoot. */
  fire(timer: Timer): void {
    this.board.cancel(timer.event);
    this.machine.events.emit('timerFired', { card: this, timer });
    const paces = this.state.transfer?.pace === timer.event;
    this.act(paces ? () => this.board.runBurst() : this.controller.behaviour.onEvent[timer.event], timer.due);
  }

  setRequest(level: number, requesting: boolean): void {
    if (requesting === ((this.state.requests & (1 << level)) !== 0)) return;
    this.state.requests ^= 1 << level;
    this.machine.events.emit('interruptRequest', { card: this, level, requesting });
  }

  /** With no bytes, it leaves the card empty. */
  changeMedium(bytes: Uint8Array | undefined): void {
    this.state.storage = createStorageState();
    if (bytes) this.storage.write(0, bytes);
    this.state.medium = { loaded: bytes !== undefined, modified: false };
    this.act(this.controller.behaviour.onMedium);
  }

  /** False if the card has no such option or choice. */
  setOption(key: string, value: string): boolean {
    if (!getEntry(this.controller.options ?? {}, key)?.choices.includes(value)) return false;
    this.state.options[key] = value;
    this.act();
    return true;
  }

  /** False if the card cannot fail in that way. */
  armFailure(failure: string): boolean {
    if (getEntry(this.controller.failures, failure) === undefined) return false;
    if (!this.state.armedFailures.includes(failure)) this.state.armedFailures.push(failure);
    return true;
  }

  /** Whether to fail in this way now: one of its data sheet, or `bus-timeout` or `short-transfer`, which any card can. */
  fails(failure: string): boolean {
    const { state } = this;
    const point = { card: this, failure, failed: state.armedFailures.includes(failure) };
    if (point.failed) state.armedFailures = state.armedFailures.filter((other) => other !== failure);
    this.machine.events.emit('failurePoint', point);
    return point.failed;
  }

  takeFromHost(bytes: Uint8Array): void {
    const { line } = this.state;
    this.state.line = {
      bytes: concatBytes([line.bytes.subarray(line.taken), bytes]).slice(0, MOST_LINE_INPUT),
      taken: 0,
    };
    this.act();
  }
}
