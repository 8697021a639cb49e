// In UCSD Pascal underscores do not tell names apart, and nor does anything after the first eight characters.
import { areAlike, foldName } from '../../elf/ucsd-facts.ts';

/** A table that ignores underscores. Long names that begin alike stay apart in it, and `alike` is the fallback. */
class UcsdNames<Meaning> extends Map<string, Meaning> {
  override get(name: string): Meaning | undefined {
    return super.get(foldName(name));
  }

  override has(name: string): boolean {
    return super.has(foldName(name));
  }

  override set(name: string, meaning: Meaning): this {
    return super.set(foldName(name), meaning);
  }

  override delete(name: string): boolean {
    return super.delete(foldName(name));
  }
}

export const nameTable = <Meaning>(ucsd: boolean): Map<string, Meaning> => (ucsd ? new UcsdNames() : new Map());

/** The one entry whose name agrees in its first eight characters. Domain's names, which have a $, count in full. */
export function alike<Meaning>(table: Map<string, Meaning>, name: string): Meaning | undefined {
  if (!(table instanceof UcsdNames) || name.includes('$')) return undefined;
  const matches = [...table].filter(([key]) => areAlike(key, name));
  return matches.length === 1 ? matches[0][1] : undefined;
}
