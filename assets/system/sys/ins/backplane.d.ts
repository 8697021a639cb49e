// The types of a controller written in JavaScript; "help controllers" tells how to write one. Put a copy of this file
// beside yours, and an editor that knows TypeScript will complete and check it.
declare module 'backplane' {
  export type AccessMode = 'read-write' | 'read-only' | 'write-only';
  /** A `strobe` acts when a one is written to it, and reads as zero. */
  export type FieldMode = 'read-write' | 'read-only' | 'write-1-to-clear' | 'strobe';

  export interface Field<Width extends number = number> {
    low: number;
    width: Width;
    mode: FieldMode;
    summary: string;
  }

  export type Fields = Record<string, Field>;

  export interface Register<Declared extends Fields = Fields> {
    /** From the card's CSR address; even, for a word or a long. */
    offset: number;
    size: 1 | 2 | 4;
    mode: AccessMode;
    summary: string;
    /** Bits in no field are reserved: writing a one to them is a misuse. */
    fields?: Declared;
    /** What each value means. Writing any other is a misuse. */
    values?: Record<number, string>;
    /** At power-on; otherwise zero. */
    initial?: number;
    /** Writing it while the card is busy is a misuse, except for these values. */
    whileIdle?: { except?: number[] };
    /** It answers only while the behaviour's `bank` gives this name. */
    bank?: string;
  }

  export type Registers = Record<string, Register>;

  type RegisterMaker = <Declared extends Fields = Record<never, Field>>(
    offset: number,
    mode: AccessMode,
    summary: string,
    more?: Omit<Register<Declared>, 'offset' | 'size' | 'mode' | 'summary'>,
  ) => Register<NoInfer<Declared>>;

  /** A register of 8, 16 or 32 bits. */
  export const byte: RegisterMaker;
  export const word: RegisterMaker;
  export const long: RegisterMaker;
  /** Bit 0 is the least significant. */
  export function bit(low: number, mode: FieldMode, summary: string): Field<1>;
  export function bits(high: number, low: number, mode: FieldMode, summary: string): Field;

  /** In microseconds. Real hardware could take anything from `least` to `most`, and the explorer tries that. */
  export interface TimedEvent {
    summary: string;
    least: number;
    usual: number;
    most: number;
  }

  /** A switch on the card, for `--card`, crcard and `chcard -set`. */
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
    /** The card's type: a small letter, then up to 11 more small letters, digits and underscores. */
    name: string;
    title: string;
    /** The data sheet's prose: paragraphs by heading. */
    sections: Record<string, string>;
    bus: 'multibus' | 'vme' | 'at';
    /** How wide an address it drives as bus master: 16 or 20 on a MULTIBUS, up to 32 elsewhere, or 0 for none. */
    addressBits: number;
    /** Its DMA uses word cycles wherever it can, so a MULTIBUS swaps the bytes. */
    movesWords?: boolean;
    /** Where it sits unless keys say otherwise. `dma` is an AT channel, and `memory` goes with `memorySize`. */
    defaults: { csr: number; unit: number; dma?: number; memory?: number };
    /** What each interrupt line means. */
    interrupts: string[];
    registers: Declared;
    options?: Record<string, CardOption>;
    events: Record<Event, TimedEvent>;
    /** What happens in each way that it can be made to fail. */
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

  /** The whole value, and each field. A single bit is a boolean. Handlers may set them all, whatever their modes. */
  export type RegisterView<Declared extends Register = Register<Record<never, Field>>> = { value: number } & {
    -readonly [Name in keyof NonNullable<Declared['fields']>]: NonNullable<Declared['fields']>[Name] extends Field<1>
      ? boolean
      : number;
  };

  export interface CardView<Declared extends Registers = Registers, State = unknown> {
    readonly registers: { readonly [Name in keyof Declared]: RegisterView<Declared[Name]> };
    readonly state: State;
    readonly options: Readonly<Record<string, string>>;
  }

  export type Direction = 'to-memory' | 'from-memory';

