// Between a plan, which is a node as the set-up window has it, and the core's options.
import type { CardPlan, NodePlan } from '../../../../preload/contract/areas/setup.ts';
import { BUSES } from '../../../core/machine/bus/buses.ts';
import { type CardSetup, typeNamed } from '../../../core/machine/card-setup.ts';
import { controllerOf } from '../../../core/machine/cards/all-cards.ts';
import { ConfigurationError, configure, type NodeOptions } from '../../../core/machine/configuration.ts';
import type { Description } from '../../../core/machine/controller/controller.ts';
import type { CardScript } from '../../../core/machine/user-cards/card-script.ts';
import { hex } from '../../../core/support/text.ts';

type Place = Description['defaults'];
/** The users' controllers that a plan may name. */
type Scripts = readonly CardScript[];

const MOST_PLACES_TRIED = 24;

export function planOfCard({ type, csr, unit, dma, memory }: Place & Pick<CardSetup, 'type'>): CardPlan {
  const settings = {
    csr: hex(csr),
    unit: `${unit}`,
    ...(dma !== undefined && { dma: `${dma}` }),
    ...(memory !== undefined && { memory: hex(memory) }),
  };
  return { type, settings };
}

const textOfCard = ({ type, settings }: CardPlan) =>
  `${type}:${Object.entries(settings).map((setting) => setting.join('='))}`;

export const optionsOfPlan = ({ model, memoryMegabytes, cards }: NodePlan, scripts: Scripts): NodeOptions => ({
  scripts,
  model,
  memoryMegabytes: Number(memoryMegabytes),
  cards: cards.map(textOfCard),
  emptySlots: true,
});

export function faultInPlan(plan: NodePlan, scripts: Scripts): string | undefined {
  try {
    configure(optionsOfPlan(plan, scripts));
    return undefined;
  } catch (error) {
    if (error instanceof ConfigurationError) return error.message;
    throw error;
  }
}

/** The usual place first, and then places ever further from it. */
function* placesFor({ defaults, bus, memorySize = 0 }: Description): Generator<Place> {
  const { units, csrPageSize } = BUSES[bus];
  const allUnits = Array.from({ length: units[1] - units[0] + 1 }, (_, index) => units[0] + index);
  const channels = defaults.dma === undefined ? [undefined] : [defaults.dma, 0, 1, 2, 3, 5, 6, 7];
  const { memory: usualMemory } = defaults;
  const memories = usualMemory === undefined ? [undefined] : [0, 1].map((step) => usualMemory + step * memorySize);
  for (let step = 0; step < MOST_PLACES_TRIED; step++) {
    const csr = defaults.csr + (step % 2 === 1 ? (step + 1) / 2 : -step / 2) * csrPageSize;
    for (const unit of [defaults.unit, ...allUnits]) {
      for (const dma of channels) for (const memory of memories) yield { csr, unit, dma, memory };
    }
  }
}

export function placeCard(plan: NodePlan, type: string, scripts: Scripts): CardPlan {
  const controller = controllerOf(typeNamed(type, scripts));
  const fits = (cards: CardPlan[]) => !faultInPlan({ ...plan, cards }, scripts);
  const usual = planOfCard({ type, ...controller.defaults });
  if (!fits(plan.cards) || !fits([usual])) return usual;
  for (const place of placesFor(controller)) {
    const card = planOfCard({ type, ...place });
    if (fits([...plan.cards, card])) return card;
  }
  return usual;
}
