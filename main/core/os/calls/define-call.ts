// One declaration of a system call yields its dispatch, both languages' insert files, the call trace and its help
// page. Arguments arrive by address, as Domain Pascal passes them, unless they are declared `byValue`.
import { Suspend } from '../process/task.ts';
import { STATUS_OK, StatusError } from '../status/status.ts';
import { statusType } from './base.ts';
import type { CallContext, SystemRoutine } from './routine.ts';
import type { GuestType, ScalarType } from './types.ts';

export interface Parameter<Name extends string = string, Value = unknown> {
  name: Name;
  type: GuestType;
  mode: 'in' | 'out' | 'in out';
  /** Any type may be passed. */
  univ?: boolean;
  /** It lies on the stack itself. If one parameter of a call does, all its small inputs must. */
  byValue?: boolean;
  role?: 'status';
  /** A trailing parameter that `run` takes itself, with `call.takeAddress`. Under `variable` it may be left out. */
  unread?: boolean;
  /** What `run` receives for an argument at this address. */
  decode(address: number, call: CallContext<unknown>): Value;
}

export interface Output<Value> {
  address: number;
  set(value: Value): void;
}

/** `run` receives the value. */
export function input<const Name extends string, Value>(name: Name, type: ScalarType<Value>): Parameter<Name, Value> {
  return { name, type, mode: 'in', decode: (address, { memory }) => type.decode(memory.read(address, type.size)) };
}

export function byValue<const Name extends string, Value>(name: Name, type: ScalarType<Value>): Parameter<Name, Value> {
  return { ...input(name, type), byValue: true };
}

/** Takes the next argument, and gives its address. A word has a slot of two bytes, but of four under GCC. */
function takeArgument(call: CallContext<unknown>, { byValue, type: { size } }: Parameter): number {
  if (!byValue) return call.takeAddress();
  const slot = call.gnuConvention ? 4 : Math.max(size, 2);
  return call.takeSlot(slot) + slot - size;
}

export function output<const Name extends string, Value>(
  name: Name,
  type: ScalarType<Value>,
): Parameter<Name, Output<Value>> {
  return {
    name,
    type,
    mode: 'out',
    decode: (address, { memory }) => ({
      address,
      set: (value) => memory.write(address, type.size, type.encode(value)),
    }),
  };
}

/** `run` receives the address, which nothing has touched. */
export function reference<const Name extends string>(
  name: Name,
  type: GuestType,
  mode: Parameter['mode'] = 'in',
): Parameter<Name, number> {
  return { name, type, mode, decode: (address) => address };
}

export const univ = <Declared extends Parameter>(parameter: Declared): Declared => ({ ...parameter, univ: true });

/** Receives `call.status` if `run` sets it, the status of a StatusError that `run` throws, or else success. */
export const statusOutput: Parameter<'status', number> = { ...reference('status', statusType, 'out'), role: 'status' };

type ArgumentsOf<Parameters extends readonly Parameter[]> = {
  [Declared in Parameters[number] as Declared['name']]: ReturnType<Declared['decode']>;
};

export interface CallHeading {
  name: string;
  /** Where Pascal cannot use the name. */
  pascalName?: string;
  /** One sentence. */
  summary: string;
  /** More, for the help page. */
  description?: string;
  /** The statuses that it can fail with, in the order of its checks. */
  statuses?: number[];
  parameters: readonly Parameter[];
  result?: GuestType;
  /** Pascal's routine options. */
  options?: ('variable' | 'abnormal' | 'noreturn')[];
  interruptSide?: boolean;
}

export type SystemCall = CallHeading & SystemRoutine;

interface CallDefinition<Parameters extends readonly Parameter[], Result, Memo> extends CallHeading {
  parameters: Parameters;
  /** A function that fails gives 0, false or nil. */
  result?: ScalarType<Result>;
  /** The type of `call.memo`, for a call that waits: write `memo: memoOf<...>()`. */
  memo?: Memo;
  run(callArguments: ArgumentsOf<Parameters>, call: CallContext<Memo>): NoInfer<Result> | Suspend;
}

export const memoOf = <Memo>(): Memo | undefined => undefined;

export function defineCall<const Parameters extends readonly Parameter[], Result = void, Memo = unknown>(
  definition: CallDefinition<Parameters, Result, Memo>,
): SystemCall {
  const { run, memo: _memo, ...heading } = definition;
  const { result } = definition;
  const parameters = definition.parameters.filter(({ unread }) => !unread);
  const hasStatus = parameters.some(({ role }) => role === 'status');
  return {
    ...heading,
    invoke(context) {
      const call = context as CallContext<Memo>;
      const values: Record<string, unknown> = {};
      for (const each of parameters) values[each.name] = each.decode(takeArgument(call, each), call);
      try {
        // A fault has been injected.
        if (call.status !== undefined) throw new StatusError(call.status);
        const value = run(values as ArgumentsOf<Parameters>, call);
        if (value instanceof Suspend) return value;
        if (result) call.setResult(result.encode(value));
      } catch (error) {
        if (!(error instanceof StatusError && hasStatus)) throw error;
        call.status = error.failure.status;
        if (result) call.setResult(0);
      }
      if (hasStatus) {
        call.status ??= STATUS_OK;
        call.memory.write(values.status as number, 4, call.status);
      }
      return undefined;
    },
  };
}
