// Parses what stands between `((` and `))`.
import { LIMITS } from '../../support/limits.ts';
import type { Scanner } from './scanner.ts';
import { type Expression, NAME_PATTERN, type Word } from './tree.ts';
import { addQuotedOrSubstituted } from './words.ts';

/** One more than the largest integer, so that the smallest can be written. */
const LARGEST_DECIMAL = 2 ** 31;
export const ASSIGNMENT = new RegExp(`(${NAME_PATTERN})[ \\t]*:=`, 'y');

/** Loosest first. */
const LEVELS: { operators: RegExp; form: 'left' | 'right' | 'prefix' }[] = [
  { operators: /or\b/iy, form: 'left' },
  { operators: /and\b/iy, form: 'left' },
  { operators: /not\b/iy, form: 'prefix' },
  { operators: /<>|<=|>=|[=<>]/y, form: 'left' },
  { operators: /[+-]/y, form: 'left' },
  { operators: /[*/]|mod\b/iy, form: 'left' },
  { operators: /\*\*/y, form: 'right' },
  { operators: /[+-]/y, form: 'prefix' },
];

/** `((` comes next. */
export function readExpressionWord(scanner: Scanner): Word {
  const expression = new ExpressionParser(scanner).parse();
  return { parts: [{ kind: 'expression', expression }], quoted: false };
}

class ExpressionParser {
  private readonly start: number;
  private operatorCount = 0;

  constructor(private readonly scanner: Scanner) {
    this.start = scanner.position;
  }

  parse(): Expression {
    this.scanner.take('((');
    const expression = this.assignment();
    this.close('))');
    return expression;
  }

  private assignment(): Expression {
    return this.scanner.nested((): Expression => {
      this.skipSpace();
      const name = this.scanner.match(ASSIGNMENT)?.[1];
      return name === undefined ? this.level(0) : { kind: 'assign', name, value: this.assignment() };
    });
  }

  private level(index: number): Expression {
    if (index === LEVELS.length) return this.operand();
    const { operators, form } = LEVELS[index];
    if (form === 'prefix') {
      const operator = this.operator(operators);
      return operator ? { kind: 'unary', operator, operand: this.level(index) } : this.level(index + 1);
    }
    let left = this.level(index + 1);
    for (let operator = this.operator(operators); operator; operator = this.operator(operators)) {
      left = { kind: 'binary', operator, left, right: this.level(form === 'right' ? index : index + 1) };
    }
    return left;
  }

  private operator(pattern: RegExp): string | undefined {
    this.skipSpace();
    const operator = this.scanner.match(pattern)?.[0].toLowerCase();
    if (operator && ++this.operatorCount > LIMITS.shellOperators) {
      throw this.scanner.error(`an expression holds at most ${LIMITS.shellOperators} operators`);
    }
    return operator;
  }

  private operand(): Expression {
    const { scanner } = this;
    if (scanner.take('(')) {
      const inner = this.assignment();
      this.close(')');
      return inner;
    }
    const word: Word = { parts: [], quoted: false };
    if (addQuotedOrSubstituted(scanner, word)) return { kind: 'word', word };
    const hexDigits = scanner.match(/16#([0-9a-f]{1,8})\b/iy)?.[1];
    if (hexDigits) return { kind: 'constant', value: Number.parseInt(hexDigits, 16) | 0 };
    const text = scanner.match(/\w[\w$.]*/y)?.[0];
    if (text === undefined) throw scanner.expected('a value');
    if (/^(true|false)$/i.test(text)) return { kind: 'constant', value: text.toLowerCase() === 'true' };
    if (!/^\d+$/.test(text)) return { kind: 'constant', value: text };
    if (Number(text) > LARGEST_DECIMAL) throw scanner.error(`${text} does not fit in 32 bits`);
    return { kind: 'constant', value: Number(text) | 0 };
  }

  private close(bracket: string): void {
    this.skipSpace();
    if (!this.scanner.take(bracket)) throw this.scanner.expected(`an operator or "${bracket}"`);
  }

  private skipSpace(): void {
    const { scanner } = this;
    do scanner.skipBlanks();
    while (scanner.take('\n'));
    if (scanner.next === '') throw scanner.unfinished('"((" has no "))"', ')', this.start);
  }
}
