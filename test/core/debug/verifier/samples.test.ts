import { describe, expect, it } from 'vitest';
import { formatFinding } from '../../../../main/core/debug/verifier/finding.ts';
import { Verifier } from '../../../../main/core/debug/verifier/verifier.ts';
import { assets } from '../../../../main/host/assets.ts';
import { EXAMPLES, mustRun, sampleNode } from '../../../support/gpio.ts';
import { seededRandom } from '../../../support/random.ts';

const SAMPLES = [
  ['bm_example', 'bm', 'bm'],
  ['bm_example_c', 'bm', 'bm'],
  ['mt_example', 'mt', 'mt0'],
  ['uart_example', 'uart', 'uart0'],
  ['adc_example', 'adc', 'adc'],
  ['disk_example', 'disk', 'disk'],
  ['fb_example', 'fb', 'fb'],
];

it('knows every sample', () => {
  const folders = Object.keys(assets.disk).flatMap((path) => /gpio_examples\/(\w+)\/build_ddf/.exec(path)?.[1] ?? []);
  expect(folders.sort()).toEqual(SAMPLES.map(([folder]) => folder).sort());
});

describe.each(SAMPLES)('%s', (folder, name, device) => {
  const command = `aqdev /dev/${device} -c ${EXAMPLES}/${folder}/${name}_test`;

  function watched() {
    const node = sampleNode(folder);
    const verifier = node.node.workbench.use(Verifier);
    return { node, findings: () => verifier.findings.map(formatFinding).join('') };
  }

  it('is clean under usual, earliest and random timings', () => {
    const { node, findings } = watched();
    const random = seededRandom(11);
    const timings = [
      ({ due }) => due,
      ({ earliest }) => earliest,
      ({ earliest, due }) => random.between(earliest, due),
    ];
    for (const choose of timings) {
      const stop = node.kernel.machine.events.on('timerSet', ({ timer }) => {
        timer.due = choose(timer);
      });
      mustRun(node, command);
      stop();
    }
    expect(findings()).toBe('');
  });

  it('is clean when the card fails in each of its ways', () => {
    const { node, findings } = watched();
    const card = node.kernel.machine.findCard(name);
    for (const failure of Object.keys(card.controller.failures)) {
      card.armFailure(failure);
      node.run(command);
    }
    expect(findings()).toBe('');
  });

  it('is clean when its program is quit just after it has started the card', () => {
    const { node, findings } = watched();
    const shell = node.open({ commands: command });
    const stop = node.kernel.machine.events.on('timerSet', () => node.kernel.pause());
    expect(shell.run()).toBe('paused');
    stop();
    expect(shell.quit().finish().severity).not.toBe(0);
    expect(findings()).toBe('');
  });
});
