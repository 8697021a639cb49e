// Macro expansion. Each replacement is pushed in front of the input and read again, with its macro switched off
// until the replacement has been used up.
import { describeLimit, LIMITS } from '../../../support/limits.ts';
import { counted } from '../../../support/wording.ts';
import type { Dialect } from '../options.ts';
import { type Place, positionOf, type Reporter } from '../reporter.ts';
import { scanToken } from './lexer.ts';
import type { BodyPart, Macro } from './macros.ts';
import { copyToken, describeToken, makeToken, quoteString, spell, type Token } from './token.ts';

/** The macros of one compilation, and how much they have produced. */
export class MacroTable {
  readonly macros = new Map<string, Macro>();
  private tokens = 0;
  private characters = 0;

  constructor(
    readonly dialect: Dialect,
    readonly reporter: Reporter,
  ) {}

  isDefined(name: string): boolean {
    return this.macros.has(name) || name === '__LINE__' || name === '__FILE__';
  }

  /** Counts work against the limits, so that an explosive macro or include ends in an error. */
  charge(place: Place, tokens: number, characters = 0): void {
    this.tokens += tokens;
    this.characters += characters;
    if (this.tokens > LIMITS.cTokens) {
      this.reporter.stop(place, `Includes and macros make the program longer than ${LIMITS.cTokens} tokens.`);
    }
    if (this.characters > LIMITS.cText) {
      this.reporter.stop(place, `Includes and macros make the program longer than ${describeLimit('cText')}.`);
    }
  }
}

export function expandAll(tokens: readonly Token[], table: MacroTable, depth = 0): Token[] {
  let index = 0;
  const expander = new Expander(() => tokens[index++], table, depth);
  const expanded: Token[] = [];
  for (let token = expander.next(); token; token = expander.next()) expanded.push(token);
  return expanded;
}

export class Expander {
  private readonly pending: { tokens: Token[]; index: number; macro?: Macro }[] = [];
  /** A macro that expanded to nothing leaves its leading space to the next token. */
  private owesSpace = false;

  constructor(
    private readonly input: () => Token | undefined,
    private readonly table: MacroTable,
    private readonly depth = 0,
  ) {}

  next(): Token | undefined {
    for (;;) {
      const token = this.nextUnexpanded();
      if (token?.kind !== 'name' || token.frozen) return token;
      const macro = this.table.macros.get(token.text);
      if (!macro) return expandBuiltIn(token);
      if (macro.parameters && !this.takeOpeningParenthesis()) return token;
      const actuals = macro.parameters ? this.readArguments(macro, macro.parameters.length, token) : [];
      const tokens = actuals ? this.substitute(macro, actuals, token) : [];
      this.owesSpace = tokens.length === 0 && token.spaced;
      macro.active = true;
      this.pending.push({ tokens, index: 0, macro });
    }
  }

  nextUnexpanded(): Token | undefined {
    let token = this.take();
    if (!token) return undefined;
    if (this.owesSpace) token = copyToken(token, token, true);
    this.owesSpace = false;
    if (token.kind !== 'name' || token.frozen || !this.table.macros.get(token.text)?.active) return token;
    token = copyToken(token, token);
    token.frozen = true;
    return token;
  }

  private take(): Token | undefined {
    for (let top = this.pending.at(-1); top; top = this.pending.at(-1)) {
      if (top.index < top.tokens.length) return top.tokens[top.index++];
      if (top.macro) top.macro.active = false;
      this.pending.pop();
    }
    return this.input();
  }

  private takeOpeningParenthesis(): boolean {
    const token = this.nextUnexpanded();
    if (token && token.text !== '(') this.pending.push({ tokens: [token], index: 0 });
    return token?.text === '(';
  }

