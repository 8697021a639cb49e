// The node's files, as a window sees them. Relative pathnames start at the home directory.
import * as z from 'zod/mini';
import { action, bytes, count, pathname, query } from '../define.ts';

const fileEntry = z.object({
  /** Exact and absolute. */
  path: z.string(),
  name: z.string(),
  kind: z.enum(['file', 'directory', 'link']),
  length: count,
  isDdf: z.boolean(),
  /** In milliseconds since 1970. */
  modified: z.number(),
});
export type FileEntry = z.output<typeof fileEntry>;

export const filesArea = {
  calls: {
    /** Follows a link. */
    describeFile: query({ pathname }, z.optional(fileEntry)),
    /** The bundled program that has a document's signature, and the title of its pad. */
    findApplication: query({ pathname }, z.optional(z.object({ path: z.string(), title: z.string() }))),
    listDirectory: query({ pathname }, z.array(fileEntry)),
    /** The paths of the files under a directory, nearest first: at most some thousands, and none in a hidden one. */
    listTree: query({ pathname }, z.array(z.string())),
    readFile: query({ pathname }, bytes),
    /** Creates or replaces the file. */
    writeFile: action({ pathname, bytes }),
    createDirectory: action({ pathname }),
    /** A file, a link or an empty directory. */
    removeFile: action({ pathname }),
    /** The new name must be free. */
    renameFile: action({ pathname, newPathname: pathname }),
  },
  events: {},
};
