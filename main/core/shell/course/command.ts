// course: lists, shows, starts and checks the lessons.
import { workbenchOf } from '../../debug/workbench.ts';
import { TICKS_PER_MILLISECOND } from '../../machine/clock.ts';
import type { Content } from '../../os/files/content.ts';
import { joinPath, leafOf } from '../../os/files/volume.ts';
import { type Suspend, waitFor } from '../../os/process/task.ts';
import { Severity } from '../../os/status/severity.ts';
import { attempt, complaint } from '../../os/status/status.ts';
import type { CommandContext } from '../command.ts';
import { defineUtility } from '../options.ts';
import { checkLesson } from './check.ts';
import type { Steps } from './exam-node.ts';
import { LESSONS, type Lesson, lessonNamed, pageOf } from './lessons.ts';
import {
  folderOf,
  folderToCheck,
  languageIn,
  recordMark,
  sourceNamed,
  sourcesIn,
  standingOf,
  startingFiles,
} from './workspace.ts';

/** Between two pieces of a check, so that other processes run and a quit arrives. */
const REST_TICKS = 10 * TICKS_PER_MILLISECOND;

interface Memo {
  /** Of the lessons that have been checked so far. */
  marks: boolean[];
  /** The lesson under way. `steps` counts how far its check has come. */
  current: { folder: string; sources: Record<string, Content>; steps: number };
}

type Context = CommandContext<Memo>;

/** A check under way is no part of the node. A node that was saved or taken back meanwhile makes it again. */
const running = new WeakMap<Memo['current'], { check: Steps<boolean>; steps: number }>();

const headingOf = ({ kernel }: Context, lesson: Lesson) => `Lesson ${lesson.number}: ${pageOf(kernel, lesson).title}`;

function list(context: Context): void {
  const { kernel, files } = context;
  for (const lesson of LESSONS) {
    const standing = standingOf(kernel, files, lesson, folderOf(files, lesson));
    context.print(`${headingOf(context, lesson).padEnd(44)}${standing}\n`);
  }
  context.print('\n"course read 1" shows a lesson, "course start 1" sets it up, and\n"course check 1" marks it.\n');
}

function start(context: Context, lesson: Lesson, given: string | undefined, isInC: boolean): void {
  const { kernel, files } = context;
  const folder = folderOf(files, lesson, given);
  const language = isInC ? 'c' : (languageIn(files, folder) ?? 'pascal');
  const { missing, kept } = startingFiles(kernel, files, lesson, folder, language);
  if (!files.info(folder)) files.createDirectory(folder);
  const written = Object.keys(missing);
  for (const leaf of written) files.write(joinPath(folder, leaf), missing[leaf]);
  context.print(`${headingOf(context, lesson)}\n`);
  if (written.length > 0) context.print(`New in ${folder}: ${written.join(', ')}\n`);
  if (kept.length > 0) context.print(`Kept as you left them: ${kept.join(', ')}\n`);
  if (['c', 'pas'].every((extension) => files.info(joinPath(folder, `driver.${extension}`)))) {
    context.print('The files in C are the ones that count. Delete them to work in Pascal.\n');
  }
  const edits = lesson.edits.map((name) => leafOf(sourceNamed(files, folder, name) ?? name));
  context.print(`Now "wd ${folder}", and edit ${edits.join(' and ')}.\n`);
}

/** Throws a StatusError if the lesson has no driver to check. */
function collect(context: Context, lesson: Lesson, given: string | undefined): Memo['current'] {
  const { kernel, files } = context;
  const folder = folderToCheck(files, lesson, given);
  const driver = sourceNamed(files, folder, 'driver');
  if (!driver) throw complaint(`there is no driver.pas or driver.c; "course start ${lesson.number}" makes one`, folder);
  const sources = sourcesIn(files, folder);
  // An editor then drops the messages of an earlier build.
  for (const leaf of Object.keys(sources))
    kernel.events.emit('compiling', { path: joinPath(folder, leaf), directory: folder });
  context.print(`Checking ${driver}\n`);
  return { folder, sources, steps: 0 };
}

