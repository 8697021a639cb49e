// Turns words into values. An active function has to run in the middle of that, over many steps; so the expansion
// is abandoned at each one whose output is not yet known, and starts again once it is.
import type { ProcessContext } from '../../os/process/context.ts';
import type { Process } from '../../os/process/process.ts';
import type { Suspend } from '../../os/process/task.ts';
import { complaint } from '../../os/status/status.ts';
import { describeLimit, LIMITS } from '../../support/limits.ts';
import type { Expression, Part, Value, Word } from '../syntax/tree.ts';
import { captureTask } from './pipes.ts';
import { assignVariable, type Scope, scopeOf, variableIn } from './scope.ts';
import { BINARY_OPERATORS, inferValue, joinValues, lengthOf, toBoolean, toInteger, UNARY_OPERATORS } from './values.ts';

export interface Expanding {
  /** Of the active functions met so far. */
  outputs: string[];
  runningFunction: string;
}

class OutputNeeded {
  constructor(readonly command: string) {}
}

function checkCommandLength(length: number): void {
  if (length > LIMITS.command) throw complaint(`a command expands to at most ${describeLimit('command')}`);
}

/** `action` may be run several times, so it must change nothing. */
export function expand<Result>(
  state: Partial<Expanding>,
  context: ProcessContext,
  action: (expander: Expander) => Result,
): Result | Suspend {
  const { process } = context;
  if (state.runningFunction !== undefined) {
    const { severity, output } = captureTask.resultIn(context);
    if (severity >= scopeOf(process).abortSeverity)
      throw complaint('the active function failed', state.runningFunction);
    state.outputs = [...(state.outputs ?? []), output];
    state.runningFunction = undefined;
    checkCommandLength(lengthOf(state.outputs));
    if (state.outputs.length > LIMITS.substitutions) {
      throw complaint(`a command has at most ${LIMITS.substitutions} active functions`);
    }
  }
  try {
    const expander = new Expander(process, [...(state.outputs ?? [])]);
    const result = action(expander);
    for (const [name, value] of expander.assignments) assignVariable(process, name, value);
    state.outputs = undefined;
    return result;
  } catch (error) {
    if (!(error instanceof OutputNeeded)) throw error;
    state.runningFunction = error.command;
    return captureTask.call({ commands: error.command });
  }
}

export class Expander {
  /** Held back until the expansion has gone right through. */
  readonly assignments = new Map<string, Value>();
  private readonly scope: Scope;
  private expandedLength = 0;

  constructor(
    private readonly process: Process,
    private readonly outputs: string[],
  ) {
    this.scope = scopeOf(process);
  }

  /** A command's words. `^*` gives one for each parameter, and an unquoted word that comes to nothing gives none. */
  words(words: readonly Word[]): string[] {
    return words.flatMap((word) => {
      const [first] = word.parts;
      const isAllParameters = word.parts.length === 1 && first.kind === 'parameter' && first.index === '*';
      if (isAllParameters && !word.quoted) return this.allParameters();
      const text = this.text(word);
      return text === '' && !word.quoted && first.kind !== 'expression' ? [] : text;
    });
  }

  text(word: Word): string {
    return String(this.value(word));
  }

  value({ parts, quoted }: Word, evaluate = this.scope.evaluate): Value {
    const values = parts.map((part) => this.counted(this.part(part, evaluate)));
    const keepsType = parts.length === 1 && (parts[0].kind === 'variable' || parts[0].kind === 'expression');
    if (keepsType && !quoted) return values[0];
    const text = joinValues(values);
    return quoted ? text : inferValue(text);
  }

  /** Where only an integer will do, `^name` can only be a variable, whatever `eoff` says. */
  integer(word: Word): number {
    return toInteger(this.value(word, true));
  }

  /** A here-document may be Pascal source, so there `^name` stays as it is unless it names a variable. */
  document({ parts }: Word): string {
    const isUnknown = (part: Part) => part.kind === 'variable' && this.variable(part.name) === undefined;
    return parts.map((part) => this.counted(this.part(part, this.scope.evaluate && !isUnknown(part)))).join('');
  }

  /** One more than its length, so that empty words count too. */
  private counted<Each extends Value>(value: Each): Each {
    this.expandedLength += String(value).length + 1;
    checkCommandLength(this.expandedLength);
    return value;
  }

  private allParameters(): string[] {
    return this.scope.parameters.slice(1).map((parameter) => this.counted(parameter));
  }

  private part(part: Part, evaluate: boolean): Value {
    const { parameters } = this.scope;
    switch (part.kind) {
      case 'text':
        return part.text;
      case 'parameter':
        return part.index === '*' ? parameters.slice(1).join(' ') : (parameters[part.index] ?? '');
      case 'variable': {
        const value = evaluate ? this.variable(part.name) : `^${part.name}`;
        if (value === undefined) throw complaint('no such variable', part.name);
        return value;
      }
      case 'function': {
        const output = evaluate ? this.outputs.shift() : part.written;
        if (output === undefined) throw new OutputNeeded(part.command);
        return output;
      }
      case 'expression':
        return this.evaluate(part.expression);
    }
  }

  private variable(name: string): Value | undefined {
    return this.assignments.get(name) ?? variableIn(this.process, name);
  }

  private evaluate(expression: Expression): Value {
    switch (expression.kind) {
      case 'constant':
        return expression.value;
      case 'word':
        return this.value(expression.word, true);
      case 'unary':
        return UNARY_OPERATORS[expression.operator](this.evaluate(expression.operand));
      case 'binary': {
        const { operator, right } = expression;
        const left = this.evaluate(expression.left);
        if (operator === 'and') return toBoolean(left) && toBoolean(this.evaluate(right));
        if (operator === 'or') return toBoolean(left) || toBoolean(this.evaluate(right));
        return BINARY_OPERATORS[operator](left, this.evaluate(right));
      }
      case 'assign': {
        const value = this.evaluate(expression.value);
        this.assignments.set(expression.name, value);
        return value;
      }
    }
  }
}
