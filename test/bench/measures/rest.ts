// What it costs to do next to nothing: starting up, and standing idle.
import { setTimeout as sleep } from 'node:timers/promises';
import { BUILD_BM } from '../product.ts';
import { versus } from '../report.ts';
import { execute, expectOutput, inTurns, timed } from '../timing.ts';

const IDLE_MILLISECONDS = 3000;
/** The JavaScript engine goes on compiling for a moment after the work has stopped. */
const SETTLING_MILLISECONDS = 1500;

export const start = {
  async measure(product) {
    const [ours, node] = await inTurns(
      9,
      () => product.backplane('run', '-c', 'args hi').output,
      () => execute(process.execPath, ['-e', '0']),
    );
    expectOutput(ours.result, 'hi\n');
    return [versus("`backplane run -c 'args hi'`, against `node -e 0`", ours, node, 5)];
  },
};

export const idle = {
  async measure(product) {
    const node = await product.open();
    await node.run(BUILD_BM);
    await node.type('aqdev /dev/bm', 'acquired');
    await sleep(SETTLING_MILLISECONDS);
    const { cpu, wall } = await timed(() => sleep(IDLE_MILLISECONDS));
    const percent = (100 * cpu) / wall;
    const title = 'An idle node, with a device acquired';
    return [{ title, ours: `${percent.toFixed(2)}% of a core`, target: 'under 1%', isMet: percent < 1 }];
  },
};
