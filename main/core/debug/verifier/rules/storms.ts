// interrupt-storm: a request that stays up through one service after another.
import { levelOfUnit } from '../../../machine/bus/buses.ts';
import { gpioEvents } from '../../../os/gpio/gpio-events.ts';
import { peekGpioState } from '../../../os/gpio/state.ts';
import type { CaseFile } from '../case-file.ts';

/** A routine that takes one character a time from a full FIFO leaves the request up too, but changes the card. */
const STORM = { withCardUnchanged: 4, inAnyCase: 200 };

interface Streak {
  services: number;
  unchanged: number;
  /** The requesting cards' state after the last service. */
  cards: string;
}

/** Gives a test of whether a level is deep in a storm, where there is nothing new to see. */
export function watchStorms(file: CaseFile): (level: number) => boolean {
  const { kernel, sites } = file;
  const { machine } = kernel;
  const streaks = file.keep('storms', (): Record<number, Streak> => ({}));
  const isRaging = (level: number) => (streaks()[level]?.services ?? 0) >= STORM.inAnyCase;
  machine.events.on('interruptRequest', ({ level, requesting }) => {
    if (!requesting && level in streaks()) delete streaks()[level];
  });
  gpioEvents(kernel).on('interruptEnded', ({ unit }) => {
    const [device, { process }] = [file.deviceOfUnit(unit), sites];
    const { routine } = peekGpioState(kernel).units[unit];
    if (!device || !process || routine === undefined) return;
    const level = levelOfUnit(device.bus, unit);
    if (isRaging(level) || !(machine.requestedLevels & machine.state.enabledLevels & (1 << level))) return;
    const requesting = machine.cards.filter(({ state }) => state.requests & (1 << level));
    const cards = JSON.stringify(requesting.map(({ state }) => [state.registers, state.own]));
    const last = streaks()[level] ?? { services: 0, unchanged: 0, cards };
    const streak = { services: last.services + 1, unchanged: last.cards === cards ? last.unchanged + 1 : 0, cards };
    streaks()[level] = streak;
    if (streak.unchanged < STORM.withCardUnchanged && streak.services < STORM.inAnyCase) return;
    file.report({
      rule: 'interrupt-storm',
      site: sites.at(process, routine),
      message: `The interrupt routine enabled level ${level} again ${streak.services} times in a row without clearing ${requesting[0].name}'s request.`,
    });
  });
  return isRaging;
}
