// The loop of a driver's author: build and test, then explore.
import { BM_EXAMPLE, BUILD_BM, TEST_BM } from '../product.ts';
import { duration, figure, within } from '../report.ts';
import { inTurns, timed } from '../timing.ts';

const TIMINGS = 600;
const LEAST_TIMINGS_A_SECOND = 500;

export const rebuild = {
  async measure(product) {
    const node = await product.open();
    const work = () => node.run(`${BUILD_BM}; ${TEST_BM}`);
    const first = await timed(work);
    const [later] = await inTurns(5, work);
    if (!later.result.includes('bm_test passed.')) throw new Error(`it printed: ${later.result}`);
    return [
      within('Rebuild, acquire and test `bm_example` in a running node', later, 200),
      { title: 'The same, the first time', ours: duration(first) },
    ];
  },
};

export const explore = {
  async measure(product) {
    product.run(BUILD_BM, '--save', 'built.dnode');
    const commands = `wd ${BM_EXAMPLE}; ${TEST_BM}`;
    const options = ['--jobs', '1', '--depth', '3', '--budget', String(TIMINGS)];
    const run = await timed(() => product.backplane('explore', 'built.dnode', ...options, '-c', commands));
    const summary = /(\d+) runs in ([\d.]+) s on 1 thread/.exec(run.result.errors);
    if (!summary) throw new Error(`it printed: ${run.result.errors}`);
    const rate = Number(summary[1]) / Number(summary[2]);
    const ours = `${figure(rate)} a second; ${summary[1]} in ${duration(run)} with start-up`;
    const target = `${LEAST_TIMINGS_A_SECOND} a second`;
    return [
      { title: 'Timings of `bm_example` explored on one thread', ours, target, isMet: rate >= LEAST_TIMINGS_A_SECOND },
    ];
  },
};
