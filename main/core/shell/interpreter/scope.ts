// What one shell knows: its parameters, variables and settings. It lives in that shell's frame, so it goes when the
// shell does, however that happens. A script or an inner shell starts with a copy.
import type { Process } from '../../os/process/process.ts';
import { Severity } from '../../os/status/severity.ts';
import { getEntry, setEntry } from '../../support/plain-data.ts';
import type { Value } from '../syntax/tree.ts';

export const SHELL_TASK = 'shell';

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

export const defaultScope = (): Scope => ({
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

/** That of the innermost shell. A command that a program has invoked with no shell around it gets the defaults. */
export function scopeOf({ frames }: Process): Scope {
  for (let index = frames.length - 1; index >= 0; index--) {
    const { task, state } = frames[index];
    const scope = task === SHELL_TASK && (state as { scope?: Scope }).scope;
    if (scope) return scope;
  }
  return defaultScope();
}

export const variableIn = (process: Process, name: string): Value | undefined =>
  getEntry(scopeOf(process).variables, name) ?? getEntry(process.environment, name);

/** An exported variable stays exported. */
export function assignVariable(process: Process, name: string, value: Value): void {
  setEntry(scopeOf(process).variables, name, value);
  if (getEntry(process.environment, name) !== undefined) setEntry(process.environment, name, String(value));
}
