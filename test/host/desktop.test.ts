// What the worker does for pads, the DDF editor and node set-up.
import { describe, expect, it } from 'vitest';
import { encodeText } from '../../main/core/support/text.ts';
import { startNode } from './in-thread.ts';

const PATIENTLY = { timeout: 60_000 };
const SAMPLE = '/domain_examples/gpio_examples/bm_example';
const BM = [
  ['-unit', '2'],
  ['-node', '*'],
  ['-csr_page', '400'],
  ['-call_library', '/lib/bm.lib'],
  ['-initialization_routine', 'bm_$init'],
];

/** `run` gives what the commands printed. */
async function openNode(setup = {}) {
  const node = await startNode(setup);
  await node.call.attachWindow();
  async function run(commands) {
    const start = node.pad.text.length;
    await node.call.type({ terminal: 1, text: `${commands}\nargs FINISHED\n` });
    await expect.poll(() => node.pad.text.slice(start), PATIENTLY).toMatch(/\nFINISHED\n$/);
    return node.pad.text.slice(start);
  }
  const write = (pathname, text) => node.call.writeFile({ pathname, bytes: encodeText(text) });
  return { ...node, run, write };
}

describe('the DDF editor', () => {
  it('writes the bytes that its crddf command writes, for every card and for awkward text', async () => {
    for (const model of ['dn570', 'dn3000']) {
      const { call, run } = await openNode({ options: { model } });
      await run('crty mine');
      const { cards } = await call.ddfChoices();
      expect(cards.length).toBeGreaterThan(2);
      for (const card of cards) {
        const words = [...card.words, ...BM.slice(3), ['-user_info', `it's "^a" @ #1; (b) *|&`], ['-type', 'mine']];
        const { command, bytes, problems } = await call.reviewDdf({ pathname: '/dev/by hand', words });
        expect(problems.map(({ message }) => message)).toEqual(['/lib/bm.lib is not a library yet']);
        await run(command);
        await call.writeDdf({ pathname: '/dev/edited', words });
        expect(await call.readFile({ pathname: '/dev/by hand' })).toEqual(bytes);
        expect(await call.readFile({ pathname: '/dev/edited' })).toEqual(bytes);
        expect(await call.readDdf({ pathname: '/dev/edited' })).toEqual(expect.arrayContaining(words));
      }
    }
  });

  it("applies the bus's rules, gives the version, and offers only marked routines", async () => {
    const { call, run, write } = await openNode();
    await run(`wd ${SAMPLE}; build_lib.sh`);
    const review = (...more) => call.reviewDdf({ pathname: '/dev/bm', words: [...BM, ...more] });
    const { suggestions, problems, version } = await review(['-interrupt_library', '/lib/bm.int.lib']);
    expect([version, problems]).toEqual([1, []]);
    // As build_lib.sh marks them; bmcb is marked too, but is data.
    expect(suggestions['-cleanup_routine']).toEqual(['bm_$cleanup', 'bm_$init', 'bm_$read', 'bm_$wait', 'bm_$write']);
    expect(suggestions['-interrupt_routine']).toEqual(expect.arrayContaining(['bm_$int']));
    expect(suggestions['-interrupt_routine']).not.toContain('bmcb');
    expect(await review(['-csr_offset', '10'])).toMatchObject({ version: 2, reasons: [{ reason: '-csr_offset' }] });
    for (const [word, level, text] of [
      [['-unit', '6'], 'error', 'not from 0 to 5'],
      [['-unit', '3'], 'warning', 'is unit 2'],
      [['-csr_page', '410'], 'error', 'not a multiple of 400'],
      [['-revision', '-a'], 'error', 'taken for an option'],
      [['-type', 'absent'], 'error', 'crty'],
      [['-cleanup_routine', 'bm_$tidy'], 'warning', 'does not export'],
    ]) {
      expect((await review(word)).problems[0]).toEqual({
        option: word[0],
        level,
        message: expect.stringContaining(text),
      });
    }
    await expect(call.writeDdf({ pathname: '/dev/x', words: BM.slice(1) })).rejects.toThrow('-unit: it is required');
    await write('note', 'mine');
    await expect(call.writeDdf({ pathname: 'note', words: BM })).rejects.toThrow('is not a DDF');
  });
});

