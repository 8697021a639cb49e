// `backplane explore`: the normal run's output goes where `run` would put it; findings and the summary go to standard error.

import { isatty } from 'node:tty';
import type { Failure } from '../core/debug/explorer/search/failures.ts';
import type { SearchProgress } from '../core/debug/explorer/search/search.ts';
import { summarise } from '../core/debug/explorer/search/summary.ts';
import { type Finding, formatFinding, withHostPaths } from '../core/debug/verifier/finding.ts';
import { concatBytes } from '../core/support/bytes.ts';
import { forTerminal, TerminalDecoder } from '../core/support/terminal-text.ts';
import { counted } from '../core/support/wording.ts';
import { DEFAULT_DEPTH, DEFAULT_PATIENCE_MILLIONS, Exploration, WHY_UNEXPLORED } from '../host/explorer/exploration.ts';
import type { NormalOutcome } from '../host/explorer/laboratory-contract.ts';
import { refusalAbout } from '../host/refusal.ts';
import { ExitStatus } from './exit-status.ts';
import type { SearchFlags } from './explore-options.ts';
import { writeReports } from './reports.ts';
import { openFiles, type RunFlags, saveOrKeepBeside } from './run.ts';

type ExploreFlags = RunFlags & SearchFlags & { c: string };

const PROGRESS_MILLISECONDS = 100;
const ERASE_LINE = '\r\x1b[K';
/** As a shell reports a command that Ctrl-C has killed. */
const KILLED_STATUS = 130;

const STATUS_BY_ENDING: Partial<Record<NormalOutcome['ending'], number>> = {
  finished: ExitStatus.finished,
  failed: ExitStatus.failed,
};

const say = (text: string) => process.stderr.write(isatty(2) ? ERASE_LINE + forTerminal(text) : text);
const show = (findings: readonly Finding[]) => say(findings.map(withHostPaths).map(formatFinding).join(''));
const flushed = (stream: NodeJS.WriteStream) => new Promise((resolve) => stream.write('', resolve));

async function readInput(): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  try {
    for await (const piece of process.stdin) pieces.push(piece);
  } catch {
    // Input that is closed or cannot be read has nothing more to give.
  }
  return concatBytes(pieces);
}

function progressLine(): (progress: SearchProgress) => void {
  let shownAt = 0;
  return ({ stage, runs, budget, failures }) => {
    if (!isatty(2) || performance.now() - shownAt < PROGRESS_MILLISECONDS) return;
    shownAt = performance.now();
    say(`Exploring ${stage}: ${runs} of at most ${budget} runs, ${counted(failures, 'finding')}. Ctrl-C stops.`);
  };
}

async function search(exploration: Exploration, { origin, ending }: NormalOutcome, flags: ExploreFlags) {
  if (!origin) {
    say(`backplane: nothing was explored: ${WHY_UNEXPLORED[ending]}\n`);
    return { status: STATUS_BY_ENDING[ending] ?? ExitStatus.unfinished, failures: [] as Failure[] };
  }
  const { depth = DEFAULT_DEPTH, seed = 1, shard = { index: 1, count: 1 }, strict, faults = !!strict, budget } = flags;
  const ignoredOutput = flags.ignoreOutput === true ? '[^]+' : flags.ignoreOutput;
  const patience = (flags.patience ?? DEFAULT_PATIENCE_MILLIONS) * 1e6;
  const options = { depth, seed, shard, faults, strict, budget, ignoredOutput, patience };
  const startedAt = performance.now();
  const result = await exploration.search({ origin }, options);
  const seconds = ((performance.now() - startedAt) / 1000).toFixed(1);
  const { failures, runs, isCancelled } = result;
  show(failures.map(({ finding }) => finding));
  const effort = `${counted(runs, 'run')} in ${seconds} s on ${counted(exploration.threads.length, 'thread')}`;
  say(`${[...summarise(result, options), `${effort}: ${counted(failures.length, 'failure')}.`].join('\n')}\n`);
  return { status: isCancelled ? ExitStatus.unfinished : ExitStatus.finished, failures };
}

export async function exploreCommand(imagePath: string | undefined, flags: ExploreFlags): Promise<number> {
  const { setup, target } = await openFiles(imagePath, flags);
  writeReports(flags, []);
  // A reader that has gone is no reason to lose the report.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  const decoders = { output: new TerminalDecoder(), error: new TerminalDecoder() };
  const exploration = new Exploration(
    { setup, commands: flags.c, limitSeconds: flags.limit, rulesOff: flags.disable },
    {
      output: (channel, bytes) => {
        const stream = channel === 'output' ? process.stdout : process.stderr;
        stream.write(stream.isTTY ? decoders[channel].decode(bytes) : bytes);
      },
      readInput,
      progress: progressLine(),
    },
    flags.jobs,
  );
  process.once('SIGINT', () => {
    exploration.cancel();
    process.once('SIGINT', () => process.exit(KILLED_STATUS));
  });
  const normal = await exploration.runNormally().catch((error) => {
    throw imagePath === undefined ? error : refusalAbout(imagePath, error);
  });
  process.stdout.write(decoders.output.flush());
  process.stderr.write(decoders.error.flush());
  show(normal.findings);
  const { status, failures } = await search(exploration, normal, flags);
  const findings = [...normal.findings, ...failures.map(({ finding }) => finding)];
  writeReports(flags, findings);
  if (target) {
    await saveOrKeepBeside(target, await exploration.image(failures.at(0)));
    if (failures.length > 0) say(`${flags.save} holds the node just before the first failure.\n`);
  }
  await Promise.all([flushed(process.stdout), flushed(process.stderr)]);
  return findings.length > 0 ? ExitStatus.found : status;
}
