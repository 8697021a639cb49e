// The setup area.
import { buf as checksumOf } from 'crc-32';
import type { Handlers } from '../../../../preload/contract/define.ts';
import type { InstalledCard, setupArea } from '../../../../preload/contract/setup.ts';
import { BUSES, MODEL_NAMES, MODELS, type ModelName } from '../../../core/machine/bus/buses.ts';
import { CONTROLLERS } from '../../../core/machine/cards/all-cards.ts';
import { configure } from '../../../core/machine/configuration.ts';
import type { Card } from '../../../core/machine/controller/card.ts';
import { busTitle } from '../../../core/machine/controller/data-sheet.ts';
import { pictureOf } from '../../../core/machine/controller/inspect.ts';
import { cardNamed } from '../../../core/os/gpio/card-inputs.ts';
import { attachedFile } from '../../../core/os/gpio/media.ts';
import type { Kernel } from '../../../core/os/kernel.ts';
import { Refusal } from '../../refusal.ts';
import type { Session } from '../session.ts';
import { faultInPlan, placeCard, planOfCard } from './plans.ts';

function describeCard(kernel: Kernel, card: Card): InstalledCard {
  const { name, controller, state } = card;
  const { title, options = {}, storage, hasLine = false, picture } = controller;
  const { loaded, modified } = state.medium;
  const file = attachedFile(kernel, card);
  return {
    name,
    type: card.setup.type,
    title,
    switches: Object.entries(options).map(([key, option]) => ({ key, ...option, value: state.options[key] })),
    medium: storage?.medium ? { loaded, file, wouldBeLost: modified && !file } : undefined,
    hasLine,
    hasPicture: picture !== undefined,
  };
}

function describeModel(name: ModelName) {
  const { buses, multibusBits } = MODELS[name];
  const titles = buses.map((bus) => (bus === 'multibus' ? `${multibusBits}-bit ` : '') + BUSES[bus].title);
  return { name, buses: titles.join(' and '), cards: configure({ model: name }).cards.map(planOfCard) };
}

export function setupHandlers(session: Session): Handlers<typeof setupArea> {
  const { kernel, machine } = session.node;
  return {
    describeSetup() {
      const { model, memoryBytes, cards } = machine.state.configuration;
      return {
        plan: { model, memoryMegabytes: `${memoryBytes >> 20}`, cards: cards.map(planOfCard) },
        cards: machine.cards.map((card) => describeCard(kernel, card)),
        models: MODEL_NAMES.map(describeModel),
        types: CONTROLLERS.map((controller) => ({
          title: controller.title,
          bus: busTitle(controller),
          usual: planOfCard({ type: controller.name, ...controller.defaults }),
        })),
      };
    },
    checkPlan: ({ plan }) => faultInPlan(plan),
    placeCard: ({ plan, type }) => placeCard(plan, type),
    changeCard: ({ card, change }) => session.edit({ kind: 'card', card, ...change }),
    readPicture({ card: name, unless }) {
      const card = cardNamed(kernel, name);
      const size = card.controller.picture;
      if (!size) throw new Refusal(`${card.name} has no picture.`);
      const checksum = checksumOf(card.memory.read(0, size.width * size.height));
      const picture = checksum === unless ? undefined : pictureOf(card);
      return picture && { ...picture, checksum };
    },
  };
}
