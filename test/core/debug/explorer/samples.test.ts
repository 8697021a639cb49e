import { expect, it } from 'vitest';
import { formatFinding } from '../../../../main/core/debug/verifier/finding.ts';
import { EXAMPLES, sampleNode } from '../../../support/gpio.ts';
import { explore } from './exploring.ts';

/** A small sample keeps the suite quick. A single run of uart_example is too long for it. */
const BUDGET = 3;

it.each([
  ['bm_example', 'bm'],
  ['bm_example_c', 'bm'],
  ['mt_example', 'mt0'],
  ['disk_example', 'disk'],
  ['fb_example', 'fb'],
  ['adc_example', 'adc'],
])('%s is clean under other timings and under faults', async (folder, device) => {
  const commands = `aqdev /dev/${device} -c ${EXAMPLES}/${folder}/${folder.split('_')[0]}_test`;
  const { findings, runs } = await explore(sampleNode(folder), commands, { faults: true, budget: BUDGET });
  expect(findings.map(formatFinding)).toEqual([]);
  expect(runs).toBeGreaterThan(BUDGET);
});
