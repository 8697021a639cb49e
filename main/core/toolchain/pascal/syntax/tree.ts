// The syntax tree: what was written, with no meaning attached. `broken` stands where the parser gave up.
import type { Location } from '../reporter.ts';
import type { Modes, Token } from './tokens.ts';

/** A name token, or for a label perhaps an integer, or for a section perhaps a string. */
export type Name = Token;

export type Relational = '=' | '<>' | '<' | '<=' | '>' | '>=';
export type Arithmetic = '+' | '-' | '*' | '/' | 'div' | 'mod' | '**' | '&' | '!';
export type Logical = 'and' | 'or' | 'and then' | 'or else';
export type BinaryOperator = Relational | Arithmetic | Logical | 'in';

export interface Range {
  low: Expression;
  high?: Expression;
}

export interface Argument {
  value: Expression;
  width?: Expression;
  decimals?: Expression;
  /** Before the character that UCSD's `scan` looks for. */
  relation?: '=' | '<>';
}

/** `height` counts the levels of operators in it. */
export type Expression = { at: Location; height?: number } & (
  | { kind: 'integer' | 'real'; value: number }
  | { kind: 'long'; value: bigint }
  /** Quoted pieces, and constants that each give one character. */
  | { kind: 'string'; pieces: (string | Expression)[] }
  | { kind: 'name'; name: Name }
  | { kind: 'set'; members: Range[] }
  | { kind: 'parenthesised'; operand: Expression }
  | { kind: 'unary'; operator: '+' | '-' | 'not' | '~'; operand: Expression }
  | { kind: 'binary'; operator: BinaryOperator; left: Expression; right: Expression }
  | { kind: 'element'; base: Expression; index: Expression }
  | { kind: 'field'; base: Expression; name: Name }
  | { kind: 'target'; base: Expression }
  /** Also a type transfer. */
  | { kind: 'call'; base: Expression; arguments: Argument[] }
  | { kind: 'broken' }
);

export type ExpressionOf<Kind> = Expression & { kind: Kind };

export interface Attribute {
  name: Name;
  arguments: Expression[];
}

export interface FieldList {
  fixed: { names: Name[]; type: TypeExpression }[];
  variantPart?: { tag?: Name; type: TypeExpression; variants: { labels: Range[]; fields: FieldList }[] };
}

export type TypeExpression = { at: Location } & (
  | { kind: 'named'; name: Name }
  | { kind: 'enumeration'; names: Name[] }
  /** No `high` stands for `*`. */
  | { kind: 'subrange'; low: Expression; high?: Expression }
  | { kind: 'pointer'; target: TypeExpression }
  | { kind: 'routine'; heading: Heading }
  | { kind: 'array'; packed: boolean; indexes: TypeExpression[]; element: TypeExpression }
  | { kind: 'record'; packed: boolean; alignment?: 'natural' | 'word'; modes: Modes; fields: FieldList }
  | { kind: 'set' | 'file'; element: TypeExpression }
  /** UCSD's `string[n]` and `integer[n]`, and its `file` of blocks. */
  | { kind: 'sized'; name: Name; size: Expression }
  | { kind: 'untyped file' }
  | { kind: 'varying'; maximum: Expression; element: TypeExpression }
  | { kind: 'attributed'; attributes: Attribute[]; type: TypeExpression }
  | { kind: 'broken' }
);

export type TypeExpressionOf<Kind> = TypeExpression & { kind: Kind };

export type ParameterMode = 'value' | 'in' | 'out' | 'var';

/** A procedure or function parameter has a type of the kind `routine`. */
export interface ParameterGroup {
  names: Name[];
  mode: ParameterMode;
  universal: boolean;
  type: TypeExpression;
}

export interface Heading {
  at: Location;
  isFunction: boolean;
  /** Absent when no list is written. */
  parameters?: ParameterGroup[];
  result?: TypeExpression;
  options: Name[];
}

/** A bracketed list may turn out to be a set, an array or a record. */
export type Initialiser = Expression | { kind: 'list'; at: Location; items: InitialiserItem[] };

export interface InitialiserItem {
  /** `name :=`, `i :=`, `i..j :=` or `i..* :=`. */
  place?: { low: Expression; high?: Expression | '*' };
  /** `n of` or `* of`. */
  count?: Expression | '*';
  value: Initialiser;
  /** The end of a range of set members. */
  through?: Expression;
}

export interface VariableDeclaration {
  names: Name[];
  storage?: 'define' | 'extern' | 'static';
  type: TypeExpression;
  initialiser?: Initialiser;
}

export interface Sections {
  code?: Name;
  data?: Name;
}

export interface RoutineDeclaration {
  kind: 'routine';
  name: Name;
  heading: Heading;
  sections: Sections;
  /** Absent after `forward` and `extern`. */
  block?: Block;
  isSegment?: boolean;
  isProcess?: boolean;
}

export type Part =
  | { kind: 'labels'; names: Name[] }
  | { kind: 'constants'; items: { name: Name; value: Expression }[] }
  | { kind: 'types'; items: { name: Name; type: TypeExpression }[] }
  | { kind: 'variables'; section?: Name; items: VariableDeclaration[] }
  | { kind: 'definitions'; items: { name: Name; initialiser?: Initialiser }[] }
  | { kind: 'attributes'; items: { name: Name; attributes: Attribute[] }[] }
  | { kind: 'options'; items: { name: Name; options: Name[] }[] }
  /** `only` has the names in `uses u (a, b)`. */
  | { kind: 'uses'; items: { name: Name; only?: Name[] }[] }
  | { kind: 'interface'; parts: Part[] }
  | RoutineDeclaration;

export type Statement = { at: Location } & (
  | { kind: 'empty' }
  /** `***`, after which a UCSD unit's termination comes. */
  | { kind: 'divider' }
  | { kind: 'labelled'; label: Name; body: Statement }
  | { kind: 'assignment'; target: Expression; value: Expression }
  /** Also `exit`, `next` and `return`, which are names like any other. */
  | { kind: 'call'; call: Expression }
  | { kind: 'goto'; label: Name }
  | { kind: 'compound'; body: Statement[]; end: Location }
  /** One branch for each `else if`, so that a long chain is not a deep tree. */
  | { kind: 'if'; branches: { at: Location; condition: Expression; body: Statement }[]; otherwise?: Statement }
  | { kind: 'case'; selector: Expression; arms: { labels: Range[]; body: Statement }[]; otherwise: Statement[] }
  | { kind: 'while'; condition: Expression; body: Statement }
  | { kind: 'repeat'; body: Statement[]; until: Location; condition: Expression }
  | { kind: 'for'; index: Expression; first: Expression; last: Expression; down: boolean; body: Statement }
  | { kind: 'with'; records: { record: Expression; alias?: Name }[]; body: Statement }
);

export type StatementOf<Kind> = Statement & { kind: Kind };

export interface Block {
  parts: Part[];
  body: StatementOf<'compound'>;
}

export interface Unit {
  name: Name;
  sections: Sections;
  parts: Part[];
  /** Present for a program and a UCSD unit. */
  body?: StatementOf<'compound'>;
  /** Present for a UCSD unit. */
  interfaceTokens?: Token[];
}
