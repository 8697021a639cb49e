// One declaration of a controller yields its bus behaviour, its decoding for the inspector, its saved state and its
// data sheet. The first half is plain data; the second is handlers that keep nothing outside `card`.
import type { BusName } from '../bus/buses.ts';
import type { Board, DmaPiece, TransferResult } from './board.ts';
import type { Card } from './card.ts';
import type { Registers, RegisterView } from './registers.ts';

/** In microseconds. Real hardware could take anything from `least` to `most`. */
export interface TimedEvent {
  summary: string;
  least: number;
  usual: number;
  most: number;
}

export interface CardOption {
  summary: string;
  /** The first is the default. */
  choices: string[];
}

export interface Description<
  Declared extends Registers = Registers,
  Event extends string = string,
  Failure extends string = string,
  State = unknown,
> {
  name: string;
  title: string;
  /** The data sheet's prose: paragraphs by heading. */
  sections: Record<string, string>;
  bus: BusName;
  /** How wide an address it drives in DMA, or 0 if it is never bus master. A MULTIBUS card of 20 bits needs the 20-bit bus. */
  addressBits: number;
  /** Its DMA uses word cycles wherever it can. */
  movesWords?: boolean;
  /** Where it sits unless `--card` says otherwise. */
  defaults: { csr: number; unit: number; dma?: number; memory?: number };
  /** What each interrupt line means. */
  interrupts: string[];
  registers: Declared;
  options?: Record<string, CardOption>;
  events: Record<Event, TimedEvent>;
  failures: Record<Failure, string>;
  /** `medium` says what a file must hold to be attached as the storage. */
  storage?: { size: number; medium?: string };
  memorySize?: number;
  /** Its memory is a picture: a byte a pixel, with three bits of red, three of green and two of blue. */
  picture?: { width: number; height: number };
  /** It has a line that a host can send to and listen on, once its `line` option is `host`. */
  hasLine?: boolean;
  /** Plain data that it keeps beside its registers, as at power-on. */
  state: State;
}

export interface CardView<Declared extends Registers = Registers, State = unknown> {
  readonly registers: { readonly [Name in keyof Declared]: RegisterView<Declared[Name]> };
  readonly state: State;
  readonly options: Readonly<Record<string, string>>;
}

export interface Behaviour<Declared extends Registers, Event extends string, State, OwnBoard> {
  /** An operation is under way. */
  busy?(card: CardView<Declared, State>): boolean;
  /** Asked as an operation begins: the DMA that it will do as bus master, unless `startTransfer` has told it all. */
  plan?(card: CardView<Declared, State>): DmaPiece[];
  bank?(card: CardView<Declared, State>): string;
  /** After the value has been taken. */
  onRead?: { [Name in keyof Declared]?: (card: CardView<Declared, State>, board: OwnBoard) => void };
  /** Whether a read has its effect now. If not, `onRead` and `update` are spared, which keeps a polling loop quick. */
  readMatters?: { [Name in keyof Declared]?: (card: CardView<Declared, State>) => boolean };
  /** After the value has been stored. `written` is what the processor gave, strobes included. */
  onWrite?: {
    [Name in keyof Declared]?: (
      card: CardView<Declared, State>,
      board: OwnBoard,
      written: RegisterView<Declared[Name]>,
    ) => void;
  };
  onEvent: { [Name in Event]?: (card: CardView<Declared, State>, board: OwnBoard) => void };
  onTransferEnd?(card: CardView<Declared, State>, board: OwnBoard, result: TransferResult): void;
  /** A medium has been loaded or taken out. */
  onMedium?(card: CardView<Declared, State>, board: OwnBoard): void;
  /** At power-on and after anything else has happened: the place to derive registers and interrupt requests. */
  update?(card: CardView<Declared, State>, board: OwnBoard): void;
}

export interface Controller extends Description {
  behaviour: Behaviour<Registers, string, unknown, Board>;
  /** For a user's script, whose handlers only note what has happened: it runs the script, in place of `update`. */
  settle?(card: Card, board: Board, time: number): void;
}

export interface Declaration<Declared extends Registers, Event extends string, Failure extends string, State> {
  behaviour(behaviour: Behaviour<Declared, Event, State, Board<Event, Failure>>): Controller;
}

/** The types of the two arguments of a declaration's handlers, for functions that they share. */
export type CardOf<Of> =
  Of extends Declaration<infer Declared, infer _Event, infer _Failure, infer State> ? CardView<Declared, State> : never;
export type BoardOf<Of> =
  Of extends Declaration<infer _Declared, infer Event, infer Failure, infer _State> ? Board<Event, Failure> : never;

export function defineController<Declared extends Registers, Event extends string, Failure extends string, State>(
  description: Description<Declared, Event, Failure, State>,
): Declaration<Declared, Event, Failure, State> {
  return { behaviour: (behaviour) => ({ ...description, behaviour }) as unknown as Controller };
}

/** How many bus addresses its registers span. */
export const registerSpan = ({ registers }: Description): number =>
  Math.max(...Object.values(registers).map(({ offset, size }) => offset + size));
