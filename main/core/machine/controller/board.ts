// All that a controller's behaviour can reach. Only numbers, names and bytes cross it.

export type Direction = 'to-memory' | 'from-memory';

/** `access`: the wrong direction or width. `reserved`: an undefined bit or value. `busy`: the wrong moment. */
export type Misuse = 'access' | 'reserved' | 'busy';

/** Bytes that start as zeros. */
export interface Store {
  /** One past the last byte ever written. */
  readonly length: number;
  read(offset: number, length: number): Uint8Array;
  write(offset: number, bytes: Uint8Array): void;
  truncate(length: number): void;
}

/** Consecutive bus addresses that a transfer covers. */
export interface DmaPiece {
  direction: Direction;
  address: number;
  length: number;
}

/** Between the card's storage and the bus. */
export interface TransferRequest<Event extends string = string> extends DmaPiece {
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

export interface ChannelResult {
  /** Short when the channel is masked or its count has run out. */
  moved: number;
  terminalCount: boolean;
}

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

  /** Ends in `onTransferEnd`. */
  startTransfer(request: TransferRequest<Event>): void;
  /** Cancels the transfer and every event, with no call of `onTransferEnd`. */
  stopEverything(): void;
  /** Cycles on the card's 8237 channel. */
  channelCycles(direction: Direction, bytes: Uint8Array): ChannelResult;
  /** A few cycles as bus master; on the AT bus, only while the card's channel is in cascade mode. */
  masterCycles(direction: Direction, address: number, bytes: Uint8Array): boolean;

  /** To the host's end of the card's line. */
  send(byte: number): void;
  /** The next byte that the host has sent, if any. */
  receive(): number | undefined;
  readonly hasInput: boolean;

  /** Whether to fail in this way now. */
  fails(failure: Failure): boolean;
  /** A misuse that the register declarations cannot express. */
  report(kind: Misuse, message: string): void;
}
