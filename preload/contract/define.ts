// A contract lists the calls that one side serves and the events that it sends. Both ends take their types from it,
// and whoever receives a message checks it against the schema.
import * as z from 'zod/mini';

export interface Call {
  input: z.ZodMiniType;
  result: z.ZodMiniType;
}

export interface Contract {
  calls: Record<string, Call>;
  events: Record<string, z.ZodMiniType>;
}

type Shape = Record<string, z.ZodMiniType>;

/** A call that gives an answer. Its one argument is a record of this shape. */
export function query<Input extends Shape, Result extends z.ZodMiniType>(shape: Input, result: Result) {
  let input: z.ZodMiniObject<Input, z.core.$strict> | undefined;
  return {
    /** Made at first use, since a run makes few of the calls. */
    get input() {
      input ??= z.strictObject(shape);
      return input;
    },
    result,
  };
}

const nothing = z.void();

/** A call that answers with nothing. */
export const action = <Input extends Shape>(input: Input) => query(input, nothing);

export const bytes = z.custom<Uint8Array>((value) => value instanceof Uint8Array, 'expected bytes');
export const count = z.int().check(z.minimum(0));
export const within = (least: number, most: number) => z.int().check(z.minimum(least), z.maximum(most));
export const address = within(0, 0xffffffff);
export const pathname = z.string().check(z.minLength(1), z.maxLength(4096));

type Merged<Parts> = (Parts extends unknown ? (part: Parts) => void : never) extends (all: infer All) => void
  ? All
  : never;

/** One contract out of several areas. */
export function joinAreas<Areas extends Contract[]>(...areas: Areas) {
  return {
    calls: Object.assign({}, ...areas.map(({ calls }) => calls)) as Merged<Areas[number]['calls']>,
    events: Object.assign({}, ...areas.map(({ events }) => events)) as Merged<Areas[number]['events']>,
  };
}

export type InputOf<Of extends Call> = z.output<Of['input']>;
type ResultOf<Of extends Call> = z.output<Of['result']>;
type Arguments<Input> = Record<string, never> extends Input ? [input?: Input] : [input: Input];

/** What the serving side writes. A missing or mistyped handler does not compile. */
export type Handlers<Of extends Contract> = {
  [Name in keyof Of['calls']]: (
    input: InputOf<Of['calls'][Name]>,
  ) => ResultOf<Of['calls'][Name]> | Promise<ResultOf<Of['calls'][Name]>>;
};

/** What the calling side gets. */
export type Calls<Of extends Contract> = {
  [Name in keyof Of['calls']]: (
    ...input: Arguments<InputOf<Of['calls'][Name]>>
  ) => Promise<ResultOf<Of['calls'][Name]>>;
};

export type EventName<Of extends Contract> = keyof Of['events'] & string;
export type Payload<Of extends Contract, Name extends EventName<Of>> = z.output<Of['events'][Name]>;
export type Emit<Of extends Contract> = <Name extends EventName<Of>>(name: Name, payload: Payload<Of, Name>) => void;
