// Every limit of the compiler. They keep a runaway program from exhausting the host's stack or memory.

export const LIMITS = {
  includeDepth: 64,
  /** Tokens read from files and made by macros, together. */
  tokens: 6_000_000,
  /** Characters in the tokens that `#` and `##` make, together. */
  madeCharacters: 16_000_000,
  nameLength: 4096,
  /** Brackets, statements, declarators, macro arguments and derived types, each within the last. */
  nesting: 256,
  /** Operators applied one to the result of another, as in a long sum. */
  expressionDepth: 1000,
  typeSize: 2 ** 31 - 1,
  /** Bytes of static data in a file, and of variables in a function. */
  storage: 2 ** 27,
  errors: 50,
  /** Warnings and informational messages, of each. */
  remarks: 500,
};
