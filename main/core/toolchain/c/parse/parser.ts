// The state that the parsing functions share: the tokens, the names in scope and what has been declared so far.
import type { Token } from '../preprocess/token.ts';
import { describePlace } from '../reporter.ts';
import type { Entity, JumpTarget, SwitchCases, TranslationUnit } from '../tree.ts';
import type { EnumDefinition, RecordDefinition, Type } from '../types/types.ts';
import { Cursor } from './cursor.ts';

export type Binding =
  | Entity
  | { kind: 'typedef'; at: Token; type: Type }
  | { kind: 'enumerator'; at: Token; value: number; definition: EnumDefinition }
  /** A name that an error has been given for. Its uses are passed over in silence. */
  | { kind: 'faulty'; at: Token };

export interface Tag {
  at: Token;
  definition: RecordDefinition | EnumDefinition;
}

export class Scope {
  readonly names = new Map<string, Binding>();
  readonly tags = new Map<string, Tag>();

  constructor(readonly outer?: Scope) {}

  lookUp(name: string): Binding | undefined {
    return this.names.get(name) ?? this.outer?.lookUp(name);
  }

  lookUpTag(name: string): Tag | undefined {
    return this.tags.get(name) ?? this.outer?.lookUpTag(name);
  }
}

/** The function whose body is being read. */
export interface OpenFunction {
  entity: Entity;
  result: Type;
  scope: Scope;
  variables: Entity[];
  labels: Map<string, JumpTarget & { placed: boolean }>;
}

/** What the statements around the present one allow. */
export interface Surroundings {
  owner: OpenFunction;
  inLoop: boolean;
  cases?: SwitchCases;
}

export class Parser extends Cursor {
  readonly unit: TranslationUnit = { entities: new Set(), strings: [], namedTypes: [] };
  /** Every name with linkage, whatever scope declared it. */
  readonly linked = new Map<string, Entity>();
  scope = new Scope();
  openFunction: OpenFunction | undefined;

  withinScope<Result>(parse: () => Result): Result {
    const { scope } = this;
    this.scope = new Scope(scope);
    try {
      return parse();
    } finally {
      this.scope = scope;
    }
  }

  typedefNamed(token: Token): Type | undefined {
    const binding = token.kind === 'name' ? this.scope.lookUp(token.text) : undefined;
    return binding?.kind === 'typedef' ? binding.type : undefined;
  }

  /** A program may take over a name from the system's headers, but cannot declare one of its own twice. */
  bind(name: Token, binding: Binding): void {
    const earlier = this.scope.names.get(name.text);
    if (earlier && earlier !== binding && earlier.kind !== 'faulty' && !earlier.at.source.system) {
      if (name.source.system) return;
      this.reporter.error(name, `'${name.text}' has already been declared, at ${describePlace(earlier.at, name)}.`);
    }
    this.scope.names.set(name.text, binding);
  }

  noteType(name: string, at: Token, type: Type): void {
    if (!this.openFunction) this.unit.namedTypes.push({ name, at, type });
  }
}
