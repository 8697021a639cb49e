// The `lbr` command. It changes a library in memory, a line of arguments at a time, and writes it only if all went well.
import { bytesOf, type Content, contentOf } from '../../../os/files/content.ts';
import { leafOf } from '../../../os/files/volume.ts';
import { CommandLineStatus } from '../../../os/status/codes.ts';
import { Severity } from '../../../os/status/severity.ts';
import { complaint, StatusError } from '../../../os/status/status.ts';
import { counted } from '../../../support/wording.ts';
import { ALL } from '../../../toolchain/bind/request.ts';
import { stripInterface } from '../../../toolchain/bind/units.ts';
import { writeObject } from '../../../toolchain/elf/write-object.ts';
import { isArchive, type Member, readArchive } from '../../../toolchain/lbr/archive.ts';
import { listLibrary, moduleIn, readModule, writeLibrary } from '../../../toolchain/lbr/library.ts';
import { type CommandContext, defineCommand } from '../../command.ts';
import { isOption, matchOption } from '../../options.ts';
import { expandWildcards } from '../../wildcards.ts';
import { aboutFile, type Dialogue, isSystemGlobal, readArgumentLines } from './argument-lines.ts';

interface Entry {
  /** In the archive, where it is named after the file that it came from. */
  name: string;
  moduleName: string;
  content: Content;
}

interface Session extends Dialogue {
  pathname?: string;
  entries: Entry[];
  changed?: boolean;
  showsSystemGlobals?: boolean;
  hidesMessages?: boolean;
  abandoned?: boolean;
}

const OPTIONS: [string, string][] = [
  ['-c[reate] library', 'Starts a new library.'],
  ['-upd[ate] library', 'Changes or lists an existing one.'],
  ['-repl[ace]', 'Lets the object files on its line replace the modules of the same names.'],
  ['-del[ete] module', 'Removes a module.'],
  ['-ex[tract] module', 'Copies a module out, to a file named as the one that it came from.'],
  ['-o[utput] path', 'After -ex: copies it there instead.'],
  ['-strip module', 'Removes the interfaces of its UCSD units, which then run but cannot be compiled against.'],
  ['-l[ist]', 'Lists each module with the globals that it defines and needs.'],
  ['-sys', "Includes the system's globals in that list."],
  ['-nsys', 'Leaves them out (the default).'],
  ['-msgs', 'Prints the closing message (the default).'],
  ['-nmsgs', 'Leaves it out.'],
  ['-end', 'Ends the arguments on standard input, as a blank line does.'],
  ['-q[uit]', 'Leaves the library as it was.'],
];

const FLAGS: Partial<Record<string, Partial<Session>>> = {
  '-sys': { showsSystemGlobals: true },
  '-nsys': { showsSystemGlobals: false },
  '-msgs': { hidesMessages: false },
  '-nmsgs': { hidesMessages: true },
  '-end': { ended: true },
  '-q': { ended: true, abandoned: true },
};

const USAGE = '{-c | -upd} library [object ...] [options] [-]';

const membersOf = ({ entries }: Session): Member[] =>
  entries.map(({ name, content }) => ({ name, bytes: bytesOf(content) }));

function entriesIn(pathname: string, bytes: Uint8Array): Entry[] {
  return aboutFile(pathname, () =>
    readArchive(bytes).map((member) => ({
      name: member.name,
      moduleName: moduleIn(member)?.moduleName ?? member.name,
      content: contentOf(member.bytes.slice()),
    })),
  );
}

function openLibrary({ files }: CommandContext, session: Session, pathname: string, creates: boolean): void {
  if (session.pathname !== undefined)
    throw complaint(`lbr works on one library, and has ${session.pathname}`, pathname);
  if (creates && files.info(pathname, { exact: true }) && !isArchive(files.read(pathname))) {
    throw complaint('this file exists, and is not a library', pathname);
  }
  session.entries = creates ? [] : entriesIn(pathname, files.read(pathname));
  session.pathname = creates ? pathname : files.locate(pathname).path;
  session.changed = creates;
}

/** Another library gives all its modules. */
function addFile({ files }: CommandContext, session: Session, pathname: string, replaces: boolean): void {
  const content = files.readContent(pathname);
  const [name, bytes] = [leafOf(files.locate(pathname).path), bytesOf(content)];
  const added = isArchive(bytes)
    ? entriesIn(pathname, bytes)
    : [{ name, moduleName: aboutFile(pathname, () => readModule({ name, bytes })).moduleName, content }];
  for (const entry of added) {
    const place = session.entries.findIndex(({ moduleName }) => moduleName === entry.moduleName);
    if (place >= 0 && !replaces)
      throw complaint(`the library already has a module ${entry.moduleName}; use -repl`, pathname);
    session.entries[place < 0 ? session.entries.length : place] = entry;
  }
  session.changed = true;
}

