// The learner's side of the course: a folder for each lesson, and the marks, which the node keeps.
import type { Content } from '../../os/files/content.ts';
import type { Files } from '../../os/files/files.ts';
import { MOUNT_POINT } from '../../os/files/host-volume.ts';
import { directoryOf, joinPath, leafOf } from '../../os/files/volume.ts';
import type { Kernel } from '../../os/kernel.ts';
import { defineData } from '../../os/process/process.ts';
import { HOME_DIRECTORY } from '../../os/process/processes.ts';
import { type Lesson, nameOfLesson, releasedFiles } from './lessons.ts';

const SOURCE = /\.(pas|c|h)$/i;
const LESSON_FOLDER = /^lesson\d$/i;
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
  return languageIn(files, folder) ? 'started' : 'not started';
}

const isDirectory = (files: Files, pathname: string) => files.info(pathname)?.kind === 'directory';

export const homeOfCourse = (files: Files): string => (isDirectory(files, MOUNT_POINT) ? MOUNT_POINT : HOME_DIRECTORY);

/**
 * The exact path of the lesson's folder, which need not exist. It lies in the given folder, or beside it if that is
 * itself a lesson's. With none given, the working directory serves if it has lessons, and otherwise the course's home.
 */
export function folderOf(files: Files, lesson: Lesson, given?: string): string {
  const base = files.locateDirectory(given ?? '.');
  const inDirectory = (directory: string) => files.resolve(joinPath(directory, nameOfLesson(lesson))).path;
  if (isDirectory(files, inDirectory(base))) return inDirectory(base);
  if (LESSON_FOLDER.test(leafOf(base))) return inDirectory(directoryOf(base));
  const hasLessons = files.list(base).some((leaf) => LESSON_FOLDER.test(leaf));
  return inDirectory(given !== undefined || hasLessons ? base : homeOfCourse(files));
}

/** As `folderOf`; but a folder of any other name that holds a driver will do, as when one lesson is handed in. */
export function folderToCheck(files: Files, lesson: Lesson, given?: string): string {
  const folder = folderOf(files, lesson, given);
  const base = files.locateDirectory(given ?? '.');
  const standsIn = !languageIn(files, folder) && languageIn(files, base) && !LESSON_FOLDER.test(leafOf(base));
  return standsIn ? base : folder;
}

/** The file that build.sh takes: in C if there is one. */
export function sourceNamed(files: Files, folder: string, name: string): string | undefined {
  const paths = ['c', 'pas'].map((extension) => joinPath(folder, `${name}.${extension}`));
  const found = paths.find((path) => files.info(path)?.kind === 'file');
  return found && files.locate(found).path;
}

/** Of the driver in a folder, if there is one. */
export function languageIn(files: Files, folder: string): Language | undefined {
  const driver = sourceNamed(files, folder, 'driver');
  if (!driver) return undefined;
  return /\.c$/i.test(driver) ? 'c' : 'pascal';
}

/** The texts of those that the folder lacks, and the names of those that it has and which must not be replaced. */
export function startingFiles(kernel: Kernel, files: Files, lesson: Lesson, folder: string, language: Language) {
  const missing: Record<string, string> = {};
  const kept: string[] = [];
  for (const [leaf, text] of Object.entries(releasedFiles(kernel, lesson)).sort()) {
    if (!FOR_BOTH.includes(leaf) && leaf.endsWith('.pas') !== (language === 'pascal')) continue;
    if (files.info(joinPath(folder, leaf), { link: true })) kept.push(leaf);
    else missing[leaf] = text;
  }
  return { missing, kept };
}

/** All that the check takes from the learner, by name: no script, object file or test program. */
export function sourcesIn(files: Files, folder: string): Record<string, Content> {
  const leaves = files
    .list(folder)
    .filter((leaf) => SOURCE.test(leaf) && leaf.toLowerCase() !== 'try.pas')
    .filter((leaf) => files.info(joinPath(folder, leaf))?.kind === 'file');
  return Object.fromEntries(leaves.map((leaf) => [leaf, files.readContent(joinPath(folder, leaf))]));
}
