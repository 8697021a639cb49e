// crcard and dlcard: plugging a card into the running node, and taking one out.
import { cardNamed } from '../../../os/gpio/card-inputs.ts';
import { plugCard, unplugCard } from '../../../os/gpio/plugging.ts';
import { Severity } from '../../../os/status/severity.ts';
import { complaint } from '../../../os/status/status.ts';
import { hex } from '../../../support/text.ts';
import { defineUtility } from '../../options.ts';

export const crcard = defineUtility({
  name: 'crcard',
  names: [1],
  help: {
    longName: 'create_card',
    summary: 'Plug in a card: your own, from a JavaScript file, or one more of a known type.',
    usage: '{file.js | type} [key=value ...]',
    description:
      'The node keeps a copy of the file, so give the command again after each edit. It then replaces every card of ' +
      'the name that the file declares, even a built-in one. They start as at power-on, but keep their media and the keys that were given before. ' +
      'A file that cannot be loaded changes nothing, and a card that is acquired cannot be replaced. ' +
      'The keys are those of the data sheet, such as csr, unit, dma and memory.',
    examples: [
      'crcard /domain_examples/own_controller/crc.js',
      'crcard crc csr=2400 unit=5',
      'crcard bm csr=800 unit=1',
    ],
    seeAlso: ['controllers', 'crdrv', 'dlcard', 'lcard'],
  },
  run(context, { names: [wanted, ...settings] }) {
    const cards = plugCard(
      context.kernel,
      context.files,
      wanted,
      settings.flatMap((word) => word.split(',')),
    );
    for (const { name, setup, state } of cards) {
      if (state.mistake) throw complaint('it failed at power-on, and is disabled; lcard says why', name);
      context.print(`${name} is plugged in at CSR ${hex(setup.csr)}, as unit ${setup.unit}.\n`);
    }
    return Severity.ok;
  },
});

export const dlcard = defineUtility({
  name: 'dlcard',
  names: [1],
  help: {
    longName: 'delete_card',
    summary: 'Take cards out of the node.',
    usage: 'card ...',
    description:
      'A card that is acquired cannot be taken out. Changes to an attached tape or disk are written to its file; all ' +
      'else that the card holds is lost.',
    examples: ['dlcard mt', 'dlcard uart1'],
    seeAlso: ['crcard', 'lcard'],
  },
  run({ kernel }, { names }) {
    for (const name of names) unplugCard(kernel, cardNamed(kernel, name));
    return Severity.ok;
  },
});
