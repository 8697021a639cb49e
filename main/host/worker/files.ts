// The files area. Reading is no part of the node's history; writing passes the door like any input.
import type { FileEntry, filesArea } from '../../../preload/contract/areas/files.ts';
import type { Handlers } from '../../../preload/contract/define.ts';
import type { Files } from '../../core/os/files/files.ts';
import type { Resolved } from '../../core/os/files/pathname.ts';
import { joinPath, leafOf } from '../../core/os/files/volume.ts';
import { DDF_LENGTH } from '../../core/os/gpio/ddf/ddf.ts';
import { isDdf } from '../../core/os/gpio/ddf/ddf-file.ts';
import { hostFiles } from '../../core/os/inputs.ts';
import { attempt } from '../../core/os/status/status.ts';
import { applicationFor } from '../../core/os/ucsd/documents.ts';
import type { Session } from './session.ts';

const MOST_LISTED = 5000;

function entryFor(files: Files, { path, info }: Required<Resolved>): FileEntry {
  const { kind, modified } = info;
  const length = kind === 'file' ? info.length : 0;
  return { path, name: leafOf(path), kind, modified, length, isDdf: length === DDF_LENGTH && isDdf(files, path) };
}

function listTree(files: Files, pathname: string): string[] {
  const directories = [files.locateDirectory(pathname)];
  const found: string[] = [];
  for (const directory of directories) {
    if (found.length + directories.length > MOST_LISTED) break;
    const listed = attempt(() => files.list(directory));
    for (const leaf of listed.failure ? [] : listed.value) {
      const path = joinPath(directory, leaf);
      const kind = files.info(path, { link: true })?.kind;
      if (kind === 'file') found.push(path);
      else if (kind === 'directory' && !leaf.startsWith('.')) directories.push(path);
    }
  }
  return found;
}

export function fileHandlers(session: Session): Handlers<typeof filesArea> {
  const { kernel } = session.node;
  const files = hostFiles(kernel);
  return {
    describeFile: ({ pathname }) =>
      kernel.door.look(() => files.info(pathname) && entryFor(files, files.locate(pathname))),
    findApplication: ({ pathname }) => kernel.door.look(() => applicationFor(files, pathname)),
    listDirectory: ({ pathname }) =>
      kernel.door.look(() => {
        const directory = files.locateDirectory(pathname);
        return files
          .list(directory)
          .map((leaf) => entryFor(files, files.locate(joinPath(directory, leaf), { link: true })));
      }),
    listTree: ({ pathname }) => kernel.door.look(() => listTree(files, pathname)),
    readFile: ({ pathname }) => kernel.door.look(() => files.read(pathname).slice()),
    writeFile: ({ pathname, bytes }) => session.edit({ kind: 'write-file', pathname, bytes }),
    removeFile: ({ pathname }) => session.edit({ kind: 'remove', pathname }),
    renameFile: (names) => session.edit({ kind: 'rename', ...names }),
    createDirectory: ({ pathname }) => session.edit({ kind: 'create-directory', pathname }),
  };
}
