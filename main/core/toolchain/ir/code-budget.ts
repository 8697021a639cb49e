// A short source can stand for a great deal of code, as a copy of a deeply nested device record does. The front ends
// count what they make, and so stop before the host's memory is full.
import { describeLimit, LIMITS } from '../../support/limits.ts';
import { TooLargeError } from './check.ts';
import type { Expression, Statement } from './ir.ts';
import { expressionsOf, forEachOperand } from './walk.ts';

/** One for a whole unit. */
export class CodeBudget {
  private operations = 0;

  /** Throws a TooLargeError. */
  charge(statement: Statement): void {
    this.operations++;
    for (const expression of expressionsOf(statement)) this.count(expression);
    if (this.operations > LIMITS.code) {
      throw new TooLargeError(`This source compiles to more than ${describeLimit('code')}; split it.`);
    }
  }

  private readonly count = (expression: Expression): void => {
    this.operations++;
    forEachOperand(expression, this.count);
  };
}
