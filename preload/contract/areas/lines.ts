// The far end of a card's serial line. While any line is open the node keeps to real time, so that a driver's
// time-outs mean what they say to the person or program out there.
import * as z from 'zod/mini';
import { action, bytes, query } from '../define.ts';

/** Such as `uart0`. */
const card = z.string();

export const linesArea = {
  calls: {
    listLines: query({}, z.array(z.object({ card, open: z.boolean() }))),
    /** Gives the card's full name, which `lineOutput` uses. A type alone means its first card. A pane may
     * take the line from an earlier pane, which cannot close it when its page goes away. */
    openLine: query({ card, forPane: z.optional(z.boolean()) }, card),
    /** Answers when the card has room for more. */
    sendOnLine: action({ card, bytes }),
    /** Puts back whatever the line led to before. */
    closeLine: action({ card }),
  },
  events: { lineOutput: z.object({ card, bytes }), lineClosed: z.object({ card }) },
};
