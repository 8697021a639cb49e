// The race explorer, and fault injection. A search works on a copy of the node, so the node itself goes on meanwhile.
import * as z from 'zod/mini';
import { action, count, pathname, query, within } from '../define.ts';
import { finding } from './findings.ts';

const explorerState = z.object({
  stage: z.enum(['idle', 'normal', 'searching', 'done']),
  progress: z.optional(z.object({ stage: z.string(), runs: count, budget: count })),
  /** The end of what the normal run printed. */
  output: z.string(),
  /** `replays` is false for what the verifier found in the normal run. */
  findings: z.array(z.object({ finding, replays: z.boolean() })),
  summary: z.array(z.string()),
});
export type ExplorerView = z.output<typeof explorerState>;

export const explorerArea = {
  calls: {
    explorerState: query({}, explorerState),
    explore: action({
      commands: z.string().check(z.minLength(1), z.maxLength(1 << 16)),
      workingDirectory: pathname,
      depth: within(1, 100),
      budget: z.optional(within(1, 1e8)),
      seed: within(0, 2 ** 32 - 1),
      faults: z.boolean(),
    }),
    cancelExploring: action({}),
    /** Runs the commands on the node itself with a finding's changes, and stops just before they take effect. */
    replayFailure: action({ index: count }),

    /** Faults go by their words, as the `inject` command takes them. */
    listFaults: query(
      {},
      z.object({
        possible: z.array(z.object({ words: z.string(), summary: z.string() })),
        waiting: z.array(z.object({ words: z.string(), after: count })),
      }),
    ),
    injectFault: action({ words: z.string().check(z.maxLength(200)), after: within(0, 1e9) }),
    cancelFaults: action({}),
  },
  events: { explorerChanged: explorerState },
};
