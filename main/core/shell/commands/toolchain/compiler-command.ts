// What `pas` and `cc` both do around their front ends: find the source, print the messages, write the files.
import { leafOf } from '../../../os/files/volume.ts';
import { NamingStatus } from '../../../os/status/codes.ts';
import { Severity } from '../../../os/status/severity.ts';
import { attempt, complaint, StatusError } from '../../../os/status/status.ts';
import { describeLimit, LIMITS } from '../../../support/limits.ts';
import { isTextFile } from '../../../support/text.ts';
import {
  type Diagnostic,
  formatDiagnostic,
  type SourceReader,
  summariseDiagnostics,
} from '../../../toolchain/diagnostics.ts';
import type { ObjectFile } from '../../../toolchain/elf/object-file.ts';
import { writeObject } from '../../../toolchain/elf/write-object.ts';
import { TooLargeError } from '../../../toolchain/ir/check.ts';
import type { Module } from '../../../toolchain/ir/ir.ts';
import { formatListing, type ListingMaterial } from '../../../toolchain/listing.ts';
import { compileModule } from '../../../toolchain/m68k/compile-module.ts';
import { type Command, type CommandContext, type CommandHelp, defineCommand } from '../../command.ts';
import { type CompilerOption, type CompilerSettings, parseCompilerArguments } from './compiler-options.ts';

export interface CompilerSource {
  /** The name for messages and debugging data. */
  pathname: string;
  text: string;
  /** The leaf without its extension, which names the output files. */
  stem: string;
  read: SourceReader;
}

export interface Translation extends ListingMaterial {
  diagnostics: Diagnostic[];
  /** Absent after an error, or when the front end has written some other output itself. */
  module?: Module;
  /** Adds to the object what the IR has no place for. */
  annotate?(object: ObjectFile): void;
}

export interface Compiler<Settings extends CompilerSettings> {
  name: string;
  /** With its dot. */
  extension: string;
  /** As the closing line has it. */
  version: string;
  help: Omit<CommandHelp, 'options' | 'usage'>;
  /** SHARED_OPTIONS and its own. */
  options: CompilerOption<Settings>[];
  defaults(): Settings;
  translate(source: CompilerSource, settings: Settings, context: CommandContext): Translation;
}

export const withExtension = (pathname: string, extension: string): string =>
  pathname.toLowerCase().endsWith(extension) ? pathname : pathname + extension;

export function defineCompiler<Settings extends CompilerSettings>(compiler: Compiler<Settings>): Command {
  const { name, help, options, extension, version } = compiler;
  return defineCommand({
    name,
    help: { ...help, usage: 'source [options]', options: options.map((option) => [option.usage, option.help]) },
    run(context) {
      const settings = parseCompilerArguments(context.arguments, options, compiler.defaults());
      if (settings.showsVersion) context.print(`${version}\n`);
      if (settings.source === undefined) {
        if (settings.showsVersion) return Severity.ok;
        throw complaint(`name the source file: ${name} source [options]`);
      }
      const source = openSource(context, settings.source, extension);
      const { path } = context.files.locate(source.pathname);
      context.kernel.events.emit('compiling', { path, directory: context.process.workingDirectory });
      const diagnostics: Diagnostic[] = [];
      const translation = unlessTooLarge(() => compiler.translate(source, settings, context), source, diagnostics);
      return finish(context, source, settings, translation ?? { diagnostics }, version);
    },
  });
}

function openSource({ files }: CommandContext, typed: string, extension: string): CompilerSource {
  const isFile = (pathname: string) => files.info(pathname)?.kind === 'file';
  const isTooLarge = (pathname: string) => {
    const info = files.info(pathname);
    return info?.kind === 'file' && info.length > LIMITS.source;
  };
  const pathname = [withExtension(typed, extension), typed].find(isFile);
  if (pathname === undefined) {
    throw new StatusError(NamingStatus.notFound, { subject: withExtension(typed, extension) });
  }
  if (!isTextFile(files.read(pathname))) throw complaint('this is not a text file', pathname);
  if (isTooLarge(pathname)) throw complaint(`a source holds at most ${describeLimit('source')}`, pathname);
  const leaf = leafOf(pathname);
  return {
    pathname,
    text: files.readText(pathname),
    stem: leaf.toLowerCase().endsWith(extension) ? leaf.slice(0, -extension.length) : leaf,
    read(included) {
      if (isTooLarge(included)) throw new TooLargeError(`${included} is larger than ${describeLimit('source')}.`);
      const outcome = attempt(() => files.readText(included));
      return outcome.failure ? undefined : outcome.value;
    },
  };
}

function finish(
  context: CommandContext,
  source: CompilerSource,
  settings: CompilerSettings,
  translation: Translation,
  version: string,
): number {
  const { files } = context;
  const shown = { error: true, warning: settings.showsWarnings, info: settings.infoLevel > 0 };
  const diagnostics = translation.diagnostics.filter(({ level }) => shown[level]);
  const has = (level: string) => diagnostics.some((diagnostic) => diagnostic.level === level);
  const module = has('error') ? undefined : translation.module;
  const options = { ...settings, directory: context.process.workingDirectory };
  const compiled = module && unlessTooLarge(() => compileModule(module, options), source, diagnostics);
  if (compiled) translation.annotate?.(compiled.object);
  context.printError(diagnostics.map(formatDiagnostic).join(''));

  const objectPath = withExtension(settings.objectPath ?? source.stem, '.bin');
  if (settings.writesObject && compiled) files.write(objectPath, writeObject(compiled.object));
  // An object file left from an earlier run would pass for this source's.
  if (settings.writesObject && has('error') && files.info(objectPath)?.kind === 'file') files.remove(objectPath);

  const summary = summariseDiagnostics(diagnostics, version);
  if (settings.writesListing || settings.listing || settings.map !== 'none') {
    const listing = formatListing({ ...translation, source, diagnostics, compiled, map: settings.map, summary });
    files.write(withExtension(settings.listingPath ?? source.stem, '.lst'), listing);
  }
  if (has('error')) {
    if (settings.showsSummary) context.printError(summary);
    return Severity.error;
  }
  if (settings.showsSummary) context.print(summary);
  return has('warning') ? Severity.warning : Severity.ok;
}

/** Adds an error to `diagnostics` if the source as a whole is past a limit. */
function unlessTooLarge<Result>(
  compile: () => Result,
  { pathname, text }: CompilerSource,
  diagnostics: Diagnostic[],
): Result | undefined {
  try {
    return compile();
  } catch (error) {
    if (!(error instanceof TooLargeError)) throw error;
    const [sourceLine] = text.split('\n', 1);
    diagnostics.push({ level: 'error', message: error.message, file: pathname, line: 1, column: 1, sourceLine });
    return undefined;
  }
}
