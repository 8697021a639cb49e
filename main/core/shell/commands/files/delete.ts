// dlf, dll and dlt.
import { MOUNT_POINT } from '../../../os/files/host-volume.ts';
import { joinPath } from '../../../os/files/volume.ts';
import { stepAgain } from '../../../os/process/task.ts';
import { NamingStatus } from '../../../os/status/codes.ts';
import { StatusError } from '../../../os/status/status.ts';
import type { CommandContext } from '../../command.ts';
import { defineNameCommand } from '../names.ts';

const LIST_OPTION: [string, string] = ['-l[ist]', 'List what is deleted.'];
const DELETE_OPTIONS: [string, string][] = [
  LIST_OPTION,
  ['-f[orce]', 'Delete an object even if it is in use. Backplane always does.'],
  ['-du', 'Delete an object once it is unlocked. Backplane does so at once.'],
];

export const reportDone = (context: CommandContext, kind: string, name: string, deed: string): void =>
  context.print(`(${kind === 'directory' ? 'dir' : kind}) "${name}" ${deed}.\n`);

/** The path of a tree that may be deleted. */
export function deletableTree({ files }: CommandContext, name: string): string {
  const { path } = files.locate(name, { link: true });
  if (path !== '/' && path !== MOUNT_POINT) return path;
  throw new StatusError(NamingStatus.insufficientRights, { subject: name, detail: 'it is the root of a volume' });
}

/** One step of deleting the trees whose paths are in `pending`, which shrinks to nothing. Links are not followed. */
export function deleteSome(context: CommandContext, pending: string[], listing: boolean): void {
  const { files } = context;
  const path = pending[pending.length - 1];
  const { kind } = files.locate(path, { link: true }).info;
  const leaves = kind === 'directory' ? files.list(path).reverse() : [];
  for (const leaf of leaves) pending.push(joinPath(path, leaf));
  if (leaves.length > 0) return;
  files.remove(path);
  pending.pop();
  if (listing) reportDone(context, kind, path, 'deleted');
}

export const dlf = defineNameCommand({
  name: 'dlf',
  help: {
    longName: 'delete_file',
    summary: 'Delete files.',
    usage: 'file... [-l] [-f] [-du]',
    description: 'It asks about each name that a wildcard matched. Given a link, it deletes the link.',
    options: DELETE_OPTIONS,
    examples: ['dlf ?*.bin -nq'],
    seeAlso: ['dlt', 'dll'],
  },
  names: [1],
  matchesOnly: 'file',
  queriesWildcards: () => true,
  act({ name }, { context, options }) {
    const { kind } = context.files.locate(name, { link: true }).info;
    if (kind === 'directory') {
      throw new StatusError(NamingStatus.notFile, { subject: name, detail: 'dlt deletes a directory' });
    }
    context.files.remove(name);
    if (options.has('-l')) reportDone(context, kind, name, 'deleted');
  },
});

export const dll = defineNameCommand({
  name: 'dll',
  help: {
    longName: 'delete_link',
    summary: 'Delete links.',
    usage: 'link... [-l]',
    options: [LIST_OPTION],
    seeAlso: ['crl'],
  },
  names: [1],
  matchesOnly: 'link',
  act({ name }, { context, options }) {
    const { kind } = context.files.locate(name, { link: true }).info;
    if (kind !== 'link') throw new StatusError(NamingStatus.notLink, { subject: name });
    context.files.remove(name);
    if (options.has('-l')) reportDone(context, kind, name, 'deleted');
  },
});

export const dlt = defineNameCommand<{ pending: string[] }>({
  name: 'dlt',
  help: {
    longName: 'delete_tree',
    summary: 'Delete directories and all that is in them.',
    usage: 'directory... [-l] [-f] [-du]',
    description: 'It asks about each name that a wildcard matched. Links are deleted, never followed.',
    options: DELETE_OPTIONS,
    seeAlso: ['dlf', 'crd'],
  },
  names: [1],
  queriesWildcards: () => true,
  act({ name, tags, work }, { context, options }) {
    // With `...`, a match may have gone with a tree that was deleted before it.
    if (tags && !context.files.info(name, { link: true })) return undefined;
    work.pending ??= [deletableTree(context, name)];
    deleteSome(context, work.pending, options.has('-l'));
    return work.pending.length > 0 ? stepAgain() : undefined;
  },
});
