// A source's words in Markdown. Whatever they hold, they come out as text: never as a link, an image or HTML.
import { showControls } from '../../support/terminal-text.ts';

const visible = (text: string) => text.split('\t').map(showControls).join('\t');

export const code = (text: string): string => `\`${visible(text).replace(/[`|]/g, ' ') || ' '}\``;

/** What GitHub and others turn into a link by itself, or else a word, or else one character of markup. */
const PIECE = /(?:\b(?:https?|ftp|mailto|xmpp):|\/\/|\bwww\.|\b[\w.+-]{1,64}@)[^\s`|]+|[\w$]+|[\\`*<>[\]|#&~]/gi;
/** These begin a list, or underline a heading. */
const BLOCK_START = /^(\s*)([-+=]|\d+[.)](?=\s|$))/;

/** An address, or a name with `_` or `$` in it, is set as code, which reads better than its escapes. */
export function escaped(text: string): string {
  const inline = visible(text).replace(PIECE, (piece) => {
    if (/^[a-z\d]+$/i.test(piece)) return piece;
    return piece.length > 1 || /[_$]/.test(piece) ? code(piece) : `\\${piece}`;
  });
  // Two spans of code that touch would read as the start of a longer one.
  const joined = inline.replace(/(?<!\\)``/g, '');
  return joined.replace(BLOCK_START, (_, blanks, mark) => `${blanks}${mark.slice(0, -1)}\\${mark.at(-1)}`);
}

export const codeBlock = (lines: readonly string[]): string =>
  lines.map((line) => line && `    ${visible(line)}`).join('\n');
