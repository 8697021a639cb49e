// The `bind` command: reads the arguments and the files, binds, prints the listings and writes the output.
import { joinPath, leafOf } from '../../../os/files/volume.ts';
import { findExport } from '../../../os/loader/image.ts';
import { CommandLineStatus, NamingStatus } from '../../../os/status/codes.ts';
import { Severity } from '../../../os/status/severity.ts';
import { attempt, complaint, StatusError } from '../../../os/status/status.ts';
import { describeLimit, LIMITS } from '../../../support/limits.ts';
import { isTextFile } from '../../../support/text.ts';
import { type BindResult, bind as bindModules } from '../../../toolchain/bind/bind.ts';
import type { Global } from '../../../toolchain/bind/globals.ts';
import * as listing from '../../../toolchain/bind/map.ts';
import { ALL, type BindInput } from '../../../toolchain/bind/request.ts';
import { isLeftToLibraryFiles } from '../../../toolchain/bind/units.ts';
import { isObjectFile } from '../../../toolchain/elf/read-object.ts';
import { writeObject } from '../../../toolchain/elf/write-object.ts';
import { isArchive, readArchive } from '../../../toolchain/lbr/archive.ts';
import { moduleIn, readModule } from '../../../toolchain/lbr/library.ts';
import { type CommandContext, defineCommand } from '../../command.ts';
import { isOption, matchOption } from '../../options.ts';
import { expandWildcards } from '../../wildcards.ts';
import { aboutFile, isSystemGlobal, readArgumentLines } from './argument-lines.ts';
import { BIND_OPTIONS, type BindSettings, initialSettings } from './bind-options.ts';

type Context = CommandContext<{ settings: BindSettings }>;

const SOURCE_NAME = /\.(pas|c|h)$/i;

function readInput({ files }: Context, { pathname, marking }: BindSettings['inputs'][number]): BindInput {
  const bytes = files.read(pathname);
  const isLibrary = isArchive(bytes);
  if (!isLibrary && !isObjectFile(bytes)) {
    const advice = isTextFile(bytes) && SOURCE_NAME.test(pathname) ? '; compile it first' : '';
    throw complaint(`this is neither an object file nor a library${advice}`, pathname);
  }
  const objects = aboutFile(pathname, () =>
    isLibrary
      ? readArchive(bytes).flatMap((member) => moduleIn(member) ?? [])
      : [readModule({ name: leafOf(pathname), bytes })],
  );
  return { isLibrary, modules: objects.map((object) => ({ object, pathname, marking })) };
}

function addInputs(context: Context, settings: BindSettings, word: string): void {
  const { files } = context;
  for (const name of expandWildcards(files, word)) {
    const places = [name, ...settings.directories.map((directory) => joinPath(directory, name))];
    const pathname = [...places, ...places.map((place) => `${place}.bin`)].find(
      (each) => files.info(each)?.kind === 'file',
    );
    if (pathname === undefined) {
      throw new StatusError(files.info(name) ? NamingStatus.notFile : NamingStatus.notFound, { subject: name });
    }
    const input = { pathname, marking: settings.marking };
    settings.inputBytes = (settings.inputBytes ?? 0) + files.readContent(pathname).length;
    if (settings.inputBytes > LIMITS.bindInput)
      throw complaint(`one bind reads at most ${describeLimit('bindInput')}`, name);
    readInput(context, input);
    settings.inputs.push(input);
  }
}

const bindSoFar = (context: Context, { inputs, options }: BindSettings) =>
  bindModules(
    inputs.map((input) => readInput(context, input)),
    options,
  );

/** What neither the modules nor the system nor a library that will be installed by then defines. */
function unresolved(context: Context, { object, globals }: BindResult, withSystem = false): Global[] {
  const offered = object.inlibs.flatMap((pathname) => {
    const read = attempt(() => readInput(context, { pathname, marking: 'keep' }));
    const symbols = read.failure ? [] : read.value.modules.flatMap((module) => module.object.symbols);
    return symbols.filter(({ marked }) => marked).map(({ name }) => name);
  });
  const isSupplied = (name: string) =>
    isSystemGlobal(context, name) ||
    offered.includes(name) ||
    isLeftToLibraryFiles(object, name) ||
    findExport(context.process.images, name) !== undefined;
  return globals.filter(
    ({ name, definition, required }) => required && !definition && (withSystem || !isSupplied(name)),
  );
}

function printListings(context: Context, settings: BindSettings): void {
  for (const kind of settings.listings.splice(0)) {
    if (kind === 'help') {
      context.print(BIND_OPTIONS.map(([usage, help]) => `${usage.padEnd(27)}${help}\n`).join(''));
    } else if (settings.inputs.length === 0) {
      settings.listings.push(kind);
    } else if (kind === 'globals') {
      context.print(listing.globalMap(bindSoFar(context, settings), settings.order));
    } else {
      context.print(
        listing.undefinedList(unresolved(context, bindSoFar(context, settings), settings.showsSystemGlobals)),
      );
      settings.undefinedListedAt = settings.inputs.length;
    }
  }
}

