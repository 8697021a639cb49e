// Evaluates the expression of an `#if`, in `long` and `unsigned long`.
import { LIMITS } from '../../../support/limits.ts';
import { foldInteger, foldRelation } from '../../ir/fold.ts';
import { integerOperator, isArithmeticOperator, isRelation, isShift, PRECEDENCE } from '../operators.ts';
import { Expander, type MacroTable } from './expander.ts';
import { readCharacterConstant, readNumber } from './literals.ts';
import { describeStray, describeToken, type Token } from './token.ts';

interface Value {
  bits: number;
  unsigned: boolean;
  /** A division by zero went into it: an error only if the result depends on it. */
  dividedByZero?: Token;
}

const truth = (holds: boolean, dividedByZero?: Token): Value => ({
  bits: Number(holds),
  unsigned: false,
  dividedByZero,
});

function applyOperator(token: Token, left: Value, right: Value): Value {
  const operator = token.text;
  const dividedByZero = left.dividedByZero ?? right.dividedByZero;
  const unsigned = left.unsigned || (right.unsigned && !isShift(operator));
  if (isRelation(operator)) {
    const read = ({ bits }: Value) => (unsigned ? bits >>> 0 : bits);
    return truth(foldRelation(operator, read(left), read(right)), dividedByZero);
  }
  if (isArithmeticOperator(operator)) {
    const bits = foldInteger(integerOperator(operator, unsigned), left.bits, right.bits);
    return { bits: bits ?? 0, unsigned, dividedByZero: bits === undefined ? token : dividedByZero };
  }
  const decidedByLeft = (left.bits !== 0) === (operator === '||');
  return decidedByLeft ? truth(left.bits !== 0, left.dividedByZero) : truth(right.bits !== 0, dividedByZero);
}

class ConditionParser {
  private readonly expander: Expander;
  private token: Token | undefined;

  constructor(
    tokens: Token[],
    private readonly directive: Token,
    private readonly table: MacroTable,
  ) {
    let index = 0;
    this.expander = new Expander(() => tokens[index++], table);
  }

  evaluate(): boolean {
    try {
      this.advance();
      const { bits, dividedByZero } = this.conditional(0);
      if (this.token) this.unexpected('an operator');
      if (dividedByZero) this.table.reporter.fail(dividedByZero, 'This condition divides by zero.');
      return bits !== 0;
    } finally {
      // Reading to the end switches on again any macro that an error left half read.
      while (this.expander.nextUnexpanded());
    }
  }

  private advance(): void {
    this.token = this.expander.next();
  }

  private accept(text: string): boolean {
    const found = this.token?.text === text;
    if (found) this.advance();
    return found;
  }

  private unexpected(wanted: string): never {
    const { token } = this;
    if (token?.kind === 'stray') this.table.reporter.fail(token, describeStray(token));
    const found = token ? describeToken(token) : 'the end of the line';
    return this.table.reporter.fail(
      token ?? this.directive,
      `#${this.directive.text} expected ${wanted}, not ${found}.`,
    );
  }

  private conditional(depth: number): Value {
    const test = this.binary(1, depth);
    if (!this.accept('?')) return test;
    const ifTrue = this.conditional(depth + 1);
    if (!this.accept(':')) this.unexpected("':'");
    const ifFalse = this.conditional(depth + 1);
    const { bits, dividedByZero } = test.bits ? ifTrue : ifFalse;
    return { bits, unsigned: ifTrue.unsigned || ifFalse.unsigned, dividedByZero: test.dividedByZero ?? dividedByZero };
  }

  private binary(loosest: number, depth: number): Value {
    let left = this.unary(depth);
    for (let token = this.token; token; token = this.token) {
      const precedence = PRECEDENCE.get(token.text) ?? 0;
      if (precedence < loosest) break;
      this.advance();
      left = applyOperator(token, left, this.binary(precedence + 1, depth));
    }
    return left;
  }

  private unary(depth: number): Value {
    if (depth > LIMITS.cNesting) {
      this.table.reporter.fail(this.directive, `This condition nests more than ${LIMITS.cNesting} deep.`);
    }
    if (this.accept('(')) {
      const value = this.conditional(depth + 1);
      return this.accept(')') ? value : this.unexpected("')'");
    }
    const operator = ['+', '-', '~', '!'].find((text) => this.accept(text));
    if (!operator) {
      const value = this.primary();
      this.advance();
      return value;
    }
    const operand = this.unary(depth + 1);
    if (operator === '!') return truth(operand.bits === 0, operand.dividedByZero);
    return operator === '+' ? operand : { ...operand, bits: operator === '-' ? -operand.bits | 0 : ~operand.bits };
  }

  private primary(): Value {
    const { token } = this;
    const { dialect, reporter } = this.table;
    if (token?.kind === 'name') return truth(token.text === 'defined' && this.definedOperand());
    if (token?.kind === 'character') return { bits: readCharacterConstant(token, reporter), unsigned: false };
    const literal = token?.kind === 'number' ? readNumber(token, dialect, reporter) : undefined;
    if (literal?.kind !== 'integer') this.unexpected('an integer');
    return { bits: literal.value | 0, unsigned: literal.unsigned };
  }

  private definedOperand(): boolean {
    const first = this.expander.nextUnexpanded();
    const name = first?.text === '(' ? this.expander.nextUnexpanded() : first;
    this.token = name;
    if (name?.kind !== 'name') this.unexpected("a name after 'defined'");
    if (name !== first) {
      this.token = this.expander.nextUnexpanded();
      if (this.token?.text !== ')') this.unexpected("')'");
    }
    return this.table.isDefined(name.text);
  }
}

/** A condition with an error in it is false. */
export const evaluateCondition = (tokens: Token[], directive: Token, table: MacroTable): boolean =>
  table.reporter.attempt(() => new ConditionParser(tokens, directive, table).evaluate()) ?? false;
