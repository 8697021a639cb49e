// Turns a pathname as people type it into an exact path: `//node`, `~`, `\`, `..`, links and letter case.
import { describeLimit, LIMITS } from '../../support/limits.ts';
import { getEntry } from '../../support/plain-data.ts';
import { hex } from '../../support/text.ts';
import { NamingStatus } from '../status/codes.ts';
import { StatusError } from '../status/status.ts';
import { directoryOf, type FileInfo, joinPath, type Volume } from './volume.ts';

/** Where a process's relative names start. */
export interface NamingContext {
  workingDirectory: string;
  namingDirectory: string;
  environment: Record<string, string>;
}

export interface ResolveOptions {
  /** If the last name is a link, mean the link itself. */
  link?: boolean;
  /** Take the last name's letter case as typed, as a name that is about to be created must be. */
  exact?: boolean;
}

export interface Resolved {
  path: string;
  /** Absent when the directory exists but the last name does not. */
  info?: FileInfo;
}

export const nodeEntryName = (nodeId: number): string => `node_${hex(nodeId).toLowerCase()}`;

/** The name itself if it is among `names`, or else its only match in another letter case. */
export function matchName(names: readonly string[], name: string): string | undefined {
  if (names.includes(name)) return name;
  const lower = name.toLowerCase();
  const matches = names.filter((other) => other.toLowerCase() === lower);
  return matches.length === 1 ? matches[0] : undefined;
}

export function checkPathLength(length: number): void {
  if (length <= LIMITS.pathname) return;
  throw new StatusError(NamingStatus.badPathname, { detail: `a pathname has at most ${describeLimit('pathname')}` });
}

function splitLeaves(text: string): string[] {
  const leaves = text.replaceAll('\\', '/../').split('/');
  if (leaves.some((leaf) => leaf.length > LIMITS.leaf)) {
    throw new StatusError(NamingStatus.badLeaf, { detail: `a name has at most ${describeLimit('leaf')}` });
  }
  if (/\p{Cc}/u.test(text)) throw new StatusError(NamingStatus.badLeaf);
  return leaves.filter((leaf) => leaf !== '' && leaf !== '.');
}

/** The names to follow from the root. */
function leavesFromRoot(pathname: string, from: string, context: NamingContext, nodeId: number): string[] {
  if (pathname === '') throw new StatusError(NamingStatus.badPathname);
  checkPathLength(pathname.length);
  if (pathname.startsWith('//')) {
    const [node, ...rest] = splitLeaves(pathname);
    if (node !== undefined && node.toLowerCase() !== nodeEntryName(nodeId))
      throw new StatusError(NamingStatus.notFound);
    return rest;
  }
  if (pathname.startsWith('/')) return splitLeaves(pathname);
  if (pathname.startsWith('~')) return splitLeaves(`${context.namingDirectory}/${pathname.slice(1)}`);
  if (/^`node_data(\/|$)/i.test(pathname)) return splitLeaves(`/sys/${pathname.slice(1)}`);
  return splitLeaves(`${from}/${pathname}`);
}

export function resolvePathname(
  volume: Pick<Volume, 'info' | 'list'>,
  nodeId: number,
  context: NamingContext,
  pathname: string,
  options: ResolveOptions,
): Resolved {
  let pending = leavesFromRoot(pathname, context.workingDirectory, context, nodeId);
  let path = '/';
  let info = volume.info(path);
  let linksFollowed = 0;
  for (let leaf = pending.shift(); leaf !== undefined; leaf = pending.shift()) {
    if (info?.kind !== 'directory') throw new StatusError(info ? NamingStatus.notDirectory : NamingStatus.notFound);
    const directory = path;
    const last = pending.length === 0;
    path = leaf === '..' ? directoryOf(directory) : joinPath(directory, leaf);
    info = volume.info(path);
    if (!info && !(last && options.exact)) {
      const match = matchName(volume.list(directory), leaf);
      if (match !== undefined) [path, info] = [joinPath(directory, match), volume.info(joinPath(directory, match))];
    }
    if (info?.kind === 'link' && !(last && options.link)) {
      if (++linksFollowed > LIMITS.links)
        throw new StatusError(NamingStatus.badLink, {
          detail: `the links form a loop, or are more than ${LIMITS.links}`,
        });
      const text = info.text.replace(/\$\((\w+)\)/g, (_, name: string) => {
        const value = getEntry(context.environment, name) ?? '';
        checkPathLength(value.length);
        return value;
      });
      pending = [...leavesFromRoot(text, directory, context, nodeId), ...pending];
      path = '/';
      info = volume.info(path);
    }
  }
  checkPathLength(path.length);
  return { path, info };
}
