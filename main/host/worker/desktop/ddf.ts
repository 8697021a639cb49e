// The ddf area.
import type { ddfArea } from '../../../../preload/contract/areas/ddf.ts';
import type { Handlers } from '../../../../preload/contract/define.ts';
import { isDdf, readDdf } from '../../../core/os/gpio/ddf/ddf-file.ts';
import { optionsOf } from '../../../core/os/gpio/ddf/edit.ts';
import { DDF_OPTIONS } from '../../../core/os/gpio/ddf/option-table.ts';
import { ddfForCard } from '../../../core/os/gpio/ddf/rules.ts';
import { hostFiles } from '../../../core/os/inputs.ts';
import { Refusal } from '../../refusal.ts';
import type { Session } from '../session.ts';
import { buildDdf, reviewDdf } from './ddf-review.ts';

export function ddfHandlers(session: Session): Handlers<typeof ddfArea> {
  const { kernel, machine } = session.node;
  const { nodeId } = kernel.state;
  const files = hostFiles(kernel);
  return {
    ddfChoices: () => ({
      options: [...DDF_OPTIONS],
      cards: machine.cards.map((card) => ({
        name: card.name,
        title: card.controller.title,
        words: optionsOf(ddfForCard(card, nodeId), nodeId),
      })),
    }),
    readDdf: ({ pathname }) => kernel.door.look(() => optionsOf(readDdf(files, pathname).ddf, nodeId)),
    reviewDdf: ({ pathname, words }) => kernel.door.look(() => reviewDdf(kernel, pathname, words)),
    writeDdf({ pathname, words }) {
      const { ddf, problems } = buildDdf(kernel, words);
      if (problems.length > 0) throw new Refusal(`Not written. ${problems[0].option}: ${problems[0].message}.`);
      if (kernel.door.look(() => files.info(pathname) && !isDdf(files, pathname))) {
        throw new Refusal(`Not written. ${pathname} exists and is not a DDF.`);
      }
      session.edit({ kind: 'write-ddf', pathname, ddf });
    },
  };
}
