// The real files that the fuzzers start from, and nodes with things built on them.
import { TICKS_PER_MILLISECOND } from '../../../main/core/machine/clock.ts';
import { assets } from '../../../main/host/assets.ts';
import { TestNode } from '../../support/node.ts';

export const EXAMPLES = '/domain_examples/gpio_examples';

const testPrograms = import.meta.glob('../../core/**/*.{pas,c}', { query: '?raw', import: 'default', eager: true });

/** Each with the directory in which it finds what it includes. */
export function samplesNamed(pattern) {
  const onDisk = Object.entries(assets.disk).map(([path, text]) => ({ path, text }));
  const inTests = Object.entries(testPrograms).map(([path, text]) => ({ path: path.replace(/.*\//, '/user/'), text }));
  return [...onDisk, ...inTests]
    .filter(({ path }) => pattern.test(path))
    .map((sample) => ({ ...sample, directory: sample.path.replace(/\/[^/]*$/, '') }));
}

export function once(make) {
  let made = null;
  return () => {
    made ??= make();
    return made;
  };
}

/** Gives a function that makes copies of a small node on which `commands` have run. */
export function preparedNode(commands, files = {}) {
  const snapshot = once(() => {
    const node = new TestNode({ files, memoryMegabytes: 1 });
    const { severity, transcript } = node.run(commands);
    if (severity !== 0) throw new Error(transcript);
    return node.node.snapshot();
  });
  return () => new TestNode({ snapshot: snapshot() });
}

export const plainNode = preparedNode('');

export const driverNode = (folder) => preparedNode(`wd ${EXAMPLES}/${folder}; build_lib.sh; build_ddf.sh`);

/** Runs commands that may never end, for a time of the node's. Throws on an internal error. */
export function runBriefly(node, commands, milliseconds, workingDirectory = undefined) {
  const shell = node.open({ commands, workingDirectory }).endOfFile(true);
  const end = node.kernel.now + milliseconds * TICKS_PER_MILLISECOND;
  while (shell.severity === undefined && node.kernel.now < end) {
    if (shell.run((end - node.kernel.now) / TICKS_PER_MILLISECOND / 1000) === 'idle') break;
  }
  return shell;
}
