// Where loaded code came from: which build of its object file, and which source files on the node.
import { bytesOf, type Content } from '../os/files/content.ts';
import { MOUNT_POINT } from '../os/files/host-volume.ts';
import { directoryOf } from '../os/files/volume.ts';
import { hostFiles } from '../os/inputs.ts';
import type { Kernel } from '../os/kernel.ts';
import { attempt } from '../os/status/status.ts';

export interface NamedSource {
  /** As the compiler was given it. */
  file: string;
  /** Where the compiler was working; for GCC, a folder of the host. */
  directory?: string;
  /** The object file's own pathname. */
  object: string;
}

/** The file's full pathname; or, if it is nowhere to be found, the name that the compiler had for it. */
export function findSourceFile(kernel: Kernel, { file, directory, object }: NamedSource): string {
  const asCompiled = file.startsWith('/') || directory === undefined ? file : `${directory}/${file}`;
  const names = asCompiled.split('/').filter(Boolean);
  const tails = names.map((_, index) => names.slice(index).join('/'));
  // What was compiled outside the node lies somewhere in the mounted folder, or was brought in beside its object.
  const elsewhere = [MOUNT_POINT, directoryOf(object)].flatMap((folder) => tails.map((tail) => `${folder}/${tail}`));
  const files = hostFiles(kernel);
  return kernel.door.look(() => {
    for (const pathname of [asCompiled, ...elsewhere]) {
      const found = attempt(() => files.locate(pathname));
      if (!found.failure && found.value.info.kind === 'file') return found.value.path;
    }
    return file;
  });
}

/** Tells one build of an object file from the next. */
export const checksumOf = (file: Content): number =>
  bytesOf(file).reduce((sum, byte) => (Math.imul(sum, 31) + byte) | 0, 0);
