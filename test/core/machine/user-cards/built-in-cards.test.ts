// Each built-in card, given as a user's file, must be the same card: the built-in one is the oracle.
import { expect, it } from 'vitest';
import { formatFinding } from '../../../../main/core/debug/verifier/finding.ts';
import { Verifier } from '../../../../main/core/debug/verifier/verifier.ts';
import { EXAMPLES, sampleNode } from '../../../support/gpio.ts';
import { explore } from '../../debug/explorer/exploring.ts';
import { builtInAsScript } from './scripts.ts';

const EVENTS = ['registerAccess', 'interruptRequest', 'dmaStarted', 'dmaBurst', 'dmaEnded', 'timerSet', 'timerFired'];
/** Most samples go on for much longer. BACKPLANE_CARD_EVENTS compares more of them. */
const MOST_EVENTS = Number(process.env.BACKPLANE_CARD_EVENTS ?? 2000);
const commandFor = (name, device) => `aqdev /dev/${device} -c ${EXAMPLES}/${name}_example/${name}_test`;

async function withScript(name) {
  const node = sampleNode(`${name}_example`);
  node.write('card.js', await builtInAsScript(name));
  node.node.input({ kind: 'plug-card', card: '/user/card.js', settings: [] });
  expect(node.node.machine.findCard(name).setup.script.path).toBe('/user/card.js');
  return node;
}

function record(node, command) {
  const { kernel } = node;
  const verifier = node.node.workbench.use(Verifier);
  const trace = [];
  for (const event of EVENTS) {
    kernel.machine.events.on(event, ({ card, ...rest }) =>
      trace.push(`${kernel.now} ${event} ${card?.name} ${JSON.stringify(rest)}`),
    );
  }
  kernel.events.on('stepping', () => trace.length > MOST_EVENTS && kernel.pause());
  const shell = node.open({ commands: command });
  shell.run();
  const transcript = `${shell.transcript}${shell.severity}`;
  return { transcript, trace, findings: verifier.findings.map(formatFinding) };
}

it.each([
  ['bm', 'bm'],
  ['mt', 'mt0'],
  ['disk', 'disk'],
  ['fb', 'fb'],
  ['uart', 'uart0'],
  ['adc', 'adc'],
])('%s does with its sample driver all that the built-in card does, tick for tick', async (name, device) => {
  const expected = record(sampleNode(`${name}_example`), commandFor(name, device));
  const actual = record(await withScript(name), commandFor(name, device));
  expect(actual.findings).toEqual([]);
  expect(actual.transcript).toBe(expected.transcript);
  expect(expected.trace.length).toBeGreaterThan(10);
  const different = expected.trace.findIndex((line, index) => line !== actual.trace[index]);
  expect([actual.trace.length, actual.trace[different]]).toEqual([expected.trace.length, expected.trace[different]]);
});

it("passes the explorer with bm's sample, under other timings and under faults", async () => {
  const { findings, runs } = await explore(await withScript('bm'), commandFor('bm', 'bm'), { faults: true, budget: 3 });
  expect(findings.map(formatFinding)).toEqual([]);
  expect(runs).toBeGreaterThan(3);
});
