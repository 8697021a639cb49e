// What the soak's user does, and how often. Each action leaves the node running with its first pad at the prompt.
import { strict as assert } from 'node:assert';
import { buildCommands, EXAMPLES, FIRST_PAD, testCommand, User } from './user.ts';

const encode = (text) => new TextEncoder().encode(text);
const MOVEMENTS = ['into', 'over', 'instruction'];

/** With nothing to disturb it, a sample passes its own test and the verifier's, whatever went before. */
async function runSample(user) {
  await user.run(testCommand(await user.pickBuiltSample()));
  assert.deepEqual(user.findings, []);
}

/** Moves the driver's lines down, so that no two builds in a row make the same objects. */
async function editAndBuild(user) {
  const sample = user.pickSample();
  const pathname = `${EXAMPLES}/${sample.folder}/${sample.source}`;
  const source = new TextDecoder().decode(await user.call.readFile({ pathname })).trimStart();
  await user.call.writeFile({ pathname, bytes: encode('\n'.repeat(user.random.between(0, 200)) + source) });
  await user.build(sample);
}

const PROGRAMS = [
  {
    file: 'sum.c',
    compiler: 'cc',
    text: (count) => `#include <stdio.h>
      int main(void) { int i, sum = 0; for (i = 1; i <= ${count}; i++) sum += i; printf("sum %d\\n", sum); return 0; }`,
  },
  {
    file: 'sum.pas',
    compiler: 'pas',
    text: (count) => `program adding; var i, sum: integer32;
      begin sum := 0; for i := 1 to ${count} do sum := sum + i; writeln('sum ', sum:1) end.`,
  },
];

async function writeProgram(user) {
  const { file, compiler, text } = user.random.pick(PROGRAMS);
  const [directory, count] = [user.random.pick(['/user', '/host']), user.random.between(1, 60_000)];
  await user.call.writeFile({ pathname: `${directory}/${file}`, bytes: encode(text(count)) });
  const printed = await user.run(`wd ${directory}; ${compiler} ${file} -dbs; bind sum.bin -b sum; sum`);
  assert.match(printed, new RegExp(`^sum ${(count * (count + 1)) / 2}$`, 'm'));
}

async function crashProgram(user) {
  const text = `int main(void) { return *(volatile int *) ${user.random.between(0, 255) * 4}; }`;
  await user.call.writeFile({ pathname: '/user/crash.c', bytes: encode(text) });
  await user.run('wd /user; cc crash.c; bind crash.bin -b crash');
  assert.match(await user.enter('crash\ntb'), /access violation/);
}

/** This is what fills the timeline. */
async function makeManyCalls(user) {
  const text = `program caller; %include '/sys/ins/base.ins.pas'; %include '/sys/ins/ec2.ins.pas';
    var i: integer32; count: ec2_$eventcount_t; st: status_$t;
    begin ec2_$init(count); for i := 1 to ${user.random.between(50_000, 150_000)} do ec2_$advance(count, st) end.`;
  await user.call.writeFile({ pathname: '/user/caller.pas', bytes: encode(text) });
  await user.run('wd /user; pas caller; bind caller.bin -b caller; caller');
}

/** Large inputs are what fills the history's journal. */
async function importData(user) {
  const words = Uint32Array.from({ length: user.random.between(1 << 19, 1 << 20) }, user.random.uint32);
  await user.call.writeFile({ pathname: '/user/data', bytes: new Uint8Array(words.buffer) });
}

async function quitRun(user) {
  await user.type(testCommand(await user.pickBuiltSample()));
  await user.dawdle();
  await user.call.signal({ terminal: FIRST_PAD });
  await user.settle();
  await user.tidyUp();
}

async function quitBuild(user) {
  const sample = user.pickSample();
  user.installed.delete(sample.ddf);
  await user.type(buildCommands(sample));
  await user.dawdle();
  await user.call.signal({ terminal: FIRST_PAD });
  await user.settle();
}

async function injectFault(user) {
  const { random, call } = user;
  const sample = await user.pickBuiltSample();
  const faults = (await call.listFaults()).possible.map(({ words }) => words);
  const wanted = random.pick([sample.card, sample.card, 'failed-call', 'memory-pressure', 'quit']);
  const words = random.pick(faults.filter((fault) => fault.split(' ').includes(wanted)));
  await call.injectFault({ words, after: random.between(0, 4) });
  await user.enter(testCommand(sample));
  await user.tidyUp();
}

/** The pad is closed at its prompt, in mid-run, or while it holds the device. */
async function usePad(user) {
  const sample = await user.pickBuiltSample();
  const terminal = await user.call.openShell();
  const line = user.random.pick(['ld /com; pst', 'logout', testCommand(sample), `aqdev ${sample.ddf}`]);
  await user.type(line, terminal);
  await user.dawdle();
  await closePad(user, terminal);
  await user.tidyUp();
}

