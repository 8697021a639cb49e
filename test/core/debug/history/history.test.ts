import { createHash } from 'node:crypto';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { History } from '../../../../main/core/debug/history/history.ts';
import { instructionsAround } from '../../../../main/core/debug/source/disassembly.ts';
import { viewParts, viewRegisters, viewVariables } from '../../../../main/core/debug/source/values/views.ts';
import { MountedFolder } from '../../../../main/host/mounted-folder.ts';
import { EXAMPLES, mustRun, sampleNode } from '../../../support/gpio.ts';
import { TestNode } from '../../../support/node.ts';
import { scratchFolder } from '../../../support/outside.ts';
import { seededRandom } from '../../../support/random.ts';
import { DebugSession, sampleLine } from '../source/session.ts';

const TRANSFER = `wd ${EXAMPLES}/bm_example; aqdev /dev/bm -c bm_test`;

/** Of all the node's state, memory included. */
function fingerprint({ node }) {
  const hash = createHash('sha1');
  const withArrays = (_key, value) => (ArrayBuffer.isView(value) ? void hash.update(value) : value);
  return hash.update(JSON.stringify(node.snapshot(), withArrays)).digest('hex');
}

/** It writes more than the smallest node's memory, again and again, so that the pager is busy too. */
const CHURN = `char pages[700][1024];
int main(void) { int round, page; for (round = 1; round <= 12; round++) for (page = 0; page < 700; page++) pages[page][round] = round; return 0; }`;