  private readArguments({ variadic }: Macro, expected: number, name: Token): Token[][] | undefined {
    const { reporter } = this.table;
    const actuals: Token[][] = [[]];
    for (let nesting = 0; ; ) {
      const token =
        this.nextUnexpanded() ?? reporter.stop(name, `The arguments of the macro '${name.text}' have no ')'.`);
      this.table.charge(name, 1);
      if (token.text === '(') nesting++;
      if (token.text === ')' && nesting-- === 0) break;
      if (token.text === ',' && nesting === 0 && !(variadic && actuals.length === expected)) actuals.push([]);
      else actuals[actuals.length - 1].push(token);
    }
    if (expected === 0 && actuals.length === 1 && actuals[0].length === 0) return [];
    if (variadic && actuals.length === expected - 1) actuals.push([]);
    if (actuals.length === expected) return actuals;
    reporter.error(name, `The macro '${name.text}' takes ${counted(expected, 'argument')}, not ${actuals.length}.`);
    return undefined;
  }

  /** Tokens of the body are placed at the macro's use; those of an argument stay where they were written. */
  private substitute(macro: Macro, actuals: Token[][], use: Token): Token[] {
    const result: Token[] = [];
    const expanded: Token[][] = [];
    let leftIsEmpty = true;
    let spaced = use.spaced;
    const replace = ({ token, parameter, stringified, pasted }: BodyPart, index: number): Token[] => {
      if (parameter < 0) return [this.substituteInQuotes(copyToken(token, use), macro, actuals)];
      if (stringified) return [this.stringify(actuals[parameter], use)];
      if (pasted || macro.body[index + 1]?.pasted) return actuals[parameter];
      if (this.depth >= LIMITS.cNesting) {
        this.table.reporter.stop(use, `Macro arguments nest more than ${LIMITS.cNesting} deep.`);
      }
      expanded[parameter] ??= expandAll(actuals[parameter], this.table, this.depth + 1);
      return expanded[parameter];
    };
    for (const [index, part] of macro.body.entries()) {
      const tokens = replace(part, index);
      this.table.charge(
        use,
        tokens.length + 1,
        tokens.reduce((total, { text }) => total + text.length, 0),
      );
      // An empty argument passes its leading space on.
      spaced ||= index > 0 && !part.pasted && part.token.spaced;
      for (const [position, token] of tokens.entries()) {
        if (position > 0) result.push(token);
        else if (part.pasted && !leftIsEmpty) result.push(...this.paste(result.splice(-1)[0], token, use));
        else result.push(copyToken(token, token, spaced));
      }
      spaced &&= tokens.length === 0;
      leftIsEmpty = tokens.length === 0 && (leftIsEmpty || !part.pasted);
    }
    return result;
  }

  /** A K&R preprocessor replaces parameters within quotes too, as in `#define CTRL(c) ('c' & 037)`. */
  private substituteInQuotes(token: Token, { parameters }: Macro, actuals: Token[][]): Token {
    const quoted = token.kind === 'string' || token.kind === 'character';
    if (!quoted || !parameters || this.table.dialect !== 'traditional') return token;
    token.text = token.text.replace(/\\.|[\w$]+/g, (word) => {
      const text = parameters.includes(word) ? spell(actuals[parameters.indexOf(word)]) : word;
      this.table.charge(token, 0, text.length);
      return text;
    });
    return token;
  }

  private stringify(tokens: Token[], use: Token): Token {
    const escaped = tokens.map((token) => {
      this.table.charge(use, 0, token.text.length);
      const quoted = token.kind === 'string' || token.kind === 'character';
      return quoted ? { ...token, text: quoteString(token.text).slice(1, -1) } : token;
    });
    return makeToken('string', `"${spell(escaped)}"`, use);
  }

  private paste(left: Token, right: Token, use: Token): Token[] {
    const text = left.text + right.text;
    this.table.charge(use, 0, text.length);
    const [kind, end] = scanToken(text, 0);
    if (end === text.length) return [makeToken(kind, text, use, left.spaced)];
    this.table.reporter.warning(
      use,
      `Joining ${describeToken(left)} and ${describeToken(right)} gives no single token.`,
    );
    return [left, right];
  }
}

function expandBuiltIn(token: Token): Token {
  if (token.text === '__LINE__') return makeToken('number', String(positionOf(token).line), token, token.spaced);
  if (token.text === '__FILE__') return makeToken('string', quoteString(token.source.name), token, token.spaced);
  return token;
}
