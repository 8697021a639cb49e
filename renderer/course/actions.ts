// What the Course window's buttons do. The lesson is above its shell on the left, and its files are on the right.
import type { LessonView } from '../../preload/contract/areas/course.ts';
import { host } from '../connection/host.ts';
import { type Box, PLACES } from '../desk/geometry.ts';
import { changeWindow, windowById } from '../desk/windows.ts';
import { openFile } from '../editor/edit-windows.ts';
import { openPads } from '../editor/pads.ts';
import { typeInIdleShell } from '../process/process-windows.tsx';

export const COURSE_PLACE: Box = { left: 0, top: 0, width: 0.5, height: 0.58 };
const SHELL_PLACE: Box = { ...COURSE_PLACE, top: COURSE_PLACE.height, height: 1 - COURSE_PLACE.height };

export async function openLesson({ number }: LessonView, language?: 'pascal' | 'c'): Promise<void> {
  const files = await host.call.startLesson({ number, language });
  const height = 1 / files.length;
  for (const [index, { path, line }] of files.entries()) {
    const isOpen = openPads().some((pad) => pad.path === path);
    await openFile(path, { line: isOpen ? undefined : line, box: { ...PLACES.right, top: index * height, height } });
  }
}

/** Saves the lesson's pads first, so that what runs is what the learner sees. */
export async function runInLesson({ folder }: LessonView, commands: string): Promise<void> {
  for (const pad of openPads()) {
    if (pad.modified && pad.path.startsWith(`${folder}/`) && !(await pad.save())) return;
  }
  const id = await typeInIdleShell(`wd ${folder}; ${commands}`);
  // A shell that is still where it opened would hide the lesson.
  const box = windowById(id)?.box;
  if (box && box.left < COURSE_PLACE.width && box.top < COURSE_PLACE.height && box.height > COURSE_PLACE.height) {
    changeWindow(id, { box: SHELL_PLACE });
  }
}
