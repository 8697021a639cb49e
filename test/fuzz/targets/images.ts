// Damaged images of a node that is in the middle of a transfer. One that opens must then run, and save again.
import { packArchive, unpackArchive } from '../../../main/core/image/archive.ts';
import { decodeImage, encodeImage } from '../../../main/core/image/image.ts';
import { ImageError } from '../../../main/core/image/image-error.ts';
import { TestNode } from '../../support/node.ts';
import { mutateBytes, mutateData } from '../inputs/mutation.ts';
import { driverNode, EXAMPLES, once, runBriefly } from '../inputs/samples.ts';

const image = once(() => {
  const node = driverNode('bm_example')();
  node.run(`cpf ${EXAMPLES}/bm_example/bm_test; dlt /domain_examples`);
  const shell = node.open({ commands: 'x := 1; for i := 1 to 2 aqdev /dev/bm -c bm_test | catf > out endfor' });
  while (!node.kernel.state.interrupt && shell.severity === undefined) shell.run(0.000_01);
  return encodeImage({ state: node.node.snapshot(), window: { desk: '{}' } });
});
const entries = once(() => unpackArchive(image()));

/** What tasks, streams, cards and subsystems keep for themselves, which opening an image does not check. */
const UNCHECKED = ['state', 'outcome', 'data', 'cards', 'registers'];

function openAndRun({ bytes }) {
  let state = null;
  try {
    ({ state } = decodeImage(bytes));
  } catch (error) {
    if (error instanceof ImageError) return false;
    throw error;
  }
  const node = new TestNode({ snapshot: state });
  runBriefly(node, 'abtsev -max; pst; ld -a; lcard; catf out', 30);
  encodeImage({ state: node.node.snapshot(), window: {} });
  return true;
}

export const imageTargets = [
  {
    name: 'image-zip',
    quick: 12,
    make(random) {
      const records = Buffer.from(image()).toString('latin1').matchAll(/PK/g);
      const spans = Array.from(records, ({ index }) => [index, 64]);
      return { bytes: mutateBytes(random, image(), [...spans, spans.at(-1), [0, image().length]]) };
    },
    run: openAndRun,
  },
  {
    name: 'image-state',
    quick: 12,
    make(random) {
      // With the checksums made right again, as only a forger or a mistake of our own would leave them.
      const state = JSON.parse(Buffer.from(entries().get('state.json')).toString());
      const change = mutateData(random, state, UNCHECKED);
      return {
        change,
        bytes: packArchive(new Map([...entries(), ['state.json', Buffer.from(JSON.stringify(state))]])),
      };
    },
    run: openAndRun,
  },
];
