// The course with no window: as a teacher marks it, and as the lessons' own sessions at the debugger go.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { changed, PASCAL } from '../core/shell/course/answers.ts';
import { projectRoot, scratchFolder } from '../support/outside.ts';
import { backplane } from './backplane.ts';

it('marks a mounted folder by its exit status, and writes nothing there', async () => {
  const folder = scratchFolder();
  const lesson = join(folder, 'lesson3');
  const run = (mounted, commands) => backplane(['run', '--mount', mounted, '-c', commands]);
  expect(await run(folder, 'course start 3; course check 3')).toMatchObject({ status: 1, errors: '' });

  const driver = join(lesson, 'driver.pas');
  writeFileSync(driver, changed(readFileSync(driver, 'utf8'), PASCAL[3]['driver.pas']).replaceAll('\n', '\r\n'));
  const before = readdirSync(lesson);
  const { status, output } = await run(lesson, 'course check 3');
  expect([status, output.split('\n').at(-2)]).toEqual([0, 'Lesson 3 passed.']);
  expect(readdirSync(lesson)).toEqual(before);
});

it.each([
  [4, [], /#0 +move_piece.*#2 +store_\$read.*invalid iova/s],
  // Two pieces of 4096 bytes are done, and the last has 1808.
  [
    5,
    ['who job.offset', 'delete', 'detach'],
    /Last write: .*bm0.*offset = 5904, place = 8192.*job.offset := job.offset/s,
  ],
])('lesson %i can be followed at the debugger, line by line', async (lesson, more, outcome) => {
  const page = readFileSync(join(projectRoot, `assets/system/sys/help/course/lesson${lesson}.hlp`), 'utf8');
  const typed = page.match(/(?<=^ {2}(\$|\(debug\)) )(?!course check).*/gm);
  const input = ['course start 1; wd lesson1', ...typed, ...more, ''].join('\n');
  const { output, errors } = await backplane(['run'], { input });
  expect(output + errors).toMatch(outcome);
  expect(output + errors).not.toMatch(/\?\(debug\)|leak/);
});
