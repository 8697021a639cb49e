// What people type and paste: numbers in their several spellings, and the typography that comes with a PDF's text.

/** A 32-bit hexadecimal number typed as `1a0`, `0x1A0` or `16#1a0`. */
export function parseHex(text: string): number | undefined {
  const digits = /^(?:0x|16#)?0*([0-9a-f]{1,8})$/i.exec(text.trim())?.[1];
  return digits === undefined ? undefined : Number.parseInt(digits, 16);
}

/** A number that is decimal unless it is typed as `0x1A0` or `16#1a0`. */
export function parseDecimal(text: string): number | undefined {
  if (/^\s*(0x|16#)/i.test(text)) return parseHex(text);
  return /^\d{1,9}$/.test(text.trim()) ? Number(text) : undefined;
}

/** Each with its name, and what was meant if the character does not spell that itself. */
const PASTED_CHARACTERS: [pattern: RegExp, name: string, meant?: string][] = [
  [/[\u2018-\u201b\u2032]/, 'a curly single quote', "'"],
  [/[\u201c-\u201f\u2033]/, 'a curly double quote', '"'],
  [/[\u2010-\u2015\u2212]/, 'a long dash', '-'],
  [/[\u00a0\u2007\u202f]/, 'a no-break space', 'a blank'],
  [/[\u2000-\u200a\u205f]/, 'a typographic space', 'a blank'],
  [/\u00ad/, 'a soft hyphen, which is invisible', ''],
  [/[\u200b\u2060\ufeff]/, 'a zero-width space, which is invisible', ''],
  [/[\ufb00-\ufb06]/, 'a ligature'],
  [/\u2026/, 'an ellipsis'],
  [/\u2217/, 'a typographic asterisk', '*'],
  [/\u02c6/, 'a circumflex accent', '^'],
  [/\u02dc/, 'a tilde accent', '~'],
];

/** Names the first typographic character in the text, and says what to type for it. */
export function describePastedCharacter(text: string): string | undefined {
  for (const [character] of text.matchAll(/\P{ASCII}/gu)) {
    const [, name, meant = character.normalize('NFKC')] =
      PASTED_CHARACTERS.find(([pattern]) => pattern.test(character)) ?? [];
    if (name) return `${name}; ${meant ? `type ${meant} instead` : 'delete it'}`;
  }
  return undefined;
}
