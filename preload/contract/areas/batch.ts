// `backplane run`: one shell, joined to the command's standard streams.
import * as z from 'zod/mini';
import { action, bytes, count, query } from '../define.ts';

const runOutcome = z.enum(['finished', 'failed', 'limit', 'stuck', 'stopped', 'crashed']);
export type RunOutcome = z.output<typeof runOutcome>;

export const batchArea = {
  calls: {
    /** Answers when the run is over and all its output has been sent. */
    run: query(
      { commands: z.optional(z.string()), interactive: z.boolean(), limitSeconds: z.optional(z.number()) },
      runOutcome,
    ),
    /** The answer to `inputNeeded`. No bytes is the end of the file. */
    supplyInput: action({ bytes: z.optional(bytes) }),
    acknowledgeOutput: action({ length: count }),
    /** Before `run`: the first program will wait for gdb on this loopback port. */
    serveGdb: action({ port: count }),
    quit: action({}),
    stopRun: action({}),
  },
  events: {
    output: z.object({ channel: z.enum(['output', 'error']), bytes }),
    inputNeeded: z.object({}),
  },
};
