// Looking at a node: its cards, its memory, its DMA and its timeline. No call here changes the node; the debugger's
// area has the pokes and breakpoints. Times are in ticks.
import * as z from 'zod/mini';
import { action, address, bytes, count, query, within } from '../define.ts';

export const TICKS_PER_SECOND = 4_000_000;
export const PAGE_SIZE = 1024;

const name = z.string().check(z.maxLength(256));
const store = z.enum(['storage', 'memory']);

/** `file` is the object file for code that has no lines. */
const place = z.object({ file: z.string(), line: z.optional(count), routine: z.optional(z.string()) });
export type Place = z.output<typeof place>;
/** A line, and the moment at which the node stood on it. */
const site = z.extend(place, { moment: count });
export type Site = z.output<typeof site>;

const card = z.object({
  name,
  title: z.string(),
  bus: z.string(),
  csr: count,
  unit: count,
  /** The DDF through which it is acquired. */
  device: z.optional(z.string()),
  busy: z.boolean(),
  requesting: z.boolean(),
});
export type CardView = z.output<typeof card>;

const described = { name, mode: z.string(), summary: z.string(), value: count };
const register = z.object({
  ...described,
  offset: count,
  size: count,
  meaning: z.optional(z.string()),
  /** False while another bank is selected. */
  reachable: z.boolean(),
  fields: z.array(z.object({ ...described, low: count, width: count })),
  /** `isLatest` marks the card's most recent change. */
  change: z.optional(z.object({ time: count, previous: count, isLatest: z.boolean() })),
  write: z.optional(z.object({ time: count, value: count, byHand: z.boolean(), site: z.optional(site) })),
});
export type RegisterView = z.output<typeof register>;

export const memorySpace = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('process'), process: count }),
  z.object({ kind: z.literal('physical') }),
  z.object({ kind: z.literal('bus'), bus: z.enum(['multibus', 'vme', 'at']) }),
  z.object({ kind: z.literal('card'), card: name, store }),
]);
export type MemorySpace = z.output<typeof memorySpace>;

const page = z.object({
  address,
  /** Absent where there is nothing. */
  bytes: z.optional(bytes),
  /** On a page of registers: 1 for each byte that some register holds. */
  present: z.optional(bytes),
  resident: z.boolean(),
  wired: z.boolean(),
  mapped: z.boolean(),
  note: z.string(),
  /** Where its first byte is for the debugger's calls. */
  home: z.optional(
    z.union([
      z.object({ space: z.union([count, z.literal('physical')]), address }),
      z.object({ card: name, store, offset: address }),
    ]),
  ),
});
export type PageView = z.output<typeof page>;

const landmark = z.object({ name: z.string(), address, length: count, detail: z.string() });
export type Landmark = z.output<typeof landmark>;

const dmaRow = z.object({
  /** A place in the picture's `buffers`. */
  buffer: z.optional(count),
  page: z.optional(z.object({ space: count, address })),
  frame: z.optional(z.object({ number: count, wired: z.boolean() })),
  /** In place of a frame. */
  inCardMemory: z.optional(z.boolean()),
  entry: z.optional(z.object({ number: count, valid: z.boolean(), writable: z.boolean() })),
  cycles: z.optional(z.object({ address, length: count, moved: count })),
  /** A link goes by the box on its left. */
  problem: z.optional(z.object({ link: z.enum(['buffer', 'page', 'frame', 'entry']), text: z.string() })),
});
export type DmaRow = z.output<typeof dmaRow>;

const dmaPicture = z.object({
  unit: count,
  /** What lies between the frames and the card. */
  path: z.enum(['map', 'channel', 'direct']),
  channel: z.optional(count),
  channelProblem: z.optional(z.string()),
  /** The latest. It has an outcome once it has ended. */
  transfer: z.optional(
    z.object({
      toMemory: z.boolean(),
      address,
      length: count,
      moved: count,
      time: count,
      outcome: z.optional(z.string()),
      failed: z.boolean(),
      site: z.optional(site),
    }),
  ),
  buffers: z.array(
    z.object({ space: count, address, length: count, name: z.optional(z.string()), site: z.optional(site) }),
  ),
  rows: z.array(dmaRow),
  rowsLeftOut: count,
});
export type DmaPicture = z.output<typeof dmaPicture>;

