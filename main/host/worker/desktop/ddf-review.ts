// All that the DDF editor says about a set of options. The rules are crddf's own.
import type { DdfProblem, DdfReview, DdfWords } from '../../../../preload/contract/areas/ddf.ts';
import type { Files } from '../../../core/os/files/files.ts';
import { matchName } from '../../../core/os/files/pathname.ts';
import { joinPath } from '../../../core/os/files/volume.ts';
import { busOf, type Ddf, emptyDdf, encodeDdf } from '../../../core/os/gpio/ddf/ddf.ts';
import { applyOption, operandCounts, optionsOf } from '../../../core/os/gpio/ddf/edit.ts';
import { DDF_OPTIONS } from '../../../core/os/gpio/ddf/option-table.ts';
import { busProblems, missingOptions, versionReasons, withNeededVersion } from '../../../core/os/gpio/ddf/rules.ts';
import { listTypes, requireType } from '../../../core/os/gpio/managers/type-registry.ts';
import { hostFiles } from '../../../core/os/inputs.ts';
import type { Kernel } from '../../../core/os/kernel.ts';
import { objectIn } from '../../../core/os/loader/image.ts';
import { attempt, complaint } from '../../../core/os/status/status.ts';
import { isOptionWord } from '../../../core/shell/commands/gpio/crddf.ts';
import { escapeWord } from '../../../core/shell/completion.ts';
import { hex } from '../../../core/support/text.ts';
import { isDefinedGlobal, ObjectFormatError } from '../../../core/toolchain/elf/object-file.ts';

const LIBRARY_DIRECTORY = '/lib';

function apply(kernel: Kernel, ddf: Ddf, [name, ...operands]: string[]): void {
  const option = DDF_OPTIONS.find((each) => each.name === name);
  if (!option) throw complaint('there is no such option');
  if (operands.length > operandCounts(option)[1]) throw complaint(`it takes only ${option.operands}`);
  const mistakable = operands.find(isOptionWord);
  if (mistakable) throw complaint(`"${mistakable}" would be taken for an option`);
  const checked = option.kind === 'type' && operands[0] ? [requireType(kernel, operands[0]).name] : operands;
  applyOption(ddf, option, checked, kernel.state.nodeId);
}

/** The DDF that the good options make, and what stands in the way of writing it. */
export function buildDdf(kernel: Kernel, words: DdfWords): { ddf: Ddf; problems: DdfProblem[] } {
  const ddf = emptyDdf();
  const refused = words.flatMap((word) => {
    const { failure } = attempt(() => apply(kernel, ddf, word));
    return failure ? { option: word[0] ?? '', message: failure.detail ?? 'it is not valid' } : [];
  });
  const errors = [...refused, ...busProblems(ddf)].map((error): DdfProblem => ({ ...error, level: 'error' }));
  const missing = missingOptions(ddf)
    .filter((name) => !errors.some(({ option }) => option === name))
    .map((option): DdfProblem => ({ option, level: 'missing', message: 'it is required' }));
  return { ddf: withNeededVersion(ddf), problems: [...errors, ...missing] };
}

/** The marked routines of a library, or undefined if there is no such library. */
function entryPoints(files: Files, pathname: string): string[] | undefined {
  if (!pathname || files.info(pathname)?.kind !== 'file') return undefined;
  try {
    const { symbols, sections } = objectIn(files.readContent(pathname));
    return symbols
      .filter((symbol) => symbol.marked && isDefinedGlobal(symbol))
      .filter(({ section }) => typeof section === 'number' && sections[section].kind === 'code')
      .map(({ name }) => name)
      .sort();
  } catch (error) {
    if (error instanceof ObjectFormatError) return undefined;
    throw error;
  }
}

function reviewLibraries(files: Files, ddf: Ddf) {
  const [callSide, interruptSide] = [ddf.callLibrary, ddf.interruptLibrary].map((path) => entryPoints(files, path));
  const eitherSide = callSide && [...new Set([...callSide, ...(interruptSide ?? [])])];
  const absent = (path: string, entries: string[] | undefined) => path && !entries && `${path} is not a library yet`;
  const unexported = (name: string | null, path: string, entries: string[] | undefined) =>
    name && entries && matchName(entries, name) === undefined && `${path} does not export ${name}`;
  const warnings = [
    ['-call_library', absent(ddf.callLibrary, callSide)],
    ['-interrupt_library', absent(ddf.interruptLibrary, interruptSide)],
    ['-initialization_routine', unexported(ddf.initRoutine, ddf.callLibrary, eitherSide)],
    ['-cleanup_routine', unexported(ddf.cleanupRoutine, ddf.callLibrary, eitherSide)],
    ...ddf.levels.map((name) => ['-interrupt_routine', unexported(name, ddf.interruptLibrary, interruptSide)] as const),
  ] as const;
  const libraries = (files.info(LIBRARY_DIRECTORY)?.kind === 'directory' ? files.list(LIBRARY_DIRECTORY) : []).map(
    (leaf) => joinPath(LIBRARY_DIRECTORY, leaf),
  );
  return {
    warnings: warnings.flatMap(([option, message]): DdfProblem[] =>
      message ? [{ option, level: 'warning', message }] : [],
    ),
    suggestions: {
      '-call_library': libraries,
      '-interrupt_library': libraries,
      '-initialization_routine': callSide ?? [],
      '-cleanup_routine': callSide ?? [],
      '-interrupt_routine': interruptSide ?? [],
    },
  };
}

function cardWarnings({ machine }: Kernel, ddf: Ddf): DdfProblem[] {
  if (ddf.csrPage === undefined) return [];
  const card = machine.cards.find(
    ({ controller, setup }) => controller.bus === busOf(ddf) && setup.csr === ddf.csrPage,
  );
  if (!card)
    return [{ option: '-csr_page', level: 'warning', message: `no card of this node starts at ${hex(ddf.csrPage)}` }];
  const { unit } = card.setup;
  const differs = ddf.unit !== undefined && ddf.unit !== unit;
  return differs
    ? [{ option: '-unit', level: 'warning', message: `${card.name}, at that CSR page, is unit ${unit}` }]
    : [];
}

export function reviewDdf(kernel: Kernel, pathname: string, words: DdfWords): DdfReview {
  const { ddf, problems } = buildDdf(kernel, words);
  const { warnings, suggestions } = reviewLibraries(hostFiles(kernel), ddf);
  const lines = [['crddf', pathname], ...optionsOf(ddf, kernel.state.nodeId)];
  return {
    problems: [...problems, ...warnings, ...cardWarnings(kernel, ddf)],
    version: ddf.version,
    reasons: versionReasons(ddf),
    suggestions: { ...suggestions, '-type': listTypes(kernel).map(({ name }) => name) },
    command: lines.map((line) => line.map(escapeWord).join(' ')).join(' @\n  '),
    bytes: encodeDdf(ddf),
  };
}
