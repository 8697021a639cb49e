// cpf, mvf and chn.
import type { Files } from '../../../os/files/files.ts';
import { directoryOf, joinPath, leafOf } from '../../../os/files/volume.ts';
import { CommandLineStatus, FileUtilityStatus, NamingStatus } from '../../../os/status/codes.ts';
import { complaint, StatusError } from '../../../os/status/status.ts';
import { typedLeaf } from '../../wildcards.ts';
import { calendarOf, dateSuffix } from '../calendar.ts';
import { defineNameCommand, type Item, PAIRS_OPTION, type Run, sourcesAndTargets } from '../names.ts';
import { reportDone } from './delete.ts';

const TARGET_OPTIONS: [string, string][] = [
  ['-c[reate]', 'Fail if the target exists. This is the default.'],
  ['-r[eplace]', 'Replace the target.'],
  ['-chn', "First rename an existing target, by adding today's date as .mm.dd."],
  ['-lf', 'List each file.'],
  ['-l', 'The same as -lf.'],
  ['-ldl', 'List the files that are replaced.'],
  PAIRS_OPTION,
];

/** `path` itself if that is free, or else with `.1`, `.2` and so on. */
function uniquePath(files: Files, path: string): string {
  let unique = path;
  for (let count = 1; files.info(unique, { exact: true, link: true }); count++) unique = `${path}.${count}`;
  return unique;
}

