// Statements.
import { LIMITS } from '../../../../support/limits.ts';
import { sameFamily } from '../../model/compatibility.ts';
import type { Binding, Statement, Value } from '../../model/program.ts';
import { describeType } from '../../model/types.ts';
import { Code } from '../../reporter.ts';
import type * as Tree from '../../syntax/tree.ts';
import { BROKEN, type Checker, isBroken } from '../context.ts';
import { Scope } from '../scope.ts';
import { checkUcsdProcedure, isUcsdProcedure } from '../ucsd/intrinsics.ts';
import { checkCall, skipArguments } from '../values/calls.ts';
import { areUnsigned, convertForAssignment, explainMismatch } from '../values/conversions.ts';
import { checkCallee, checkPlace, checkStoreTarget, describeDesignator } from '../values/designators.ts';
import { checkCondition, checkOrdinal, checkValue, checkValueOf } from '../values/expressions.ts';
import { checkCaseLabels } from './case-labels.ts';
import { placeLabel, referToLabel, within } from './labels.ts';
import { checkPredeclaredProcedure } from './procedures.ts';

export const checkStatements = (checker: Checker, list: readonly Tree.Statement[]): Statement[] =>
  list.filter(({ kind }) => kind !== 'empty').map((written) => checkStatement(checker, written));

/** A branch or a compound statement, which only ISO's rules close to a `goto`. */
function checkSubstatement(checker: Checker, written: Tree.Statement): Statement {
  const check = () => checkStatement(checker, written);
  return checker.options.iso ? within(checker, 'a structured statement', false, check) : check();
}

function checkStatement(checker: Checker, written: Tree.Statement): Statement {
  const { at } = written;
  switch (written.kind) {
    case 'empty':
      return { op: 'sequence', at, body: [] };
    case 'divider':
      checker.refuse(at, '*** can stand only once, among the outermost statements of a unit.');
      return { op: 'sequence', at, body: [] };
    case 'compound':
      return { op: 'sequence', at, body: checkStatements(checker, written.body) };
    case 'labelled':
      return {
        op: 'labelled',
        at,
        label: placeLabel(checker, written.label),
        body: checkSubstatement(checker, written.body),
      };
    case 'goto':
      return { op: 'goto', at, label: referToLabel(checker, written.label) };
    case 'assignment':
      return checkAssignment(checker, written);
    case 'call':
      return checkProcedureCall(checker, written.call) ?? { op: 'sequence', at, body: [] };
    case 'if': {
      const branches = written.branches.map((branch) => ({
        at: branch.at,
        condition: checkCondition(checker, branch.condition),
        body: checkSubstatement(checker, branch.body),
      }));
      return { op: 'if', at, branches, otherwise: written.otherwise && checkSubstatement(checker, written.otherwise) };
    }
    case 'case':
      return within(checker, 'a CASE statement', false, () => checkCase(checker, written));
    case 'while':
      return within(checker, 'a WHILE loop', true, () => {
        const condition = checkCondition(checker, written.condition);
        return { op: 'while', at, condition, body: checkStatement(checker, written.body) };
      });
    case 'repeat':
      return within(checker, 'a REPEAT loop', true, () => {
        const body = checkStatements(checker, written.body);
        return { op: 'repeat', at, body, until: written.until, condition: checkCondition(checker, written.condition) };
      });
    case 'for':
      return within(checker, 'a FOR loop', true, () => checkFor(checker, written));
    case 'with':
      return within(checker, 'a WITH statement', false, () => checkWith(checker, written));
  }
}

function checkAssignment(checker: Checker, written: Tree.StatementOf<'assignment'>): Statement {
  const target = checkStoreTarget(checker, written.target);
  const given = checkValue(checker, written.value);
  let value = convertForAssignment(given, target.type);
  if (!value) {
    const types = `${describeType(given.type)} to ${describeType(target.type)}`;
    const message = `Cannot assign ${types}${explainMismatch(given, target.type)}.`;
    value = checker.refuse(written.at, message, Code.assignmentTypes);
  }
  return { op: 'assign', at: written.at, target, value };
}

