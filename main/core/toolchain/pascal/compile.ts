// Domain Pascal's front end. `syntax` reads the source into a tree, `check` turns that into the typed program of
// `model`, and `lower` turns that into IR. Each knows only the one before, so another dialect can replace a part.
import type { Diagnostic, SourceReader } from '../diagnostics.ts';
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

export interface PascalTranslation extends ListingMaterial {
  diagnostics: Diagnostic[];
  /** Absent after an error, and under `precompiles`. */
  module?: Module;
  /** Under `precompiles`, the text of the `.plb` file. */
  library?: string;
}

export function compilePascal(
  { pathname, text, read }: { pathname: string; text: string; read: SourceReader },
  given: Partial<PascalOptions> = {},
): PascalTranslation {
  const options = { ...DEFAULT_OPTIONS, ...given };
  const reporter = new Reporter(options.reportExtensions);
  const preprocessor = new Preprocessor(sourceFile(pathname, text), read, options, reporter);
  let products: Omit<PascalTranslation, 'diagnostics'> = {};
  try {
    products = (options.precompiles ? precompile : translate)(preprocessor, pathname, options, reporter);
  } catch (error) {
    if (!(error instanceof Abandoned)) throw error;
  }
  return { ...products, diagnostics: reporter.diagnostics, lines: preprocessor.listing };
}

function translate(preprocessor: Preprocessor, pathname: string, options: PascalOptions, reporter: Reporter) {
  const unit = parseUnit(new TokenStream(() => preprocessor.next(), reporter));
  preprocessor.finish(unit.name);
  const program = checkUnit(unit, options, reporter);
  return reporter.errorCount === 0 ? lowerProgram(program, pathname, options) : {};
}

function precompile(preprocessor: Preprocessor, _pathname: string, options: PascalOptions, reporter: Reporter) {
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
