// The setup area.
import { buf as checksumOf } from 'crc-32';
import type { InstalledCard, NodePlan, setupArea } from '../../../../preload/contract/areas/setup.ts';
import type { Handlers } from '../../../../preload/contract/define.ts';
import { BUSES, MODEL_NAMES, MODELS, type ModelName } from '../../../core/machine/bus/buses.ts';
import { scriptsOf, typeNamed } from '../../../core/machine/card-setup.ts';
import { CONTROLLERS, controllerOf } from '../../../core/machine/cards/all-cards.ts';
import { configure } from '../../../core/machine/configuration.ts';
import type { Card } from '../../../core/machine/controller/card.ts';
import { busTitle } from '../../../core/machine/controller/data-sheet.ts';
import { pictureOf } from '../../../core/machine/controller/inspect.ts';
import { cardNamed } from '../../../core/os/gpio/card-inputs.ts';
import { attachedFile } from '../../../core/os/gpio/media.ts';
import { readScript } from '../../../core/os/gpio/plugging.ts';
import { hostFiles } from '../../../core/os/inputs.ts';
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
    file: card.setup.script?.path,
    mistake: state.mistake,
  };
}

function describeModel(name: ModelName) {
  const { buses, multibusBits } = MODELS[name];
  const titles = buses.map((bus) => (bus === 'multibus' ? `${multibusBits}-bit ` : '') + BUSES[bus].title);
  return { name, buses: titles.join(' and '), cards: configure({ model: name }).cards.map(planOfCard) };
}

export function setupHandlers(session: Session): Handlers<typeof setupArea> {
  const { kernel, machine } = session.node;
  const scripts = () => scriptsOf(machine.state.configuration.cards);

  function presentPlan(): NodePlan {
    const { model, memoryBytes, cards } = machine.state.configuration;
    return { model, memoryMegabytes: `${memoryBytes >> 20}`, cards: cards.map(planOfCard) };
  }

  /** A card that is new to the node gets a free place, as there is nowhere to type one. */
  function settingsFor(pathname: string): string[] {
    const script = kernel.door.look(() => readScript(hostFiles(kernel), pathname));
    const plan = presentPlan();
    if (plan.cards.some(({ type }) => type === script.name)) return [];
    const { settings } = placeCard(plan, script.name, [script, ...scripts()]);
    return Object.entries(settings).map((setting) => setting.join('='));
  }

  return {
    describeSetup() {
      const names = new Set([...CONTROLLERS, ...scripts()].map(({ name }) => name));
      return {
        plan: presentPlan(),
        cards: machine.cards.map((card) => describeCard(kernel, card)),
        models: MODEL_NAMES.map(describeModel),
        types: [...names]
          .map((name) => controllerOf(typeNamed(name, scripts())))
          .map((controller) => ({
            title: controller.title,
            bus: busTitle(controller),
            usual: planOfCard({ type: controller.name, ...controller.defaults }),
          })),
      };
    },
    checkPlan: ({ plan }) => faultInPlan(plan, scripts()),
    placeCard: ({ plan, type }) => placeCard(plan, type, scripts()),
    plugCard: ({ pathname }) => session.edit({ kind: 'plug-card', card: pathname, settings: settingsFor(pathname) }),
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
