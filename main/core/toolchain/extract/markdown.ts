// A source's words in Markdown. Whatever they hold, they come out as text: never as a link, an image or HTML.
import { showControls } from '../../support/terminal-text.ts';

const visible = (text: string) => text.split('\t').map(showControls).join('\t');

export const code = (text: string): string => `\`${visible(text).replace(/[`|]/g, ' ') || ' '}\``;

/** What GitHub and others turn into a link by themselves. */
const ADDRESS = /:\/\/|www\.|@[\w-]+\./i;
const NAME_OR_MARKUP = /[\w$]+|[\\`*<>[\]|#&~]/g;
/** These begin a list, or underline a heading. */
const BLOCK_START = /^(\s*)([-+=]|\d+[.)](?=\s|$))/;

/** An address, or a name with `_` or `$` in it, is set as code, which reads better than its escapes. */
function escapedWord(word: string): string {
  if (ADDRESS.test(word)) return code(word);
  return word.replace(NAME_OR_MARKUP, (piece) => {
    if (/[_$]/.test(piece)) return code(piece);
    return /^\w/.test(piece) ? piece : `\\${piece}`;
  });
}

export const escaped = (text: string): string =>
  visible(text)
    .replace(/\S+/g, escapedWord)
    .replace(BLOCK_START, (_, blanks, mark) => `${blanks}${mark.slice(0, -1)}\\${mark.at(-1)}`);

export const codeBlock = (lines: readonly string[]): string =>
  lines.map((line) => line && `    ${visible(line)}`).join('\n');
