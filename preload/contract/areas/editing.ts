// What pads need of the node: completion, Aegis's patterns, compilers' messages, and commands from xdmc.
import * as z from 'zod/mini';
import { count, pathname, query } from '../define.ts';

const problem = z.object({
  /** Exact and absolute. */
  path: z.string(),
  line: count,
  column: count,
  level: z.enum(['error', 'warning', 'info']),
  message: z.string(),
});
export type Problem = z.output<typeof problem>;

export const editingArea = {
  calls: {
    /** The word runs from `start` to the cursor. */
    completeWord: query(
      { terminal: count, line: z.string(), cursor: count },
      z.object({ start: count, replacement: z.string(), candidates: z.array(z.string()) }),
    ),
    /** Every match, line by line. `insert` is the replacement, filled in for that match. */
    findPattern: query(
      { pattern: z.string(), text: z.string(), ignoreCase: z.boolean(), replacement: z.optional(z.string()) },
      z.array(z.object({ from: count, to: count, insert: z.string() })),
    ),
    /** The file that a name in this terminal's transcript most likely means. */
    findMentionedFile: query({ terminal: count, name: pathname }, z.optional(z.string())),
    listProblems: query({}, z.array(problem)),
  },
  events: {
    compiling: z.object({ path: z.string() }),
    problemsChanged: z.array(problem),
    dmCommand: z.object({ terminal: count, directory: z.string(), text: z.string() }),
  },
};
