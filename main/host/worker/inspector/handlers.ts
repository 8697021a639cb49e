// The inspector area. Every answer is a copy, made without touching the node.

import type { inspectorArea, Landmark } from '../../../../preload/contract/areas/inspector.ts';
import type { Handlers } from '../../../../preload/contract/define.ts';
import { PAGE_SIZE } from '../../../core/cpu/processor.ts';
import { describeCard, readCardRegisters } from '../../../core/debug/inspect/cards.ts';
import { dmaPicture } from '../../../core/debug/inspect/dma-picture.ts';
import { readPage, searchMemory } from '../../../core/debug/inspect/memory.ts';
import { landmarksOf, listSpaces, type Space, sizeOf } from '../../../core/debug/inspect/spaces.ts';
import { nameAddress, symbolsOf } from '../../../core/debug/inspect/symbols.ts';
import { gpioTables } from '../../../core/debug/inspect/tables.ts';
import { chromeTrace } from '../../../core/debug/timeline/chrome-trace.ts';
import { findEvents, latestEvents } from '../../../core/debug/timeline/filter.ts';
import { summarise } from '../../../core/debug/timeline/summary.ts';
import { Timeline } from '../../../core/debug/timeline/timeline.ts';
import type { Workbench } from '../../../core/debug/workbench.ts';
import { cardNamed } from '../../../core/os/gpio/card-inputs.ts';
import { encodeText } from '../../../core/support/text.ts';
import { Refusal } from '../../refusal.ts';

export function inspectorHandlers(bench: Workbench): Handlers<typeof inspectorArea> {
  const { kernel } = bench;
  const timeline = bench.use(Timeline);
  const { log } = timeline;
  const processOf = (space: Space) => (space.kind === 'process' ? kernel.findProcess(space.process) : undefined);

  return {
    nodePulse() {
      const { now, state } = kernel;
      const to = timeline.newestTime;
      return {
        stamp: [now, state.door.inputsTaken, log.first, log.end, timeline.futures].join(),
        now,
        process: kernel.findProcess(state.interrupt?.process ?? state.scheduler.running)?.id,
        timeline: { from: log.length > 0 ? log.timeAt(log.first) : to, to, records: log.length, lost: log.lost },
      };
    },

    listCards: () => kernel.machine.cards.map((card) => describeCard(kernel, card)),
    readCardRegisters: ({ card }) => readCardRegisters(bench, cardNamed(kernel, card)),
    drawDma: ({ card }) => dmaPicture(bench, cardNamed(kernel, card)),
    gpioTables: () => gpioTables(kernel),

    listSpaces: () => listSpaces(kernel),
    readPages({ space, address, count }) {
      const addresses = Array.from({ length: count }, (_, index) => address + index * PAGE_SIZE);
      return addresses.filter((at) => at < sizeOf(kernel, space)).map((at) => readPage(kernel, space, at));
    },
    listLandmarks({ space }): Landmark[] {
      const process = processOf(space);
      const symbols = process ? symbolsOf(process) : [];
      return [
        ...symbols.map(({ name, address, size, image }) => ({ name, address, length: size, detail: image })),
        ...landmarksOf(kernel, space).map(({ name, start, length }) => ({
          name,
          address: start,
          length,
          detail: 'region',
        })),
      ];
    },
    nameAddress({ space, address }) {
      const process = processOf(space);
      const region = landmarksOf(kernel, space).find(
        ({ start, length }) => address >= start && address < start + length,
      );
      return [process && nameAddress(process, address), region?.name].filter(Boolean).join(' in ');
    },
    searchMemory({ space, from, pattern }) {
      if (pattern.length === 0 || pattern.length > PAGE_SIZE) throw new Refusal(`Search for 1 to ${PAGE_SIZE} bytes.`);
      return searchMemory(kernel, space, pattern, from);
    },

    summariseTimeline: ({ filter, ...stretch }) => summarise(timeline, filter, stretch),
    listTimeline({ filter, at, before, after }) {
      const index = 'index' in at ? at.index : log.indexAfter(Math.ceil(at.time) - 1);
      const earlier = findEvents(timeline, filter, { index, backwards: true, count: before });
      const later = findEvents(timeline, filter, { index, count: after });
      return [...earlier, ...later].map((each) => timeline.describe(each));
    },
    exportTimeline({ filter }) {
      const { indexes, hasEarlier } = latestEvents(timeline, filter);
      return { json: encodeText(chromeTrace(timeline, indexes)), events: indexes.length, hasEarlier };
    },
    clearTimeline: () => log.clear(),
  };
}
