// A change of model, memory or cards. As on a real node the power goes off: programs end, and the disk stays.
import type { NodePlan } from '../../../../preload/contract/areas/setup.ts';
import { scriptsOf } from '../../../core/machine/card-setup.ts';
import { DomainNode } from '../../../core/node.ts';
import { keepTypes } from '../../../core/os/gpio/managers/type-registry.ts';
import { moveMedia } from '../../../core/os/gpio/media.ts';
import { updateDataSheets } from '../../../core/os/gpio/plugging.ts';
import { copyData } from '../../../core/support/plain-data.ts';
import { assets } from '../../assets.ts';
import type { Session } from '../session.ts';
import { liveTerminals, ownerOf } from '../waiting.ts';
import { optionsOfPlan } from './plans.ts';

/** A new node with the session's files, media and card switches, and a fresh shell in place of each that it has. */
export function refitted(session: Session, plan: NodePlan): DomainNode {
  const old = session.node.kernel;
  const scripts = scriptsOf(old.machine.state.configuration.cards);
  const node = DomainNode.create(assets, optionsOfPlan(plan, scripts));
  const { kernel } = node;
  for (const card of old.machine.cards) {
    const successor = node.machine.findCard(card.name);
    // A card that is taken out writes its medium back first.
    if (!successor && card.state.medium.modified)
      session.input({ kind: 'card', card: card.name, action: 'detach', blank: false });
    for (const [key, value] of Object.entries(card.state.options)) successor?.setOption(key, value);
  }
  kernel.state.disk = copyData(old.state.disk);
  updateDataSheets(kernel, scripts);
  keepTypes(old, kernel);
  moveMedia(old, kernel);
  node.input({ kind: 'set-calendar', time: old.calendarTime });
  for (const terminal of liveTerminals(old)) {
    const workingDirectory = ownerOf(old, terminal)?.workingDirectory;
    node.input({ kind: 'open-shell', terminal, interactive: true, workingDirectory });
  }
  return node;
}