const texts = z.array(z.string());
const table = z.object({ title: z.string(), columns: texts, rows: z.array(texts), whenEmpty: z.string() });

export const LANES = ['processes', 'calls', 'csr', 'dma', 'interrupts', 'paging', 'findings'] as const;
export const lane = z.enum(LANES);
export type Lane = z.output<typeof lane>;

const filter = z.object({
  lanes: z.optional(z.array(lane)),
  words: z.optional(z.array(name).check(z.maxLength(32))),
  onlyFailures: z.optional(z.boolean()),
  track: z.optional(count),
  skipRunning: z.optional(z.boolean()),
});
export type TimelineFilter = z.output<typeof filter>;

/** In a column of a crowded track's `coverage`. */
export const Coverage = { spanned: 1, failed: 2 } as const;

const trackSummary = z.object({
  track: count,
  lane,
  name: z.string(),
  count,
  shapes: z.array(
    z.object({ index: count, time: count, end: z.optional(count), label: z.string(), failed: z.boolean() }),
  ),
  columns: z.optional(z.object({ counts: bytes, coverage: bytes })),
});
export type TrackSummary = z.output<typeof trackSummary>;

const timelineEvent = z.object({
  index: count,
  time: count,
  /** Where to take the node, so that it stands on the event's line. */
  moment: count,
  lane,
  track: z.string(),
  text: z.string(),
  failed: z.boolean(),
  end: z.optional(z.object({ time: count, outcome: z.string() })),
  place: z.optional(place),
});
export type TimelineEvent = z.output<typeof timelineEvent>;

const pulse = z.object({
  /** Differs whenever any answer of this area might. */
  stamp: z.string(),
  now: count,
  /** The process that runs, or ran last. */
  process: z.optional(count),
  /** The timeline's first and last moments, how many records it holds, and how many it has had to drop. */
  timeline: z.object({ from: count, to: count, records: count, lost: count }),
});
export type Pulse = z.output<typeof pulse>;

export const inspectorArea = {
  calls: {
    /** Cheap. A view asks the rest only when the stamp has changed. */
    nodePulse: query({}, pulse),

    listCards: query({}, z.array(card)),
    readCardRegisters: query({ card: name }, z.array(register)),
    drawDma: query({ card: name }, dmaPicture),
    gpioTables: query({}, z.array(table)),

    listSpaces: query({}, z.array(z.object({ space: memorySpace, title: z.string(), size: count }))),
    /** From the page that holds the address. */
    readPages: query({ space: memorySpace, address, count: within(1, 16) }, z.array(page)),
    /** A process's symbols and regions, or a bus's areas. */
    listLandmarks: query({ space: memorySpace }, z.array(landmark)),
    /** Such as `bmcb+1C in /lib/bm.int.lib`; empty if nothing names it. */
    nameAddress: query({ space: memorySpace, address }, z.string()),
    /** Goes round from the end. */
    searchMemory: query({ space: memorySpace, from: count, pattern: bytes }, z.optional(address)),

    summariseTimeline: query(
      { filter, from: z.number(), to: z.number(), columns: within(1, 8192) },
      z.array(trackSummary),
    ),
    /** Up to `before` events just before an event or a time, and `after` from there on. */
    listTimeline: query(
      {
        filter,
        at: z.union([z.object({ index: count }), z.object({ time: z.number() })]),
        before: count.check(z.maximum(200)),
        after: count.check(z.maximum(200)),
      },
      z.array(timelineEvent),
    ),
    /** Chrome trace JSON of the newest events that pass. */
    exportTimeline: query({ filter }, z.object({ json: bytes, events: count, hasEarlier: z.boolean() })),
    clearTimeline: action({}),
  },
  events: {},
};
