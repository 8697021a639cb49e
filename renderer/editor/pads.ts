// The open edit pads, by pathname.
import { keepWithNode } from '../desk/keeping.ts';
import { parseKept } from '../desk/layout.ts';
import { useDesk } from '../store.ts';
import { keptPad, Pad } from './pad.ts';

const KEY_PREFIX = 'pad.';
/** A mounted folder gives no notice of changes, so pads look for themselves. */
const CHECK_MILLISECONDS = 700;

const pads = new Map<string, { pad: Pad; loaded: Promise<void> }>();

export const openPads = (): Pad[] => [...pads.values()].map(({ pad }) => pad);
export const findPad = (path: string): Pad | undefined => pads.get(path)?.pad;

function unusedKey(): string {
  const taken = [...Object.keys(useDesk.getState().windowState), ...openPads().map(({ key }) => key)];
  let number = 1;
  while (taken.includes(KEY_PREFIX + number)) number++;
  return KEY_PREFIX + number;
}

/** `path` is exact and absolute. A file that is not there gives an empty pad. */
export async function loadPad(path: string): Promise<Pad> {
  let entry = pads.get(path);
  if (!entry) {
    const pad = new Pad(path, unusedKey());
    entry = { pad, loaded: pad.revert() };
    entry.loaded.catch(() => pads.delete(path));
    pads.set(path, entry);
  }
  await entry.loaded;
  return entry.pad;
}

/** Forgets the pad and whatever it has not saved. */
export function dropPad(path: string): void {
  const pad = findPad(path);
  if (!pad) return;
  pad.close();
  pads.delete(path);
  keepWithNode(pad.key, undefined);
}

/** Leaves the last node's pads, and takes up those that this one has kept. */
export function resumePads(): void {
  for (const pad of openPads()) pad.close();
  pads.clear();
  for (const [key, text] of Object.entries(useDesk.getState().windowState)) {
    const kept = key.startsWith(KEY_PREFIX) ? parseKept(keptPad, text) : undefined;
    if (!kept) continue;
    const pad = new Pad(kept.path, key);
    pad.resume(kept);
    pads.set(kept.path, { pad, loaded: Promise.resolve() });
  }
}

export async function watchPads(): Promise<void> {
  // A file that cannot be looked at now says so when its pad is saved.
  await Promise.allSettled(openPads().map((pad) => pad.check()));
  setTimeout(watchPads, CHECK_MILLISECONDS);
}
