// What a window needs in order to show a node, and the state of its own that it wants back with the image.
import * as z from 'zod/mini';
import { action } from '../define.ts';
import { terminalUpdate } from './terminals.ts';

export const deskArea = {
  calls: {
    /**
     * Keeps a text with the node, or drops it. Nothing but the window reads it, and an image may come from anywhere,
     * so check it when it comes back. `unsavedWork` says that losing it is worth a question.
     */
    keepWindowState: action({
      key: z.string().check(z.regex(/^[\w-][\w.-]{0,99}$/)),
      text: z.optional(z.string()),
      unsavedWork: z.optional(z.boolean()),
    }),
  },
  events: {
    /** Forget the node shown so far. Each terminal's `text` is its whole transcript. */
    nodeShown: z.object({
      model: z.string(),
      terminals: z.array(terminalUpdate),
      windowState: z.record(z.string(), z.string()),
    }),
  },
};
