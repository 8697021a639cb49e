// What a host, and never a window, asks of the worker that holds its node.
import * as z from 'zod/mini';
import { action, bytes, count, pathname, query } from '../define.ts';
import { nodePlan } from './setup.ts';
import { nodeOptions } from './workstation.ts';

/** A worker holds one node for its whole life, and is started with this. */
export const workerSetup = z.strictObject({
  /** Without an image the node is fresh. */
  image: z.optional(bytes),
  options: z.optional(nodeOptions),
  folder: z.optional(pathname),
  /** Transcripts cost time, and only a window or an image needs them. */
  keepTranscripts: z.boolean(),
});
export type WorkerSetup = z.output<typeof workerSetup>;

export const custodyArea = {
  calls: {
    /** Rises whenever the node does something. `edits` counts only what the user did. */
    revision: query({}, z.object({ changes: count, edits: count })),
    takeImage: query({}, z.object({ bytes, changes: count, edits: count })),
    /** The image of this node as it would be after a change of hardware. */
    takeRefittedImage: query({ plan: nodePlan }, bytes),
    /** No folder takes /host away. */
    setFolder: action({ folder: z.optional(pathname) }),
    /** Starts the node if need be, and sends `nodeShown`. */
    attachWindow: action({}),
    detachWindow: action({}),
  },
  events: { edited: z.object({ edits: count }) },
};
