// The verifier's findings and settings, and coverage. Times are in ticks, and files are pathnames on the node.
import * as z from 'zod/mini';
import { action, count, query } from '../define.ts';

const place = { file: z.optional(z.string()), line: z.optional(count), routine: z.optional(z.string()) };
const ruleNames = z.optional(z.array(z.string().check(z.maxLength(100))).check(z.maxLength(100)));

export const finding = z.object({
  rule: z.string(),
  message: z.string(),
  ...place,
  related: z.array(z.object({ ...place, note: z.string() })),
  fix: z.string(),
  time: count,
});
export type FindingView = z.output<typeof finding>;

const verifierState = z.object({
  /** Oldest first. Going back in time leaves the later ones in the list. */
  findings: z.array(finding),
  rules: z.array(z.object({ name: z.string(), when: z.string(), on: z.boolean() })),
  stops: z.boolean(),
});
export type VerifierView = z.output<typeof verifierState>;

const coverage = z.object({
  files: z.array(z.object({ path: z.string(), ran: z.array(count), missed: z.array(count) })),
});
export type CoverageView = z.output<typeof coverage>;

export const findingsArea = {
  calls: {
    verifierState: query({}, verifierState),
    /** Rules go by name, or as `all`. */
    changeVerifier: action({ off: ruleNames, on: ruleNames, stops: z.optional(z.boolean()) }),
    clearFindings: action({}),
    /** Coverage is recorded from the first time that it is asked for. */
    coverage: query({}, coverage),
    clearCoverage: action({}),
  },
  events: { verifierChanged: verifierState, coverageChanged: coverage },
};
