import { getSystemErrorMap } from 'node:util';

/** Something that the user asked for cannot be done, and the message says why. Any other error is our own mistake. */
export class Refusal extends Error {
  /** A property, because an error that leaves a worker keeps its properties and loses its class. */
  readonly refused = true;
}

export const isRefusal = (error: unknown): error is Refusal => error instanceof Error && 'refused' in error;

/** "PATH: no such file or directory", without the system call's name. */
export function refusalAbout(path: string, error: unknown): Refusal {
  const { errno = 0, message = String(error) } = error as NodeJS.ErrnoException;
  return new Refusal(`${path}: ${getSystemErrorMap().get(errno)?.[1] ?? message}`);
}
