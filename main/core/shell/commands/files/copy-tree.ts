// cpt: copies a tree, one object a step.
import { isWithin, joinPath, leafOf } from '../../../os/files/volume.ts';
import { stepAgain } from '../../../os/process/task.ts';
import { FileUtilityStatus, NamingStatus } from '../../../os/status/codes.ts';
import { complaint, StatusError } from '../../../os/status/status.ts';
import { defineNameCommand, type Item, PAIRS_OPTION, type Run, sourcesAndTargets } from '../names.ts';
import { deletableTree, deleteSome, reportDone } from './delete.ts';

interface Copy {
  from: string;
  to: string;
}

interface TreeWork {
  /** Exact paths. Deletions come first. */
  toDelete: string[];
  toCopy: Copy[];
}

const modeOf = ({ options }: Run<unknown>) => options.choice('-c', '-r', '-ms', '-md') ?? '-c';

function plan({ name, target, sharesTarget }: Item, run: Run<unknown>): TreeWork {
  const { files } = run.context;
  if (sharesTarget) throw complaint('several trees need a derived name as their target, such as backup/=', target);
  const from = files.locate(name).path;
  const subject = target ?? leafOf(from);
  const { path: to, info } = files.resolve(target ?? `./${subject}`, { exact: true });
  if (to === from) throw new StatusError(FileUtilityStatus.copyToItself, { subject });
  if (isWithin(to, from)) throw new StatusError(FileUtilityStatus.destinationInSource, { subject });
  if (info && modeOf(run) === '-c') throw new StatusError(NamingStatus.alreadyExists, { subject });
  const replacing = info && modeOf(run) === '-r';
  if (replacing && isWithin(from, to)) throw new StatusError(FileUtilityStatus.sourceInDestination, { subject });
  return { toDelete: replacing ? [deletableTree(run.context, to)] : [], toCopy: [{ from, to }] };
}

function copyOne({ from, to }: Copy, toCopy: Copy[], run: Run<unknown>): void {
  const { context, options } = run;
  const { files } = context;
  const { info } = files.locate(from, { link: true });
  const existing = files.info(to, { exact: true, link: true });
  const merging = info.kind === 'directory' && existing?.kind === 'directory';
  if (existing && !merging) {
    if (modeOf(run) === '-md') return;
    if (existing.kind !== 'file' || info.kind !== 'file') files.remove(to);
  }
  if (info.kind === 'file') files.write(to, files.readContent(from), info);
  else if (info.kind === 'link') files.createLink(to, info.text);
  else if (!merging) files.createDirectory(to);
  const leaves = info.kind === 'directory' ? files.list(from).reverse() : [];
  for (const leaf of leaves) toCopy.push({ from: joinPath(from, leaf), to: joinPath(to, leaf) });
  if (options.has('-l') && !merging) reportDone(context, info.kind, from, `copied to "${to}"`);
}

export const cpt = defineNameCommand<TreeWork>({
  name: 'cpt',
  help: {
    longName: 'copy_tree',
    summary: 'Copy a directory and all that is in it.',
    usage: 'source [target] [-c | -r | -ms | -md] [-l] [-p]',
    description: 'The target is the name of the copy. Links inside the tree are copied as links.',
    options: [
      ['-c[reate]', 'Fail if the target exists. This is the default.'],
      ['-r[eplace]', 'Delete the target first.'],
      ['-ms', "Merge the trees. Where both have a file, the source's wins."],
      ['-md', "Merge the trees. Where both have a file, the target's stays."],
      ['-l[ist]', 'List what is copied.'],
      PAIRS_OPTION,
    ],
    examples: ['cpt /domain_examples/gpio_examples/bm_example ~/bm'],
    seeAlso: ['cpf', 'dlt'],
  },
  names: [1],
  requests: sourcesAndTargets,
  queriesWildcards: (options) => options.has('-r'),
  act(item, run) {
    if (!item.work.toCopy) item.work = plan(item, run);
    const { toDelete = [], toCopy = [] } = item.work;
    if (toDelete.length > 0) deleteSome(run.context, toDelete, false);
    else for (const copy of toCopy.splice(-1)) copyOne(copy, toCopy, run);
    return toCopy.length > 0 ? stepAgain() : undefined;
  },
});
