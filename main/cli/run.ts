// `backplane run` and `backplane new`: a node with no window.
import { resolve } from 'node:path';
import type { RunOutcome } from '../../preload/contract/areas/batch.ts';
import { lcovReport } from '../core/debug/coverage/lcov.ts';
import type { ImageFile } from '../host/image-file.ts';
import { checkFolder } from '../host/mounted-folder.ts';
import { type NodeWorker, startNodeWorker } from '../host/node-worker.ts';
import { Refusal, refusalAbout } from '../host/refusal.ts';
import { ExitStatus } from './exit-status.ts';
import { type NodeFlags, nodeOptionsOf } from './node-options.ts';
import { type ReportFlags, writeReportFile, writeReports } from './reports.ts';
import { StandardStreams } from './standard-streams.ts';

export interface RunFlags extends NodeFlags, ReportFlags {
  coverage?: string;
  c?: string;
  save?: string;
  limit?: number;
  line?: string[];
  gdb?: number;
}

const STATUS_BY_OUTCOME: Record<RunOutcome, number> = {
  finished: ExitStatus.finished,
  stopped: ExitStatus.finished,
  failed: ExitStatus.failed,
  crashed: ExitStatus.failed,
  limit: ExitStatus.unfinished,
  stuck: ExitStatus.unfinished,
};

/** Most runs touch no image, and start sooner without this. */
const loadImageFiles = () => import('../host/image-file.ts');

/** Checks the image, the folder and the place to save in, before anything runs. */
export async function openFiles(imagePath: string | undefined, flags: RunFlags) {
  const options = nodeOptionsOf(flags);
  if (imagePath !== undefined && Object.values(options).some((value) => value !== undefined)) {
    throw new Refusal('--model, --card and --memory describe a fresh node, so they cannot go with an image');
  }
  const folder = flags.mount === undefined ? undefined : checkFolder(flags.mount);
  const source = imagePath === undefined ? undefined : await (await loadImageFiles()).ImageFile.open(imagePath);
  const target = flags.save === undefined ? undefined : await saveTarget(flags.save, source?.file);
  return { setup: { image: source?.bytes, options, folder, keepTranscripts: target !== undefined }, target };
}

export async function runCommand(imagePath: string | undefined, flags: RunFlags): Promise<number> {
  const { setup, target } = await openFiles(imagePath, flags);
  const worker = await startNodeWorker(setup, imagePath);
  for (const line of flags.line ?? []) await joinLineAsGiven(worker, line);
  if (flags.disable) await worker.call.changeVerifier({ off: flags.disable });
  await writeResults(worker, flags);
  if (flags.gdb !== undefined) await serveGdb(worker, flags.gdb);
  const streams = new StandardStreams(worker);
  const outcome = await worker.call
    .run({ commands: flags.c, interactive: streams.interactive, limitSeconds: flags.limit })
    .finally(() => streams.drain());
  if (outcome === 'limit') console.error(`backplane: stopped at the limit of ${flags.limit} s of emulated time`);
  if (outcome === 'crashed')
    console.error(`backplane: the node has crashed${target ? '' : '; --save keeps it for inspection'}`);
  if (outcome === 'stuck') console.error('backplane: nothing can ever run again: every process is waiting');
  const findingCount = await writeResults(worker, flags);
  if (target) await saveOrKeepBeside(target, (await worker.call.takeImage()).bytes);
  if (streams.outputFailure) throw refusalAbout('standard output', streams.outputFailure);
  return findingCount > 0 ? ExitStatus.found : STATUS_BY_OUTCOME[outcome];
}

/** Gives the number of findings. Before the run, it tries the paths and starts the recording of coverage. */
async function writeResults(worker: NodeWorker, flags: RunFlags): Promise<number> {
  const { findings } = await worker.call.verifierState();
  writeReports(flags, findings);
  if (flags.coverage !== undefined) writeReportFile(flags.coverage, lcovReport((await worker.call.coverage()).files));
  return findings.length;
}

export async function newCommand(imagePath: string, flags: NodeFlags): Promise<number> {
  const target = await (await loadImageFiles()).ImageFile.target(imagePath, { replace: false });
  const worker = await startNodeWorker({ options: nodeOptionsOf(flags), keepTranscripts: false });
  await target.save((await worker.call.takeImage()).bytes);
  return ExitStatus.finished;
}

async function joinLineAsGiven(worker: NodeWorker, given: string): Promise<void> {
  const [, card, command] = /^(\w+)=(.+)$/s.exec(given) ?? [];
  if (!command) throw new Refusal(`--line takes CARD=COMMAND, not "${given}"`);
  const { joinLine } = await import('../host/pty.ts');
  process.on('exit', await joinLine(worker, card, command, process.cwd()));
}

async function serveGdb(worker: NodeWorker, port: number): Promise<void> {
  await worker.call.serveGdb({ port }).catch((error: Error) => {
    throw new Refusal(error.message);
  });
}

async function saveTarget(path: string, source: ImageFile | undefined): Promise<ImageFile> {
  return source?.path === resolve(path) ? source : (await loadImageFiles()).ImageFile.target(path, { replace: true });
}

/** There is nobody to ask whose work to keep, so both are kept. */
export async function saveOrKeepBeside(target: ImageFile, bytes: Uint8Array): Promise<void> {
  const { ChangedOnDisk, ImageFile } = await loadImageFiles();
  try {
    await target.save(bytes);
  } catch (error) {
    if (!(error instanceof ChangedOnDisk)) throw error;
    const path = target.path.replace(/(\.dnode)?$/, `-${process.pid}.dnode`);
    await (await ImageFile.target(path, { replace: false })).save(bytes);
    throw new Refusal(`${error.message}; this run's node is in ${path}`);
  }
}