function advance(
  context: Context,
  lesson: Lesson,
  current: Memo['current'],
): IteratorResult<string | undefined, boolean> {
  const run = running.get(current) ?? {
    check: checkLesson(workbenchOf(context.kernel).node, { lesson, ...current }),
    steps: 0,
  };
  running.set(current, run);
  for (; run.steps < current.steps; run.steps++) run.check.next();
  run.steps++;
  return run.check.next();
}

/** One piece of one lesson's check. Gives the mark once there is one. */
function goOn(context: Context, lesson: Lesson, given: string | undefined): boolean | undefined {
  const { memo, kernel } = context;
  if (!memo.current) {
    context.print(`${headingOf(context, lesson)}\n`);
    const collected = attempt(() => collect(context, lesson, given));
    if (!collected.failure) memo.current = collected.value;
    else context.report(collected.failure);
    return collected.failure ? false : undefined;
  }
  const { current } = memo;
  const step = kernel.door.ask(() => advance(context, lesson, current));
  current.steps++;
  if (!step.done) {
    if (step.value) context.print(step.value);
    return undefined;
  }
  recordMark(kernel, lesson, step.value);
  memo.current = undefined;
  return step.value;
}

function check(context: Context, lessons: Lesson[], given: string | undefined): number | Suspend {
  const { memo, kernel } = context;
  memo.marks ??= [];
  const lesson = lessons[memo.marks.length];
  const mark = goOn(context, lesson, given);
  if (mark !== undefined) {
    memo.marks.push(mark);
    context.print(`Lesson ${lesson.number} ${mark ? 'passed' : 'failed'}.\n${lessons.length > 1 ? '\n' : ''}`);
  }
  if (memo.marks.length < lessons.length) return waitFor({ channels: [], until: kernel.now + REST_TICKS });
  const passed = memo.marks.filter(Boolean).length;
  if (lessons.length > 1) context.print(`${passed} of ${lessons.length} lessons passed.\n`);
  return passed === lessons.length ? Severity.ok : Severity.error;
}

export const course = defineUtility<Memo>({
  name: 'course',
  // So that no file in a learner's folder can stand in for it.
  internal: true,
  names: [0, 3],
  help: {
    longName: 'course',
    summary: 'Learn to write a driver, in six lessons.',
    usage: '[read N | start N [folder] [-c] | check {N | all} [folder]]',
    description:
      'Alone, it lists the lessons and their marks. "read" shows one. "start" writes those of its starting files that ' +
      'are missing into a folder lessonN, and never replaces a file. That folder is in the one given, or else in the ' +
      'mounted folder or your home.\n\n' +
      '"check" builds the sources in that folder on a fresh node, and judges the driver by what the card and the ' +
      'memory really do, and by the verifier. It ends in an error unless every lesson named has passed.',
    options: [['-c', 'Starts the lesson in C, not in Pascal.']],
    examples: ['course read 1', 'course start 1', 'course check 1', 'course check all /host/alice'],
    seeAlso: ['lesson1', 'bm', 'verifier'],
  },
  run(context, options) {
    const [verb, which, folder] = options.names;
    switch (verb?.toLowerCase() ?? 'list') {
      case 'check':
        return check(context, which?.toLowerCase() === 'all' ? LESSONS : [lessonNamed(which)], folder);
      case 'start':
        start(context, lessonNamed(which), folder, options.has('-c'));
        break;
      case 'read': {
        const lesson = lessonNamed(which);
        context.print(`${headingOf(context, lesson)}\n\n${pageOf(context.kernel, lesson).body}`);
        break;
      }
      case 'list':
        list(context);
        break;
      default:
        throw complaint('give read, start or check, and a lesson', verb);
    }
    return Severity.ok;
  },
});
