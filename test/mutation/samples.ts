// The mutants of the sample drivers, in the order in which a campaign takes them.
import { assets } from '../../main/host/assets.ts';
import { seededRandom } from '../support/random.ts';
import { mutantsOf } from './mutants.ts';

export const EXAMPLES = '/domain_examples/gpio_examples';
export const SAMPLES = {
  bm_example: { device: 'bm', model: 'dn570' },
  bm_example_c: { device: 'bm', model: 'dn570' },
  mt_example: { device: 'mt0', model: 'dn570' },
  disk_example: { device: 'disk', model: 'dn570' },
  fb_example: { device: 'fb', model: 'dn570', outlivesHolder: true },
  uart_example: { device: 'uart0', model: 'dn3000' },
  adc_example: { device: 'adc', model: 'dn3000' },
};

export const filesOf = (folder) =>
  Object.entries(assets.disk)
    .filter(([path]) => path.startsWith(`${EXAMPLES}/${folder}/`))
    .sort(([left], [right]) => (left < right ? -1 : 1));

/** The sample as it is. If anything catches this, every other catch is in doubt. */
export function controlOf(folder) {
  const [[path, text]] = filesOf(folder);
  return { folder, path, text, name: folder };
}

/** Shuffled, so that any leading part is a fair sample. `name` is what survivors.json knows it by. */
export function mutantsOfSample(folder, seed = 1) {
  const random = seededRandom(seed);
  return filesOf(folder)
    .filter(([path]) => /_lib\.(pas|c)$/.test(path))
    .flatMap(([path, source]) =>
      mutantsOf(source, path.endsWith('.pas')).map((mutant) => ({
        ...mutant,
        folder,
        path,
        name: `${path.slice(EXAMPLES.length + 1)}:${mutant.line} ${mutant.kind}: ${mutant.change}`,
        lot: random.uint32(),
      })),
    )
    .sort((left, right) => left.lot - right.lot);
}