describe('the history', () => {
  it('comes back to any moment of a transfer, in any order, as a node with no history passed it', () => {
    const random = seededRandom(6);
    const plain = sampleNode('bm_example');
    const shell = plain.open({ commands: TRANSFER });
    const passed = new Map();
    while (shell.severity === undefined) {
      plain.node.run(plain.kernel.now + random.between(1, 10 ** random.between(1, 5) * 4));
      passed.set(plain.kernel.now, fingerprint(plain));
    }
    const recorded = sampleNode('bm_example');
    const history = recorded.node.workbench.use(History);
    recorded.open({ commands: TRANSFER }).finish();
    const moments = [...passed.keys()];
    expect(moments.length).toBeGreaterThan(10);
    while (moments.length > 0) {
      const [time] = moments.splice(random.between(0, moments.length - 1), 1);
      history.goTo(time);
      expect(fingerprint(recorded), `at ${time}`).toBe(passed.get(time));
    }
  });

  it.each(['instruction', 'into'])('gives the identical node after n steps back and n forward, by %s', (movement) => {
    const random = seededRandom(7);
    const session = new DebugSession(sampleNode('bm_example'), TRANSFER);
    // These lead through the call side, waits in the system, and one interrupt routine.
    for (const [routine, most] of [
      ['bm_command', 40],
      ['bm_$unmap', 8],
      ['bm_$read', 40],
    ]) {
      const id = session.breakAt(routine);
      session.move();
      session.control.removeBreakpoint(id);
      const visited = [fingerprint(session.node)];
      for (let left = random.between(most / 2, most); left > 0; left--) {
        session.move(movement);
        visited.push(fingerprint(session.node));
      }
      for (const before of visited.slice(0, -1).reverse()) {
        session.back(movement);
        expect(fingerprint(session.node), `back to ${session.where}`).toBe(before);
      }
      for (const after of visited.slice(1)) {
        session.move(movement);
        expect(fingerprint(session.node), `on to ${session.where}`).toBe(after);
      }
    }
  });

  it('finds the same moments wherever its checkpoints happen to fall', () => {
    const outcomes = [1, 2, 3, 4].map((seed) => {
      const random = seededRandom(seed);
      const session = new DebugSession(sampleNode('bm_example'), TRANSFER);
      let reading = 0;
      session.control.history.stopwatch = () => {
        reading += random.chance(0.1 / seed ** 3) ? 500 : 0;
        return reading;
      };
      session.breakAt(['bm_test.pas', sampleLine('bm_example/bm_test.pas', "writeln('Read")]);
      const moves = [
        () => session.move(),
        () => session.lastWriter(session.placeOf('received[1000]')),
        () => session.back('instruction'),
        () => session.back('out'),
        () => session.move(),
        () => session.back('over'),
        () => session.move(),
        () => session.move(),
      ];
      return moves.map((move) => `${move()} at ${session.kernel.now}`);
    });
    expect(outcomes[0].at(-1)).toMatch(/^ended/);
    for (const outcome of outcomes.slice(1)) expect(outcome).toEqual(outcomes[0]);
  });

  it('runs the same with breakpoints, watchpoints and every view polling as with none', () => {
    const plain = sampleNode('bm_example');
    const { transcript } = plain.open({ commands: TRANSFER }).endOfFile(true).finish();
    const random = seededRandom(8);
    const session = new DebugSession(sampleNode('bm_example'), TRANSFER);
    const { control, kernel } = session;
    session.breakAt('bm_$sio', 'bmcb.rem_len < 50000');
    session.breakAt('bm_command');
    control.addBreakpoint({ kind: 'event', event: 'interrupt' });
    let polls = 0;
    while (session.shell.severity === undefined) {
      if (control.current) control.move('continue');
      session.node.node.run(kernel.now + random.between(1, 60_000));
      for (const [index, frame] of control.stack.entries()) {
        const scope = control.scope(index);
        viewVariables(scope, [...scope.locals, ...scope.globals]);
        viewRegisters(scope);
        instructionsAround(kernel, frame);
        polls += viewParts(scope, 'bmcb.csr_ptr^', 0).length;
      }
      if (polls > 0 && control.breakpoints.length === 3) control.addBreakpoint(session.placeOf('bmcb.rem_len'));
    }
    expect(polls).toBeGreaterThan(100);
    expect(session.shell.transcript).toBe(transcript);
    expect(fingerprint(session.node)).toBe(fingerprint(plain));
  });

  it('replays typed input and host files, and never writes to the host again', () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'in'), 'first\n');
    const node = new TestNode({ memoryMegabytes: 1 });
    node.node.mount(new MountedFolder(folder));
    const history = node.node.workbench.use(History);
    const shell = node.open();
    for (const line of ['catf /host/in >copy', 'args once >>/host/log', 'args again >>/host/log'])
      shell.type(`${line}\n`).run();
    const end = fingerprint(node);
    rmSync(join(folder, 'in'));
    const replayed = new Set();
    node.kernel.events.on('output', () => replayed.add(node.node.workbench.replaying));
    history.goTo(history.earliest);
    expect(node.files.info('copy')).toBeUndefined();
    shell.run();
    expect(fingerprint(node)).toBe(end);
    expect([...replayed]).toEqual([true]);
    expect(readFileSync(join(folder, 'log'), 'utf8')).toBe('once\nagain\n');
  });

  it('starts a new future at an input in the past, and can replay that too', () => {
    const folder = scratchFolder();
    const node = new TestNode({ memoryMegabytes: 1 });
    node.node.mount(new MountedFolder(folder));
    const history = node.node.workbench.use(History);
    const shell = node.open();
    shell.type('args one >a\n').run();
    const fork = node.kernel.now - 1;
    shell.type('args old >/host/b; args old >b\n').run();
    history.goTo(fork - 100);
    shell.type('args new >/host/b; args new >c\n');
    expect(history.latest).toBe(node.kernel.now);
    shell.run();
    expect([node.files.readText('a'), node.files.info('b'), node.files.readText('c')]).toEqual([
      'one\n',
      undefined,
      'new\n',
    ]);
    expect(readFileSync(join(folder, 'b'), 'utf8')).toBe('new\n');
    const end = fingerprint(node);
    history.goTo(0);
    history.goTo(Infinity);
    expect(fingerprint(node)).toBe(end);
  });

  it('thins its checkpoints to stay within its budget, and still reaches the start', () => {
    const node = new TestNode({ files: { 'churn.c': CHURN }, memoryMegabytes: 1 });
    mustRun(node, 'cc churn');
    const history = node.node.workbench.use(History);
    history.stopwatch = () => node.kernel.now / 5000;
    history.budget = 6 << 20;
    const shell = node.open({ commands: 'churn.bin' });
    const [start, first] = [node.kernel.now, fingerprint(node)];
    let most = 0;
    while (shell.severity === undefined) {
      shell.run(0.02);
      most = Math.max(most, history.bytes);
    }
    expect(most).toBeGreaterThan(history.budget / 2);
    expect(most).toBeLessThanOrEqual(history.budget);
    const last = fingerprint(node);
    history.goTo(start);
    expect(fingerprint(node)).toBe(first);
    history.goTo(Infinity);
    expect(fingerprint(node)).toBe(last);
  });

  it('counts the journal, and gives up the oldest past when that is what fills the budget', () => {
    const node = new TestNode({ memoryMegabytes: 1 });
    const history = node.node.workbench.use(History);
    history.stopwatch = () => node.kernel.now;
    history.budget = 4 << 20;
    const shell = node.open();
    for (let round = 0; round < 40; round++) {
      node.write('data', new Uint8Array(256 << 10).fill(round));
      shell.type('args\n').run();
      expect(history.bytes).toBeLessThanOrEqual(history.budget);
    }
    expect(history.earliest).toBeGreaterThan(0);
    const last = fingerprint(node);
    history.goTo(0);
    expect(node.kernel.now).toBe(history.earliest);
    history.goTo(Infinity);
    expect(fingerprint(node)).toBe(last);
  });
});
