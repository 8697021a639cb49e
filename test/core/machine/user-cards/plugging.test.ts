// A user's card in a node: plugging it in and out, and all that it gets from the instruments and from images.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { History } from '../../../../main/core/debug/history/history.ts';
import { Timeline } from '../../../../main/core/debug/timeline/timeline.ts';
import { formatFinding } from '../../../../main/core/debug/verifier/finding.ts';
import { Verifier } from '../../../../main/core/debug/verifier/verifier.ts';
import { decodeImage, encodeImage } from '../../../../main/core/image/image.ts';
import { expectNothingHeld, mustRun } from '../../../support/gpio.ts';
import { TestNode, TestShell } from '../../../support/node.ts';
import { explore } from '../../debug/explorer/exploring.ts';
import { go, lineOf, resultOf, toyNode, toyScript } from './scripts.ts';

const FOLDER = '/domain_examples/own_controller';
const TEST = `aqdev /dev/crc0 -c ${FOLDER}/crc_test`;
const COUNTING = { go: 'registers.result.value = ++state.count;' };

let built = null;

function exampleNode() {
  if (!built) {
    const node = new TestNode({ memoryMegabytes: 1 });
    mustRun(node, `wd ${FOLDER}; crcard crc.js; build_lib.sh; build_ddf.sh`);
    built = node.node.snapshot();
  }
  return new TestNode({ snapshot: built });
}

const reopened = (state) => new TestNode({ snapshot: decodeImage(encodeImage({ state, window: {} })).state });
const namesOf = ({ node }) => node.machine.cards.map(({ name }) => name).join(' ');

describe('the worked example', () => {
  it("gives CRC-32's check value, with no finding", () => {
    const node = exampleNode();
    const verifier = node.node.workbench.use(Verifier);
    expect(mustRun(node, TEST).output).toMatch(/nine digits: CBF43926\n.*\ncrc_test: passed/);
    expect(verifier.findings.map(formatFinding)).toEqual([]);
    expectNothingHeld(node);
  });

  it('is clean under other timings and under faults', async () => {
    const { findings, runs } = await explore(exampleNode(), TEST, { faults: true, budget: 6 });
    expect(findings.map(formatFinding)).toEqual([]);
    expect(runs).toBeGreaterThan(6);
  });

  it('fails as its data sheet says, through chcard and inject', () => {
    const node = exampleNode();
    expect(node.run(`chcard crc -fail parity; ${TEST}`).transcript).toMatch(/could not read the buffer/);
    expect(node.run(`inject device-error crc hang; ${TEST}`).transcript).toMatch(/timed out/);
  });

  it('has a data sheet, decoded registers and a trace', () => {
    const node = exampleNode();
    node.node.workbench.use(Timeline);
    const { output } = mustRun(node, `help crc; ${TEST}; trace -csr; lcard crc -r`);
    expect(output).toMatch(/^crc -- Checksum engine, for the 16-bit MULTIBUS/);
    expect(output).toMatch(/write control <- 41 \(interrupt_enable go\)/);
    expect(output).toMatch(/06 {2}sum +00000000/);
  });

  it('goes on from an image taken in the middle of a transfer, though its file is gone', () => {
    const node = exampleNode();
    const shell = node.open({ commands: `dlf ${FOLDER}/crc.js; ${TEST}` });
    node.kernel.machine.events.on('dmaBurst', ({ card }) => card.state.transfer.moved > 1000 && node.kernel.pause());
    expect(shell.run()).toBe('paused');
    const rest = new TestShell(reopened(node.node.snapshot()).node, shell.terminal).finish();
    expect(rest.output).toMatch(/^two blocks.*\ncrc_test: passed/);
  });

  it("reports the card's mistake, and none of the driver's, when the two meet, and works again once that is mended", () => {
    const node = exampleNode();
    const verifier = node.node.workbench.use(Verifier);
    const source = node.files.readText(`${FOLDER}/crc.js`);
    node.write('broken.js', source.replace('status.done = true', 'status.finished = true'));
    expect(node.run(`crcard broken.js; ${TEST}`).severity).not.toBe(0);
    expect(verifier.findings).toMatchObject([{ file: '/user/broken.js', line: lineOf(source, 'status.done = true') }]);
    mustRun(node, `crcard ${FOLDER}/crc.js; ${TEST}`);
  });

  it('cannot be replaced or taken out while it is acquired', () => {
    const { errors } = exampleNode().run(
      `aqdev /dev/crc0 -c /com/sh -c 'abtsev -m; dlcard crc; crcard ${FOLDER}/crc.js'`,
    );
    expect(errors.match(/acquired through \/dev\/crc0/g)).toHaveLength(2);
  });
});

