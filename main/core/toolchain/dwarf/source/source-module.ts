// One compilation unit as a debugger sees it: its variables, by scope, and the names of its types and constants.
import type { DebugType } from '../../ir/debug-types.ts';
import { unlessDamaged } from '../cursor.ts';
import type { DebugSections } from '../debug-sections.ts';
import { type Entry, nameOf, numberOf, Tag, type Unit } from '../entries.ts';
import { covers, rangesOf } from '../ranges.ts';
import { constantOf, DataAttribute, DataTag } from './attributes.ts';
import { ABSENT, type Activation, expressionAt, type Location, runExpression } from './locations.ts';
import { TypeReader } from './types.ts';

export type Language = 'pascal' | 'c';

export interface SourceVariable {
  name: string;
  type: DebugType;
  isParameter: boolean;
  /** It is defined elsewhere, under this name. */
  external: boolean;
  locate(activation: Activation): Location;
}

const PASCAL = 0x09;
const DEEPEST_BLOCK = 200;
const TYPE_KEYWORDS: Partial<Record<number, string>> = {
  [DataTag.structure]: 'struct',
  [DataTag.union]: 'union',
  [DataTag.enumeration]: 'enum',
};

/** The routine whose frame an entry lies in. */
export function holderOf(entry: Entry): Entry | undefined {
  let holder: Entry | undefined = entry;
  while (holder && holder.tag !== Tag.subprogram) holder = holder.parent;
  return holder;
}

export class SourceModule {
  readonly language: Language;
  /** Where the compiler was working. */
  readonly directory?: string;
  readonly types: TypeReader;
  private readonly variables = new Map<Entry, SourceVariable[]>();
  private namedTypes?: Map<string, Entry>;

  constructor(
    private readonly sections: DebugSections,
    readonly unit: Unit,
  ) {
    const directory = unit.root.attributes.get(DataAttribute.directory);
    this.directory = typeof directory === 'string' ? directory : undefined;
    this.language = numberOf(unit.root, DataAttribute.language) === PASCAL ? 'pascal' : 'c';
    this.types = new TypeReader(unit);
  }

  get globals(): SourceVariable[] {
    return this.declaredIn(this.unit.root);
  }

  /** By name. A tagged type of C is there both as `struct tag` and, unless that is another type's name, as `tag`. */
  get typeEntries(): ReadonlyMap<string, Entry> {
    this.namedTypes ??= this.findTypes();
    return this.namedTypes;
  }

  get enumerations(): DebugType[] {
    const entries = [...this.unit.entries.values()].filter(({ tag }) => tag === DataTag.enumeration);
    return entries.map((entry) => this.types.read(entry));
  }

  /** The variables of a routine and of its blocks around an address. The innermost come last. */
  localsAt(routine: Entry, address: number): SourceVariable[] {
    const holdsAddress = (entry: Entry) =>
      entry.tag === DataTag.block &&
      unlessDamaged(() => rangesOf(this.sections, this.unit, entry))?.some((range) => covers(range, address));
    const scopes: Entry[] = [];
    for (let scope: Entry | undefined = routine; scope && scopes.length < DEEPEST_BLOCK; ) {
      scopes.push(scope);
      scope = scope.children.find(holdsAddress);
    }
    return scopes.flatMap((scope) => this.declaredIn(scope));
  }

  private findTypes(): Map<string, Entry> {
    const found = new Map<string, Entry>();
    for (const entry of this.unit.entries.values()) {
      const name = nameOf(this.unit, entry);
      if (!name || entry.attributes.has(DataAttribute.declaration) || this.types.read(entry).kind === 'void') continue;
      const keyword = TYPE_KEYWORDS[entry.tag];
      if (keyword) found.set(`${keyword} ${name}`, entry);
      if (!keyword || !found.has(name)) found.set(name, entry);
    }
    return found;
  }

  private declaredIn(scope: Entry): SourceVariable[] {
    const known = this.variables.get(scope);
    if (known) return known;
    const byName = new Map<string, SourceVariable>();
    for (const entry of scope.children) {
      const name = (entry.tag === DataTag.variable || entry.tag === DataTag.parameter) && nameOf(this.unit, entry);
      const external = entry.attributes.has(DataAttribute.declaration);
      if (!name || (external && byName.has(name))) continue;
      const locate = (activation: Activation) => unlessDamaged(() => this.locate(entry, activation)) ?? ABSENT;
      byName.set(name, {
        name,
        type: this.types.typeOf(entry),
        isParameter: entry.tag === DataTag.parameter,
        external,
        locate,
      });
    }
    this.variables.set(scope, [...byName.values()]);
    return [...byName.values()];
  }

  private locate(entry: Entry, activation: Activation): Location {
    const expressionOf = (owner: Entry | undefined, attribute: number) =>
      expressionAt(this.sections, this.unit, owner?.attributes.get(attribute), activation.address);
    const frameBase = () => {
      const expression = expressionOf(holderOf(entry), DataAttribute.frameBase);
      const base = expression && runExpression(expression, activation);
      if (base?.kind === 'register') return activation.general[base.register];
      return base?.kind === 'memory' ? base.address : undefined;
    };
    const expression = expressionOf(entry, DataAttribute.location);
    if (expression) return runExpression(expression, activation, frameBase);
    const constant = constantOf(this.unit, entry);
    if (typeof constant === 'number') return { kind: 'number', value: constant };
    return constant instanceof Uint8Array ? { kind: 'bytes', bytes: constant } : ABSENT;
  }
}
