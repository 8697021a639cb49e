// The node's files, as a window sees them. Relative pathnames start at the home directory.
import * as z from 'zod/mini';
import { action, bytes, count, pathname, query } from './define.ts';

const fileEntry = z.object({
  /** Exact and absolute. */
  path: z.string(),
  name: z.string(),
  kind: z.enum(['file', 'directory', 'link']),
  length: count,
  /** In milliseconds since 1970. */
  modified: z.number(),
});
export type FileEntry = z.output<typeof fileEntry>;

export const filesArea = {
  calls: {
    /** Follows a link. */
    describeFile: query({ pathname }, z.optional(fileEntry)),
    listDirectory: query({ pathname }, z.array(fileEntry)),
    readFile: query({ pathname }, bytes),
    /** Creates or replaces the file. */
    writeFile: action({ pathname, bytes }),
    createDirectory: action({ pathname }),
  },
  events: {},
};
