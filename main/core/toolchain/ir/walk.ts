// Generic ways through IR trees, so that each pass need only name the cases that it cares about.
import type { Expression, Label, Statement } from './ir.ts';

type Visit = (expression: Expression) => void;
type Change = (expression: Expression) => Expression;

/** Visits the direct operands, in the order that they are evaluated. */
export function forEachOperand(expression: Expression, visit: Visit): void {
  switch (expression.op) {
    case 'binary':
    case 'compare':
    case 'realBinary':
      visit(expression.left);
      visit(expression.right);
      break;
    case 'load':
      visit(expression.address);
      break;
    case 'loadBits':
      visit(expression.address);
      visit(expression.field.offset);
      break;
    case 'unary':
    case 'narrow':
    case 'realUnary':
    case 'toReal':
    case 'toInteger':
      visit(expression.operand);
      break;
    case 'outerLocal':
      visit(expression.frame);
      break;
  }
}

/** Visits the expression and everything within it. */
export function forEachWithin(expression: Expression, visit: Visit): void {
  const descend: Visit = (inner) => {
    visit(inner);
    forEachOperand(inner, descend);
  };
  descend(expression);
}

export function mapOperands(expression: Expression, change: Change): Expression {
  if ('left' in expression) return { ...expression, left: change(expression.left), right: change(expression.right) };
  if ('operand' in expression) return { ...expression, operand: change(expression.operand) };
  switch (expression.op) {
    case 'load':
      return { ...expression, address: change(expression.address) };
    case 'loadBits': {
      const field = { ...expression.field, offset: change(expression.field.offset) };
      return { ...expression, address: change(expression.address), field };
    }
    case 'outerLocal':
      return { ...expression, frame: change(expression.frame) };
    default:
      return expression;
  }
}

export function expressionsOf(statement: Statement): Expression[] {
  switch (statement.op) {
    case 'line':
    case 'label':
    case 'jump':
      return [];
    case 'branch':
      return [statement.condition];
    case 'switch':
    case 'evaluate':
    case 'return':
      return statement.value ? [statement.value] : [];
    case 'store':
    case 'atomicUpdate':
      return [statement.address, statement.value];
    case 'storeBits':
      return [statement.address, statement.field.offset, statement.value];
    case 'copy':
      return [statement.to, statement.from, statement.size];
    case 'fill':
      return [statement.to, statement.byte, statement.size];
    case 'call': {
      const passed = statement.arguments.map((item) => (item.type === 'block' ? item.address : item.value));
      return [statement.target, ...passed, ...(statement.staticLink ? [statement.staticLink] : [])];
    }
    case 'jumpOut':
      return [statement.frame];
    case 'makeClosure':
      return [statement.address, statement.staticLink];
    case 'checkRange':
      return [statement.value, statement.low, statement.high];
    case 'changeStatusRegister':
      return [statement.set];
  }
}

/** The labels of its own routine that the statement may go to. */
export function destinationsOf(statement: Statement): Label[] {
  switch (statement.op) {
    case 'jump':
      return [statement.label];
    case 'branch':
      return [statement.ifTrue, statement.ifFalse];
    case 'switch':
      return [statement.otherwise, ...statement.cases.map(({ label }) => label)];
    default:
      return [];
  }
}
