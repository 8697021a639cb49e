// Both ends of a contract, over any channel that carries messages in order.
import { createBirpc } from 'birpc';
import * as z from 'zod/mini';
import type { Calls, Contract, Emit, EventName, Handlers, Payload } from './define.ts';

export interface Channel {
  post(message: unknown): void;
  listen(receive: (message: unknown) => void): void;
}

export interface Connection<Of extends Contract> {
  /** A call that fails rejects with an Error whose message is meant for the user. */
  call: Calls<Of>;
  /** Returns a function that stops listening. */
  on<Name extends EventName<Of>>(name: Name, listener: (payload: Payload<Of, Name>) => void): () => void;
  /** Fails the calls under way, and all later ones. */
  close(reason: Error): void;
}

type Functions = Record<string, (input: unknown) => unknown>;

/** Errors do not keep their class on the way, so a failure travels as its message. */
export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

const mapValues = <From, To>(record: Record<string, From>, convert: (value: From, name: string) => To) =>
  Object.fromEntries(Object.entries(record).map(([name, value]) => [name, convert(value, name)]));

function check(name: string, schema: z.ZodMiniType, value: unknown): unknown {
  const parsed = z.safeParse(schema, value);
  if (parsed.success) return parsed.data;
  const [{ path, code }] = parsed.error.issues;
  throw new Error(`A message broke the contract: ${[name, ...path].join('.')}: ${code.replaceAll('_', ' ')}.`);
}

function openRpc(channel: Channel, functions: Functions) {
  return createBirpc<Functions, Functions>(Object.assign(Object.create(null), functions), {
    post: (message) => channel.post(message),
    on: (receive) => channel.listen((message) => typeof message === 'object' && message !== null && receive(message)),
    timeout: -1,
  });
}

/** `makeHandlers` gets the function that sends events. */
export function serve<Of extends Contract>(
  contract: Of,
  channel: Channel,
  makeHandlers: (emit: Emit<Of>) => Handlers<Of>,
): void {
  const handlers = makeHandlers((name, payload) => void rpc.$callEvent(name, payload)) as Functions;
  const rpc = openRpc(
    channel,
    mapValues(contract.calls, (call, name) => async (input) => {
      try {
        return await handlers[name](check(name, call.input, input));
      } catch (error) {
        throw messageOf(error);
      }
    }),
  );
}

export function connect<Of extends Contract>(contract: Of, channel: Channel): Connection<Of> {
  const listeners = mapValues(contract.events, () => new Set<(payload: never) => void>());
  let closedBy: Error | undefined;
  const rpc = openRpc(
    channel,
    mapValues(contract.events, (schema, name) => (payload) => {
      try {
        const checked = check(name, schema, payload) as never;
        if (!closedBy) for (const listener of listeners[name]) listener(checked);
      } catch (error) {
        // Nobody awaits an event, so birpc would drop the error.
        console.error(error);
      }
    }),
  );
  const call = mapValues(contract.calls, ({ result }, name) => async (input = {}) => {
    try {
      return check(name, result, await rpc.$call(name, input));
    } catch (error) {
      throw closedBy ?? new Error(messageOf(error));
    }
  });
  return {
    call: call as unknown as Calls<Of>,
    on(name, listener) {
      listeners[name].add(listener);
      return () => listeners[name].delete(listener);
    },
    close(reason) {
      closedBy ??= reason;
      rpc.$close();
    },
  };
}
