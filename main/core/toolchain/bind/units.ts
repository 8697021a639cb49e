// The work of UCSD's Librarian and Set Options: what becomes of units, and of the run-time options, in a bind.
import { isDefinedGlobal, type ObjectFile, type ObjectSymbol } from '../elf/object-file.ts';
import { systemInterface } from '../elf/system-units.ts';
import { type UcsdFacts, type UcsdModule, unitKey, unitsIn, usesIn } from '../elf/ucsd-facts.ts';
import { ALL, type Binding } from './request.ts';

/** Stands for a unit among the names that modules define and need. No symbol can be spelled so. */
export const unitSymbol = (name: string): string => `unit ${name}`;

/** False if `name` is no unit of the object. ALL strips every one. */
export function stripInterface(object: { ucsd?: UcsdFacts }, name: string): boolean {
  const chosen = unitsIn(object).filter((unit) => name === ALL || unit.name === unitKey(name));
  for (const unit of chosen) unit.interfaceText = undefined;
  return chosen.length > 0;
}

/** The object as if the units that `keeps` refuses were not in it: what refers to them must find them elsewhere. */
export function withUnits(object: ObjectFile, keeps: (name: string) => boolean): ObjectFile {
  const dropped = unitsIn(object).filter(({ name }) => !keeps(name));
  if (!object.ucsd || dropped.length === 0) return object;
  const isDropped = (symbol: ObjectSymbol) =>
    isDefinedGlobal(symbol) && dropped.some(({ name }) => symbol.name.startsWith(`${name}.`));
  return {
    ...object,
    // Weak, since the dropped code stays in the file and may refer to names that its replacement lacks.
    symbols: object.symbols.map((symbol) =>
      isDropped(symbol) ? { ...symbol, section: 'undefined', value: 0, binding: 'weak', marked: false } : symbol,
    ),
    ucsd: { ...object.ucsd, modules: object.ucsd.modules.filter((module) => !dropped.includes(module)) },
  };
}

function checkUnits({ modules }: UcsdFacts, binding: Binding): void {
  const units = new Map<string, UcsdModule>();
  for (const unit of modules.filter(({ kind }) => kind === 'unit')) {
    if (units.has(unit.name)) binding.error(`there is more than one unit ${unit.name}`);
    units.set(unit.name, unit);
  }
  for (const client of modules) {
    for (const { name, stamp } of client.uses) {
      if (systemInterface(name) !== undefined || (units.get(name)?.stamp ?? stamp) === stamp) continue;
      binding.error(`${client.name} was compiled against another interface of unit ${name}; compile it again`);
    }
  }
}

/** The options are the program's, or else the first module's that has any; those of this bind replace them. */
export function joinUnits(objects: readonly ObjectFile[], binding: Binding): UcsdFacts | undefined {
  const { runOptions, strippedUnits = [] } = binding.options;
  const inherited = objects.find(({ entry }) => entry !== undefined)?.ucsd ?? objects.find(({ ucsd }) => ucsd)?.ucsd;
  const modules = objects.flatMap(({ ucsd }) => ucsd?.modules ?? []).map((module) => ({ ...module }));
  const ucsd = { ...inherited, ...runOptions, modules };
  checkUnits(ucsd, binding);
  for (const name of strippedUnits) {
    if (!stripInterface({ ucsd }, name)) binding.error(`-strip ${name}: there is no such unit`);
  }
  return inherited || runOptions ? ucsd : undefined;
}

/** Whether the name belongs to a unit that the loader will look for in the Library Files list. */
export const isLeftToLibraryFiles = (object: ObjectFile, symbol: string): boolean =>
  Boolean(object.ucsd?.libraryFiles?.length) && usesIn(object).some(({ name }) => symbol.startsWith(`${name}.`));
