// C's binary operators: how tightly each binds, and which IR operator computes it.
import type { IntegerOperator, Relation } from '../ir/ir.ts';

export type ArithmeticOperator = '*' | '/' | '%' | '+' | '-' | '<<' | '>>' | '&' | '^' | '|';

const LOOSEST_FIRST = ['||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'];

/** From 1, for `||`, upwards. */
export const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  LOOSEST_FIRST.flatMap((group, index) => group.split(' ').map((operator) => [operator, index + 1] as const)),
);

const SIGNED_AND_UNSIGNED: Record<ArithmeticOperator, [IntegerOperator, IntegerOperator]> = {
  '*': ['multiply', 'multiply'],
  '/': ['divide', 'divideUnsigned'],
  '%': ['remainder', 'remainderUnsigned'],
  '+': ['add', 'add'],
  '-': ['subtract', 'subtract'],
  '<<': ['shiftLeft', 'shiftLeft'],
  '>>': ['shiftRight', 'shiftRightUnsigned'],
  '&': ['and', 'and'],
  '^': ['xor', 'xor'],
  '|': ['or', 'or'],
};

export const integerOperator = (operator: ArithmeticOperator, unsigned: boolean): IntegerOperator =>
  SIGNED_AND_UNSIGNED[operator][Number(unsigned)];

export const isArithmeticOperator = (text: string): text is ArithmeticOperator =>
  Object.hasOwn(SIGNED_AND_UNSIGNED, text);

export const isRelation = (text: string): text is Relation => /^(?:[=!]=|[<>]=?)$/.test(text);

export const isShift = (operator: string): boolean => operator === '<<' || operator === '>>';
