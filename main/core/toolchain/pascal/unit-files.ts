// A UCSD unit's interface travels in its code file as text, which a client's compilation parses again.
import { hex } from '../../support/text.ts';
import { isDefinedGlobal, type ObjectFile } from '../elf/object-file.ts';
import { foldName, type UcsdModule, unitKey } from '../elf/ucsd-facts.ts';
import type { InterfaceReader } from './check/ucsd/units.ts';
import type { Program } from './model/program.ts';
import type { PascalOptions } from './options.ts';
import { type Reporter, UcsdCode } from './reporter.ts';
import { sourceFile } from './syntax/includes.ts';
import { formatLibrary } from './syntax/precompiled.ts';
import { Preprocessor } from './syntax/preprocessor.ts';
import { TokenStream } from './syntax/token-stream.ts';
import type { Token } from './syntax/tokens.ts';
import type { Name, Unit } from './syntax/tree.ts';
import { parseInterfaceParts } from './syntax/ucsd/parse-units.ts';

export type UnitSearch =
  | { name: string; stamp: string; interfaceText: string; problem?: undefined }
  | { problem: 'no-file' | 'no-unit' | 'stripped'; codeFile?: string };

/** `codeFile` is the one that `$U` names. */
export type UnitFinder = (name: string, codeFile: string | undefined) => UnitSearch;

function reportMissing(reporter: Reporter, name: Name, { problem, codeFile }: UnitSearch & { problem: string }): void {
  const unit = name.text.toUpperCase();
  if (problem === 'no-file') {
    const message = `Attempt to open library unsuccessful: there is no code file '${codeFile}'.`;
    reporter.error(name, message, UcsdCode.libraryNotOpened);
    return;
  }
  let cause = `'${codeFile}' has no unit ${unit}`;
  if (problem === 'stripped') cause = `the interface of ${unit} has been stripped from '${codeFile}'`;
  else if (codeFile === undefined) cause = `compile ${unit} first, or name its code file with {$U file}`;
  reporter.error(name, `Unit not in library: ${cause}.`, UcsdCode.unitNotInLibrary);
}

export function interfaceReader(
  findUnit: UnitFinder | undefined,
  options: PascalOptions,
  reporter: Reporter,
): InterfaceReader {
  return (name) => {
    const found = findUnit?.(name.text, name.modes.ucsd?.codeFile) ?? { problem: 'no-unit' };
    if (found.problem) {
      reportMissing(reporter, name, found);
      return undefined;
    }
    const source = sourceFile(`${found.name}.interface`, found.interfaceText);
    const preprocessor = new Preprocessor(source, () => undefined, { ...options, configured: [] }, reporter);
    const parts = parseInterfaceParts(new TokenStream(() => preprocessor.next(), reporter));
    return { name: found.name, stamp: found.stamp, parts };
  };
}

/** FNV-1a, over what the interface means: its layout, comments and spelling do not count. */
function stampOf(tokens: readonly Token[]): string {
  const text = tokens.map(({ kind, text }) => (kind === 'string' ? text : foldName(text))).join(' ');
  let digest = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) digest = Math.imul(digest ^ text.charCodeAt(index), 0x01000193);
  return hex(digest, 8);
}

/** A DDF, `bind -mark` and Domain code know a unit's routine by its plain name, which gives way to any other global. */
function addPlainNames({ symbols }: ObjectFile, { routines, variables }: Program): void {
  const defined = new Map(symbols.filter(isDefinedGlobal).map((symbol) => [symbol.name, symbol]));
  for (const { name, linkName } of [...routines, ...variables]) {
    const symbol = linkName === undefined ? undefined : defined.get(linkName);
    if (symbol) symbols.push({ ...symbol, name, binding: 'weak' });
  }
}

export function recordUnits(object: ObjectFile, { interfaceTokens, body }: Unit, program: Program): void {
  const module: UcsdModule = {
    kind: interfaceTokens ? 'unit' : body ? 'program' : 'module',
    name: unitKey(program.name),
    uses: program.uses,
    stamp: stampOf(interfaceTokens ?? []),
    interfaceText: interfaceTokens && formatLibrary(interfaceTokens, []),
    ...program.unit,
  };
  object.ucsd = { modules: [module] };
  addPlainNames(object, program);
}
