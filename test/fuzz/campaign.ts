// The thread in which `npm run fuzz` runs cases, one for each message.
import { inspect } from 'node:util';
import { parentPort } from 'node:worker_threads';
import { seededRandom } from '../support/random.ts';
import { TARGETS } from './targets/all-targets.ts';

const show = (input) =>
  Object.entries(input)
    .map(([key, value]) => `${key}: ${typeof value === 'string' ? value : inspect(value)}`)
    .join('\n');

parentPort.on('message', async ({ name, seed, showsOnly }) => {
  const target = TARGETS.find((each) => each.name === name);
  if (!target) return parentPort.postMessage({ names: TARGETS.map((each) => each.name) });
  const input = target.make(seededRandom(seed));
  if (showsOnly) return parentPort.postMessage({ shown: show(input) });
  try {
    parentPort.postMessage({ isDeep: await target.run(input) });
  } catch (error) {
    // A program that was repaired is no longer the one that was made.
    parentPort.postMessage({ fault: error.stack, shown: input.repairs && show(input) });
  }
});
