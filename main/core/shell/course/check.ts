// Checks one lesson: builds the learner's sources on a fresh node, makes the trials, and stops at the first failure.

import crc32 from 'crc-32';
import { isFailure } from '../../debug/explorer/normal-run.ts';
import { type Finding, formatFinding } from '../../debug/verifier/finding.ts';
import type { WatchedNode } from '../../debug/workbench.ts';
import { bytesOf, type Content } from '../../os/files/content.ts';
import { joinPath } from '../../os/files/volume.ts';
import { hostFiles } from '../../os/inputs.ts';
import { HOME_DIRECTORY } from '../../os/process/processes.ts';
import { counted, fill } from '../../support/wording.ts';
import { ExamNode, type Steps } from './exam-node.ts';
import { type Evidence, Examiner } from './examiner.ts';
import { describeStop, judge, nameOfPlace } from './judge.ts';
import { COURSE_DIRECTORY, type Lesson, nameOfLesson, releasedFiles } from './lessons.ts';
import type { Request, Trial } from './trials.ts';

const EXAM_NODE = { model: 'dn570', emptySlots: true, cards: ['bm'], memoryMegabytes: 1 };
const PROGRAM = '/tmp/examiner';
const BUILD_PROGRAM = `pas ${COURSE_DIRECTORY}/examiner.pas -b ${PROGRAM}.bin; bind -b ${PROGRAM} ${PROGRAM}.bin -noundefined`;
/** For building, for the initialization routine, and for the cleanup routine. */
const MOST_WORK = 2_000_000;
const MOST_FINDINGS = 2;
/** A sweep tries every tick up to here, and as many again of any later ones. */
const DENSE_TICKS = 200;
const INDENT = ' '.repeat(10);
/** What the compilers and the binder say when all is well. */
const CHATTER = /^(No errors|All Globals|new ddf|Device \d+ (acquired|released))/;

export interface Submission {
  lesson: Lesson;
  /** Where the sources came from, for messages. */
  folder: string;
  sources: Record<string, Content>;
}

interface Problem {
  text?: string;
  /** What the node printed tells more. */
  showsOutput?: boolean;
}

class Check {
  private readonly exam: ExamNode;
  private readonly directory: string;
  private examiner?: Examiner;

  constructor(
    node: WatchedNode,
    private readonly submission: Submission,
  ) {
    this.exam = new ExamNode(node.another(EXAM_NODE));
    this.directory = joinPath(HOME_DIRECTORY, nameOfLesson(submission.lesson));
  }

  *run(): Steps<boolean> {
    const { lesson } = this.submission;
    const stages: [title: string, steps: Steps<Problem | undefined>, look: string][] = [
      ['Building the driver', this.build(), 'The messages above; build.sh gives the same.'],
      ['Acquiring the device', this.acquire(), 'store_$init, and the names of the routines.'],
      ...lesson.trials.map((trial): (typeof stages)[number] => [
        trial.title,
        this.make(trial),
        trial.look ?? lesson.look,
      ]),
      ['Releasing the device', this.release(), 'store_$cleanup, which must give back all that the driver holds.'],
    ];
    for (const [title, steps, look] of stages) {
      const problem = yield* steps;
      if (!problem && this.exam.findings.length === 0) {
        yield `  ok      ${title}\n`;
        continue;
      }
      yield `  FAILED  ${title}\n${this.explain(problem ?? { text: 'The verifier objects.' })}`;
      yield `${fill(`Look at: ${look}`, INDENT)}\n`;
      return false;
    }
    return true;
  }

  private *build(): Steps<Problem | undefined> {
    const { exam, directory } = this;
    const { lesson, sources } = this.submission;
    const files = hostFiles(exam.kernel);
    files.createDirectory(directory);
    for (const [leaf, content] of Object.entries(sources)) files.write(joinPath(directory, leaf), content);
    files.write(joinPath(directory, 'build.sh'), releasedFiles(exam.kernel, lesson)['build.sh']);
    exam.openShell(`build.sh; ${BUILD_PROGRAM}`, directory);
    const stop = yield* exam.run(MOST_WORK);
    return stop !== 'ended' || isFailure(exam.result ?? 0) ? { showsOutput: true } : undefined;
  }

