// Shells of the host itself, on pseudo-terminals. They are no part of the node, and no image holds or starts one.
import * as z from 'zod/mini';
import { action, count, query, within } from '../define.ts';

const id = count;
const cells = within(1, 2000);

export const hostShellsArea = {
  calls: {
    openHostShell: query({}, id),
    typeInHostShell: action({ id, text: z.string() }),
    resizeHostShell: action({ id, columns: cells, rows: cells }),
    /** Flow control: the window has drawn this many more characters. */
    acknowledgeHostText: action({ id, length: count }),
    closeHostShell: action({ id }),
  },
  events: {
    hostShellOpened: z.object({ id }),
    hostShellOutput: z.object({ id, text: z.string() }),
    hostShellEnded: z.object({ id }),
  },
};