function checkProcedureCall(checker: Checker, written: Tree.Expression): Statement | undefined {
  const { at } = written;
  const [base, list] = written.kind === 'call' ? [written.base, written.arguments] : [written, []];
  if (base.kind === 'name' && checker.lookUp(base.name).kind === 'predeclared') {
    const name = checker.properName(base.name);
    if (isUcsdProcedure(checker, name)) return checkUcsdProcedure(checker, name, list);
    return checkPredeclaredProcedure(checker, name, list);
  }
  const callee = checkCallee(checker, base);
  if (!callee) {
    checker.refuse(at, `${describeDesignator(base)} is not a procedure; an assignment needs ":=".`);
  } else if (callee.op === 'routine' && callee.routine.isProcess) {
    checker.refuse(at, `${describeDesignator(base)} is a process, so only START can run it.`);
  } else if (callee.type.kind === 'routine' && callee.type.signature.result) {
    checker.refuse(at, `${describeDesignator(base)} is a function; use its result, or DISCARD it.`);
  } else {
    const call = checkCall(checker, at, callee, list);
    return call && { op: 'call', at, ...call };
  }
  return skipArguments(checker, list);
}

function checkCase(checker: Checker, written: Tree.StatementOf<'case'>): Statement {
  const selector = checkOrdinal(checker, written.selector);
  const labels = checkCaseLabels(checker, selector.type, written.arms);
  const arms = written.arms.map(({ body }, index) => ({
    labels: labels[index],
    body: checkSubstatement(checker, body),
  }));
  return { op: 'case', at: written.at, selector, arms, otherwise: checkStatements(checker, written.otherwise) };
}

function checkFor(checker: Checker, written: Tree.StatementOf<'for'>): Statement {
  let index = checkStoreTarget(checker, written.index);
  if (!isBroken(index) && (index.op !== 'variable' || index.type.kind !== 'ordinal')) {
    index = checker.refuse(written.index.at, 'The index of a FOR loop must be a whole variable of an ordinal type.');
  }
  const { type } = index;
  const [first, last] = [written.first, written.last].map((bound) =>
    checkValueOf(checker, bound, (given) => isBroken(index) || sameFamily(given, type), describeType(type)),
  );
  if (index.op === 'variable' && !checker.options.ucsd) checker.loopIndexes.add(index.variable);
  const body = checkStatement(checker, written.body);
  if (index.op === 'variable') checker.loopIndexes.delete(index.variable);
  const unsigned = areUnsigned(first, last);
  return { op: 'for', at: written.at, index, first, last, down: written.down, unsigned, body };
}

function checkWith(checker: Checker, { at, records, body }: Tree.StatementOf<'with'>): Statement {
  const { scope } = checker;
  const bindings: Binding[] = [];
  for (const { record: written, alias } of records) {
    if (++checker.openRecords > LIMITS.pascalNesting) {
      checker.reporter.fatal(written.at, `WITH opens at most ${LIMITS.pascalNesting} records at a time.`);
    }
    let record = checkPlace(checker, written);
    if (!isBroken(record) && !alias && !('fields' in record.type)) {
      record = checker.refuse(written.at, `WITH needs a record, not ${describeType(record.type)}.`);
    }
    const binding = { record };
    const value: Value = isBroken(record) ? BROKEN : { op: 'bound', type: record.type, access: record.access, binding };
    bindings.push(binding);
    checker.scope = new Scope(checker.scope, alias ? undefined : value);
    if (alias) checker.declare(alias, { kind: 'value', value });
  }
  const statement: Statement = { op: 'with', at, bindings, body: checkStatement(checker, body) };
  checker.scope = scope;
  checker.openRecords -= records.length;
  return statement;
}
