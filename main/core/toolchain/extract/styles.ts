// How each language writes a typed comment, and which language a file is in.

export type Style =
  /** `tokens` finds every comment and string, so that one cannot be mistaken for the other. */
  | { name: 'PL-6' | 'C' | 'Pascal'; kind: 'block'; tokens: RegExp; opener: string; closer: string }
  /** `marker` is a pattern for what comes before the tag on each line. */
  | { name: string; kind: 'line'; marker: string; opener: string; closer: '' };

const PL6: Style = {
  name: 'PL-6',
  kind: 'block',
  tokens: /\/\*[\s\S]*?(?:\*\/|$)|'[^'\n]*'/g,
  opener: '/*',
  closer: '*/',
};
const C: Style = {
  name: 'C',
  kind: 'block',
  tokens: /\/\*[\s\S]*?(?:\*\/|$)|\/\/.*|'(?:\\.|[^'\\\n]){1,8}'|"(?:\\[\s\S]|[^"\\\n]){0,4096}"/g,
  opener: '/*',
  closer: '*/',
};
const PASCAL: Style = {
  name: 'Pascal',
  kind: 'block',
  tokens: /\{[^}]*\}?|\(\*[\s\S]*?(?:\*\)|$)|'[^'\n]*'|"[^"\n]*"/g,
  opener: '{*',
  closer: '}',
};

const lineStyle = (name: string, marker: string, opener: string): Style => ({
  name,
  kind: 'line',
  marker,
  opener,
  closer: '',
});
const SHELL = lineStyle('shell', '#[ \\t]?', '#*');
const ASTERISK = lineStyle('assembler', '', '*');

const BY_EXTENSION: [RegExp, Style][] = [
  [/\.pas$/i, PASCAL],
  [/\.[ch]$/i, C],
  [/\.sh$/i, SHELL],
];

/** The last seven are EXTRACT's own rules. */
const BY_FIRST_LINE: [RegExp, Style][] = [
  [/^(\{|\(\*|(program|module|unit)\s+[\w$]+\s*[;(])/i, PASCAL],
  [/^(\/\/|#\s*(include|define|if|ifn?def|pragma)\b)/, C],
  [/^#/, SHELL],
  [/^(\/\*|;)/, PL6],
  [/^C/i, lineStyle('FORTRAN', 'C[ \\t]*', 'C*')],
  [/^!?"/, lineStyle('command file', '!?"[ \\t]*', '"*')],
  [/^(\d+\s*)?(REM|!)/i, lineStyle('BASIC', '(?:\\d+[ \\t]*)?(?:REM|!)[ \\t]*', 'REM *')],
  [/^\./, lineStyle('TEXT', '\\.\\.?', '.*')],
  [/^--/, lineStyle('IDL', '--[ \\t]*', '--*')],
];

export function styleOf(file: string, text: string): Style {
  const firstLine = /\S.*/.exec(text)?.[0] ?? '';
  const chosen =
    BY_EXTENSION.find(([pattern]) => pattern.test(file)) ?? BY_FIRST_LINE.find(([pattern]) => pattern.test(firstLine));
  return chosen?.[1] ?? ASTERISK;
}
