// What the parser makes of a command line. A tree is sealed, so running frames and copies of the node all share it.

export type Value = number | string | boolean;

export type Part =
  | { kind: 'text'; text: string }
  | { kind: 'parameter'; index: number | '*' }
  | { kind: 'variable'; name: string }
  /** An active function. Under `eoff` it stays as it was `written`. */
  | { kind: 'function'; command: string; written: string }
  | { kind: 'expression'; expression: Expression };

export interface Word {
  parts: Part[];
  /** A quoted word is a string, and is kept even when it is empty. */
  quoted: boolean;
}

export type Expression =
  | { kind: 'constant'; value: Value }
  | { kind: 'word'; word: Word }
  | { kind: 'unary'; operator: string; operand: Expression }
  | { kind: 'binary'; operator: string; left: Expression; right: Expression }
  | { kind: 'assign'; name: string; value: Expression };

export interface Redirection {
  stream: 'input' | 'output' | 'error input' | 'error output';
  mode: 'read' | 'write' | 'append' | 'document';
  /** The pathname, or the text of a here-document. */
  word: Word;
}

export interface Case {
  labels: { from: Word; to?: Word }[];
  body: Statement;
}

export type LoopUnit = 'char' | 'word' | 'line';

export type Statement =
  | { kind: 'simple'; words: Word[] }
  | { kind: 'assignment'; name: string; value: Word }
  | { kind: 'expression'; word: Word }
  | { kind: 'sequence'; statements: Statement[] }
  | { kind: 'not'; body: Statement }
  | { kind: 'if'; condition: Statement; whenTrue: Statement; whenFalse?: Statement }
  | { kind: 'while'; condition: Statement; body: Statement }
  | { kind: 'for'; name: string; from: Word; to?: Word; by?: Word; body: Statement }
  | { kind: 'for-in'; name: string; text: Word; unit: LoopUnit; body: Statement }
  | { kind: 'select'; subject: Word; all: boolean; cases: Case[]; otherwise?: Statement }
  | { kind: 'redirected'; redirections: Redirection[]; body: Statement }
  | { kind: 'pipeline'; stages: Statement[] }
  | { kind: 'background'; body: Statement };

export const NAME_PATTERN = '[A-Za-z_][\\w$]*';

export const isVariableName = (text: string): boolean => new RegExp(`^${NAME_PATTERN}$`).test(text);