/** The target's name. A directory stands for the source's leaf in that directory. */
function targetName(files: Files, { name, target, sharesTarget }: Item): string {
  const leaf = leafOf(files.locate(name, { link: true }).path) || typedLeaf(name);
  if (target === undefined) return /^[~`]/.test(leaf) ? `./${leaf}` : leaf;
  if (files.info(target)?.kind === 'directory') return `${target.replace(/\/$/, '')}/${leaf}`;
  if (target.endsWith('/')) throw new StatusError(NamingStatus.directoryNotFound, { subject: target });
  if (!sharesTarget) return target;
  throw complaint('several files need a directory or a derived name as their target', target);
}

/** Deals with an existing target as the options say. True if it is still there, to be replaced. */
function makeRoom({ context, options }: Run<unknown>, sourcePath: string, target: string): boolean {
  const { files, kernel } = context;
  const { path, info } = files.resolve(target, { exact: true });
  if (!info) return false;
  if (path === sourcePath) throw new StatusError(FileUtilityStatus.copyToItself, { subject: target });
  const mode = options.choice('-c', '-r', '-chn') ?? '-c';
  if (mode === '-c') throw new StatusError(NamingStatus.alreadyExists, { subject: target });
  if (info.kind !== 'file') throw new StatusError(NamingStatus.notFile, { subject: target });
  if (mode === '-r') {
    if (options.has('-ldl')) reportDone(context, 'file', target, 'deleted');
    return true;
  }
  const aside = uniquePath(files, path + dateSuffix(kernel.calendarTime));
  if (info.system) files.write(aside, files.readContent(path), info);
  else files.rename(path, aside);
  return info.system ?? false;
}

export const cpf = defineNameCommand({
  name: 'cpf',
  help: {
    longName: 'copy_file',
    summary: 'Copy a file.',
    usage: 'source [target] [-c | -r | -chn] [-lf] [-ldl] [-p]',
    description:
      'The target may be a directory, and is the working directory if it is left out. A link as the source is ' +
      'followed. With -r, it asks about each name that a wildcard matched.',
    options: TARGET_OPTIONS,
    examples: ['cpf bm.lib /lib/bm.lib -chn', 'cpf ?*.pas =.old'],
    seeAlso: ['cpt', 'mvf', 'wildcards'],
  },
  names: [1],
  requests: sourcesAndTargets,
  matchesOnly: 'file',
  queriesWildcards: (options) => options.has('-r'),
  act(item, run) {
    const { context, options } = run;
    const { files } = context;
    const { path, info } = files.locate(item.name);
    if (info.kind !== 'file') {
      throw new StatusError(NamingStatus.notFile, { subject: item.name, detail: 'cpt copies a directory' });
    }
    const target = targetName(files, item);
    const content = files.readContent(item.name);
    makeRoom(run, path, target);
    files.write(target, content, info);
    if (options.choice('-l', '-lf')) reportDone(context, 'file', item.name, `copied to "${target}"`);
  },
});

export const mvf = defineNameCommand({
  name: 'mvf',
  help: {
    longName: 'move_file',
    summary: 'Move a file or a directory.',
    usage: 'source [target] [-c | -r | -chn] [-lf] [-ldl] [-p]',
    description: 'The target may be a directory, and is the working directory if it is left out.',
    options: TARGET_OPTIONS,
    examples: ['mvf bm.lib /lib -r'],
    seeAlso: ['cpf', 'chn', 'wildcards'],
  },
  names: [1],
  requests: sourcesAndTargets,
  act(item, run) {
    const { context, options } = run;
    const { files } = context;
    const { path, info } = files.locate(item.name, { link: true });
    if (info.kind === 'file' && info.system) {
      throw new StatusError(NamingStatus.insufficientRights, {
        subject: item.name,
        detail: 'it is part of the system',
      });
    }
    const target = targetName(files, item);
    if (!makeRoom(run, files.info(path) ? files.locate(path).path : path, target)) {
      files.rename(item.name, target);
    } else {
      // Written over rather than deleted first, so that a failure loses neither file.
      if (info.kind !== 'file') throw new StatusError(NamingStatus.notFile, { subject: item.name });
      files.write(target, files.readContent(path), info);
      files.remove(path);
    }
    if (options.choice('-l', '-lf')) reportDone(context, info.kind, item.name, `moved to "${target}"`);
  },
});

export const chn = defineNameCommand({
  name: 'chn',
  help: {
    longName: 'change_name',
    summary: 'Change the last name of a file, directory or link.',
    usage: 'old [new] [-d | -y] [-u] [-s] [-p]',
    description: 'The object stays in its directory, so the new name is a leaf, not a pathname.',
    options: [
      ['-d', "Add today's date as .mm.dd."],
      ['-y', "Add today's date as .yy.mm.dd."],
      ['-u', 'Add a number if the name is taken.'],
      ['-s', 'List each change.'],
      PAIRS_OPTION,
    ],
    examples: ['chn notes notes.old', 'chn {?*}.ftn @1.pas'],
    seeAlso: ['mvf', 'wildcards'],
  },
  names: [1],
  requests: sourcesAndTargets,
  act({ name, target }, { context, options }) {
    const { files, kernel } = context;
    const { path, info } = files.locate(name, { link: true });
    if (target === undefined && !options.choice('-d', '-y', '-u')) {
      throw new StatusError(CommandLineStatus.missingDerivedName, { subject: name });
    }
    if (target !== undefined && /^\.{0,2}$|[/\\]/.test(target)) {
      throw new StatusError(NamingStatus.badLeaf, { subject: target, detail: 'mvf moves a file to another directory' });
    }
    const dating = options.choice('-d', '-y');
    const year = dating === '-y' ? `.${calendarOf(kernel.calendarTime).year.slice(2)}` : '';
    const leaf = (target ?? leafOf(path)) + (dating ? year + dateSuffix(kernel.calendarTime) : '');
    const wanted = joinPath(directoryOf(path), leaf);
    const newPath = options.has('-u') ? uniquePath(files, wanted) : wanted;
    if (files.info(newPath, { exact: true, link: true }))
      throw new StatusError(NamingStatus.alreadyExists, { subject: leaf });
    files.rename(name, newPath);
    if (options.has('-s')) reportDone(context, info.kind, name, `changed to "${leafOf(newPath)}"`);
  },
});
