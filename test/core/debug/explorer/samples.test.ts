import { expect, it } from 'vitest';
import { formatFinding } from '../../../../main/core/debug/verifier/finding.ts';
import { EXAMPLES, sampleNode } from '../../../support/gpio.ts';
import { explore } from './exploring.ts';

/** A small sample keeps the suite quick. */
const BUDGET = 3;
/** For uart_test; the others take no argument. */
const CHARACTERS = 20;

it.each([
  ['bm_example', 'bm'],
  ['bm_example_c', 'bm'],
  ['mt_example', 'mt0'],
  ['disk_example', 'disk'],
  ['fb_example', 'fb'],
  ['adc_example', 'adc'],
  ['uart_example', 'uart0'],
])('%s is clean under other timings and under faults', async (folder, device) => {
  const commands = `aqdev /dev/${device} -c ${EXAMPLES}/${folder}/${folder.split('_')[0]}_test ${CHARACTERS}`;
  const { findings, runs } = await explore(sampleNode(folder), commands, {
    faults: true,
    strict: true,
    budget: BUDGET,
  });
  expect(findings.map(formatFinding)).toEqual([]);
  expect(runs).toBeGreaterThan(BUDGET);
});
