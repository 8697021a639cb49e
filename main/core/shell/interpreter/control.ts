// Sequences, assignments, expressions and the control structures.
import type { ProcessContext } from '../../os/process/context.ts';
import { Suspend } from '../../os/process/task.ts';
import { Severity } from '../../os/status/severity.ts';
import { complaint } from '../../os/status/status.ts';
import { seal } from '../../support/plain-data.ts';
import type { Case, LoopUnit, Value } from '../syntax/tree.ts';
import { defineConstruct, runStatement, severityIn, stopsAfter, truthSeverity } from './construct.ts';
import { type Expander, type Expanding, expand } from './expansion.ts';
import { assignVariable, scopeOf } from './scope.ts';
import { compareValues, parseInteger } from './values.ts';

const sequence = defineConstruct<'sequence', { index: number }>('sequence', (state, context) => {
  const { statement, tested, index = 0 } = state;
  const severity = severityIn(context);
  if (index === statement.statements.length || stopsAfter(context, severity, tested)) return severity;
  state.index = index + 1;
  return runStatement(statement.statements[index], tested);
});

const assignment = defineConstruct<'assignment', Expanding>('assignment', (state, context) => {
  const value = expand(state, context, (expander) => expander.value(state.statement.value));
  if (value instanceof Suspend) return value;
  assignVariable(context.process, state.statement.name, value);
  return Severity.ok;
});

const expression = defineConstruct<'expression', Expanding>('expression', (state, context) => {
  const { word } = state.statement;
  const value = expand(state, context, (expander) => expander.value(word));
  if (value instanceof Suspend) return value;
  const assigns = word.parts.some((part) => part.kind === 'expression' && part.expression.kind === 'assign');
  return truthSeverity((assigns && !state.tested) || Boolean(value));
});

const not = defineConstruct('not', ({ statement }, context) =>
  context.outcome ? truthSeverity(severityIn(context) !== Severity.ok) : runStatement(statement.body, true),
);

const conditional = defineConstruct<'if', { chosen: boolean }>('if', (state, context) => {
  const { condition, whenTrue, whenFalse } = state.statement;
  if (!context.outcome) return runStatement(condition, true);
  const severity = severityIn(context);
  if (state.chosen || scopeOf(context.process).jump) return severity;
  state.chosen = true;
  const branch = severity === Severity.ok ? whenTrue : whenFalse;
  return branch ? runStatement(branch, state.tested) : Severity.ok;
});

/** After a pass, takes any `exit` or `next`. Gives the loop's severity if the loop is over. */
function severityOnLeaving(context: ProcessContext, tested: boolean): number | undefined {
  const scope = scopeOf(context.process);
  const { jump } = scope;
  const severity = severityIn(context);
  if (jump !== 'return') scope.jump = undefined;
  return jump === 'exit' || stopsAfter(context, severity, tested) ? severity : undefined;
}

const whileLoop = defineConstruct<'while', { testing: boolean }>('while', (state, context) => {
  const { statement, tested, testing } = state;
  state.testing = !testing || scopeOf(context.process).jump !== undefined;
  if (state.testing) return severityOnLeaving(context, tested) ?? runStatement(statement.condition, true);
  return severityIn(context) === Severity.ok ? runStatement(statement.body, tested) : Severity.ok;
});

interface Counting extends Expanding {
  range: { next: number; last?: number; step: number };
}

const countingLoop = defineConstruct<'for', Counting>('for', (state, context) => {
  const { name, from, to, by, body } = state.statement;
  if (state.range) {
    const severity = severityOnLeaving(context, state.tested);
    if (severity !== undefined) return severity;
  } else {
    const range = expand(state, context, (expander) => ({
      next: expander.integer(from),
      last: to && expander.integer(to),
      step: by ? expander.integer(by) : 1,
    }));
    if (range instanceof Suspend) return range;
    if (range.step === 0) throw complaint('the step of a "for" loop cannot be 0');
    state.range = range;
  }
  const { next, last, step } = state.range;
  if (last !== undefined && (step > 0 ? next > last : next < last)) return Severity.ok;
  assignVariable(context.process, name, next | 0);
  state.range.next += step;
  return runStatement(body, state.tested);
});

const SPLITTERS: Record<LoopUnit, (text: string) => string[]> = {
  char: (text) => [...text],
  word: (text) => text.match(/\S+/g) ?? [],
  line: (text) => (text === '' ? [] : text.replace(/\n$/, '').split('\n')),
};

interface Walking extends Expanding {
  pieces: readonly string[];
  index: number;
}

const textLoop = defineConstruct<'for-in', Walking>('for-in', (state, context) => {
  const { statement, tested, index = 0 } = state;
  if (state.pieces) {
    const severity = severityOnLeaving(context, tested);
    if (severity !== undefined) return severity;
  } else {
    const text = expand(state, context, (expander) => expander.text(statement.text));
    if (text instanceof Suspend) return text;
    state.pieces = seal(SPLITTERS[statement.unit](text));
  }
  if (index === state.pieces.length) return Severity.ok;
  const piece = state.pieces[index];
  const integer = statement.unit === 'char' ? undefined : parseInteger(piece);
  assignVariable(context.process, statement.name, integer !== undefined && `${integer}` === piece ? integer : piece);
  state.index = index + 1;
  return runStatement(statement.body, tested);
});

function caseMatches(expander: Expander, subject: Value, { labels }: Case): boolean {
  return labels.some(({ from, to }) => {
    const fromLow = compareValues(subject, expander.value(from));
    return to ? fromLow >= 0 && compareValues(subject, expander.value(to)) <= 0 : fromLow === 0;
  });
}

const select = defineConstruct<'select', Expanding & { chosen: boolean }>('select', (state, context) => {
  if (state.chosen) return severityIn(context);
  const { subject, all, cases, otherwise } = state.statement;
  const matching = expand(state, context, (expander) => {
    const value = expander.value(subject);
    const matches = (each: Case) => caseMatches(expander, value, each);
    return all ? cases.filter(matches) : [cases.find(matches) ?? []].flat();
  });
  if (matching instanceof Suspend) return matching;
  state.chosen = true;
  const statements = matching.length === 0 && otherwise ? [otherwise] : matching.map(({ body }) => body);
  return runStatement({ kind: 'sequence', statements }, state.tested);
});

export const controlTasks = [
  sequence,
  assignment,
  expression,
  not,
  conditional,
  whileLoop,
  countingLoop,
  textLoop,
  select,
];
