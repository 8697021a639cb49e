// Highlighting, chosen by a file's name. The colours are the theme's (styles/editor.css).
import { StreamLanguage, type StreamParser, type StringStream, syntaxHighlighting } from '@codemirror/language';
import { c } from '@codemirror/legacy-modes/mode/clike';
import { javascript } from '@codemirror/legacy-modes/mode/javascript';
import type { Extension } from '@codemirror/state';
import { classHighlighter } from '@lezer/highlight';

const wordsOf = (text: string) => new Set(text.split(/\s+/));

const PASCAL_KEYWORDS = wordsOf(`and array begin case const define div do downto else end exit extern file for forward
  function goto if in internal label mod module next not of options or otherwise out packed procedure program record
  repeat return set static then to type univ until val_param var while with`);
const PASCAL_TYPES = wordsOf('boolean char double integer integer16 integer32 real single string text univ_ptr');
const PASCAL_CONSTANTS = wordsOf('true false nil');
const PASCAL_COMMENTS: Record<string, string | undefined> = { '{': '}', '(*': '*)', '"': '"' };

function pascalWord(word: string): string | null {
  if (PASCAL_KEYWORDS.has(word)) return 'keyword';
  if (PASCAL_TYPES.has(word)) return 'typeName';
  if (PASCAL_CONSTANTS.has(word)) return 'atom';
  return word.includes('_$') ? 'labelName' : null;
}

/** CodeMirror's own Pascal knows neither `$` in names, nor `16#ff`, nor `%include`, nor comments in quotes. */
const domainPascal: StreamParser<{ commentEnd?: string }> = {
  startState: () => ({}),
  languageData: { commentTokens: { block: { open: '{', close: '}' } }, wordChars: '$' },
  token(stream, state) {
    if (!state.commentEnd && stream.match(/^(\{|\(\*|")/)) state.commentEnd = PASCAL_COMMENTS[stream.current()];
    if (state.commentEnd) {
      if (!stream.skipTo(state.commentEnd)) stream.skipToEnd();
      else if (stream.match(state.commentEnd)) state.commentEnd = undefined;
      return 'comment';
    }
    if (stream.match(/^'[^']*'?/)) return 'string';
    if (stream.match(/^%\w+/)) return 'meta';
    if (stream.match(/^(\d+#\w+|\d+(\.\d+)?(e[-+]?\d+)?)/i)) return 'number';
    if (stream.match(/^[a-z_][\w$]*/i)) return pascalWord(stream.current().toLowerCase());
    stream.next();
    return null;
  },
};

const SHELL_KEYWORDS = wordsOf(`if then else endif while do enddo for in to by endfor select oneof allof case otherwise
  endselect next exit return not`);

function shellToken(stream: StringStream): string | null {
  if (stream.eatSpace() || stream.match(/^@./)) return null;
  if (stream.match(/^#.*/)) return 'comment';
  if (stream.match(/^('[^']*'?|"[^"]*"?)/)) return 'string';
  if (stream.match(/^\^[\w$*]+/)) return 'labelName';
  if (stream.match(/^-[a-z_]+/i)) return 'meta';
  if (stream.match(/^[^\s;|&<>()'"^@]+/)) return SHELL_KEYWORDS.has(stream.current().toLowerCase()) ? 'keyword' : null;
  stream.next();
  return null;
}

const LANGUAGES: [RegExp, StreamParser<unknown>][] = [
  [/\.pas(\.bak)?$/i, domainPascal],
  [/\.[ch](\.bak)?$/i, c],
  [/\.sh(\.bak)?$/i, { token: shellToken, languageData: { commentTokens: { line: '#' } } }],
  [/\.(js|json)$/i, javascript],
];

export function languageFor(path: string): Extension {
  const parser = LANGUAGES.find(([pattern]) => pattern.test(path))?.[1];
  return parser ? [StreamLanguage.define(parser), syntaxHighlighting(classHighlighter)] : [];
}