/** By its module name, in any case if need be, or by the name of its file. */
function findEntry({ entries }: Session, name: string): Entry {
  const entry =
    entries.find(({ moduleName }) => moduleName === name) ??
    entries.find((each) => each.moduleName.toLowerCase() === name.toLowerCase() || each.name === name);
  if (!entry) throw complaint('the library has no such module', name);
  return entry;
}

function stripEntry(entry: Entry): void {
  const object = readModule({ name: entry.name, bytes: bytesOf(entry.content) });
  if (!stripInterface(object, ALL)) throw complaint('this module holds no UCSD unit', entry.moduleName);
  entry.content = contentOf(writeObject(object));
}

/** Each option in its shortest form, with its operand. An object file has no option. */
function parseLine(line: string[]): { option?: string; operand: string }[] {
  const words = [...line];
  const steps = [];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const subject = word;
    if (!isOption(word)) {
      steps.push({ operand: word });
      continue;
    }
    const [form, wanted] =
      OPTIONS.map(([usage]) => usage.split(' ')).find(([each]) => matchOption(subject, each)) ?? [];
    if (form === undefined) throw new StatusError(CommandLineStatus.unrecognizedKeyword, { subject });
    const operand = wanted === undefined ? '' : words.shift();
    if (operand === undefined || isOption(operand))
      throw new StatusError(CommandLineStatus.notEnoughArguments, { subject });
    steps.push({ option: form.replace(/\[.*/, ''), operand });
  }
  return steps;
}

function takeLine(context: CommandContext, session: Session, line: string[]): void {
  const { files } = context;
  const steps = parseLine(line);
  const has = (wanted: string) => steps.some(({ option }) => option === wanted);
  for (const [index, { option, operand }] of steps.entries()) {
    if (option !== undefined && FLAGS[option]) {
      Object.assign(session, FLAGS[option]);
    } else if (option === '-c' || option === '-upd') {
      openLibrary(context, session, operand, option === '-c');
    } else if (session.pathname === undefined) {
      throw complaint(`name the library first: lbr ${USAGE}`);
    } else if (option === undefined) {
      for (const pathname of expandWildcards(files, operand)) addFile(context, session, pathname, has('-repl'));
    } else if (option === '-del') {
      session.entries.splice(session.entries.indexOf(findEntry(session, operand)), 1);
      session.changed = true;
    } else if (option === '-strip') {
      aboutFile(operand, () => stripEntry(findEntry(session, operand)));
      session.changed = true;
    } else if (option === '-ex') {
      const { name, content } = findEntry(session, operand);
      const next = steps.at(index + 1);
      files.write(next?.option === '-o' ? next.operand : `./${leafOf(name)}`, content);
    } else if (option === '-o' && steps[index - 1]?.option !== '-ex') {
      throw complaint('-o must follow -ex module', operand);
    }
  }
  const shows = (name: string) => session.showsSystemGlobals || !isSystemGlobal(context, name);
  if (has('-l')) context.print(listLibrary(membersOf(session), shows));
}

export const lbr = defineCommand<{ session: Session }>({
  name: 'lbr',
  help: {
    longName: 'librarian',
    summary: 'Makes and changes library files, from which bind takes the modules that it needs.',
    usage: USAGE,
    description: [
      'The object files named are added. Modules go by their module names. After a lone - more arguments are read',
      'from standard input, until -end or a blank line; there, braces enclose comments. The library, a UNIX ar archive,',
      'is written at the end, and only if nothing failed.',
    ].join(' '),
    options: OPTIONS,
    examples: ['lbr -c util.lib ?*.bin', 'lbr -upd util.lib -repl sort.bin -l'],
    seeAlso: ['bind', 'ucsd'],
  },
  run(context) {
    context.memo.session ??= { entries: [] };
    const { session } = context.memo;
    const waiting = readArgumentLines(context, session, (words) => takeLine(context, session, words));
    if (waiting) return waiting;
    if (session.failed) return Severity.error;
    if (session.abandoned) return Severity.ok;
    const { pathname, entries } = session;
    if (pathname === undefined) throw complaint(`name the library: lbr ${USAGE}`);
    if (!session.changed) return Severity.ok;
    context.files.write(pathname, writeLibrary(membersOf(session)));
    const count = counted(entries.length, 'module');
    if (!session.hidesMessages) context.print(`Library ${leafOf(pathname)} has ${count}.\n`);
    return Severity.ok;
  },
});