describe('crcard and dlcard', () => {
  it('replace every card of the name, keeping the keys that were given and following new defaults', () => {
    const node = toyNode(COUNTING);
    mustRun(node, 'crcard toy csr=3000 unit=5');
    go(node);
    node.write('toy.js', toyScript({ go: 'registers.result.value = 7;' }).replace('0x2000', '0x2400'));
    expect(mustRun(node, 'crcard toy.js').output).toBe(
      'toy0 is plugged in at CSR 2400, as unit 4.\ntoy1 is plugged in at CSR 3000, as unit 5.\n',
    );
    expect(resultOf(node)).toBe(0);
    go(node);
    expect(resultOf(node)).toBe(7);
  });

  it('leave the other cards as they are, and take the help page away with the last card', () => {
    const node = toyNode(COUNTING);
    go(node);
    mustRun(node, 'dlcard bm mt; crcard bm csr=800');
    go(node);
    expect([namesOf(node), resultOf(node)]).toEqual(['disk0 fb0 toy0 bm0', 2]);
    expect(node.run('dlcard toy; help cards toy').errors).toMatch(/no such page/);
  });

  it('keep a medium in a card that is replaced', () => {
    const node = toyNode({
      description: "storage: { size: 9, medium: 'bytes' },",
      go: 'registers.result.value = board.storage.read(1, 1)[0];',
    });
    node.write('medium', 'AB');
    mustRun(node, 'chcard toy -attach medium; crcard toy.js');
    go(node);
    expect(resultOf(node)).toBe(0x42);
    expect(node.run('lcard toy').output).toContain('medium: /user/medium');
  });

  it.each([
    ['crcard toy', /toy1 clashes with toy0: both use CSR address 2000/],
    ['crcard toy.js unit=2', /clashes with bm0: both use interrupt level 2/],
    ['crcard toy.js speed=3', /no key "speed"/],
    ['crcard uart', /needs a PC AT bus/],
    ['crcard nothing', /Choose from bm, .*toy, or give a .js file/],
    ['crcard nothing.js', /nothing.js.*not found/],
  ])('%s changes nothing', (command, message) => {
    const node = toyNode(COUNTING);
    go(node);
    expect(node.run(command).errors).toMatch(message);
    expect([namesOf(node), resultOf(node)]).toEqual(['bm0 mt0 disk0 fb0 toy0', 1]);
  });
});

it('steps back through handlers, and to before the card was plugged in', () => {
  const node = new TestNode({ memoryMegabytes: 1, files: { 'toy.js': toyScript(COUNTING) } });
  const history = node.node.workbench.use(History);
  const moments = ['args', 'crcard toy.js', 'args', 'args', 'dlcard bm toy'].map((command, turn) => {
    if (turn === 2 || turn === 3) go(node);
    mustRun(node, command);
    const moment = node.kernel.now;
    // What the next turn does must not fall on this same tick.
    mustRun(node, 'args');
    return moment;
  });
  const seenAt = (turn) => {
    history.goTo(moments[turn]);
    return [namesOf(node), node.node.machine.findCard('toy')?.state.registers.result];
  };
  const all = 'bm0 mt0 disk0 fb0';
  expect([3, 0, 2, 1].map(seenAt)).toEqual([
    [`${all} toy0`, 2],
    [all, undefined],
    [`${all} toy0`, 1],
    [`${all} toy0`, 0],
  ]);
  history.goTo(history.latest);
  expect(namesOf(node)).toBe('mt0 disk0 fb0');
});

describe('an image with a script that has been tampered with', () => {
  function tampered(change) {
    const state = toyNode(COUNTING).node.snapshot();
    const setup = state.machine.configuration.cards.at(-1);
    setup.script = { ...setup.script, ...change(setup.script) };
    return reopened(state);
  }

  it.each([
    ['for (;;) {}', /endless/],
    ['}', /SyntaxError/],
    [
      toyScript()
        .replace(/^ +result:.*$/m, "a: long(4, 'read-only', ''), b: long(8, 'read-only', ''),")
        .replace('go({', 'go(card) { card.registers.a.value = card.registers.b.value.x.y; }, status({'),
      /TypeError/,
    ],
  ])('opens, and disables the card when it first acts (%#)', (source, message) => {
    const node = tampered(() => ({ source }));
    go(node);
    expect(node.run('lcard').output).toMatch(new RegExp(`DISABLED by /user/toy.js:\\d+: .*${message.source}`));
  });

  it.each([
    ({ declaration }) => ({ declaration: declaration.replace('"offset":4', '"offset":4e9') }),
    () => ({ declaration: '[' }),
    () => ({ name: '../../x' }),
    () => ({ source: 5 }),
  ])('is refused if what it says of the card is damaged (%#)', (change) => {
    expect(() => tampered(change)).toThrow(/damaged/);
  });
});

it('shows the same card in the help page as in the manual, whose commands are run', () => {
  const [, shown] = /^THE FILE\n(.*?)\n^HANDLERS/ms.exec(
    new TestNode({ memoryMegabytes: 1 }).run('help controllers').output,
  );
  expect(readFileSync('docs/own-controller.md', 'utf8')).toContain(shown.replace(/^ {2}/gm, ''));
});
