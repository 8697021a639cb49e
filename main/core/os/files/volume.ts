// What the node's disk and a mounted host folder both offer. Paths are absolute, exact and free of links.
import type { Content } from './content.ts';

export const PLAIN_FILE = 'unstruct';

export interface FileAttributes {
  /** PLAIN_FILE, or what the system must know it for: `ddf`, `command`, `null`. A host folder keeps none. */
  type: string;
  /** Whatever else belongs to the file but not in its bytes, such as a DDF's stream type. */
  properties?: Record<string, string>;
}

export type FileInfo =
  | ({ kind: 'file'; length: number; modified: number; system?: boolean } & FileAttributes)
  | { kind: 'directory'; modified: number }
  | { kind: 'link'; text: string; modified: number };

/** Callers have checked that a path's directory exists and that the object is of the right kind. */
export interface Volume {
  /** `modified` is in milliseconds since 1970. */
  info(path: string): FileInfo | undefined;
  list(path: string): string[];
  /** Sealed. */
  read(path: string): Content;
  /** Creates or replaces. */
  write(path: string, content: Content, attributes: FileAttributes): void;
  writeAt(path: string, offset: number, bytes: Uint8Array): void;
  createDirectory(path: string): void;
  createLink(path: string, text: string): void;
  /** A file, a link or an empty directory. */
  remove(path: string): void;
  /** The new name is free, and on the same volume. */
  rename(path: string, newPath: string): void;
}

export const leafOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
export const directoryOf = (path: string): string => path.slice(0, path.lastIndexOf('/')) || '/';
export const joinPath = (directory: string, leaf: string): string => `${directory === '/' ? '' : directory}/${leaf}`;
export const isWithin = (path: string, directory: string): boolean =>
  path === directory || path.startsWith(joinPath(directory, ''));
