// Writes preprocessed tokens out as text that compiles to the same program, for `-es`.
import { positionOf } from '../reporter.ts';
import { scanToken } from './lexer.ts';
import type { Preprocessed } from './preprocessor.ts';
import { quoteString, type Token } from './token.ts';

/** A longer gap is written as a line marker instead of blank lines. */
const MOST_BLANK_LINES = 8;

function wouldMerge(left: Token, right: Token): boolean {
  const joined = left.text + right.text;
  return scanToken(joined, 0)[1] > left.text.length || /^\/[/*]/.test(joined);
}

export function printTokens({ tokens, controls: { written } }: Preprocessed): string {
  const pieces: string[] = [];
  let file: string | undefined;
  let line = 0;
  let previous: Token | undefined;
  let directives = 0;
  const endLine = () => {
    if (previous) pieces.push('\n');
    previous = undefined;
  };
  for (const [index, token] of tokens.entries()) {
    for (; written[directives]?.from === index; directives++) {
      endLine();
      pieces.push(`${written[directives].text}\n`);
      file = undefined;
    }
    if (token.kind === 'end') break;
    const position = positionOf(token);
    if (position.file !== file || position.line > line + MOST_BLANK_LINES) {
      endLine();
      pieces.push(`# ${position.line} ${quoteString(position.file)}\n`);
      ({ file, line } = position);
    } else if (position.line > line) {
      pieces.push('\n'.repeat(position.line - line));
      line = position.line;
      previous = undefined;
    }
    if (!previous) pieces.push(' '.repeat(token.column - 1));
    else if (token.spaced || wouldMerge(previous, token)) pieces.push(' ');
    pieces.push(token.text);
    previous = token;
  }
  endLine();
  return pieces.join('');
}