  /** Bytes that start as zeros. */
  export interface Store {
    /** One past the last byte ever written. */
    readonly length: number;
    read(offset: number, length: number): Uint8Array;
    write(offset: number, bytes: Uint8Array): void;
    truncate(length: number): void;
  }

  /** Between the card's storage and the bus. */
  export interface TransferRequest<Event extends string = string> {
    direction: Direction;
    address: number;
    length: number;
    storageOffset: number;
    /** The timed event that passes before each burst. */
    pace: Event;
    burstBytes: number;
  }

  export interface TransferResult {
    moved: number;
    /** A cycle got no answer, and the transfer stopped there. */
    busError: boolean;
  }

  /** All that a card can reach. */
  export interface Board<Event extends string = string, Failure extends string = string> {
    /** Private to the card: its medium, if it takes one. */
    readonly storage: Store;
    /** What the card shows on the bus as controller memory. */
    readonly memory: Store;
    readonly mediumLoaded: boolean;

    /** Line 0 is on the unit's level and line 1 on the next. On the VMEbus, serving a request withdraws it. */
    interrupt(requesting: boolean, line?: number): void;

    /** After the declared delay, multiplied by `times`. It replaces any earlier event of that name. */
    schedule(event: Event, times?: number): void;
    cancel(event: Event): void;
    isScheduled(event: Event): boolean;

    /** DMA as bus master, in timed bursts. Ends in `onTransferEnd`. */
    startTransfer(request: TransferRequest<Event>): void;
    /** Cancels the transfer and every event, with no call of `onTransferEnd`. */
    stopEverything(): void;
    /** Cycles on the card's AT channel. Fewer bytes move when the channel is masked or its count runs out. */
    channelCycles(direction: Direction, bytes: Uint8Array): { moved: number; terminalCount: boolean };
    /** A few cycles as bus master, at once; on the AT bus, only while the card's channel is in cascade mode. */
    masterCycles(direction: Direction, address: number, bytes: Uint8Array): boolean;

    /** To the host's end of the card's line. */
    send(byte: number): void;
    /** The next byte that the host has sent, if any. */
    receive(): number | undefined;
    readonly hasInput: boolean;

    /** Whether to fail in this way now. */
    fails(failure: Failure): boolean;
    /** Has the verifier report a misuse that the register declarations cannot express. */
    report(kind: 'access' | 'reserved' | 'busy', message: string): void;
  }

  export interface Behaviour<Declared extends Registers, Event extends string, State, OwnBoard> {
    /** An operation is under way. */
    busy?(card: CardView<Declared, State>): boolean;
    /** Asked as an operation begins: the DMA that it will do as bus master, unless `startTransfer` has told it all. */
    plan?(card: CardView<Declared, State>): Pick<TransferRequest, 'direction' | 'address' | 'length'>[];
    /** The bank of registers that is selected. */
    bank?(card: CardView<Declared, State>): string;
    /** After the value has been taken. */
    onRead?: { [Name in keyof Declared]?: (card: CardView<Declared, State>, board: OwnBoard) => void };
    /** Whether a read has its effect now. If not, `onRead` and `update` are spared, which keeps polling quick. */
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

  export interface Declaration<Declared extends Registers, Event extends string, Failure extends string, State> {
    /** The file's default export is the result. */
    behaviour(behaviour: Behaviour<Declared, Event, State, Board<Event, Failure>>): object;
  }

  /** The types of the two arguments of a declaration's handlers, for functions that they share. */
  export type CardOf<Of> =
    Of extends Declaration<infer Declared, infer _Event, infer _Failure, infer State>
      ? CardView<Declared, State>
      : never;
  export type BoardOf<Of> =
    Of extends Declaration<infer _Declared, infer Event, infer Failure, infer _State> ? Board<Event, Failure> : never;

  export function defineController<Declared extends Registers, Event extends string, Failure extends string, State>(
    description: Description<Declared, Event, Failure, State>,
  ): Declaration<Declared, Event, Failure, State>;
}