/** Its shell must go too, and so let go of its device. */
async function closePad(user, terminal) {
  await user.call.closeTerminal({ terminal });
  await onlyShellsRemain(user);
}

async function onlyShellsRemain(user) {
  const processCount = async () =>
    (await user.call.listSpaces()).filter(({ space }) => space.kind === 'process').length;
  while ((await processCount()) > user.pads.size - user.endedPads.size) await user.dawdle();
}

/** As the inspector's windows do. */
async function inspect({ call, random, world }) {
  const { card } = random.pick(world.samples);
  const { timeline } = await call.nodePulse();
  const time = random.between(timeline.from, timeline.to);
  const { space } = random.pick(await call.listSpaces());
  await call.readCardRegisters({ card });
  await call.drawDma({ card });
  await call.gpioTables();
  await call.listLandmarks({ space });
  await call.readPages({ space, address: random.between(0, 1 << 20), count: 2 });
  await call.summariseTimeline({ filter: {}, from: time, to: timeline.to, columns: 800 });
  await call.listTimeline({ filter: {}, at: { time }, before: 20, after: 20 });
  await call.coverage();
}

/** Stops the node at a moment, and takes a few steps either way. */
async function wander(user, time) {
  const { call, random } = user;
  let state = await user.stopAfter(() => call.goTo({ time }));
  for (let steps = random.between(0, 3); steps > 0 && state.frames.length > 0; steps--) {
    await call.listVariables();
    await call.disassemble();
    state = await user.stopAfter(() => call.move({ movement: random.pick(MOVEMENTS), backwards: true }));
  }
}

/** Looks at the past, near or far, and comes back to the present. */
async function stepBack(user) {
  const { call, random } = user;
  await user.run(testCommand(await user.pickBuiltSample()));
  const { earliest, latest } = await call.debuggerState();
  const from = random.chance(0.2) ? earliest : user.recentMoments.at(-1);
  await wander(user, random.between(from, latest));
  await inspect(user);
  await user.stopAfter(() => call.goTo({ time: latest }));
  await call.move({ movement: 'continue' });
  await user.settle();
}

async function changePast(user) {
  const { call, random } = user;
  const { latest } = await call.debuggerState();
  await quitInPast(user, random.between(random.pick(user.recentMoments), latest));
}

/** An input at the history's first moment drops all the rest of it. */
export async function emptyStores(user) {
  await quitInPast(user, (await user.call.debuggerState()).earliest);
  await user.call.clearTimeline();
}

/** Quits whatever was going on at that time. Pads that have been closed since then come back. */
async function quitInPast(user, time) {
  const { call } = user;
  await wander(user, time);
  await call.signal({ terminal: FIRST_PAD });
  await call.move({ movement: 'continue' });
  await user.settle();
  for (const terminal of user.pads.keys()) if (terminal !== FIRST_PAD) await call.closeTerminal({ terminal });
  await onlyShellsRemain(user);
  await user.tidyUp();
  user.installed.clear();
  user.recentMoments = [];
}

/** Saves in mid-run, as an autosave does. */
async function saveInMidRun(user) {
  await user.type(`${testCommand(await user.pickBuiltSample())}; args finished-${user.markCount}`);
  const finished = `\nfinished-${user.markCount}\n`;
  await user.dawdle();
  const { bytes } = await user.call.takeImage();
  await user.until(() => user.pads.get(FIRST_PAD).includes(finished));
  await user.settle();
  return { bytes, finished };
}

/** A second worker finishes the saved run. The first goes on, since replacing it would hide its leaks. */
async function reopen(user) {
  const { bytes, finished } = await saveInMidRun(user);
  const other = await User.arrive(user.world, { image: bytes });
  await other.until(() => other.pads.get(FIRST_PAD).includes(finished));
  other.installed = new Map(user.installed);
  await runSample(other);
  other.worker.stop();
}

export const ACTIONS = [
  { act: runSample, weight: 20 },
  { act: editAndBuild, weight: 6 },
  { act: writeProgram, weight: 6 },
  { act: crashProgram, weight: 2 },
  { act: makeManyCalls, weight: 6 },
  { act: importData, weight: 20 },
  { act: quitRun, weight: 10 },
  { act: quitBuild, weight: 3 },
  { act: injectFault, weight: 10 },
  { act: usePad, weight: 8 },
  { act: inspect, weight: 4 },
  { act: stepBack, weight: 6 },
  { act: changePast, weight: 3 },
  { act: saveInMidRun, weight: 3 },
  { act: reopen, weight: 1 },
];
