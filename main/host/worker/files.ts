// The files area. Reading is no part of the node's history; writing passes the door like any input.
import type { Handlers } from '../../../preload/contract/define.ts';
import type { FileEntry, filesArea } from '../../../preload/contract/files.ts';
import type { Resolved } from '../../core/os/files/pathname.ts';
import { joinPath, leafOf } from '../../core/os/files/volume.ts';
import { hostFiles } from '../../core/os/inputs.ts';
import type { Session } from './session.ts';

function entryFor({ path, info }: Required<Resolved>): FileEntry {
  const { kind, modified } = info;
  return { path, name: leafOf(path), kind, modified, length: info.kind === 'file' ? info.length : 0 };
}

export function fileHandlers(session: Session): Handlers<typeof filesArea> {
  const { kernel } = session.node;
  const files = hostFiles(kernel);
  return {
    describeFile: ({ pathname }) => kernel.door.look(() => files.info(pathname) && entryFor(files.locate(pathname))),
    listDirectory: ({ pathname }) =>
      kernel.door.look(() => {
        const directory = files.locateDirectory(pathname);
        return files.list(directory).map((leaf) => entryFor(files.locate(joinPath(directory, leaf), { link: true })));
      }),
    readFile: ({ pathname }) => kernel.door.look(() => files.read(pathname).slice()),
    writeFile: ({ pathname, bytes }) => session.edit({ kind: 'write-file', pathname, bytes }),
    createDirectory: ({ pathname }) => session.edit({ kind: 'create-directory', pathname }),
  };
}
