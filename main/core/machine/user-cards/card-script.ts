// A user's own controller as a node keeps it, and the way in which a mistake in one is told.
import { ConfigurationError } from '../configuration-error.ts';

/** Sealed. The node goes by this copy, whatever becomes of the file. */
export interface CardScript {
  /** The pathname, on the node, of the file. */
  path: string;
  source: string;
  /** The card's type. */
  name: string;
  /** As JSON, with `{ "function": true }` for each handler. With it, a node opens without running the script. */
  declaration: string;
  firstState: string;
}

export interface Mistake {
  file: string;
  line: number;
  message: string;
}

export const describeMistake = ({ file, line, message }: Mistake): string => `${file}:${line}: ${message}`;

export class ScriptError extends ConfigurationError {
  constructor(readonly mistake: Mistake) {
    super(describeMistake(mistake));
  }
}

/** A `--card` text that names a file, as its path and the rest, which is empty or starts with a colon. */
export function splitCardFile(text: string): [path: string, settings: string] | undefined {
  const [, path, settings = ''] = /^(?![a-z]\w+:)(.+?\.m?js)(:.*)?$/is.exec(text) ?? [];
  return path === undefined ? undefined : [path, settings];
}
