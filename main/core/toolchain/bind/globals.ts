// The table of globals: which definition each name gets, and who refers to it.
import { roundUp } from '../../support/bytes.ts';
import { isDefinedGlobal, type ObjectSymbol, type Section } from '../elf/object-file.ts';
import { referencesOf } from '../lbr/library.ts';
import type { PlacedModule } from './join-sections.ts';
import { type Binding, describeModule, type Module } from './request.ts';

export interface Global {
  name: string;
  /** In terms of the output's sections. */
  definition?: ObjectSymbol;
  definer?: Module;
  users: Module[];
  /** Some reference to it is not weak, so it must be found when the output is loaded. */
  required?: boolean;
}

/** A definition of higher rank replaces one of lower rank. C's uninitialised globals are the common ones. */
const rankOf = ({ binding, section }: ObjectSymbol) => (binding === 'weak' ? 0 : section === 'common' ? 1 : 2);
const STRONG = 2;

export function placeSymbol(symbol: ObjectSymbol, { shares }: PlacedModule): ObjectSymbol {
  if (typeof symbol.section !== 'number') return { ...symbol };
  const { section, offset } = shares[symbol.section];
  return { ...symbol, section, value: symbol.value + offset };
}

export class Globals {
  private readonly byKey = new Map<string, Global>();

  constructor(
    modules: PlacedModule[],
    private readonly sections: Section[],
    private readonly binding: Binding,
  ) {
    for (const module of modules) {
      const { object } = module;
      for (const symbol of object.symbols.filter(isDefinedGlobal)) this.define(placeSymbol(symbol, module), module);
      for (const index of referencesOf(object)) {
        const global = this.named(object.symbols[index].name);
        if (global.users.at(-1) !== module) global.users.push(module);
        global.required ||= object.symbols[index].binding !== 'weak';
      }
    }
    for (const [index, section] of sections.entries())
      if (section.kind === 'data') this.matchWithSection(section, index);
  }

  get all(): Global[] {
    return [...this.byKey.values()];
  }

  named(name: string): Global {
    const global = this.byKey.get(this.binding.keyOf(name)) ?? { name, users: [] };
    this.byKey.set(this.binding.keyOf(name), global);
    return global;
  }

  /** The defined global that a name in an option means. */
  findDefined(name: string): Global | undefined {
    const defined = this.all.filter(({ definition }) => definition);
    return this.binding.findNamed(defined, (global) => global.name, name);
  }

  /** Gives a common variable its storage, at the end of the named data section. */
  allocate(symbol: ObjectSymbol, sectionName: string): Section {
    const { sections } = this;
    const known = sections.findIndex(({ name, kind }) => name === sectionName && kind === 'data');
    const index = known < 0 ? sections.length : known;
    sections[index] ??= { name: sectionName, kind: 'data', size: 0, alignment: 2, relocations: [] };
    const section = sections[index];
    const alignment = Math.max(symbol.value, 1);
    symbol.section = index;
    symbol.value = roundUp(section.size, alignment);
    section.size = symbol.value + symbol.size;
    section.alignment = Math.max(section.alignment, alignment);
    return section;
  }

  private define(symbol: ObjectSymbol, module: Module): void {
    const global = this.named(symbol.name);
    const { definition: earlier, definer } = global;
    symbol.marked = module.marking === 'mark' || (module.marking === 'keep' && symbol.marked);
    if (!earlier || !definer) {
      Object.assign(global, { name: symbol.name, definition: symbol, definer: module });
      return;
    }
    const both = `${describeModule(definer)} and ${describeModule(module)}`;
    if (rankOf(earlier) === STRONG && rankOf(symbol) === STRONG) {
      // Every module that declares an overlay section may define the variables in it.
      const inOverlay = typeof symbol.section === 'number' && this.sections[symbol.section].overlay;
      const isSame = inOverlay && earlier.section === symbol.section && earlier.value === symbol.value;
      if (!isSame) this.binding.error(`global "${symbol.name}" is defined in both ${both}`);
    }
    const [winner, loser] = rankOf(symbol) > rankOf(earlier) ? [symbol, earlier] : [earlier, symbol];
    if (winner.section === 'common' && loser.section === 'common') {
      winner.size = Math.max(winner.size, loser.size);
      winner.value = Math.max(winner.value, loser.value);
    } else if (loser.section === 'common' && winner.kind === 'routine') {
      this.binding.error(`global "${symbol.name}" is a routine in one and a variable in the other of ${both}`);
    } else if (loser.section === 'common' && winner.size > 0 && loser.size > winner.size) {
      this.binding.warn(
        `"${symbol.name}" has ${earlier.size} and ${symbol.size} bytes in ${both}; it gets ${winner.size}`,
      );
    }
    winner.marked ||= loser.marked;
    global.definition = winner;
    global.definer = winner === symbol ? module : definer;
    global.users.push(winner === symbol ? definer : module);
  }

  /** Apollo's C made a section of each global variable, so a Pascal `var (x)` is C's `extern x` or uninitialised `x`. */
  private matchWithSection(section: Section, index: number): void {
    const global = this.byKey.get(this.binding.keyOf(section.name));
    if (!global) return;
    const { name, definition, definer } = global;
    if (!definition) {
      global.definition = { name, section: index, value: 0, size: section.size, binding: 'global', kind: 'data' };
    } else if (definition.section === 'common' && section.overlay) {
      section.size = Math.max(section.size, definition.size);
      section.alignment = Math.max(section.alignment, definition.value);
      Object.assign(definition, { section: index, value: 0 });
    } else if (section.overlay && definer && definition.kind === 'data' && definition.section !== index) {
      this.binding.warn(`"${name}" in ${describeModule(definer)} is not the same storage as section ${section.name}`);
    }
  }
}
