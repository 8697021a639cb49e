import { describe, expect, it } from 'vitest';
import {
  changesOf,
  earliestOf,
  latestOf,
  moveTo,
  nameOf,
  withMove,
} from '../../../../main/core/debug/explorer/search/moves.ts';
import { sample } from '../../../../main/core/debug/explorer/search/sampling.ts';
import { summarise } from '../../../../main/core/debug/explorer/search/summary.ts';
import { TICKS_PER_MICROSECOND } from '../../../../main/core/machine/clock.ts';
import { EXAMPLES, sampleNode } from '../../../support/gpio.ts';
import { seededRandom } from '../../../support/random.ts';
import { explore, openLaboratory, runNormally, search, toyNode } from './exploring.ts';
import { DOUBLE_RACE, RACES } from './races.ts';
import { TEST_TOY } from './toy-driver.ts';

const WHOLE = { index: 1, count: 1 };
const SOUND = 'cb.done = 0; START(WRITE); if (await()) return -1;';

describe('the search', () => {
  const double = toyNode(DOUBLE_RACE);

  it('finds a race of two events at depth 2 and not at depth 1, and shrinks it to those two', async () => {
    expect((await explore(double, TEST_TOY)).findings).toEqual([]);
    const { failures, findings } = await explore(double, TEST_TOY, { depth: 2, budget: 40 });
    expect(findings.map(({ rule }) => rule)).toEqual(['run-failed']);
    const operations = failures[0].trial.moves.map(({ event }) => event.stretches.at(-1));
    expect(operations).toMatchObject([0, 2].map((first) => ({ event: 'finish', first })));
  });

  it('gives the same result with three laboratories as with one, and says that it sampled', async () => {
    const options = { depth: 2, budget: 24, seed: 7 };
    const [one, three] = [
      await explore(double, TEST_TOY, options),
      await explore(double, TEST_TOY, { ...options, laboratories: 3 }),
    ];
    expect([three.findings, three.depths, three.runs]).toEqual([one.findings, one.depths, one.runs]);
    expect(summarise(one, { ...options, shard: WHOLE }).at(-1)).toContain('not exhaustive beyond depth 1');
  });

  it('finds a race that shows only in a file, unless the file or that part of its line is ignored', async () => {
    const main = `#include <stdio.h>
      int main(void) { int result = run(); fprintf(fopen("log", "w"), "begun\\nresult %d\\n", result); return 0; }`;
    const node = toyNode({ ...RACES['a torn counter'], main });
    const messages = async (ignoredOutput) =>
      (await explore(node, TEST_TOY, { ignoredOutput })).findings.map(({ message }) => message);
    expect(await messages(undefined)).toEqual([
      expect.stringContaining('it wrote "result 0" in /user/log where the normal run wrote "result 1"'),
    ]);
    expect([await messages('/user/log'), await messages('\\d')]).toEqual([[], []]);
  });

  it('divides the timings among shards', async () => {
    const { laboratory } = openLaboratory(runNormally(double, TEST_TOY).origin);
    const tried = async (shard) => (await search([laboratory], { shard })).depths[0].tried;
    const parts = [await tried({ index: 1, count: 2 }), await tried({ index: 2, count: 2 })];
    expect(Math.min(...parts)).toBeGreaterThan(0);
    expect(parts[0] + parts[1]).toBe(await tried(WHOLE));
  });

  it('judges alike whether or not runs are cut short where they rejoin', async () => {
    const race = RACES['a count that both sides change'];
    const { origin } = runNormally(
      toyNode({ ...race, run: `${SOUND} { ${race.run.replace('cb.pending = 1;', 'cb.done = 0; cb.pending = 1;')} }` }),
      TEST_TOY,
    );
    const [quick, thorough] = [openLaboratory(origin), openLaboratory(origin, { runsToEnd: true })];
    const verdicts = new Set();
    let cutShort = 0;
    for (const seen of quick.laboratory.survey({
      since: origin.state.instructionCount + origin.state.machine.clock.skipped,
      moves: [],
    }).events) {
      for (const { time } of quick.laboratory.probe({ parent: { since: 0, moves: [] }, event: seen }).points) {
        const trial = { since: seen.since, moves: [moveTo(seen, time)] };
        const verdict = quick.laboratory.judge(trial);
        expect(verdict).toEqual(thorough.laboratory.judge(trial));
        verdicts.add(verdict.length);
        if (quick.node.kernel.now < thorough.node.kernel.now) cutShort++;
      }
    }
    expect(verdicts.size).toBeGreaterThan(1);
    expect(cutShort).toBeGreaterThan(0);
  });

  it('settles as many timings as a search that runs them all, and runs fewer', async () => {
    const rounds = `int round; for (round = 0; round < 3; round++) { ${SOUND} } return 0;`;
    const { origin } = runNormally(toyNode({ run: rounds }), TEST_TOY);
    const covered = async (standards) =>
      (await search([openLaboratory(origin, standards).laboratory], { depth: 2, budget: 1000 })).depths[1];
    const [quick, thorough] = [await covered({}), await covered({ runsToEnd: true })];
    expect(thorough).toEqual({ tried: quick.tried + quick.implied, implied: 0, isExhaustive: true });
    expect(quick.implied).toBeGreaterThan(0);
  });

  it('goes on to the later events of a card whose timers set one another without end', () => {
    const commands = `aqdev /dev/adc -c ${EXAMPLES}/adc_example/adc_test`;
    const { laboratory } = openLaboratory(runNormally(sampleNode('adc_example'), commands).origin, { runsToEnd: true });
    const normal = { since: laboratory.describe().since, moves: [] };
    const { events } = laboratory.survey(normal);
    const later = laboratory.survey(withMove(normal, moveTo(events[2], events[2].time))).events;
    expect(later.map(nameOf)).toEqual(events.slice(3).map(nameOf));
  });

  it("keeps to the bm card's data sheet: bursts of 0 to 1000 microseconds, and an end of 0 to 20000", () => {
    const { origin } = runNormally(double, TEST_TOY);
    const { laboratory, node } = openLaboratory(origin);
    const [event] = laboratory.survey({ since: laboratory.describe().since, moves: [] }).events;
    // Bursts end on multiples of 256.
    const bursts = Math.ceil(((node.machine.findCard('bm').state.registers.iova % 256) + 1024) / 256);
    expect(latestOf(event) - earliestOf(event)).toBe((bursts * 1000 + 20_000) * TICKS_PER_MICROSECOND);
    const random = seededRandom(5);
    const fired = [];
    node.machine.events.on('timerFired', ({ timer }) => fired.push({ ...timer }));
    for (const time of [
      earliestOf(event),
      latestOf(event),
      ...Array.from({ length: 6 }, (_, index) =>
        random.between(earliestOf(event), index % 2 ? event.time : latestOf(event)),
      ),
    ]) {
      const trial = { since: event.since, moves: [moveTo(event, time)] };
      expect(changesOf(trial).delays.length).toBeLessThan(4);
      fired.length = 0;
      laboratory.judge(trial);
      expect(fired.filter(({ due, earliest, latest }) => due < earliest || due > latest)).toEqual([]);
      expect(fired.find((timer) => timer.event === 'finish').due).toBe(time);
    }
  });
});

