// Shells and their pads. The worker keeps each transcript, so a window can come and go, and an image holds it.
import * as z from 'zod/mini';
import { action, count, pathname, query } from '../define.ts';

const terminal = count;

export const terminalUpdate = z.object({
  terminal,
  name: z.string(),
  workingDirectory: z.string(),
  /** To add to the transcript. */
  text: z.string(),
  /** The unfinished last line. It joins the transcript when it is finished. */
  prompt: z.string(),
  /** Typed, and not yet read by any program. */
  typedAhead: z.string(),
  ended: z.boolean(),
});
export type TerminalUpdate = z.output<typeof terminalUpdate>;

export const terminalsArea = {
  calls: {
    /** With `commands`, the shell runs them and ends. Gives the new terminal's number. */
    openShell: query(
      { name: z.optional(z.string()), workingDirectory: z.optional(pathname), commands: z.optional(z.string()) },
      terminal,
    ),
    type: action({ terminal, text: z.string().check(z.maxLength(1 << 24)) }),
    /** Gives back what was typed and no program has read yet. */
    takeBackTyping: query({ terminal }, z.string()),
    endOfFile: action({ terminal }),
    /** A quit, unless `status` names another fault. */
    signal: action({ terminal, status: z.optional(count) }),
    suspend: action({ terminal, suspended: z.boolean() }),
    /** Stops the terminal's processes and forgets its transcript. */
    closeTerminal: action({ terminal }),
    /** Flow control: the window has drawn this many more characters. The node waits for a window that lags. */
    acknowledgeText: action({ length: count }),
  },
  events: { terminalChanged: terminalUpdate, terminalClosed: z.object({ terminal }) },
};
