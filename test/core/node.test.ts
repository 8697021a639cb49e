import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { TestNode } from '../support/node.ts';
import { seededRandom } from '../support/random.ts';

const SAMPLE = '/domain_examples/gpio_examples/bm_example';
const DEMO = 'aqdev /dev/bm -c bm_test';

const digest = (node) => {
  const bytesAsHash = (_, value) =>
    ArrayBuffer.isView(value) ? createHash('sha1').update(value).digest('hex') : value;
  return JSON.stringify(node.node.snapshot(), bytesAsHash, 1);
};

/** With 1 MB, and a second process that keeps the pager and the scheduler busy. */
function startDemo() {
  const hog = 'char big[700000]; main() { long i; for (i = 0; i < 1400000; i += 97) big[i % 700000]++; }';
  const node = new TestNode({ memoryMegabytes: 1, files: { 'hog.c': hog } });
  const built = node.run(`cc hog; wd ${SAMPLE}; build_lib.sh; build_ddf.sh`);
  expect(built.severity, built.transcript).toBe(0);
  return { node, shell: node.open({ commands: `/user/hog.bin &\n${DEMO}`, workingDirectory: SAMPLE }) };
}

function runToIdle({ node }) {
  while (node.run(Number.MAX_SAFE_INTEGER) !== 'idle');
}

describe('a node', () => {
  const reference = () => {
    const { node, shell } = startDemo();
    const start = node.kernel.now;
    runToIdle(node);
    expect(shell.severity, shell.transcript).toBe(0);
    return { start, end: node.kernel.now, state: digest(node), transcript: shell.transcript };
  };

  it('runs identically twice, to the instruction', () => {
    expect(reference()).toEqual(reference());
  });

  it('runs the same in pieces of any size', () => {
    const { end, state, transcript } = reference();
    const random = seededRandom(1);
    const { node, shell } = startDemo();
    while (node.kernel.now < end) node.node.run(Math.min(end, node.kernel.now + random.pick([1, 2, 7, 300, 5000])));
    runToIdle(node);
    expect([digest(node), shell.transcript]).toEqual([state, transcript]);
  });

  it('finishes as the original does when copied at any moment', () => {
    const { start, end, state } = reference();
    const random = seededRandom(2);
    const moments = Array.from({ length: 12 }, () => random.between(start, end)).sort((a, b) => a - b);
    const { node } = startDemo();
    for (const moment of moments) {
      while (node.node.run(moment) === 'paused');
      const copy = new TestNode({ snapshot: structuredClone(node.node.snapshot()) });
      runToIdle(copy);
      expect(digest(copy), `copied at ${moment}`).toBe(state);
    }
  });

  it('goes back to a checkpoint and repeats what followed', () => {
    const { node } = startDemo();
    node.node.run(node.kernel.now + 100_000);
    const checkpoint = node.node.snapshot();
    runToIdle(node);
    const first = digest(node);
    node.node.restore(checkpoint);
    runToIdle(node);
    expect(digest(node)).toBe(first);
  });
});
