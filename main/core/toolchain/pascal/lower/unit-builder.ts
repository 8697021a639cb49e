// The IR module as it grows: its symbols, its pooled constants, and the builder of each routine.
import { decodeLatin1 } from '../../../support/text.ts';
import { CodeBudget } from '../../ir/code-budget.ts';
import type { DataItem, Expression, Module } from '../../ir/ir.ts';
import type { Program, Routine, Variable } from '../model/program.ts';
import type { PascalOptions } from '../options.ts';
import { DebugTypes } from './debug-types.ts';
import type { RoutineBuilder } from './routine-builder.ts';

type SymbolAddress = Expression & { op: 'symbol' };

const isVisibleOutside = (owner: Routine | Variable): boolean =>
  'linkage' in owner
    ? owner.linkage !== 'internal'
    : owner.storage.kind === 'extern' || (owner.storage.kind === 'static' && owner.storage.global);

export class UnitBuilder {
  readonly debugTypes = new DebugTypes();
  readonly budget = new CodeBudget();
  /** By enumeration and section: where the names that `write` prints lie. */
  readonly memberNames = new Map<unknown, Map<string, Expression>>();
  readonly builders = new Map<Routine, RoutineBuilder>();
  /** Routines that the lowering itself has made, and has yet to lower. */
  readonly pending: Routine[] = [];
  readonly adapters = new Map<Routine, Routine>();
  /** For each UCSD string that is passed by reference, the hidden parameter that has its capacity. */
  readonly capacities = new Map<Variable, Variable>();
  /** Where the main program keeps its frame, if a routine jumps to one of its labels. */
  mainFrame?: Expression;
  private readonly symbols = new Map<Routine | Variable, string>();
  /** How many symbols have wanted each name. */
  private readonly uses = new Map<string, number>();
  private readonly pool = new Map<string, string>();

  constructor(
    readonly program: Program,
    readonly module: Module,
    readonly options: PascalOptions,
  ) {
    for (const owner of [...program.routines, ...program.variables]) {
      if (isVisibleOutside(owner)) this.uses.set(owner.name, 1);
    }
  }

  /** A local name gives way to every global one, the run-time library's among them. */
  symbolOf(owner: Routine | Variable): string {
    if (isVisibleOutside(owner)) return owner.linkName ?? owner.name;
    let name = this.symbols.get(owner);
    if (name === undefined) {
      const earlier = this.uses.get(owner.name) ?? Number(owner.name.startsWith('pas_$'));
      this.uses.set(owner.name, earlier + 1);
      name = earlier === 0 ? owner.name : `${owner.name}.${earlier}`;
      this.symbols.set(owner, name);
    }
    return name;
  }

  /** Storage with no name of its own. Equal keys share one item. */
  anonymous(key: string, item: Pick<DataItem, 'section' | 'size' | 'bytes'>): SymbolAddress {
    let name = this.pool.get(key);
    if (name === undefined) {
      name = `.Lpas${this.pool.size}`;
      this.pool.set(key, name);
      this.module.data.push({ name, linkage: 'local', alignment: 2, ...item });
    }
    return { op: 'symbol', name, offset: 0 };
  }

  /** A NUL follows it, as a C routine that is handed a string expects. */
  constant(bytes: Uint8Array, section: string): SymbolAddress {
    return this.anonymous(`${section} ${decodeLatin1(bytes)}`, { section, size: bytes.length + 1, bytes });
  }
}
