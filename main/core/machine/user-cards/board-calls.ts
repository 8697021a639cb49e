// The host's end of a script's `board`: it checks the arguments of each call, and then makes it on the real board.
import { LIMITS } from '../../support/limits.ts';
import type { Board, Direction, Store, TransferRequest } from '../controller/board.ts';
import type { Description } from '../controller/controller.ts';
import { amount, BadValue, type Check, oneOf, optional, satisfying, shape, text, whole } from './checks.ts';
import { MOST_MICROSECONDS, unsignedLong } from './declaration.ts';

/** `charge` takes steps from the script for work that the host does for it. */
export interface Call {
  board: Board;
  values: unknown[];
  bytes: Uint8Array;
  charge(steps: number): void;
}

export type BoardCalls = Record<string, (call: Call) => unknown>;

/** Each cycle on a channel is an event for the instruments. */
const STEPS_PER_CYCLE = 100;

export const direction = oneOf(['to-memory', 'from-memory']);
const condition = satisfying<boolean | number>('true or false', (value) => /^(boolean|number)$/.test(typeof value));
const misuse = oneOf(['access', 'reserved', 'busy']);
const message = text(1000);
const byte = whole(0, 0xff);
const pieceLength = whole(0, LIMITS.cardBytes);

function checkRange(offset: number, length: number, size: number, what: string): void {
  if (offset + length <= size) return;
  const complaint = size === 0 ? 'is not declared' : `has ${size} bytes, but ${length} at offset ${offset} were wanted`;
  throw new BadValue([`the card's ${what}`], complaint);
}

function storeCalls(name: 'storage' | 'memory', size: number): BoardCalls {
  function reach({ board, values, charge }: Call, length: number): [Store, number] {
    const offset = unsignedLong(values[0], ['offset']);
    checkRange(offset, pieceLength(length, ['length']), size, name);
    charge(length);
    return [board[name], offset];
  }
  return {
    [`${name}.length`]: ({ board }) => board[name].length,
    [`${name}.read`](call) {
      const length = pieceLength(call.values[1], ['length']);
      const [store, offset] = reach(call, length);
      return store.read(offset, length);
    },
    [`${name}.write`](call) {
      const [store, offset] = reach(call, call.bytes.length);
      store.write(offset, call.bytes);
    },
    [`${name}.truncate`]({ board, values, charge }) {
      charge(board[name].length >> 8);
      board[name].truncate(whole(0, size)(values[0], ['length']));
    },
  };
}

/** Cycles from memory fill the script's bytes, so those go back with the result. */
function cycles(run: (call: Call, way: Direction) => unknown) {
  return (call: Call) => {
    const way = direction(call.values[0], ['direction']);
    call.charge(STEPS_PER_CYCLE * pieceLength(call.bytes.length, ['the length of bytes']));
    return [run(call, way), way === 'from-memory' ? Array.from(call.bytes) : []];
  };
}

export function boardCallsFor(description: Description): BoardCalls {
  const { events, failures, interrupts, storage, memorySize = 0, addressBits } = description;
  const address: Check<number> = (value, path) => {
    if (addressBits === 0) throw new BadValue(['the card'], 'cannot be bus master, as its addressBits is 0');
    return unsignedLong(value, path);
  };
  const event = oneOf(Object.keys(events));
  const failure = oneOf(Object.keys(failures));
  const line = optional(oneOf([...interrupts.keys()]));
  const storageSize = storage?.size ?? 0;
  const transfer: Check<TransferRequest> = shape<TransferRequest>({
    direction,
    address,
    length: whole(0, LIMITS.cardStorage),
    storageOffset: unsignedLong,
    pace: event,
    burstBytes: whole(1, LIMITS.cardBytes),
  });
  return {
    ...storeCalls('storage', storageSize),
    ...storeCalls('memory', memorySize),
    mediumLoaded: ({ board }) => board.mediumLoaded,
    hasInput: ({ board }) => board.hasInput,
    interrupt({ board, values }) {
      if (interrupts.length === 0) throw new BadValue(['the card'], 'declares no interrupts');
      board.interrupt(Boolean(condition(values[0], ['requesting'])), line(values[1], ['line']));
    },
    schedule({ board, values }) {
      const name = event(values[0], ['event']);
      const mostTimes = Math.floor(MOST_MICROSECONDS / Math.max(events[name].most, 0.001));
      board.schedule(name, optional(amount(0, mostTimes))(values[1], ['times']));
    },
    cancel: ({ board, values }) => board.cancel(event(values[0], ['event'])),
    isScheduled: ({ board, values }) => board.isScheduled(event(values[0], ['event'])),
    startTransfer({ board, values, charge }) {
      const request = transfer(values[0], ['request']);
      checkRange(request.storageOffset, request.length, storageSize, 'storage');
      charge(request.length >> 3);
      board.startTransfer(request);
    },
    stopEverything: ({ board }) => board.stopEverything(),
    channelCycles: cycles(({ board, bytes }, way) => board.channelCycles(way, bytes)),
    masterCycles: cycles(({ board, values, bytes }, way) =>
      board.masterCycles(way, address(values[1], ['address']), bytes),
    ),
    send: ({ board, values }) => board.send(byte(values[0], ['byte'])),
    receive: ({ board }) => board.receive(),
    fails: ({ board, values }) => board.fails(failure(values[0], ['failure'])),
    report: ({ board, values }) => board.report(misuse(values[0], ['kind']), message(values[1], ['message'])),
  };
}
