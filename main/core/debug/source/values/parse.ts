// Expressions, in Pascal's notation and in C's at once. Where the two clash (`^`, `!`, how tightly `&` binds), the
// language of the routine decides. `=` compares in both: nothing that is only looked at can assign.
import { complaint } from '../../../os/status/status.ts';
import { describeLimit, LIMITS } from '../../../support/limits.ts';
import { describePastedCharacter } from '../../../support/typed-text.ts';
import type { Language } from '../../../toolchain/dwarf/source/source-module.ts';

export interface TypeExpression {
  name: string;
  pointers: number;
}

export type Expression =
  | { kind: 'integer'; value: bigint; unsigned: boolean }
  | { kind: 'real'; value: number }
  | { kind: 'text'; text: string; isCharacter: boolean }
  | { kind: 'name'; name: string }
  | { kind: 'set'; members: Expression[] }
  | { kind: 'unary'; operator: string; operand: Expression }
  | { kind: 'binary'; operator: string; left: Expression; right: Expression }
  | { kind: 'field'; record: Expression; name: string }
  | { kind: 'index'; array: Expression; index: Expression }
  | { kind: 'cast'; type: TypeExpression; operand: Expression }
  | { kind: 'size'; type: TypeExpression };

const TOKEN =
  /\s*(\d+#[0-9a-z]+|0x[0-9a-f]+[ul]*|\d+(?:\.\d+)?(?:e[-+]?\d+)?[ul]*|[a-z_$][\w$]*|'(?:\\.'|(?:[^']|'')*')|"(?:[^"\\]|\\.)*"|->|<<|>>|<=|>=|<>|==|!=|&&|\|\||\S)/giy;

const SPELLINGS = new Map(Object.entries({ '=': '==', '<>': '!=', and: '&&', or: '||', mod: '%', not: '!', xor: '^' }));
/** Loosest first. `and` and `or` are looser than comparisons in both, which only saves Pascal some parentheses. */
const LEVELS: Record<Language, string[]> = {
  c: ['||', '&&', '|', '^', '&', '== !=', '< > <= >= in', '<< >>', '+ -', '* / % div'],
  pascal: ['||', '&&', '== != < > <= >= in', '<< >>', '+ - | ! ^', '* / % div &'],
};
const FUNCTIONS = new Map(Object.entries({ addr: '&', ord: 'ord', chr: 'chr', sizeof: 'sizeof' }));
const TYPE_WORDS = /^(unsigned|signed|short|long|int|char)$/;
const ESCAPES: Partial<Record<string, string>> = { n: '\n', t: '\t', r: '\r', 0: '\0' };

const isName = (token: string) => /^[a-z_$]/i.test(token);

function parseNumber(token: string): Expression {
  const written = token.toLowerCase();
  if (/^\d+[.e]/.test(written)) return { kind: 'real', value: Number.parseFloat(written) };
  const based = written.includes('#')
    ? written
    : `${written.startsWith('0x') ? 16 : 10}#${written.replace(/^0x|[ul]+$/g, '')}`;
  const [radix, digits] = based.split('#');
  let value = 0n;
  for (const digit of digits) {
    const worth = Number.parseInt(digit, Number(radix));
    if (Number.isNaN(worth) || Number(radix) < 2) throw complaint(`${token} is not a number`);
    value = value * BigInt(radix) + BigInt(worth);
  }
  return { kind: 'integer', value, unsigned: !written.includes('#') && written.includes('u') };
}

function parseText(token: string): Expression {
  if (token.length < 2) throw complaint('a quotation is not closed');
  const inner = token.slice(1, -1);
  const hasEscapes = token.startsWith('"') || /^\\.$/.test(inner);
  const text = hasEscapes
    ? inner.replace(/\\(.)/g, (_, letter) => ESCAPES[letter] ?? letter)
    : inner.replaceAll("''", "'");
  return { kind: 'text', text, isCharacter: token.startsWith("'") && text.length === 1 };
}

class Parser {
  private readonly tokens: string[];
  private position = 0;
  private depth = 0;

  constructor(
    text: string,
    private readonly language: Language,
    private readonly isType: (name: string) => boolean,
  ) {
    this.tokens = Array.from(text.matchAll(TOKEN), ([, token]) => token);
    if (this.tokens.length > LIMITS.debuggerTokens)
      throw complaint(`the expression is too long: it has at most ${describeLimit('debuggerTokens')}`);
  }

  whole(): Expression {
    const expression = this.binary(0);
    if (this.position < this.tokens.length) throw this.unexpected();
    return expression;
  }

  private peek(ahead = 0): string {
    return this.tokens[this.position + ahead] ?? '';
  }

  private get operator(): string {
    const token = this.peek().toLowerCase();
    return SPELLINGS.get(token) ?? token;
  }

  private accept(token: string): boolean {
    const isThere = this.peek() === token;
    if (isThere) this.position++;
    return isThere;
  }

  private expect(token: string): void {
    if (!this.accept(token))
      throw complaint(`expected "${token}" ${this.peek() ? `before "${this.peek()}"` : 'at the end'}`);
  }

  private unexpected(): Error {
    const pasted = describePastedCharacter(this.peek());
    if (pasted) return complaint(`"${this.peek()}" is ${pasted}`);
    return complaint(this.peek() ? `"${this.peek()}" is out of place` : 'the expression is incomplete');
  }

  private binary(level: number): Expression {
    const operators = LEVELS[this.language].at(level)?.split(' ');
    if (!operators) return this.unary();
    let left = this.binary(level + 1);
    for (let { operator } = this; operators.includes(operator); { operator } = this) {
      this.position++;
      left = { kind: 'binary', operator: operator === '!' ? '|' : operator, left, right: this.binary(level + 1) };
    }
    return left;
  }

  private unary(): Expression {
    if (++this.depth > LIMITS.debuggerNesting)
      throw complaint(`the expression is nested too deeply: it goes at most ${describeLimit('debuggerNesting')}`);
    const { operator } = this;
    const isPrefix = ['-', '+', '!', '~', '*', '&'].includes(operator);
    if (isPrefix) this.position++;
    const type = isPrefix ? undefined : this.parenthesisedType(true);
    let result: Expression;
    if (isPrefix) result = { kind: 'unary', operator, operand: this.unary() };
    else if (type) result = { kind: 'cast', type, operand: this.unary() };
    else result = this.suffixes(this.primary());
    this.depth--;
    return result;
  }

  /** `(struct block *)`, if that is what comes next. */
  private parenthesisedType(needsOperand: boolean): TypeExpression | undefined {
    const start = this.position;
    if (!this.accept('(')) return undefined;
    const words: string[] = [];
    while (isName(this.peek())) words.push(this.tokens[this.position++]);
    let pointers = 0;
    while (this.accept('*')) pointers++;
    const core = words.filter((word) => word !== 'const' && word !== 'volatile');
    const name = (
      core.length > 1 && core.every((word) => TYPE_WORDS.test(word)) ? core.filter((word) => word !== 'int') : core
    ).join(' ');
    const isCertain = pointers > 0 || /^(struct|union|enum) /.test(name);
    const isClosed = name !== '' && this.accept(')') && (!needsOperand || /^[\w$('"*&~!+-]/.test(this.peek()));
    if (isClosed && (isCertain || this.isType(name))) return { name, pointers };
    this.position = start;
    return undefined;
  }

  private primary(): Expression {
    const token = this.peek();
    if (this.accept('(')) {
      const inner = this.binary(0);
      this.expect(')');
      return inner;
    }
    if (this.accept('[')) return { kind: 'set', members: this.accept(']') ? [] : this.list() };
    if (!/^[\w$'"]/.test(token)) throw this.unexpected();
    this.position++;
    if (/^\d/.test(token)) return parseNumber(token);
    if (!isName(token)) return parseText(token);
    return this.peek() === '(' ? this.call(token) : { kind: 'name', name: token };
  }

  /** A built-in function, or Pascal's type transfer. The program's own routines cannot be called. */
  private call(name: string): Expression {
    const operator = FUNCTIONS.get(name.toLowerCase());
    const type = operator === 'sizeof' ? this.parenthesisedType(false) : undefined;
    if (type) return { kind: 'size', type };
    if (!operator && !this.isType(name))
      throw complaint(`${name} is no type, and a routine cannot be called from here`);
    this.expect('(');
    const operand = this.binary(0);
    this.expect(')');
    return operator ? { kind: 'unary', operator, operand } : { kind: 'cast', type: { name, pointers: 0 }, operand };
  }

  private list(): Expression[] {
    const items = [this.binary(0)];
    while (this.accept(',')) items.push(this.binary(0));
    this.expect(']');
    return items;
  }

  private suffixes(start: Expression): Expression {
    for (let value = start; ; ) {
      if (this.accept('[')) {
        for (const index of this.list()) value = { kind: 'index', array: value, index };
      } else if (this.accept('.') || this.accept('->')) {
        if (!isName(this.peek())) throw this.unexpected();
        value = { kind: 'field', record: value, name: this.tokens[this.position++] };
      } else if (this.peek() === '^' && !this.operandFollows()) {
        this.position++;
        value = { kind: 'unary', operator: '*', operand: value };
      } else {
        return value;
      }
    }
  }

  /** After `^`: then it is C's exclusive or. */
  private operandFollows(): boolean {
    const next = this.peek(1).toLowerCase();
    return /^[\w$(~]/.test(next) && !/^(and|or|mod|div|in|xor)$/.test(next);
  }
}

export const parseExpression = (text: string, language: Language, isType: (name: string) => boolean): Expression =>
  new Parser(text, language, isType).whole();
