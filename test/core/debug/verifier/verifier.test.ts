// The verifier as a whole: its command, its settings, and going back in time.

import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { History } from '../../../../main/core/debug/history/history.ts';
import { RULE_NAMES } from '../../../../main/core/debug/verifier/rule-names.ts';
import { NOTES_KEY, Verifier } from '../../../../main/core/debug/verifier/verifier.ts';
import { mustRun } from '../../../support/gpio.ts';
import { runCommands, TestNode, TestShell } from '../../../support/node.ts';
import { describeWith, sharedPath } from '../../../support/outside.ts';
import { driverNode, found, RUN, START, UNDO, WAIT, WAKE, WIRE_AND_MAP } from './drivers.ts';

const TOUCH = 'buffer-touched /user/lib.c:20';
const UNMODIFIED = 'unwire-not-modified /user/lib.c:22';
const faultyNode = () =>
  driverNode({
    call: [WIRE_AND_MAP, START, 'buffer[0] = 1; buffer[1] = 2;', WAIT, UNDO.replace('true', 'false')].join('\n'),
    main: 'request(data); request(data);',
  });

describeWith({ shared: ['verifier.md'] }, 'the specification', () => {
  it('has the same rules', () => {
    const names = [...readFileSync(sharedPath('verifier.md'), 'utf8').matchAll(/^\| `([\w-]+)` \|/gm)];
    expect(RULE_NAMES).toEqual(names.map(([, name]) => name));
  });
});

describe('the verifier command', () => {
  it('lists each finding once for each place, until it is cleared or the driver is rebuilt', () => {
    const node = faultyNode();
    expect(mustRun(node, 'verifier').output).toBe('No findings.\n');
    const { output } = mustRun(node, `${RUN} >/dev/null; ${RUN} >/dev/null; verifier`);
    expect(found(node)).toEqual([TOUCH, UNMODIFIED]);
    expect(output.split('\n').slice(0, 4)).toEqual([
      '/user/lib.c:20: buffer-touched: The processor wrote byte 0 of a buffer while bm0 was filling it.',
      '  /user/lib.c:18: the buffer was wired here',
      '  /user/lib.c:19: the transfer began here',
      '  Fix: Leave the buffer alone until the transfer has ended.',
    ]);
    mustRun(node, `verifier -clear; ${RUN}`);
    expect(found(node)).toEqual([TOUCH, UNMODIFIED]);
    node.write('lib.c', `${node.sources['lib.c']}\nlong more;`);
    mustRun(node, `dlf /dev/it; sh build.sh; ${RUN}`);
    expect(found(node)).toEqual([TOUCH, UNMODIFIED, TOUCH, UNMODIFIED]);
  });

  it("switches rules off and on, and the node's state keeps that", () => {
    const first = faultyNode();
    mustRun(first, 'verifier -off all -on UNWIRE-NOT-MODIFIED -stop');
    const node = new TestNode({ snapshot: first.node.snapshot() });
    const verifier = node.node.workbench.use(Verifier);
    const { output } = mustRun(node, `${RUN}; verifier -rules`);
    expect(found({ verifier })).toEqual([UNMODIFIED]);
    expect(output.match(/^ {2}on +\S+/gm)).toEqual(['  on  unwire-not-modified']);
    expect(output).toContain('A finding stops the run.');
  });

  it('refuses a name that is no rule, and changes nothing', () => {
    const node = new TestNode({ memoryMegabytes: 1 });
    expect(node.run('verifier -off csr-busy csr-bussy').errors).toMatch(/"csr-bussy" - there is no such rule/);
    expect(node.run('verifier -r').output).not.toMatch(/^ {2}off/m);
  });

  it('has a page for each rule, with its two examples', () => {
    const { output } = runCommands(RULE_NAMES.map((rule) => `help verifier ${rule}`).join('\n'));
    expect(output.match(/^\S+ -- Reported|^WRONG|^RIGHT/gm)).toEqual(
      RULE_NAMES.flatMap((rule) => [`${rule} -- Reported`, 'WRONG', 'RIGHT']),
    );
    expect(output).toMatch(/WRONG\n.*\n {4}csr->command = 7; +\/\* <-- \*\/\n\nRIGHT\n.*\n {4}csr->command = INIT;\n/);
    expect(runCommands('help verifier').output).toContain('usage: verifier');
  });
});

it('changes nothing in the node, and finds the same however the run is cut up', () => {
  const watched = faultyNode();
  const unwatched = new TestNode({ snapshot: watched.node.snapshot() });
  const sliced = new TestNode({ snapshot: watched.node.snapshot() });
  const verifier = sliced.node.workbench.use(Verifier);
  for (const node of [watched, unwatched]) node.open({ commands: RUN }).finish();
  for (const shell = sliced.open({ commands: RUN }); shell.severity === undefined; )
    sliced.node.run(sliced.kernel.now + 37);
  expect(verifier.findings).toEqual(watched.verifier.findings);
  const [left, right] = [watched, unwatched].map(({ node }) => node.snapshot());
  expect(Buffer.compare(left.ram, right.ram)).toBe(0);
  expect({ ...left, ram: undefined }).toEqual({ ...right, ram: undefined });
});

it('lets code that spins on shared data be translated while the cards rest, and watches again when one starts', () => {
  const node = driverNode({
    interrupt: `outcome = csr->status; count++; ${WAKE}`,
    call: [
      'long old; for (old = 0; old < 2000000 && !done; old++) count = old;',
      WIRE_AND_MAP,
      START,
      'old = count; think();',
      'count = old + 2;',
      WAIT,
      UNDO,
    ].join('\n'),
  });
  mustRun(node, RUN);
  expect(found(node)).toEqual(['lost-update /user/lib.c:22']);
  expect(node.kernel.machine.processor.translated.instructions).toBeGreaterThan(0.9 * node.kernel.instructionCount);
});

it('goes back with the node, and announces nothing twice', () => {
  const node = faultyNode();
  const history = node.node.workbench.use(History);
  const announced = [];
  node.verifier.events.on('found', ({ finding }) => announced.push(finding));
  mustRun(node, RUN);
  history.goTo(announced[0].time + 1);
  expect(found(node)).toEqual([TOUCH]);
  history.goTo(announced[0].time);
  expect(found(node)).toEqual([]);
  history.goTo(history.latest);
  expect(node.verifier.findings).toEqual(announced);
  expect(announced).toHaveLength(2);
});

it.each([
  ['its notes', (notes) => notes, [UNMODIFIED]],
  ['damaged notes', (notes) => notes.slice(0, 40), []],
])('goes on in mid-transfer from an image with %s', (_, spoil, expected) => {
  const first = driverNode({ call: [WIRE_AND_MAP, START, '', WAIT, UNDO.replace('true', 'false')].join('\n') });
  const { terminal } = first.open({ commands: RUN });
  first.kernel.machine.events.on('dmaBurst', () => first.kernel.pause());
  first.node.run(Infinity);
  const { node } = new TestNode({ snapshot: first.node.snapshot() });
  const verifier = node.workbench.use(Verifier);
  verifier.importNotes(spoil(first.verifier.exportNotes()[NOTES_KEY]));
  expect(new TestShell(node, terminal).finish().severity).toBe(0);
  expect(found({ verifier })).toEqual(expected);
});
