// Saving a node to a file, and opening that file in a new worker as far as a window can show it.
import { ImageFile } from '../../../main/host/image-file.ts';
import { linear, within } from '../report.ts';
import { expectOutput, inTurns } from '../timing.ts';

/** Main memory is as large as it may be for the second size; the rest is in the paging file. */
const SIZES = [
  { megabytes: 8, memoryMegabytes: 10, rounds: 3 },
  { megabytes: 80, memoryMegabytes: 64, rounds: 1 },
];

async function saveAndOpen(product, { megabytes, memoryMegabytes, rounds }) {
  const node = await product.open({ options: { memoryMegabytes } });
  await node.run(`cc fill-memory -def MEGABYTES=${megabytes}`);
  expectOutput(await node.type('fill-memory.bin', 'filled'), 'filled\n');
  const file = await ImageFile.target(product.path(`${megabytes}.dnode`), { replace: false });
  const [save, open] = await inTurns(
    rounds,
    async () => file.save((await node.call.takeImage()).bytes),
    async () => product.open({ image: (await ImageFile.open(file.path)).bytes }),
  );
  expectOutput(await open.result.type(''), 'intact\n');
  await product.close();
  return { save, open };
}

export const images = {
  async measure(product) {
    product.provide('programs/fill-memory.c');
    const small = await saveAndOpen(product, SIZES[0]);
    const large = await saveAndOpen(product, SIZES[1]);
    return [
      within('Save a node with 8 MB in use', small.save, 300),
      within('Open it in a new worker', small.open, 300),
      linear('Save with 80 MB in use, against 8', large.save, small.save),
      linear('Open that, against 8', large.open, small.open),
    ];
  },
};
