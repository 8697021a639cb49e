// Domain Pascal's front end. `syntax` reads the source into a tree, `check` turns that into the typed program of
// `model`, and `lower` turns that into IR. Each knows only the one before, so another dialect can replace a part.
import type { Diagnostic, SourceReader } from '../diagnostics.ts';
import type { ObjectFile } from '../elf/object-file.ts';
import type { Module } from '../ir/ir.ts';
import type { ListingMaterial } from '../listing.ts';
import { checkUnit } from './check/check-unit.ts';
import { lowerProgram } from './lower/lower-program.ts';
import type { Program } from './model/program.ts';
import { DEFAULT_OPTIONS, type PascalOptions } from './options.ts';
import { Abandoned, Reporter } from './reporter.ts';
import { sourceFile } from './syntax/includes.ts';
import { parseToEndOfFile, parseUnit } from './syntax/parse-declarations.ts';
import { formatLibrary } from './syntax/precompiled.ts';
import { Preprocessor } from './syntax/preprocessor.ts';
import { TokenStream } from './syntax/token-stream.ts';
import type { Token } from './syntax/tokens.ts';
import { impliesUcsd } from './syntax/ucsd/parse-units.ts';
import { interfaceReader, recordUnits, type UnitFinder } from './unit-files.ts';

export interface PascalTranslation extends ListingMaterial {
  diagnostics: Diagnostic[];
  /** Absent after an error, and under `precompiles`. */
  module?: Module;
  /** Under `precompiles`, the text of the `.plb` file. */
  library?: string;
  /** In the UCSD dialect: records the units in the finished object. */
  annotate?(object: ObjectFile): void;
}

interface Source {
  pathname: string;
  text: string;
  read: SourceReader;
  findUnit?: UnitFinder;
}

export function compilePascal(source: Source, given: Partial<PascalOptions> = {}): PascalTranslation {
  const { pathname, text, read } = source;
  const options = { ...DEFAULT_OPTIONS, ...given, ucsd: given.ucsd || impliesUcsd(text) };
  const reporter = new Reporter(options.reportExtensions);
  const preprocessor = new Preprocessor(sourceFile(pathname, text), read, options, reporter);
  let products: Omit<PascalTranslation, 'diagnostics'> = {};
  try {
    products = (options.precompiles ? precompile : translate)(preprocessor, source, options, reporter);
  } catch (error) {
    if (!(error instanceof Abandoned)) throw error;
  }
  return { ...products, diagnostics: reporter.diagnostics, lines: preprocessor.listing };
}

function translate(
  preprocessor: Preprocessor,
  { pathname, findUnit }: Source,
  options: PascalOptions,
  reporter: Reporter,
) {
  const unit = parseUnit(new TokenStream(() => preprocessor.next(), reporter));
  preprocessor.finish(unit.name);
  const program = checkUnit(unit, options, reporter, interfaceReader(findUnit, options, reporter));
  if (reporter.errorCount > 0) return {};
  const lowered = lowerProgram(program, pathname, options);
  return options.ucsd ? { ...lowered, annotate: (object: ObjectFile) => recordUnits(object, unit, program) } : lowered;
}

function precompile(preprocessor: Preprocessor, _source: Source, options: PascalOptions, reporter: Reporter) {
  const seen: Token[] = [];
  const tokens = new TokenStream(() => seen[seen.push(preprocessor.next()) - 1], reporter);
  const name = { ...tokens.current, text: 'library' };
  const parts = parseToEndOfFile(tokens);
  preprocessor.finish(name);
  refuseStorage(checkUnit({ name, sections: {}, parts }, options, reporter), reporter);
  return reporter.errorCount === 0 ? { library: formatLibrary(seen, preprocessor.names.declared) } : {};
}

/** Every unit that loads the library would get its own copy of a variable or a body. */
function refuseStorage({ variables, routines }: Program, reporter: Reporter): void {
  const stored = variables.filter(({ storage }) => storage.kind === 'static');
  for (const { at, name } of [...stored, ...routines.filter(({ body }) => body)]) {
    reporter.error(at, `A precompiled library holds only declarations, so ${name.toUpperCase()} must be EXTERN.`);
  }
}
