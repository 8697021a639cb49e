// What the `cc` command tells the compiler.

/** `extended` is ANSI C with Apollo's additions (`-xansi`), `ansi` is strict, and `traditional` is K&R. */
export type Dialect = 'extended' | 'ansi' | 'traditional';

export interface LanguageOptions {
  dialect: Dialect;
  /** Whether an ANSI dialect defines `__STDC__`. */
  defineStdc: boolean;
  /** Each `name` or `name=value`. */
  defines: readonly string[];
  undefines: readonly string[];
  includeDirectories: readonly string[];
  /** Compile `#debug` lines. */
  conditional: boolean;
  /** Warn of a comment opener inside a comment. */
  checkComments: boolean;
  /** Start in natural alignment. */
  natural: boolean;
  reportExtensions: boolean;
  /** For `__DATE__` and `__TIME__`, which show its UTC fields. */
  now: Date;
}

export const defaultOptions = (): LanguageOptions => ({
  dialect: 'extended',
  defineStdc: true,
  defines: [],
  undefines: [],
  includeDirectories: [],
  conditional: false,
  checkComments: false,
  natural: false,
  reportExtensions: false,
  now: new Date(0),
});
