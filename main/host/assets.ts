// The files under assets/, bundled as text so that an installed app needs nothing beside its code.
import type { Assets } from '../core/node.ts';

const byNodePath = (files: Record<string, string>, folder: string) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [path.slice(folder.length), text]));

// With a type argument, Vitest would not see the globs, and its cache would hide new files.
export const assets: Assets = {
  disk: byNodePath(
    import.meta.glob('../../assets/disk/**', { query: '?raw', import: 'default', eager: true }),
    '../../assets/disk',
  ),
  system: byNodePath(
    import.meta.glob('../../assets/system/**', { query: '?raw', import: 'default', eager: true }),
    '../../assets/system',
  ),
};
