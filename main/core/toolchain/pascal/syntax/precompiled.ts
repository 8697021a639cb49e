// A `.plb` file, which `-slib` writes and `%slibrary` loads: checked declarations with their include files and
// conditionals already resolved, kept as text.
import type { Token } from './tokens.ts';

export const LIBRARY_EXTENSION = '.plb';
export const LIBRARY_MARK = '{ Precompiled Domain Pascal declarations, format 1 }';

export function formatLibrary(tokens: readonly Token[], conditionalNames: [string, boolean][]): string {
  const pieces = [LIBRARY_MARK, '\n%push_alignment;'];
  let previous: Token | undefined;
  for (const token of tokens) {
    const isNatural = token.modes.naturalAlignment;
    if (isNatural !== previous?.modes.naturalAlignment) pieces.push(`\n%${isNatural ? 'natural' : 'word'}_alignment;`);
    pieces.push(token.line === previous?.line && token.source === previous.source ? ' ' : '\n', token.spelling);
    previous = token;
  }
  pieces.push('\n%pop_alignment;\n');
  // These keep the include guards working, should the program include one of the same files.
  for (const [name, isEnabled] of conditionalNames) {
    pieces.push(`%ifdef not ${name} %then %var ${name}; ${isEnabled ? `%enable ${name}; ` : ''}%endif\n`);
  }
  return pieces.join('');
}
