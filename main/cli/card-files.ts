// `--card FILE.js`: the command reads the file, since a node never reaches for anything on the host by itself.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename, isAbsolute, join, relative, sep } from 'node:path';
import type { NodeOptions } from '../core/machine/configuration.ts';
import { splitCardFile } from '../core/machine/user-cards/card-script.ts';
import { describeLimit, LIMITS } from '../core/support/limits.ts';
import { decodeTextFile } from '../core/support/text.ts';
import { Refusal, refusalAbout } from '../host/refusal.ts';

function readCardFile(path: string): string {
  try {
    const info = statSync(path);
    if (info.isFile() && info.size <= LIMITS.cardSource) return decodeTextFile(readFileSync(path));
  } catch (error) {
    throw refusalAbout(path, error);
  }
  throw new Refusal(`${path}: a controller must be a file of at most ${describeLimit('cardSource')}`);
}

/** A file in the mounted folder is known by its name there. Any other is copied to the home directory. */
function pathOnNode(path: string, folder: string | undefined): string {
  const inside = folder === undefined ? '..' : relative(folder, path);
  const parts = inside.split(sep);
  return parts[0] === '..' || isAbsolute(inside) ? `/user/${basename(path)}` : `/host/${parts.join('/')}`;
}

/** A name is tried on the host, and then in the mounted folder. What is in neither may be on a new node's disk. */
export function withCardFiles(texts: string[], folder: string | undefined): Pick<NodeOptions, 'cards' | 'cardFiles'> {
  const cardFiles: Record<string, string> = {};
  const cards = texts.map((text) => {
    const [given, settings] = splitCardFile(text) ?? [];
    if (given === undefined) return text;
    const mounted = folder === undefined ? [] : [join(folder, given.replace(/^\/host\//, ''))];
    const found = [given, ...mounted].find(existsSync);
    if (found === undefined) return text;
    const [path, source] = [pathOnNode(found, folder), readCardFile(found)];
    if ((cardFiles[path] ?? source) !== source) throw new Refusal(`two files of --card are called ${basename(found)}`);
    cardFiles[path] = source;
    return `${path}${settings}`;
  });
  return { cards, cardFiles };
}
