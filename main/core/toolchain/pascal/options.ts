// What the command line tells the Pascal front end.

export interface PascalOptions {
  includeDirectories: readonly string[];
  /** `-config`: conditional names to enable. */
  configured: readonly string[];
  /** `-cond`: compile the `%debug` lines. */
  debugLines: boolean;
  checkComments: boolean;
  checkSubscripts: boolean;
  naturalAlignment: boolean;
  reportExtensions: boolean;
  /** ISO 7185's rules for `mod`, comments, `goto` and `nil`. */
  iso: boolean;
  ucsd: boolean;
  /** `-slib`: the source is a file of declarations, with no heading. */
  precompiles: boolean;
}

export const DEFAULT_OPTIONS: PascalOptions = {
  includeDirectories: [],
  configured: [],
  debugLines: false,
  checkComments: false,
  checkSubscripts: false,
  naturalAlignment: false,
  reportExtensions: false,
  iso: false,
  ucsd: false,
  precompiles: false,
};