describe('output', () => {
  const printing = (text) => `time_$clock_t from, to; long polls = 0;
    time_$clock(&from); START(WRITE); while (!cb.done) polls++; time_$clock(&to);
    printf("took %ld\\n", (long)(to.c2.low32 - from.c2.low32)); ${text} return 0;`;

  it('may show the time', async () => {
    expect((await explore(toyNode({ run: printing('') }), TEST_TOY)).findings).toEqual([]);
  });

  it('may not differ otherwise, unless that part is ignored', async () => {
    const node = toyNode({ run: printing('printf("%ld polls\\n", polls);') });
    const { findings } = await explore(node, TEST_TOY);
    expect(new Set(findings.map(({ rule }) => rule))).toEqual(new Set(['output-differs']));
    expect(findings[0].message).toContain('polls" where');
    expect((await explore(node, TEST_TOY, { ignoredOutput: '\\d+ polls' })).findings).toEqual([]);
  });
});

it('does not take a long but bounded spin for a hang', async () => {
  const run = 'volatile long spin = 0; START(WRITE); if (cb.done) while (spin < 80000) spin++; return await();';
  expect((await explore(toyNode({ run }), TEST_TOY)).findings).toEqual([]);
});

it('samples the first and the last of each kind before any other', () => {
  const items = Array.from({ length: 100 }, (_, index) => index);
  const kindOf = (item) => (item === 50 ? 'rare' : 'common');
  expect(sample(items, 3, 1, kindOf)).toEqual([0, 50, 99]);
  expect(sample(items, 10, 1, kindOf)).not.toEqual(sample(items, 10, 2, kindOf));
});
