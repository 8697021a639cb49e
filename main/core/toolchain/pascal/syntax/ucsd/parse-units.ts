// What UCSD Pascal adds to the declarations: units, USES, segment routines and processes. None of its words is
// reserved, so each is known by what follows it.
import { Code, UcsdCode } from '../../reporter.ts';
import { parseParts } from '../parse-declarations.ts';
import { parseCompound } from '../parse-statements.ts';
import { parseNames } from '../parse-types.ts';
import type { TokenStream } from '../token-stream.ts';
import type { Token } from '../tokens.ts';
import type { Part, StatementOf, Unit } from '../tree.ts';

/** Whether the source begins with a UNIT heading, or has USES after its heading. Neither can be Domain Pascal. */
export function impliesUcsd(text: string): boolean {
  const plain = text.replace(/\{[^}]*(\}|$)|\(\*.*?(\*\)|$)/gs, ' ');
  return /^\s*(unit\s+[a-z]|(program|module)\s[^;]*;\s*uses\s+[a-z])/i.test(plain);
}

const atNamed = (tokens: TokenStream, word: string): boolean => tokens.atWord(word) && tokens.followedBy('name');

export const atUnitHeading = (tokens: TokenStream): boolean => tokens.isUcsd && atNamed(tokens, 'unit');

export function atUcsdRoutine(tokens: TokenStream): boolean {
  if (!tokens.isUcsd) return false;
  return atNamed(tokens, 'process') || (tokens.atWord('segment') && tokens.followedBy('procedure', 'function', 'name'));
}

export const atImplementation = (tokens: TokenStream): boolean =>
  tokens.isUcsd && tokens.atWord('implementation') && !tokens.followedBy(':', ',', '=');

export const atUcsdPart = (tokens: TokenStream): boolean =>
  tokens.isUcsd &&
  (atUcsdRoutine(tokens) || atImplementation(tokens) || atNamed(tokens, 'uses') || atUnitHeading(tokens));

/** Any of those but a routine. */
export function parseUcsdPart(tokens: TokenStream): Part {
  if (atUnitHeading(tokens)) {
    tokens.reporter.fatal(
      tokens.current,
      'Nested units not allowed: each unit is a source file of its own.',
      UcsdCode.nestedUnit,
    );
  }
  if (!tokens.atWord('uses')) tokens.fail('a declaration or BEGIN');
  tokens.take();
  const items = tokens.list(() => {
    const name = tokens.expectName();
    if (!tokens.accept('(')) return { name };
    const only = parseNames(tokens);
    tokens.expect(')');
    return { name, only };
  });
  tokens.expect(';');
  return { kind: 'uses', items };
}

export function parseInterfaceParts(tokens: TokenStream): Part[] {
  const parts: Part[] = [];
  parseParts(tokens, parts, true);
  return parts;
}

function expectWord(tokens: TokenStream, word: string): void {
  if (tokens.atWord(word)) {
    tokens.take();
  } else {
    tokens.complainOfMissing(word.toUpperCase());
    tokens.reporter.loseTrack(tokens.current);
  }
}

export function parseUcsdUnit(tokens: TokenStream): Unit {
  tokens.take();
  const name = tokens.take();
  if (!tokens.accept(';')) tokens.complainOfMissingSemicolon();
  // Apple's intrinsic units state their segment numbers, which mean nothing here.
  if (tokens.atWord('intrinsic')) tokens.skipUntil(() => tokens.atWord('interface'));
  expectWord(tokens, 'interface');

  const interfaceTokens: Token[] = [];
  tokens.transcript = interfaceTokens;
  const parts: Part[] = [{ kind: 'interface', parts: parseInterfaceParts(tokens) }];
  tokens.transcript = undefined;
  if (!tokens.at('begin', 'end')) expectWord(tokens, 'implementation');
  parseParts(tokens, parts);

  const at = tokens.current;
  let body: StatementOf<'compound'> = { kind: 'compound', at, body: [], end: at };
  if (tokens.accept('begin')) body = parseCompound(tokens, at);
  else if (!tokens.accept('end')) tokens.complainOfMissing('BEGIN or END');
  if (tokens.at(';') && ['unit', 'program'].includes(tokens.peek(1).text)) {
    tokens.reporter.fatal(tokens.peek(1), 'A source file holds one unit; compile what follows separately.');
  }
  if (!tokens.at('.'))
    tokens.complain(tokens.current, "The unit's last END needs a period after it.", Code.noFinalPeriod);
  return { name, sections: {}, parts, body, interfaceTokens };
}
