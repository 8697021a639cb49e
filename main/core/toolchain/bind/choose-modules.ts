// Decides which modules go into the output: every object file, and those library modules that something needs.
import { unitsIn, usesIn } from '../elf/ucsd-facts.ts';
import { definedNames, referencesOf } from '../lbr/library.ts';
import { ALL, type BindInput, type Binding, describeModule, type Module } from './request.ts';
import { unitSymbol } from './units.ts';

class Selection {
  readonly taken = new Set<Module>();
  /** Referred to, and not yet defined. */
  readonly needed = new Set<string>();
  private readonly defined = new Set<string>();

  constructor(private readonly binding: Binding) {}

  keysDefinedBy({ object }: Module): string[] {
    const units = unitsIn(object).map(({ name }) => unitSymbol(name));
    return [...definedNames(object), ...units].map((name) => this.binding.keyOf(name));
  }

  need(name: string): void {
    const key = this.binding.keyOf(name);
    if (!this.defined.has(key)) this.needed.add(key);
  }

  take(module: Module): void {
    this.taken.add(module);
    for (const key of this.keysDefinedBy(module)) {
      this.defined.add(key);
      this.needed.delete(key);
    }
    for (const { name } of usesIn(module.object)) this.need(unitSymbol(name));
    for (const index of referencesOf(module.object)) {
      const { name, binding } = module.object.symbols[index];
      if (binding !== 'weak') this.need(name);
    }
  }
}

/** `-include` looks first in the library that was named just before it. */
function includedModules(inputs: BindInput[], binding: Binding): Module[] {
  const libraries = inputs.filter(({ isLibrary }) => isLibrary);
  return binding.options.includes.flatMap(({ name, after }) => {
    const nearest = inputs.slice(0, after).findLast(({ isLibrary }) => isLibrary) ?? libraries.at(0);
    if (name === ALL && nearest) return nearest.modules;
    const candidates = [nearest, ...libraries].flatMap((library) => library?.modules ?? []);
    const module = binding.findNamed(candidates, ({ object }) => object.moduleName, name);
    if (!module) binding.error(`-include ${name}: no library that was named has such a module`);
    return module ?? [];
  });
}

function searchLibraries(libraries: BindInput[], selection: Selection, binding: Binding): void {
  const takeIfNeeded = (module: Module): boolean => {
    const resolved = selection.keysDefinedBy(module).filter((key) => selection.needed.has(key));
    if (resolved.length === 0) return false;
    selection.take(module);
    if (!binding.options.reportsMultipleResolutions) return true;
    for (const other of libraries.flatMap(({ modules }) => modules).filter((each) => each !== module)) {
      for (const key of selection.keysDefinedBy(other).filter((each) => resolved.includes(each))) {
        binding.warn(`"${key}" was taken from ${describeModule(module)}, but ${describeModule(other)} defines it too`);
      }
    }
    return true;
  };
  const passThrough = ({ modules }: BindInput) => modules.filter(takeIfNeeded).length > 0;
  const search = (library: BindInput): boolean => {
    const tookAny = passThrough(library);
    if (tookAny && binding.options.localSearch) while (passThrough(library));
    return tookAny;
  };
  while (libraries.filter(search).length > 0);
}

/** In the order of the inputs. */
export function chooseModules(inputs: BindInput[], binding: Binding): Module[] {
  const selection = new Selection(binding);
  for (const { isLibrary, modules } of inputs) if (!isLibrary) for (const module of modules) selection.take(module);
  for (const module of includedModules(inputs, binding)) selection.take(module);
  if (binding.options.entry !== undefined) selection.need(binding.options.entry);
  const libraries = inputs.filter(({ isLibrary }) => isLibrary);
  searchLibraries(libraries, selection, binding);
  return inputs.flatMap(({ modules }) => modules).filter((module) => selection.taken.has(module));
}