  private *acquire(): Steps<Problem | undefined> {
    const { exam } = this;
    exam.openShell(`aqdev /dev/store -c ${PROGRAM}`, HOME_DIRECTORY);
    const stop = yield* exam.run(MOST_WORK);
    const { process } = exam;
    const order = process?.images.find(({ path }) => path === PROGRAM)?.globals.order;
    if (stop === 'ended') return { showsOutput: true };
    if (stop !== 'asking' || !process || order === undefined)
      return { text: `store_$init ${describeStop(exam, stop)}` };
    // The data follows from the sources: the same driver always gets the same mark, and none can hold its own answers.
    const seed = Object.values(this.submission.sources).reduce((sum, each) => crc32.buf(bytesOf(each), sum), 0);
    this.examiner = new Examiner(exam, process.id, order, seed);
    return undefined;
  }

  private *make({ requests, sweeps }: Trial): Steps<Problem | undefined> {
    for (const request of requests) {
      const problem = sweeps ? yield* this.sweep(request) : this.problemIn(yield* this.put(request));
      if (problem) return problem;
    }
    return undefined;
  }

  /** With the slowest card the call side does all that it ever does before it sleeps, which gives the moments to try. */
  private *sweep(request: Request): Steps<Problem | undefined> {
    const slow = yield* this.put({ ...request, timing: 'slowest' });
    const { fellAsleepAfter = 0 } = slow.watch;
    const stride = Math.ceil(fellAsleepAfter / DENSE_TICKS);
    let problem = this.problemIn(slow);
    for (let delay = 0; !problem && delay <= fellAsleepAfter; delay += delay < DENSE_TICKS ? 1 : stride) {
      const evidence = yield* this.put({ ...request, timing: delay });
      problem = this.problemIn(evidence);
      // A system call is one step, so all the moments within it come to the same.
      delay = Math.max(delay, evidence.watch.firstEndedAfter ?? 0);
    }
    return problem;
  }

  private *put(request: Request): Steps<Evidence> {
    if (!this.examiner) throw new Error('A trial came before the device was acquired.');
    yield* this.exam.rest();
    return yield* this.examiner.put(request);
  }

  private problemIn(evidence: Evidence): Problem | undefined {
    const { exam } = this;
    const verdict = judge(exam, evidence, this.submission.lesson.demands);
    if (!verdict && exam.findings.length === 0) return undefined;
    const { request, watch, stop } = evidence;
    const call = `store_$${request.direction} of ${counted(request.length, 'byte')}`;
    const moment = watch.interruptedAt
      ? ` The card had finished when the call side was at ${nameOfPlace(watch.interruptedAt)}.`
      : '';
    return {
      text: `${call} ${verdict ?? 'made the verifier object.'}${moment}`,
      showsOutput: stop === 'ended' || stop === 'crashed',
    };
  }

  private *release(): Steps<Problem | undefined> {
    const { exam } = this;
    exam.endInput();
    const stop = yield* exam.run(MOST_WORK);
    if (stop !== 'ended') return { text: `store_$cleanup ${describeStop(exam, stop)}` };
    return isFailure(exam.result ?? 0) ? { showsOutput: true } : undefined;
  }

  /** Messages and findings start their lines, as a compiler's do, and name the learner's own files. */
  private explain({ text, showsOutput }: Problem): string {
    const { exam, directory } = this;
    const { folder, sources } = this.submission;
    const printed = showsOutput ? exam.output.split('\n').filter((line) => line && !CHATTER.test(line)) : [];
    const withFolder = (line: string) => (Object.hasOwn(sources, line.split(':')[0]) ? `${directory}/${line}` : line);
    // The time of a finding is that of a node which the learner never sees.
    const untimed = (finding: Finding) => formatFinding(finding).replace(/^ {2}At .*\n/m, '');
    return [
      text ? `${fill(text, INDENT)}\n` : '',
      ...printed.map((line) => `${withFolder(line)}\n`),
      ...exam.findings.slice(0, MOST_FINDINGS).map(untimed),
    ]
      .join('')
      .replaceAll(`${directory}/`, () => `${folder}/`);
  }
}

/** Its lines are the report, and its result is the mark. `node` is the learner's, and stays as it is. */
export const checkLesson = (node: WatchedNode, submission: Submission): Steps<boolean> =>
  new Check(node, submission).run();
