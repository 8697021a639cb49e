// Runs inside the sandbox (see runtime.ts). The `registers` and the `board` that a script's handlers are given.
import type { Board, ChannelResult, Store } from '../../controller/board.ts';
import type { Register, RegisterView } from '../../controller/registers.ts';
import type { Ask } from './runtime.ts';

/** The register's value is `holder.values[index]`. A misspelt field is a mistake, not a new property. */
export function viewRegister(
  name: string,
  register: Register,
  holder: { values: number[] },
  index: number,
): RegisterView {
  const view = {};
  const fields = { ...register.fields, value: { low: 0, width: 8 * register.size } };
  for (const [key, { low, width }] of Object.entries(fields)) {
    const mask = (2 ** width - 1) << low;
    Object.defineProperty(view, key, {
      enumerable: true,
      get: width === 1 ? () => (holder.values[index] & mask) !== 0 : () => (holder.values[index] & mask) >>> low,
      set(value: number) {
        if (typeof value !== 'boolean' && !Number.isFinite(value)) {
          throw new Error(`registers.${name}.${key} takes a number or a boolean, not ${String(value)}`);
        }
        holder.values[index] = ((holder.values[index] & ~mask) | ((value << low) & mask)) >>> 0;
      },
    });
  }
  const refuse = (_: object, key: string | symbol) => {
    if (typeof key === 'symbol' || key === 'toJSON') return undefined;
    throw new Error(`The register ${name} has no field ${key}; it has ${Object.keys(fields).join(', ')}`);
  };
  const unknownFields = new Proxy({}, { get: refuse, set: (target, key) => refuse(target, key) ?? false });
  return Object.freeze(Object.setPrototypeOf(view, unknownFields));
}

/** The host checks every argument but the bytes. */
export function createBoard(ask: Ask): Board {
  function bufferOf(bytes: unknown, call: string): ArrayBufferLike {
    if (!(bytes instanceof Uint8Array)) throw new Error(`board.${call}: bytes must be a Uint8Array`);
    return bytes.slice().buffer;
  }

  function runCycles(call: string, values: unknown[], bytes: Uint8Array): unknown {
    const [result, filled] = ask(call, values, bufferOf(bytes, call)) as [unknown, number[]];
    bytes.set(filled);
    return result;
  }

  const store = (name: string): Store =>
    Object.freeze({
      get length() {
        return ask(`${name}.length`, []) as number;
      },
      read: (...values: unknown[]) => new Uint8Array(ask(`${name}.read`, values) as ArrayBuffer),
      write: (offset: number, bytes: Uint8Array) =>
        void ask(`${name}.write`, [offset], bufferOf(bytes, `${name}.write`)),
      truncate: (length: number) => void ask(`${name}.truncate`, [length]),
    });

  return Object.freeze<Board>({
    storage: store('storage'),
    memory: store('memory'),
    get mediumLoaded() {
      return ask('mediumLoaded', []) as boolean;
    },
    get hasInput() {
      return ask('hasInput', []) as boolean;
    },
    interrupt: (...values) => void ask('interrupt', values),
    schedule: (...values) => void ask('schedule', values),
    cancel: (event) => void ask('cancel', [event]),
    isScheduled: (event) => ask('isScheduled', [event]) as boolean,
    startTransfer: (request) => void ask('startTransfer', [request]),
    stopEverything: () => void ask('stopEverything', []),
    channelCycles: (direction, bytes) => runCycles('channelCycles', [direction], bytes) as ChannelResult,
    masterCycles: (direction, address, bytes) => runCycles('masterCycles', [direction, address], bytes) as boolean,
    send: (byte) => void ask('send', [byte]),
    receive: () => (ask('receive', []) as number | null) ?? undefined,
    fails: (failure) => ask('fails', [failure]) as boolean,
    report: (kind, message) => void ask('report', [kind, message]),
  });
}
