// The six lessons. The text of each is a help page, and its starting files are under /sys/course.

import { bytesOf } from '../../os/files/content.ts';
import type { Kernel } from '../../os/kernel.ts';
import { complaint } from '../../os/status/status.ts';
import { decodeTextFile } from '../../support/text.ts';
import { HELP_DIRECTORY } from '../help-pages.ts';
import { acrossPages, everyMoment, ofLengths, quickestCard, slowestCard, type Trial, withMishap } from './trials.ts';

export const COURSE_DIRECTORY = '/sys/course';

/** What is asked of every request, besides the right bytes and status and a silent verifier. */
export interface Demands {
  /** From the card's finishing to the driver's return. */
  mostLateMilliseconds: number;
  /** The process sleeps until the card interrupts. */
  sleeps?: boolean;
  /** The card reaches the caller's own buffer. */
  isDirect?: boolean;
  /** Every piece after the first is started by the interrupt routine. */
  chains?: boolean;
}

export interface Lesson {
  number: number;
  /** The files that the learner changes, without their extensions. */
  edits: string[];
  /** The argument for the test program. */
  tryLength: number;
  /** What to look at after a failure, unless the trial knows better. */
  look: string;
  demands: Demands;
  trials: Trial[];
}

const SLEEPING = { mostLateMilliseconds: 100, sleeps: true };
const DIRECT = { ...SLEEPING, isDirect: true };
const CHAINED = { ...DIRECT, chains: true };

const allMishaps = (length: number) =>
  (['data-error', 'hang', 'wire', 'map'] as const).map((mishap) => withMishap(mishap, length));

const IN_PIECES = [
  ofLengths(1, 4096),
  ofLengths(10_000, 4097, 8192),
  ofLengths(65_536, 100_000),
  acrossPages(12_288),
  slowestCard(10_000),
  ...allMishaps(12_001),
];

export const LESSONS: Lesson[] = [
  {
    number: 1,
    edits: ['driver'],
    tryLength: 1000,
    look: 'The status register, in the Inspector (Alt+2) or with "trace -csr" after a try.',
    // Less than the slowest card takes, so that no fixed delay serves for every card.
    demands: { mostLateMilliseconds: 15 },
    trials: [ofLengths(1024, 1, 77), slowestCard(200), quickestCard(200), withMishap('data-error', 200)],
  },
  {
    number: 2,
    edits: ['driver', 'interrupt'],
    tryLength: 1000,
    look: 'The csr and interrupts lanes, in the Timeline (Alt+5) or with "trace -csr -interrupts" after a try.',
    demands: SLEEPING,
    trials: [
      ofLengths(1024, 1, 77),
      slowestCard(200),
      quickestCard(200),
      withMishap('data-error', 200),
      withMishap('hang', 200),
    ],
  },
  {
    number: 3,
    edits: ['driver'],
    tryLength: 1000,
    look: 'The Findings (Alt+3), and the wire and unwire calls in "trace -calls" after a try.',
    demands: DIRECT,
    trials: [ofLengths(1000, 1, 4096), acrossPages(4096), slowestCard(3000), quickestCard(3000), ...allMishaps(3000)],
  },
  {
    number: 4,
    edits: ['driver'],
    tryLength: 10_000,
    look: 'The arguments of each move_piece, at a breakpoint, with that length given to try.',
    demands: DIRECT,
    trials: [...IN_PIECES, quickestCard(10_000)],
  },
  {
    number: 5,
    edits: ['interrupt'],
    tryLength: 10_000,
    look: 'Run try under the debugger with that length, and ask "who" wrote the first wrong byte.',
    demands: CHAINED,
    trials: [...IN_PIECES, quickestCard(10_000)],
  },
  {
    number: 6,
    edits: ['interrupt'],
    tryLength: 10_000,
    look: 'What your change did to the usual timing: run try with that length.',
    demands: CHAINED,
    trials: [
      ...IN_PIECES,
      everyMoment(
        { direction: 'read', length: 9000 },
        { direction: 'write', length: 5000 },
        { direction: 'read', length: 70 },
      ),
      quickestCard(20_000),
    ],
  },
];

export const nameOfLesson = ({ number }: Lesson): string => `lesson${number}`;

export function lessonNamed(word: string | undefined): Lesson {
  const lesson = LESSONS.find((each) => [`${each.number}`, nameOfLesson(each)].includes(word?.toLowerCase() ?? ''));
  if (!lesson) throw complaint(`give a lesson from 1 to ${LESSONS.length}`, word);
  return lesson;
}

/** A file as the running release has it, whatever lies over it on this node's disk. */
function releasedText({ catalogue }: Kernel, path: string): string {
  const file = catalogue.systemFiles.find(path);
  if (!file) throw new Error(`This release has no ${path}.`);
  return decodeTextFile(bytesOf(file.content));
}

/** The page begins `lesson1 -- TITLE`. */
export function pageOf(kernel: Kernel, lesson: Lesson): { title: string; body: string } {
  const [heading, ...rest] = releasedText(kernel, `${HELP_DIRECTORY}/course/${nameOfLesson(lesson)}.hlp`).split('\n');
  return { title: heading.replace(/^.* -- /, ''), body: rest.join('\n').trimStart() };
}

/** By name. A lesson's folder in the release holds only the files that differ from the lesson before. */
export function releasedFiles(kernel: Kernel, lesson: Lesson): Record<string, string> {
  const entries = LESSONS.slice(0, lesson.number).flatMap((each) => {
    const folder = `${COURSE_DIRECTORY}/${nameOfLesson(each)}`;
    return kernel.catalogue.systemFiles.list(folder).map((leaf) => [leaf, releasedText(kernel, `${folder}/${leaf}`)]);
  });
  return Object.fromEntries(entries);
}
