export const ExitStatus = {
  finished: 0,
  /** A command ended with error severity, or a fault; or the node crashed. */
  failed: 1,
  /** Wrong usage, or a file that cannot be read. */
  usage: 2,
  /** The verifier or the explorer found something. It wins over `failed` and `unfinished`. */
  found: 3,
  /** The limit was reached, or nothing can ever run again. */
  unfinished: 4,
} as const;
