// What names mean, block by block.
import { alike, nameTable } from '../model/name-table.ts';
import type { Label, Routine, Value, Variable } from '../model/program.ts';
import type { CallOption, Field, Type } from '../model/types.ts';
import type { Attributes } from './declarations/attributes.ts';

export type Meaning =
  /** A constant, the alias of a `with`, or a name that has drawn an error. */
  | { kind: 'value'; value: Value }
  | { kind: 'variable'; variable: Variable }
  | { kind: 'field'; record: Value; field: Field }
  | { kind: 'type'; type: Type }
  | { kind: 'routine'; routine: Routine }
  | { kind: 'predeclared'; name: string }
  | { kind: 'attributes'; attributes: Attributes }
  | { kind: 'options'; options: CallOption[] };

export class Scope {
  readonly names: Map<string, Meaning>;
  readonly labels = new Map<string, Label>();

  /** The scope of a `with` has the fields of its `record`. */
  constructor(
    readonly outer?: Scope,
    private readonly record?: Value,
    readonly isUcsd: boolean = outer?.isUcsd ?? false,
  ) {
    this.names = nameTable(isUcsd);
  }

  find(name: string): Meaning | undefined {
    return (
      this.search((table) => table.get(name)) ?? (this.isUcsd ? this.search((table) => alike(table, name)) : undefined)
    );
  }

  private search(lookIn: <Entry>(table: Map<string, Entry>) => Entry | undefined): Meaning | undefined {
    for (let scope: Scope | undefined = this; scope; scope = scope.outer) {
      const { record } = scope;
      const field = record && 'fields' in record.type ? lookIn(record.type.fields) : undefined;
      const meaning: Meaning | undefined = record && field ? { kind: 'field', record, field } : lookIn(scope.names);
      if (meaning) return meaning;
    }
    return undefined;
  }

  findLabel(name: string): Label | undefined {
    return this.labels.get(name) ?? this.outer?.findLabel(name);
  }

  /** Within a `with` whose record drew an error, any unknown name may be one of its fields. */
  get hasUnknownFields(): boolean {
    return this.record?.type.kind === 'error' || (this.outer?.hasUnknownFields ?? false);
  }
}
