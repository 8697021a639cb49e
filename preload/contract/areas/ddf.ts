// The DDF editor. A DDF travels as the options of crddf that would make it, so the two cannot disagree.
import * as z from 'zod/mini';
import { action, bytes, count, pathname, query } from '../define.ts';

/** Each is an option and its operands, not quoted. */
export const ddfWords = z.array(z.array(z.string()));
export type DdfWords = z.output<typeof ddfWords>;

const ddfOption = z.object({
  name: z.string(),
  operands: z.string(),
  summary: z.string(),
  kind: z.string(),
  required: z.optional(z.boolean()),
});
export type DdfOption = z.output<typeof ddfOption>;

const ddfChoices = z.object({
  options: z.array(ddfOption),
  /** The options that each installed card decides. */
  cards: z.array(z.object({ name: z.string(), title: z.string(), words: ddfWords })),
});

/** An error is whatever makes crddf refuse. A warning would only stop the device from being acquired now. */
const ddfProblem = z.object({
  option: z.string(),
  level: z.enum(['error', 'missing', 'warning']),
  message: z.string(),
});
export type DdfProblem = z.output<typeof ddfProblem>;

const ddfReview = z.object({
  problems: z.array(ddfProblem),
  version: count,
  reasons: z.array(z.object({ version: count, reason: z.string() })),
  /** By option: libraries, their entry points, and stream types. */
  suggestions: z.record(z.string(), z.array(z.string())),
  command: z.string(),
  bytes,
});
export type DdfReview = z.output<typeof ddfReview>;

export const ddfArea = {
  calls: {
    ddfChoices: query({}, ddfChoices),
    readDdf: query({ pathname }, ddfWords),
    reviewDdf: query({ pathname: z.string(), words: ddfWords }, ddfReview),
    /** Refuses what crddf would refuse. */
    writeDdf: action({ pathname, words: ddfWords }),
  },
  events: {},
};
