// The debugger: running and stopping in either direction, breakpoints, the call stack, and values by their types.
// Times are in ticks. A `space` is a process's id, or 'physical'.
import * as z from 'zod/mini';
import { action, address, bytes, count, pathname, query, within } from '../define.ts';

const text = z.string().check(z.maxLength(4096));
const space = z.union([count, z.literal('physical')]);
const access = z.enum(['write', 'read', 'any']);
/** A place in `DebuggerState.frames`. Without it, the selected frame. */
const frame = z.optional(count);

const watchpoint = {
  space,
  address,
  length: within(1, 1 << 24),
  access: z.optional(access),
  /** What to call it, such as the expression that it came from. */
  label: z.optional(text),
};

/** Whatever is left out matches anything. */
const eventBreakpoint = {
  event: z.enum(['register', 'interrupt', 'dma']),
  card: z.optional(text),
  register: z.optional(text),
  access: z.optional(access),
  unit: z.optional(count),
};

const breakpointPlace = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('line'), file: pathname, line: count }),
  z.object({ kind: z.literal('routine'), name: text }),
  z.object({ kind: z.literal('address'), address }),
  z.object({ kind: z.literal('watch'), ...watchpoint }),
  z.object({ kind: z.literal('event'), ...eventBreakpoint }),
]);

export const savedBreakpoint = z.object({
  id: count,
  place: breakpointPlace,
  enabled: z.boolean(),
  condition: z.optional(text),
});

const breakpoint = z.extend(savedBreakpoint, {
  description: z.string(),
  /** No code that is loaded has it. */
  pending: z.boolean(),
  /** Where it stops, if that is known: a line without code moves to the next that has some. */
  file: z.optional(z.string()),
  line: z.optional(count),
});
export type BreakpointView = z.output<typeof breakpoint>;

const stackFrame = z.object({
  routine: z.string(),
  address,
  file: z.optional(z.string()),
  line: z.optional(count),
  process: count,
  /** Set in the frames of an interrupt routine. */
  unit: z.optional(count),
  inlined: z.boolean(),
});
export type FrameView = z.output<typeof stackFrame>;

const debuggerState = z.object({
  activity: z.enum(['running', 'stopped', 'searching']),
  time: count,
  earliest: count,
  latest: count,
  /** Why it stopped, as a kind and as a sentence. */
  reason: z.optional(z.string()),
  message: z.optional(z.string()),
  process: z.optional(count),
  /** The `debug` command has a console open. */
  hasConsole: z.boolean(),
  /** Innermost first. */
  frames: z.array(stackFrame),
  selectedFrame: count,
  breakpoints: z.array(breakpoint),
});
export type DebuggerState = z.output<typeof debuggerState>;

const valueView = z.object({
  name: z.string(),
  /** Evaluating it gives this value again. */
  expression: z.string(),
  text: z.string(),
  type: z.string(),
  /** How many fields or elements `valueParts` can give. */
  partCount: count,
  editable: z.boolean(),
  /** `text` says why there is no value. */
  failed: z.boolean(),
  place: z.optional(z.object({ space: count, address, length: count })),
});
export type ValueView = z.output<typeof valueView>;

const instruction = z.object({ address, words: z.string(), text: z.string(), line: z.optional(count) });

const movement = z.enum(['continue', 'into', 'over', 'out', 'instruction']);
export type Movement = z.output<typeof movement>;

export const debuggerArea = {
  calls: {
    debuggerState: query({}, debuggerState),
    /** While this is on, or a breakpoint is set, a fault stops the node. */
    setDebugging: action({ active: z.boolean() }),
    pauseNode: action({}),
    /** Answers at once. `stopped` follows when the node has arrived. */
    move: action({ movement, backwards: z.optional(z.boolean()) }),
    /** Stops the node at that moment. */
    goTo: action({ time: count }),
    /** Goes back to the last write of these bytes, by anyone, and says who it was. With none, the node stays. */
    lastWriter: query(
      { space, address, length: z.optional(watchpoint.length), label: watchpoint.label },
      z.object({ found: z.boolean(), message: z.string(), time: count }),
    ),
    selectFrame: action({ frame: count }),

    /** Each gives the new breakpoint's id. */
    setBreakpoint: query({ place: breakpointPlace, condition: z.optional(text) }, count),
    setWatchpoint: query(watchpoint, count),
    setEventBreakpoint: query(eventBreakpoint, count),
    /** An empty condition takes it away. */
    changeBreakpoint: action({ id: count, enabled: z.optional(z.boolean()), condition: z.optional(text) }),
    removeBreakpoint: action({ id: count }),

    evaluate: query({ expression: text, frame }, valueView),
    /** Memory as a type that a loaded program declares. Its `expression` serves `valueParts` and `assign`. */
    viewAsType: query({ address, type: text }, valueView),
    valueParts: query({ expression: text, frame, first: count }, z.array(valueView)),
    listVariables: query({ frame }, z.object({ locals: z.array(valueView), globals: z.array(valueView) })),
    listRegisters: query({ frame }, z.array(valueView)),
    disassemble: query({ frame }, z.array(instruction)),
    assign: action({ expression: text, value: text, frame }),

    /** These are inputs: in the past, each starts a new future. */
    pokeMemory: action({ space, address, bytes }),
    pokeCardRegister: action({ card: text, register: text, value: address }),
    pokeCardBytes: action({ card: text, store: z.enum(['storage', 'memory']), offset: address, bytes }),
  },
  events: {
    /** The node has stopped, or moved to another moment. */
    stopped: debuggerState,
    /** Anything else in the state has changed, or a value has: it runs again, say, or there is a new breakpoint. */
    debuggerChanged: debuggerState,
  },
};
