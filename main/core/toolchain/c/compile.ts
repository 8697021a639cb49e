// Domain C, from source text to IR: preprocess/ makes tokens, parse/ and check/ make a typed tree, lower/ makes IR.
import type { Diagnostic, SourceReader } from '../diagnostics.ts';
import type { Module } from '../ir/ir.ts';
import type { ListingMaterial } from '../listing.ts';
import { lowerModule } from './lower/module.ts';
import { defaultOptions, type LanguageOptions } from './options.ts';
import { Parser } from './parse/parser.ts';
import { parseUnit } from './parse/unit.ts';
import { makeSource } from './preprocess/includes.ts';
import { type Preprocessed, preprocess } from './preprocess/preprocessor.ts';
import { printTokens } from './preprocess/print.ts';
import { positionOf, Reporter, Stopped } from './reporter.ts';
import { DebugTypes } from './types/debug.ts';

export interface CSource {
  pathname: string;
  text: string;
  /** The module's name, unless `#module` gives another. */
  stem: string;
  read: SourceReader;
}

/** Preprocesses and then calls `finish`, whose result is missing if an error stops the compilation. */
function runStages<Result>(
  { pathname, text, read }: CSource,
  options: LanguageOptions,
  finish: (preprocessed: Preprocessed, reporter: Reporter) => Result,
): { diagnostics: Diagnostic[] } & Partial<Result> {
  const reporter = new Reporter(options.reportExtensions || options.dialect === 'ansi');
  let result: Partial<Result> = {};
  try {
    result = finish(preprocess({ ...makeSource(pathname, text), system: false }, read, options, reporter), reporter);
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
  }
  return { ...result, diagnostics: reporter.diagnostics };
}

/** There is no module after an error. */
export function compileC(source: CSource, options = defaultOptions()) {
  return runStages(source, options, (preprocessed, reporter): ListingMaterial & { module?: Module } => {
    const { listing, moduleName } = preprocessed.controls;
    const unit = parseUnit(new Parser(preprocessed, options.dialect, reporter));
    const debugTypes = new DebugTypes();
    const types = unit.namedTypes.map(({ name, at, type }) => ({
      name,
      type: debugTypes.of(type),
      position: positionOf(at),
    }));
    const module = reporter.failed
      ? undefined
      : lowerModule(unit, moduleName || source.stem, source.pathname, debugTypes);
    return { module, types, lines: listing.all() };
  });
}

/** The text that the preprocessor makes of the source. */
export function preprocessC(source: CSource, options = defaultOptions()) {
  return runStages(source, options, (preprocessed) => ({ text: printTokens(preprocessed) }));
}
