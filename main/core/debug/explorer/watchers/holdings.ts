// How much the drivers hold at one moment, to tell what a call that has failed leaves behind.
import { peekGpioState } from '../../../os/gpio/state.ts';
import type { Kernel } from '../../../os/kernel.ts';
import { WIRED_BY_SYSTEM } from '../../../os/memory/pager.ts';

/** By the words that complete "and left". */
export type Holdings = Record<string, number>;

export function holdingsOf(kernel: Kernel): Holdings {
  const { machine, pager } = kernel;
  const { ranges, channels, eventcounts } = peekGpioState(kernel);
  return {
    // A line may go on sending what it has been given.
    'the controller busy': machine.cards.filter(({ busy, controller }) => busy && !controller.hasLine).length,
    'a DMA channel taken': Object.keys(channels).length,
    'pages wired': pager.state.wiring.filter((holders) => holders & ~WIRED_BY_SYSTEM).length,
    'a buffer mapped': machine.state.ioMap.filter((_, page) => machine.ioMap.entryAt(page).valid).length,
    'controller memory or an area of the I/O map held': ranges.length,
    'an eventcount allocated': Object.keys(eventcounts).length,
  };
}

/** What has grown over a call. `lasting` is from the later calls of a run that went well: what they all have is meant to stay. */
export function leftBehind(before: Holdings, after: Holdings, lasting: Holdings[]): string | undefined {
  return Object.keys(after).find(
    (kind) => after[kind] > before[kind] && lasting.some((each) => after[kind] > each[kind]),
  );
}
