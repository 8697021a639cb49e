// Each card's registers, decoded, with how they came to be so.
import { BUSES } from '../../machine/bus/buses.ts';
import type { Card } from '../../machine/controller/card.ts';
import { decodeRegisters } from '../../machine/controller/inspect.ts';
import { deviceOf } from '../../os/gpio/state.ts';
import type { Kernel } from '../../os/kernel.ts';
import type { Origin } from '../timeline/event-log.ts';
import { Origins } from '../timeline/origins.ts';
import type { Workbench } from '../workbench.ts';
import { CardWatch } from './card-watch.ts';

/** A source line, and the moment at which the node stood on it. */
export const siteOf = (bench: Workbench, origin: Origin | undefined) =>
  origin && { ...bench.use(Origins).placeOf(origin), moment: origin.moment };

export function describeCard(kernel: Kernel, card: Card) {
  const { name, controller, setup, state, busy } = card;
  return {
    name,
    title: controller.title,
    bus: BUSES[controller.bus].title,
    csr: setup.csr,
    unit: setup.unit,
    device: deviceOf(kernel, card)?.path,
    busy,
    requesting: state.requests !== 0,
  };
}

export function readCardRegisters(bench: Workbench, card: Card) {
  const { registers: pasts } = bench.use(CardWatch).pastOf(card);
  const latestChange = Math.max(...Object.values(pasts).map(({ change }) => change?.time ?? -1));
  return decodeRegisters(card).map((reading) => {
    const { change, write } = pasts[reading.name];
    return {
      ...reading,
      change: change && { ...change, isLatest: change.time === latestChange },
      write: write && { time: write.time, value: write.value, byHand: write.byHand, site: siteOf(bench, write.origin) },
    };
  });
}
