// The hardware as a whole: processor, memory, MMU, clock, and the buses with their cards.
import { createProcessor } from '../cpu/create-processor.ts';
import { type AccessSize, PAGE_SHIFT, type Processor } from '../cpu/processor.ts';
import { Events } from '../support/events.ts';
import { MODELS, type Model } from './bus/buses.ts';
import { type Channel, DmaChannels } from './bus/dma-channels.ts';
import { IO_MAP_PAGES, IoMap } from './bus/io-map.ts';
import { readBus, writeBus } from './bus/slave-cycles.ts';
import { type CardSetup, isSameCard } from './card-setup.ts';
import { controllerOf } from './cards/all-cards.ts';
import { Clock, type ClockState } from './clock.ts';
import type { Configuration } from './configuration.ts';
import { Card, type CardState, createCardState } from './controller/card.ts';
import type { MachineEvents } from './machine-events.ts';
import { createMmuState, type DeviceSpace, Mmu, type MmuState } from './mmu.ts';

/** All but main memory and the instruction count, which live in the processor. */
export interface MachineState {
  configuration: Configuration;
  clock: ClockState;
  mmu: MmuState;
  /** In the order of `configuration.cards`. */
  cards: CardState[];
  ioMap: Int32Array;
  /** The 8237 channels that are not masked, by number. */
  channels: Record<number, Channel>;
  /** A bit for each interrupt level that is not masked. */
  enabledLevels: number;
}

/** The VMEbus has no masks. */
const VME_LEVELS = 0xff00;

export function createMachineState(configuration: Configuration): MachineState {
  return {
    configuration,
    clock: { skipped: 0 },
    mmu: createMmuState(configuration.memoryBytes >> PAGE_SHIFT),
    cards: configuration.cards.map((setup) => createCardState(controllerOf(setup), setup)),
    ioMap: new Int32Array(IO_MAP_PAGES),
    channels: {},
    enabledLevels: MODELS[configuration.model].buses.includes('vme') ? VME_LEVELS : 0,
  };
}

export class Machine implements DeviceSpace {
  readonly events = new Events<MachineEvents>();
  readonly mmu = new Mmu(this);
  readonly ioMap = new IoMap(this);
  readonly channels = new DmaChannels(this);
  readonly processor: Processor;
  readonly clock: Clock;
  private knownCards: readonly Card[] = [];
  /** The configuration that `knownCards` were made for. */
  private knownFor?: Configuration;

  /** Objects here hold no state of their own: they read `state` afresh, so that replacing it restores a checkpoint. */
  constructor(public state: MachineState) {
    this.processor = createProcessor(state.configuration.memoryBytes, this.mmu);
    this.clock = new Clock(this);
    this.matchCards();
  }

  /** A checkpoint may have other cards than the present. One that is in both stays the same object. */
  get cards(): readonly Card[] {
    if (this.knownFor !== this.state.configuration) this.matchCards();
    return this.knownCards;
  }

  get model(): Model {
    return MODELS[this.state.configuration.model];
  }

  /** Once, for a new node. */
  powerOn(): void {
    for (const card of this.cards) card.act();
  }

  /** While the node runs. A card whose setup is one of the present ones goes on; any other is switched on. */
  changeCards(setups: CardSetup[]): void {
    const { state, cards: before } = this;
    const present = state.configuration.cards;
    for (const card of before) if (!setups.includes(present[card.slot])) card.powerOff();
    state.cards = setups.map(
      (setup) => state.cards[present.indexOf(setup)] ?? createCardState(controllerOf(setup), setup),
    );
    state.configuration = { ...state.configuration, cards: setups };
    this.knownCards = before.filter((card) => setups.includes(present[card.slot]));
    this.events.emit('cardsChanged', { before });
    for (const card of this.cards) if (!before.includes(card)) card.act();
  }

  private matchCards(): void {
    this.knownFor = this.state.configuration;
    this.knownCards = this.knownFor.cards.map((setup, slot) => {
      const known = this.knownCards.find((card) => isSameCard(card.setup, setup));
      return known ? Object.assign(known, { slot }) : new Card(this, slot, controllerOf(setup), setup);
    });
  }

  /** A type's name alone means its first card. */
  findCard(name: string): Card | undefined {
    const wanted = name.toLowerCase();
    return this.cards.find((card) => card.name === wanted) ?? this.cards.find((card) => card.setup.type === wanted);
  }

  /** When a card next does something by itself. */
  get nextEventTime(): number {
    let time = Number.POSITIVE_INFINITY;
    for (const { timers } of this.state.cards) for (const { due } of timers) time = Math.min(time, due);
    return time;
  }

  fireDueEvents(): void {
    for (let time = this.nextEventTime; time <= this.clock.now; time = this.nextEventTime) {
      for (const card of this.cards) {
        const timer = card.state.timers.find(({ due }) => due === time);
        if (timer) card.fire(timer);
      }
    }
  }

  /** A bit for each interrupt level with a request, masked or not. */
  get requestedLevels(): number {
    let levels = 0;
    for (const { requests } of this.state.cards) levels |= requests;
    return levels;
  }

  setLevelMasked(level: number, masked: boolean): void {
    if (masked === ((this.state.enabledLevels & (1 << level)) === 0)) return;
    this.state.enabledLevels ^= 1 << level;
    this.events.emit('levelMasked', { level, masked });
  }

  readDevice(address: number, size: AccessSize): number {
    return readBus(this, address, size);
  }

  writeDevice(address: number, size: AccessSize, value: number): boolean {
    return writeBus(this, address, size, value);
  }
}
