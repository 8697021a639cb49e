// The loop of a driver's author: build and test, then explore.
import { BM_EXAMPLE, BUILD_BM, TEST_BM } from '../product.ts';
import { duration, figure, within } from '../report.ts';
import { inTurns, timed } from '../timing.ts';

const WARMING_ROUNDS = 20;
const LEAST_TIMINGS_A_SECOND = 500;

export const rebuild = {
  async measure(product) {
    const node = await product.open();
    const work = () => node.run(`${BUILD_BM}; ${TEST_BM}`);
    const first = await timed(work);
    const [later] = await inTurns(5, work);
    await inTurns(WARMING_ROUNDS, work);
    const [warm] = await inTurns(5, work);
    if (!later.result.includes('bm_test passed.')) throw new Error(`it printed: ${later.result}`);
    return [
      within('Rebuild, acquire and test `bm_example` in a running node', later, 200),
      { title: 'The same, the first time', ours: duration(first) },
      { title: `The same, after ${WARMING_ROUNDS} more`, ours: duration(warm) },
    ];
  },
};

/** An exhaustive search, as its summary tells it. */
function exploreTo(product, depth) {
  const options = ['--jobs', '1', '--depth', String(depth), '--budget', '1000'];
  const { errors } = product.backplane('explore', 'built.dnode', ...options, '-c', `wd ${BM_EXAMPLE}; ${TEST_BM}`);
  const [, runs, seconds] = /was exhaustive\.\n(\d+) runs in ([\d.]+) s on 1 thread/.exec(errors)?.map(Number) ?? [];
  if (!runs) throw new Error(`it printed: ${errors}`);
  const timings = [...errors.matchAll(/: (\d+) timings/g)].reduce((total, [, count]) => total + Number(count), 0);
  return { timings, runs, seconds };
}

const rateOf = (count, seconds) => `${figure(count / seconds)} a second: ${figure(count)} in ${seconds} s`;

export const explore = {
  async measure(product) {
    product.run(BUILD_BM, '--save', 'built.dnode');
    return [2, 3].flatMap((depth) => {
      const { timings, runs, seconds } = exploreTo(product, depth);
      return [
        {
          title: `Timings of \`bm_example\` settled on one thread, to depth ${depth}`,
          ours: rateOf(timings, seconds),
          target: `${LEAST_TIMINGS_A_SECOND} a second`,
          isMet: timings / seconds >= LEAST_TIMINGS_A_SECOND,
        },
        { title: 'The runs that this took', ours: rateOf(runs, seconds) },
      ];
    });
  },
};
