// The learner's side of the course: a folder for each lesson, and the marks, which the node keeps.
import type { Content } from '../../os/files/content.ts';
import type { Files } from '../../os/files/files.ts';
import { MOUNT_POINT } from '../../os/files/host-volume.ts';
import { joinPath, leafOf } from '../../os/files/volume.ts';
import type { Kernel } from '../../os/kernel.ts';
import { defineData } from '../../os/process/process.ts';
import { HOME_DIRECTORY } from '../../os/process/processes.ts';
import { complaint } from '../../os/status/status.ts';
import { type Lesson, nameOfLesson, releasedFiles } from './lessons.ts';

const SOURCE = /\.(pas|c|h)$/i;
const MOST_SOURCES = 100;
/** The test program is in Pascal for either language. */
const FOR_BOTH = ['build.sh', 'try.pas', 'store.ins.pas'];

export type Language = 'pascal' | 'c';
export type Standing = 'not started' | 'started' | 'failed' | 'passed';

/** The result of each lesson's latest check, by its number. */
const marks = defineData<Record<number, boolean>>('course', () => ({}));

export function recordMark({ state }: Kernel, { number }: Lesson, hasPassed: boolean): void {
  marks.of(state)[number] = hasPassed;
}

export function standingOf({ state }: Kernel, files: Files, lesson: Lesson, folder: string): Standing {
  const mark = marks.peek(state)?.[lesson.number];
  if (mark !== undefined) return mark ? 'passed' : 'failed';
  return sourceNamed(files, folder, 'driver') ? 'started' : 'not started';
}

const isDirectory = (files: Files, pathname: string) => files.info(pathname)?.kind === 'directory';

/**
 * The exact path of the lesson's folder, which need not exist. `given` is that folder, or the one that holds it.
 * Without it the working directory serves, if it is or holds a folder of that name; or else the mounted folder or home.
 */
export function folderOf(files: Files, lesson: Lesson, given?: string): string {
  const name = nameOfLesson(lesson);
  const base = files.locateDirectory(given ?? '.');
  if (isDirectory(files, joinPath(base, name))) return files.locateDirectory(joinPath(base, name));
  if (leafOf(base).toLowerCase() === name) return base;
  if (given !== undefined) return sourceNamed(files, base, 'driver') ? base : joinPath(base, name);
  return joinPath(isDirectory(files, MOUNT_POINT) ? MOUNT_POINT : HOME_DIRECTORY, name);
}

/** The file that build.sh takes: in C if there is one. */
export function sourceNamed(files: Files, folder: string, name: string): string | undefined {
  const paths = ['c', 'pas'].map((extension) => joinPath(folder, `${name}.${extension}`));
  const found = paths.find((path) => files.info(path)?.kind === 'file');
  return found && files.locate(found).path;
}

/** Writes the starting files that the folder lacks. */
export function startLesson(kernel: Kernel, files: Files, lesson: Lesson, folder: string, language: Language) {
  if (!files.info(folder)) files.createDirectory(folder);
  const outcome = { written: [] as string[], kept: [] as string[] };
  for (const [leaf, text] of Object.entries(releasedFiles(kernel, lesson)).sort()) {
    if (!FOR_BOTH.includes(leaf) && leaf.endsWith('.pas') !== (language === 'pascal')) continue;
    const path = joinPath(folder, leaf);
    const exists = files.info(path, { link: true }) !== undefined;
    if (!exists) files.write(path, text);
    outcome[exists ? 'kept' : 'written'].push(leaf);
  }
  return outcome;
}

/** All that the check takes from the learner, by name: no script, object file or test program. */
export function sourcesIn(files: Files, folder: string): Record<string, Content> {
  const leaves = files
    .list(folder)
    .filter((leaf) => SOURCE.test(leaf) && leaf.toLowerCase() !== 'try.pas')
    .filter((leaf) => files.info(joinPath(folder, leaf))?.kind === 'file');
  if (leaves.length > MOST_SOURCES) throw complaint(`a lesson can have at most ${MOST_SOURCES} source files`, folder);
  return Object.fromEntries(leaves.map((leaf) => [leaf, files.readContent(joinPath(folder, leaf))]));
}