function takeLine(context: Context, settings: BindSettings, line: string[]): void {
  const words = [...settings.unfinished.splice(0), ...line];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const subject = word;
    if (!isOption(word)) {
      // Listings that are due cover the files before this one.
      if (!settings.listingsWaitForEnd) printListings(context, settings);
      settings.listingsWaitForEnd ||= settings.listings.length > 0;
      addInputs(context, settings, word);
      continue;
    }
    const option = BIND_OPTIONS.find(([usage]) => matchOption(subject, usage.split(' ')[0]));
    if (!option) throw new StatusError(CommandLineStatus.unrecognizedKeyword, { subject });
    const [usage, , apply] = option;
    const wanted = usage.split(' ').slice(1);
    if (words.length === 0 && wanted.length === 1 && !usage.endsWith(']')) {
      settings.unfinished = [word];
      return;
    }
    const operands: string[] = [];
    for (const operand of wanted) {
      const isAll = words.at(0)?.toLowerCase() === ALL && ['name', 'module'].includes(operand);
      if (isAll || (words.length > 0 && !isOption(words[0]))) operands.push(isAll ? ALL : words[0]);
      else if (operand.startsWith('[')) break;
      else throw new StatusError(CommandLineStatus.notEnoughArguments, { subject, detail: `write ${usage}` });
      words.shift();
    }
    apply(settings, ...operands);
  }
  if (!settings.listingsWaitForEnd) printListings(context, settings);
}

/** A slip in the order of the arguments must not cost a source or an object file. */
function checkTargets({ files }: Context, { output, map }: BindSettings): void {
  const isFile = (pathname: string) => files.info(pathname, { exact: true })?.kind === 'file';
  if (output !== undefined && SOURCE_NAME.test(output) && isFile(output)) {
    throw complaint('-b would overwrite this source file', output);
  }
  if (map?.pathname !== undefined && isFile(map.pathname) && !isTextFile(files.read(map.pathname))) {
    throw complaint('-m would overwrite this file with the map; for standard output write -map', map.pathname);
  }
}

function printReport(context: Context, settings: BindSettings, result: BindResult): void {
  const { map, order } = settings;
  const missing = unresolved(context, result, settings.showsSystemGlobals);
  const closing = listing.undefinedList(missing);
  const full = [
    listing.mapHeader(result, settings.output),
    listing.sectionMap(result),
    listing.moduleMap(result),
    listing.globalMap(result, order),
  ].join('\n');
  const printsMap = map !== undefined && map.pathname === undefined;
  const wasListed = settings.undefinedListedAt === settings.inputs.length;
  const hidesClosing = wasListed || (missing.length > 0 ? settings.hidesUndefined : settings.hidesMessages);
  const parts = [
    printsMap && full,
    settings.showsSections && !printsMap && listing.sectionMap(result),
    settings.showsCrossReference && listing.crossReference(result),
    settings.showsMakers && listing.makers(result),
    !hidesClosing && closing,
  ];
  context.print(parts.filter(Boolean).join('\n'));
  if (map?.pathname !== undefined) context.files.write(map.pathname, `${full}\n${closing}`);
}

function finish(context: Context, settings: BindSettings): number {
  const { inputs, output } = settings;
  const [subject] = settings.unfinished;
  if (subject !== undefined) throw new StatusError(CommandLineStatus.notEnoughArguments, { subject });
  if (inputs.length === 0) {
    if (context.arguments.some((word) => matchOption(word, '-h[elp]'))) return Severity.ok;
    throw complaint('name the object files: bind path ... [options]');
  }
  checkTargets(context, settings);
  printListings(context, settings);
  const result = bindSoFar(context, settings);
  const { problems } = result;
  const hasError = () => problems.some(({ level }) => level === 'error');
  if (result.modules.length === 0)
    problems.push({ level: 'error', text: 'no module was taken from the libraries; use -include' });
  if (settings.allMarkedAfter === inputs.length) {
    problems.push({ level: 'warning', text: '-allmark marks the globals of the files after it, and there are none' });
  }
  if (!hasError()) printReport(context, settings, result);
  const missing = settings.mustResolveAll ? unresolved(context, result).map(({ name }) => name) : [];
  if (missing.length > 0)
    problems.push({ level: 'error', text: `not all globals are resolved: ${missing.join(', ')}` });

  for (const { level, text } of problems)
    context.printError(`?(bind) ${level === 'error' ? 'Error' : 'Warning'}: ${text}\n`);
  if (hasError()) return Severity.error;
  if (output !== undefined)
    context.files.write(
      output,
      aboutFile(output, () => writeObject(result.object)),
    );
  return problems.length > 0 ? Severity.warning : Severity.ok;
}

export const bind = defineCommand<{ settings: BindSettings }>({
  name: 'bind',
  help: {
    longName: 'bind',
    summary: 'Combines object modules into one program or installable library.',
    usage: 'path ... [options] [-]',
    description: [
      'Object files are always taken; the modules of a library file (see lbr) only when they define a global that is needed.',
      'Arguments count from left to right. After a lone - more are read from standard input, until -end or a blank line;',
      'there, braces enclose comments. Globals that stay undefined are looked for when the output is loaded.',
      'A bind that fails writes nothing.',
    ].join(' '),
    options: BIND_OPTIONS.map(([usage, help]) => [usage, help]),
    examples: [
      'bind main.bin util.bin -b prog',
      'bind -allmark call_side.bin -align buffer_sec page -b dev.lib -m dev.map',
    ],
    seeAlso: ['lbr', 'pas', 'cc', 'inlib', 'ucsd'],
  },
  run(context) {
    context.memo.settings ??= initialSettings();
    const { settings } = context.memo;
    const waiting = readArgumentLines(context, settings, (words) => takeLine(context, settings, words));
    if (waiting) return waiting;
    if (settings.failed) return Severity.error;
    return settings.abandoned ? Severity.ok : finish(context, settings);
  },
});
