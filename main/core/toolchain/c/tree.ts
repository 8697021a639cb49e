// The checked program, which the parser builds and the lowering reads. Every conversion is written out in it.
import type { Relation } from '../ir/ir.ts';
import type { ArithmeticOperator } from './operators.ts';
import type { Token } from './preprocess/token.ts';
import type { BitPlace, FunctionType, Member, Type } from './types/types.ts';

/** A string, which is put in the module only if something uses its address. */
export interface StringLiteral {
  symbol: string;
  section: string;
  /** With the final zero. */
  bytes: Uint8Array;
  used: boolean;
}

/** The first bytes of a static object, and the addresses to store among them. */
export interface StaticImage {
  bytes: Uint8Array;
  addresses: { at: number; symbol: string; offset: number }[];
}

/** A variable or a function. All declarations of one linked name share one. */
export interface Entity {
  kind: 'entity';
  name: string;
  at: Token;
  type: Type;
  /** `internal` is a file-level `static`, and `private` one within a function. */
  storage: 'automatic' | 'private' | 'internal' | 'external';
  symbol: string;
  used: boolean;
  addressTaken: boolean;
  /** A function known only from a call. */
  implicit?: boolean;
  /** Where this file defines it, if it does. */
  section?: string;
  /** An uninitialised global that other files may define too. */
  common?: boolean;
  /** From the `section` attribute. */
  overlay?: boolean;
  /** From the `address` attribute. */
  address?: number;
  image?: StaticImage;
  definition?: FunctionDefinition;
  /** The function that a `private` variable belongs to. */
  owner?: string;
}

export type ExpressionForm =
  /** `narrowest` is the type in which `std_$call` passes it, when that is not its own. */
  | { kind: 'constant'; value: number; narrowest?: Type }
  | { kind: 'string'; literal: StringLiteral }
  | { kind: 'entity'; entity: Entity }
  | { kind: 'dereference'; pointer: Expression }
  | { kind: 'member'; record: Expression; member: Member }
  /** An unnamed variable that holds the value, so that it has an address. */
  | { kind: 'temporary'; value: Expression }
  | { kind: 'address'; operand: Expression }
  | { kind: 'convert'; operand: Expression }
  | { kind: 'unary'; operator: '-' | '~'; operand: Expression }
  /** Computed in its own type. An integer added to a pointer has been scaled to bytes. */
  | { kind: 'arithmetic'; operator: ArithmeticOperator; left: Expression; right: Expression }
  /** Compared in the type of the left operand. */
  | { kind: 'compare'; relation: Relation; left: Expression; right: Expression }
  | { kind: 'not'; operand: Expression }
  | { kind: 'logical'; operator: '&&' | '||'; left: Expression; right: Expression }
  | { kind: 'conditional'; test: Expression; ifTrue: Expression; ifFalse: Expression }
  | { kind: 'comma'; left: Expression; right: Expression }
  | { kind: 'assign'; target: Expression; value: Expression }
  /** `op=`, `++` and `--`: an assignment whose value reads the target through a `previous` node. */
  | { kind: 'update'; target: Expression; value: Expression; yieldsPrevious: boolean }
  | { kind: 'previous' }
  | { kind: 'call'; callee: Expression; signature: FunctionType; arguments: Expression[] };

export type Expression = ExpressionForm & { type: Type; at: Token; depth: number };

export type ExpressionOf<Kind extends ExpressionForm['kind']> = Extract<Expression, { kind: Kind }>;

/** One part of an initialiser. A value of array type is a string, of which the first `sizeOf(type)` bytes are used. */
export interface InitialValue {
  offset: number;
  type: Type;
  bits?: BitPlace;
  value: Expression;
}

/** A place that `goto` or `switch` can reach. Its identity is all that matters. */
export interface JumpTarget {
  at: Token;
}

export interface SwitchCases {
  values: Map<number, JumpTarget>;
  otherwise?: JumpTarget;
}

export type StatementForm =
  | { kind: 'block'; body: Statement[] }
  | { kind: 'expression'; expression: Expression }
  | { kind: 'initialise'; variable: Entity; values: InitialValue[] }
  /** A whole chain of `else if`, so that a long one does not nest. */
  | { kind: 'if'; arms: { at: Token; test: Expression; body: Statement }[]; otherwise?: Statement }
  | { kind: 'loop'; test?: Expression; testsFirst: boolean; step?: Expression; body: Statement }
  | { kind: 'switch'; value: Expression; cases: SwitchCases; body: Statement }
  | { kind: 'label' | 'goto'; target: JumpTarget }
  | { kind: 'break' | 'continue' }
  | { kind: 'return'; value?: Expression };

export type Statement = StatementForm & { at: Token };

export interface FunctionDefinition {
  parameters: Entity[];
  /** Its other automatic variables. */
  variables: Entity[];
  body: Statement[];
  closingBrace: Token;
  inline?: 'always' | 'never';
}

export interface TranslationUnit {
  /** Everything that is not automatic, with what is defined in the order of its definitions. */
  entities: Set<Entity>;
  strings: StringLiteral[];
  /** File-level typedefs and tags, for the symbol map. */
  namedTypes: { name: string; at: Token; type: Type }[];
}
