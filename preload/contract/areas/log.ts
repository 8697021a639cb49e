// The system error log and a crash, and the commentary that an edit pad shows under the mouse.
import * as z from 'zod/mini';
import { pathname, query } from '../define.ts';

const systemLog = z.object({
  /** Oldest first. `time` is as `plog` prints it. */
  entries: z.array(z.object({ time: z.string(), kind: z.string(), source: z.string(), text: z.string() })),
  /** While the node is halted: why. */
  crash: z.optional(z.string()),
});
export type SystemLog = z.output<typeof systemLog>;

export const logArea = {
  calls: {
    systemLog: query({}, systemLog),
    /** What the typed comments of a source, or else of those beside it, say about a name. */
    commentaryOn: query({ pathname, name: z.string() }, z.optional(z.string())),
  },
  /** There is a new entry, or the node has halted or restarted. */
  events: { logChanged: z.object({}) },
};
