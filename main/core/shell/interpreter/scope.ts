// What one shell knows: its parameters, variables and settings. It lives in that shell's frame, so it goes when the
// shell does, however that happens. A script or an inner shell starts with a copy.
import type { Process } from '../../os/process/process.ts';
import type { Frame } from '../../os/process/task.ts';
import { Severity } from '../../os/status/severity.ts';
import { complaint } from '../../os/status/status.ts';
import { describeLimit, LIMITS } from '../../support/limits.ts';
import { getEntry, setEntry } from '../../support/plain-data.ts';
import type { Value } from '../syntax/tree.ts';
import { checkLength, lengthOf } from './values.ts';

export const SHELL_TASK = 'shell';
const SHORT_VALUE = 100;

export interface Scope {
  /** The script's name, then its arguments. */
  parameters: string[];
  variables: Record<string, Value>;
  searchRules: string[];
  abortSeverity: number;
  /** `eon`: variables and active functions work outside expressions. */
  evaluate: boolean;
  /** `xon`: show each command as expanded. */
  trace: boolean;
  /** `von`: show each line as read. */
  verbose: boolean;
  /** `bon`: background processes keep their output. */
  backgroundOutput: boolean;
  prompt: string;
  continuationPrompt: string;
  /** Constructs are ending, until one takes this. */
  jump?: 'exit' | 'next' | 'return';
}

const defaultScope = (): Scope => ({
  parameters: ['sh'],
  variables: {},
  searchRules: ['.', '~/com', '/com', '/usr/apollo/bin'],
  abortSeverity: Severity.error,
  evaluate: false,
  trace: false,
  verbose: false,
  backgroundOutput: false,
  prompt: '$ ',
  continuationPrompt: '$_ ',
});

const scopeIn = ({ task, state }: Frame) => (task === SHELL_TASK ? (state as { scope?: Scope }).scope : undefined);

/** That of the innermost shell. A command that a program has invoked with no shell around it gets the defaults. */
export function scopeOf({ frames }: Process): Scope {
  for (let index = frames.length - 1; index >= 0; index--) {
    const scope = scopeIn(frames[index]);
    if (scope) return scope;
  }
  return defaultScope();
}

export const variableIn = (process: Process, name: string): Value | undefined =>
  getEntry(scopeOf(process).variables, name) ?? getEntry(process.environment, name);

const textIn = (record: Record<string, Value>): number =>
  lengthOf(Object.keys(record)) + lengthOf(Object.values(record));

/** Each inner shell has a copy of the variables around it, and an image would hold every copy. */
export function checkVariableText({ frames, environment }: Process, growth = 0): void {
  const scopes = frames.flatMap((frame) => scopeIn(frame) ?? []);
  const held = scopes.reduce((total, { variables, parameters }) => total + textIn(variables) + lengthOf(parameters), 0);
  if (Math.max(held, textIn(environment)) + growth > LIMITS.variableText) {
    throw complaint(`the variables and parameters of a process hold at most ${describeLimit('variableText')}`);
  }
}

export function checkVariableCount(variables: Record<string, Value>): void {
  if (Object.keys(variables).length >= LIMITS.variables)
    throw complaint(`a shell has at most ${describeLimit('variables')}`);
}

/** An exported variable stays exported. */
export function assignVariable(process: Process, name: string, value: Value): void {
  const { variables } = scopeOf(process);
  const old = getEntry(variables, name);
  checkLength(String(value).length);
  if (old === undefined) checkVariableCount(variables);
  const growth = String(value).length - (old === undefined ? -name.length : String(old).length);
  // Short values add little, since there are only so many variables, and loops assign them all the time.
  if (growth > 0 && name.length + String(value).length > SHORT_VALUE) checkVariableText(process, growth);
  setEntry(variables, name, value);
  if (getEntry(process.environment, name) !== undefined) setEntry(process.environment, name, String(value));
}
