// The binder joins object modules into one. It places nothing at an address, and keeps every relocation, so its output
// is an object like any other: the loader takes it, and so does another bind.
import type { ObjectFile, ObjectSymbol, Section } from '../elf/object-file.ts';
import { applyOptions } from './apply-options.ts';
import { chooseModules } from './choose-modules.ts';
import { type Global, Globals, placeSymbol } from './globals.ts';
import { fillSections, type PlacedModule, placeSections } from './join-sections.ts';
import { type BindInput, Binding, type BindOptions, describeModule, type Problem } from './request.ts';
import { joinUnits } from './units.ts';

export interface BindResult {
  /** Of no use if any problem is an error. */
  object: ObjectFile;
  modules: PlacedModule[];
  globals: Global[];
  problems: Problem[];
}

/** The output's symbols: one for each section, every module's locals, and the globals. */
class SymbolTable {
  readonly symbols: ObjectSymbol[];
  private readonly indexes = new Map<ObjectSymbol | string, number>();

  constructor(
    sections: Section[],
    private readonly globals: Globals,
  ) {
    this.symbols = sections.map(({ name }, section) => ({
      name,
      section,
      value: 0,
      size: 0,
      binding: 'local',
      kind: 'section',
    }));
    for (const { definition } of globals.all) if (definition) this.indexOf(definition, () => definition);
  }

  /** Where each of a module's symbols went, and what must be added to a reference to it. */
  translate(module: PlacedModule): { index: number; addend: number }[] {
    return module.object.symbols.map((symbol) => {
      if (symbol.binding !== 'local') return { index: this.indexOfGlobal(symbol), addend: 0 };
      const placed = placeSymbol(symbol, module);
      if (placed.kind === 'section' && typeof placed.section === 'number') {
        return { index: placed.section, addend: placed.value };
      }
      return { index: this.symbols.push(placed) - 1, addend: 0 };
    });
  }

  /** An undefined name gets a symbol for each calling convention that uses it: the loader binds them differently. */
  indexOfGlobal({ name: spelling, gnuConvention }: Pick<ObjectSymbol, 'name' | 'gnuConvention'>): number {
    const { name, definition, required } = this.globals.named(spelling);
    const binding = required ? 'global' : 'weak';
    const make = (): ObjectSymbol => ({
      name,
      section: 'undefined',
      value: 0,
      size: 0,
      binding,
      kind: 'other',
      gnuConvention,
    });
    return this.indexOf(definition ?? `${gnuConvention ? 'gnu' : 'apollo'} ${name}`, make);
  }

  private indexOf(key: ObjectSymbol | string, make: () => ObjectSymbol): number {
    const index = this.indexes.get(key) ?? this.symbols.push(make()) - 1;
    this.indexes.set(key, index);
    return index;
  }
}

/** Adds a module's relocations to the output. Returns the output's symbol for its start address, if it has one. */
function addRelocations(module: PlacedModule, sections: Section[], table: SymbolTable): number | undefined {
  const { object, shares } = module;
  const targets = table.translate(module);
  for (const [index, { relocations }] of object.sections.entries()) {
    const share = shares[index];
    for (const { offset, kind, symbol, addend } of relocations) {
      const target = targets[symbol];
      sections[share.section].relocations.push({
        offset: offset + share.offset,
        kind,
        symbol: target.index,
        addend: addend + target.addend,
      });
    }
  }
  return object.entry === undefined ? undefined : targets[object.entry].index;
}

function chosenEntry(name: string, starts: number[], table: SymbolTable, globals: Globals, binding: Binding) {
  const program = binding.findNamed(starts, (index) => table.symbols[index].name, name);
  if (program !== undefined) return program;
  const definition = globals.findDefined(name)?.definition;
  if (!definition || typeof definition.section !== 'number' || definition.kind === 'data') {
    binding.error(`-entry ${name}: no module defines such a routine`);
    return undefined;
  }
  // With no start address, the C library finds `main` and hands it its arguments.
  return definition.name === 'main' ? undefined : table.indexOfGlobal(definition);
}

export function bind(inputs: BindInput[], options: BindOptions): BindResult {
  const binding = new Binding(options);
  const { sections, placed: modules } = placeSections(chooseModules(inputs, binding), binding);
  const globals = new Globals(modules, sections, binding);
  applyOptions(sections, globals, binding);
  fillSections(sections, modules, binding);

  const table = new SymbolTable(sections, globals);
  const starts = modules.flatMap((module) => addRelocations(module, sections, table) ?? []);
  if (starts.length > 1 && options.entry === undefined) {
    const programs = modules.filter(({ object }) => object.entry !== undefined).map(describeModule);
    binding.error(`there is more than one main program: ${programs.join(', ')}`);
  }

  const objects = modules.map(({ object }) => object);
  const stackSizes = objects.flatMap(({ stackSize }) => stackSize ?? []);
  const object: ObjectFile = {
    moduleName: options.moduleName ?? objects.at(0)?.moduleName ?? '',
    sections,
    symbols: table.symbols,
    entry: options.entry === undefined ? starts.at(0) : chosenEntry(options.entry, starts, table, globals, binding),
    absoluteModules: [...new Set(objects.flatMap(({ absoluteModules }) => absoluteModules))],
    inlibs: [...new Set([...objects.flatMap(({ inlibs }) => inlibs), ...options.inlibs])],
    stackSize: options.stackSize ?? stackSizes.sort((left, right) => right - left).at(0),
    systype: options.systype ?? objects.find(({ systype }) => systype)?.systype,
    version: options.version ?? objects.find(({ version }) => version)?.version,
    bound: true,
  };
  const ucsd = joinUnits(objects, binding);
  if (ucsd) object.ucsd = ucsd;
  return { object, modules, globals: globals.all, problems: binding.problems };
}
