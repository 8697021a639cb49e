import { describe, expect, it } from 'vitest';
import { formatFinding } from '../../../../main/core/debug/verifier/finding.ts';
import { explore, replay, toyNode } from './exploring.ts';
import { RACES } from './races.ts';
import { lineOf, TEST_TOY } from './toy-driver.ts';

describe.each(Object.entries(RACES))('%s', (_title, race) => {
  it('is found on its line, and replayed from its image', async () => {
    const { failures, findings, normal, imageOf } = await explore(toyNode(race), TEST_TOY);
    const told = findings.map(formatFinding).join('');
    const found = failures.filter(({ finding }) => finding.rule === race.rule);
    const line = lineOf(race, 'here');
    expect(found, told).toHaveLength(1);
    if (line) expect(found[0].finding, told).toMatchObject({ file: '/user/toy_lib.c', line });

    const { shell, rules } = replay(imageOf(found[0]), normal.shell.terminal, race.rule === 'run-hung' ? 0.02 : 10);
    if (race.rule === 'run-hung') expect(shell.severity).toBeUndefined();
    else if (race.rule === 'run-failed') expect(shell.severity >>> 0).toBeGreaterThan(1);
    else if (race.rule !== 'output-differs') expect(rules).toContain(race.rule);
    else expect(shell.output.match(/result \d+/)[0]).not.toBe(normal.shell.output.match(/result \d+/)[0]);
  });

  it('is gone from the mended twin', async () => {
    const { findings, depths } = await explore(toyNode({ ...race, run: race.mended }), TEST_TOY);
    expect(findings.map(formatFinding)).toEqual([]);
    expect(depths[0].isExhaustive).toBe(true);
    expect(depths[0].tried).toBeGreaterThan(2);
  });
});
