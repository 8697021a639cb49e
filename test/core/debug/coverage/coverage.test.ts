import { expect, it } from 'vitest';
import { Coverage } from '../../../../main/core/debug/coverage/coverage.ts';
import { lcovReport } from '../../../../main/core/debug/coverage/lcov.ts';
import { History } from '../../../../main/core/debug/history/history.ts';
import { mustRun } from '../../../support/gpio.ts';
import { TestNode } from '../../../support/node.ts';

const LIBRARY = `long total;
void add(long rounds) {
  long i;
  for (i = 0; i < rounds; i++) {
    if (i < 0)
      total = -1;
    total += i & 3;
  }
}
void never(void) {
  total = 7;
}
`;
const PROGRAM = 'int main(int count) { add(count > 1 ? 1000000 : 0); return 0; }';

function covered() {
  const node = new TestNode({ memoryMegabytes: 1, files: { 'lib.c': LIBRARY, 'prog.c': PROGRAM } });
  mustRun(
    node,
    'cc lib -pic -opt 0; cc prog -nwarn; bind -b it.lib -allmark lib.bin; bind -b prog prog.bin -inlib /user/it.lib',
  );
  const coverage = node.node.workbench.use(Coverage);
  const ranAmong = (...lines) => lines.filter((line) => coverage.files[0].ran.includes(line));
  return { node, coverage, ranAmong };
}

it("adds up the lines of a library over several runs, and leaves out the program's", () => {
  const { node, coverage, ranAmong } = covered();
  mustRun(node, 'prog');
  expect(coverage.files.map(({ path }) => path)).toEqual(['/user/lib.c']);
  expect(ranAmong(4, 5, 6, 7, 11)).toEqual([4]);
  mustRun(node, 'prog loop');
  expect(ranAmong(4, 5, 6, 7, 11)).toEqual([4, 5, 7]);
  expect(coverage.files[0].missed).toEqual(expect.arrayContaining([6, 11]));
  coverage.clear();
  mustRun(node, 'prog');
  expect(ranAmong(4, 5, 6, 7, 11)).toEqual([4]);
});

it('leaves hot code to the translator, and the run as it would have been', () => {
  const { node } = covered();
  const plain = new TestNode({ snapshot: node.node.snapshot() });
  let stops = 0;
  node.kernel.events.on('breakpoint', () => stops++);
  for (const each of [node, plain]) mustRun(each, 'prog loop');
  expect(node.kernel.now).toBe(plain.kernel.now);
  expect(stops).toBeLessThan(LIBRARY.split('\n').length);
  expect(node.kernel.machine.processor.translated.instructions).toBeGreaterThan(0.9 * node.kernel.instructionCount);
});

it('is not misled by another process with other code at the same addresses', () => {
  const { node, ranAmong } = covered();
  node.write(
    'other.c',
    `int main(void) { long i, n = 0; for (i = 0; i < 200000; i++) { n += i; n ^= 5; n -= 3; n += 9; n ^= i; n++; } return 0; }`,
  );
  mustRun(node, 'cc other -opt 0');
  let stops = 0;
  const first = node.open({ commands: 'prog loop' });
  node.kernel.events.on('breakpoint', ({ process }) => process.terminal !== first.terminal && stops++);
  node.run('other.bin');
  first.finish();
  expect(ranAmong(4, 5, 6, 7, 11)).toEqual([4, 5, 7]);
  expect(stops).toBeGreaterThan(0);
  expect(stops).toBeLessThan(1000);
});

it('starts again for a library that is rebuilt, and keeps what ran when the node goes back', () => {
  const { node, ranAmong } = covered();
  const history = node.node.workbench.use(History);
  const start = node.kernel.now;
  mustRun(node, 'prog loop');
  history.goTo(start + 5000);
  expect(ranAmong(4, 5, 7)).toEqual([4, 5, 7]);
  history.goTo(history.latest);
  node.write('lib.c', LIBRARY.replace('7', '8'));
  mustRun(node, 'cc lib -pic -opt 0; bind -b it.lib -allmark lib.bin; prog');
  expect(ranAmong(4, 5, 7)).toEqual([4]);
});

it("writes lcov's format", () => {
  expect(lcovReport([{ path: '/host/src/a.c', ran: [2, 10], missed: [9] }])).toBe(
    'TN:\nSF:src/a.c\nDA:2,1\nDA:9,0\nDA:10,1\nLF:3\nLH:2\nend_of_record\n',
  );
});
