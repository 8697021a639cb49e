import { describe, expect, it } from 'vitest';
import { builtSample, inspect, probeProgram, runUntil, sampleCommand } from './watched-node.ts';

const inTransfer = ({ rows }) => rows.filter(({ cycles }) => cycles);
const brokenLinks = (picture) => inTransfer(picture).map(({ problem }) => problem?.link ?? 'sound');

/** The picture at each REST of a program, by when its transfer has ended. */
function picturesOf(card, body) {
  const { node, look, command } = probeProgram(card, body);
  const shell = node.open({ commands: command, interactive: false });
  return body.match(/REST/g).map((_, index) => {
    shell.run(0.5);
    expect(shell.output.match(/resting/g), shell.transcript).toHaveLength(index + 1);
    const picture = look.drawDma({ card });
    shell.type('\n');
    return picture;
  });
}

describe('the DMA picture of a sound driver', () => {
  it.each([
    ['bm', 'map'],
    ['disk', 'direct'],
    ['adc', 'channel'],
  ])('of %s never has a broken link, and its frames are where the bytes go', (card, path) => {
    const node = builtSample(card);
    const look = inspect(node);
    const shell = node.open({ commands: sampleCommand(card) });
    const { events } = node.kernel.machine;
    let [bursts, physical] = [0, 0];
    events.on('dmaBurst', (burst) => {
      physical = burst.physical;
      if (bursts++ % 23 === 0) node.kernel.pause();
    });
    let looks = 0;
    for (shell.run(); shell.severity === undefined; shell.run(), looks++) {
      const picture = look.drawDma({ card });
      const rows = inTransfer(picture);
      expect([picture.path, picture.channelProblem, picture.rows.filter(({ problem }) => problem)]).toEqual([
        path,
        undefined,
        [],
      ]);
      expect(rows.map(({ frame }) => frame?.number)).toContain(physical && physical >> 10);
      expect(rows.every(({ buffer, inCardMemory }) => buffer !== undefined || inCardMemory)).toBe(true);
      expect(rows.reduce((sum, { cycles }) => sum + cycles.moved, 0)).toBe(picture.transfer.moved);
    }
    expect(looks).toBeGreaterThan(3);
    expect(look.drawDma({ card }).rows).toEqual([]);
  });
});

describe('a broken link', () => {
  it('on the MULTIBUS: too long a count, a read-only entry, and a page unwired while mapped', () => {
    const [overrun, readOnly, unwired] = picturesOf(
      'bm',
      `#define READ(count) WORD(2) = 0; WORD(4) = count; BYTE(0) = 1
      pbu_$allocate_map(2, 4096, true, 0, &st);
      pbu_$wire(2, pages, 3072, &st);
      pbu_$map(2, pages, 1500, 0, &st);
      READ(3000); REST;
      pbu_$control(2, 1, &word, 0, &st);
      pbu_$map(2, pages, 1500, 0, &st);
      READ(1500); REST;
      pbu_$unwire(2, pages, 3072, true, &st);
      READ(100); REST;`,
    );
    expect(brokenLinks(overrun)).toEqual(['sound', 'buffer', 'frame']);
    expect(overrun.rows[1].problem.text).toContain(`${2048 - 1500} of these bytes`);
    expect(overrun.transfer).toMatchObject({ moved: 2048, length: 3000, failed: true });
    expect(overrun.rows.at(-1)).toMatchObject({
      frame: { wired: true },
      page: { address: overrun.buffers[0].address + 2048 },
    });
    expect(brokenLinks(readOnly)).toEqual(['entry', 'entry']);
    expect(unwired.rows.map(({ problem }) => problem.link)).toEqual(['page', 'page']);
  });

  it('on the VMEbus: a virtual address for a physical one, and the frame after the right one', () => {
    const [picture] = picturesOf(
      'disk',
      `pbu_$wire_special(8, 0, pages, 3072, list, 64, &word, &st);
      LONG(12) = (long)list[0]; LONG(12) = (long)list[0] + 1024; LONG(12) = (long)pages;
      WORD(8) = 6; BYTE(0) = 2; REST;`,
    );
    expect(brokenLinks(picture)).toEqual(['sound', 'page', 'frame']);
    expect(picture.transfer).toMatchObject({ toMemory: false, length: 3072, moved: 2048, failed: true });
    expect(picture.rows.filter(({ cycles }) => !cycles)).toHaveLength(2);
  });

  it('on the AT bus: a card run with its channel masked, and a buffer unwired under the channel', () => {
    const { node, look, command } = probeProgram(
      'adc',
      `BYTE(0) = 1; REST;
      pbu_$wire(15, pages, 1024, &st);
      pbu_$dma_start(15, 5, pbu_dma_read, pages, 1000, 0, &st);
      pbu_$unwire(15, pages, 1024, true, &st);
      BYTE(0) = 1; REST;`,
    );
    const shell = node.open({ commands: command, interactive: false });
    const { events } = node.kernel.machine;
    runUntil(shell, events, 'registerAccess');
    expect(look.drawDma({ card: 'adc' }).channelProblem).toContain('channel 5 is masked');
    shell.run(0.5);
    let samples = 0;
    runUntil(shell.type('\n'), events, 'dmaBurst', () => ++samples === 3);
    expect(brokenLinks(look.drawDma({ card: 'adc' }))).toEqual(['page']);
    const channels = look.gpioTables().find(({ title }) => title === 'DMA channels');
    expect(channels.rows.find(([number]) => number === '5').join()).toMatch(
      /^5,word,adc0,15,single,to memory at \w+,6 of 1000$/,
    );
  });
});