describe("compilers' messages", () => {
  it('are found where a script compiled, and go when the source compiles cleanly', async () => {
    const { call, run, write } = await openNode();
    await write('/tmp/part.h', 'int good;\nint bad = nowhere;\n');
    await write('/tmp/main.c', '#include "part.h"\n');
    await run('wd /tmp; cc main.c; cc main.c; wd /user');
    expect(await call.listProblems()).toMatchObject([{ path: '/tmp/part.h', line: 2, column: 11, level: 'error' }]);
    expect(await call.findMentionedFile({ terminal: 1, name: 'part.h' })).toBe('/tmp/part.h');
    expect(await call.findMentionedFile({ terminal: 1, name: '12' })).toBeUndefined();
    await write('/tmp/part.h', 'int good;\n');
    await run('cc /tmp/main.c');
    expect(await call.listProblems()).toEqual([]);
  });
});

describe('xdmc', () => {
  it('passes its words to the window, and warns when there is none', async () => {
    const { on, run } = await openNode();
    const commands = [];
    on('dmCommand', (command) => commands.push(command));
    await run("wd /tmp; xdmc ce 'a;pb'");
    expect(commands).toEqual([{ terminal: 1, directory: '/tmp', text: 'ce a;pb' }]);

    const { kernel, session } = await startNode();
    let printed = '';
    kernel.events.on('output', ({ bytes }) => (printed += Buffer.from(bytes)));
    session.openShell({ interactive: false, commands: 'xdmc wp; args after' });
    session.runner.hold('unattended', false);
    await expect.poll(() => printed, PATIENTLY).toMatch(/no display.*\nafter\n$/);
  });
});

describe('a change of hardware', () => {
  it('finds a free place for a second card of any type, and refuses a clash', async () => {
    for (const model of ['dn570', 'dn3000']) {
      const { call } = await startNode({ options: { model } });
      const { plan } = await call.describeSetup();
      for (const card of plan.cards) {
        const withCard = (added) => call.checkPlan({ plan: { ...plan, cards: [...plan.cards, added] } });
        expect(await withCard(card)).toContain('clashes');
        expect(await withCard(await call.placeCard({ plan, type: card.type }))).toBeUndefined();
      }
    }
  });

  it('keeps files, types, media, switches, transcripts and what the window has kept', async () => {
    const old = await openNode();
    await old.run('wd /tmp; args mine >note; args tape >reel; crty kept');
    await old.call.changeCard({ card: 'mt0', change: { action: 'attach', pathname: '/tmp/reel' } });
    await old.call.changeCard({ card: 'mt0', change: { action: 'set', key: 'protect', value: 'yes' } });
    await old.call.keepWindowState({ key: 'pad.1', text: 'unsaved' });
    const { plan } = await old.call.describeSetup();
    const cards = plan.cards.filter(({ type }) => type === 'mt');
    const image = await old.call.takeRefittedImage({ plan: { ...plan, memoryMegabytes: '2', cards } });

    const { call, run, on, kernel } = await openNode({ image });
    expect(await run('catf note; lty')).toMatch(/mine\n.*kept/s);
    expect(await call.describeSetup()).toMatchObject({
      plan: { memoryMegabytes: '2', cards },
      cards: [
        { name: 'mt0', medium: { loaded: true, file: '/tmp/reel' }, switches: [{ key: 'protect', value: 'yes' }] },
      ],
    });
    expect(kernel.machine.cards[0].storage.read(0, 5)).toEqual(encodeText('tape\n'));
    const shown = new Promise((resolve) => on('nodeShown', resolve));
    await call.attachWindow();
    expect(await shown).toMatchObject({
      windowState: { 'pad.1': 'unsaved' },
      terminals: [{ text: expect.stringMatching(/crty kept.*\*{3} Node Restarted \*{3}/s) }],
    });
  });
});
