import { describe, expect, it } from 'vitest';
import { History } from '../../../../main/core/debug/history/history.ts';
import { CHUNK_EVENTS, EventLog, Flag } from '../../../../main/core/debug/timeline/event-log.ts';
import { latestEvents } from '../../../../main/core/debug/timeline/filter.ts';
import { summarise } from '../../../../main/core/debug/timeline/summary.ts';
import { Timeline } from '../../../../main/core/debug/timeline/timeline.ts';
import { traceStack } from '../../../../main/core/os/loader/traceback.ts';
import { innermostRegisters } from '../../../../main/core/os/pokes.ts';
import { ProcessContext } from '../../../../main/core/os/process/context.ts';
import { seededRandom } from '../../../support/random.ts';
import { builtSample, inspect, probeProgram, sampleCommand } from '../inspect/watched-node.ts';

const everything = (timeline) => latestEvents(timeline, {}).indexes.map((index) => timeline.describe(index));

function startSample() {
  const node = builtSample('bm');
  const { workbench } = node.node;
  const look = inspect(node);
  const history = workbench.use(History);
  const shell = node.open({ commands: sampleCommand('bm') });
  return { node, look, history, shell, timeline: workbench.use(Timeline) };
}

describe('the timeline and the history', () => {
  it('takes the node to the line of a call, an access or an interrupt, and records nothing twice', () => {
    const { node, look, history, shell, timeline } = startSample();
    shell.finish();
    const { kernel } = node;
    const [recorded, registers] = [everything(timeline), look.readCardRegisters({ card: 'bm' })];
    const placed = recorded.filter(({ lane, place }) => place && lane !== 'paging');
    const random = seededRandom(6);
    const onePerLine = new Map(placed.map((event) => [`${event.lane} ${event.place.line}`, event]));
    for (const { moment, place, text } of [...onePerLine.values(), random.pick(placed), random.pick(placed)]) {
      history.goTo(moment);
      const process = kernel.findProcess(kernel.state.scheduler.running);
      const [frame] = traceStack(new ProcessContext(kernel, process), innermostRegisters(kernel, process));
      expect([text, kernel.now, frame.line]).toEqual([text, moment, place.line]);
    }
    expect(onePerLine.size).toBeGreaterThan(15);
    history.goTo(history.latest);
    expect(everything(timeline)).toEqual(recorded);
    expect(look.readCardRegisters({ card: 'bm' })).toEqual(registers);
  });

  it.each([1, 2, 3, 4])(
    'after a change in the past, equals that of a node that never had the old future (seed %i)',
    (seed) => {
      const rewound = startSample();
      rewound.shell.finish();
      const old = everything(rewound.timeline);
      const random = seededRandom(seed);
      const lane = ['dma', 'calls', 'interrupts', 'processes'][seed - 1];
      rewound.history.goTo(
        random.pick(old.filter((event) => event.lane === lane).slice(4, -8)).time - random.between(0, 1),
      );

      const straight = startSample();
      straight.node.node.run(rewound.node.kernel.now);
      const views = [rewound, straight].map(({ node, shell, timeline, look }) => {
        node.node.input({ kind: 'poke', target: 'card-register', card: 'bm', register: 'command', value: 0 });
        shell.severity = undefined;
        shell.finish();
        return [everything(timeline), look.readCardRegisters({ card: 'bm' }), look.drawDma({ card: 'bm' })];
      });
      expect(views[0]).toEqual(views[1]);
      expect(views[0][0].filter(({ text }) => text.includes('by hand'))).toHaveLength(1);
    },
  );
});

describe('a summary', () => {
  it('agrees with the events one by one, across chunks and for spans that began long before', () => {
    const { node, command } = probeProgram(
      'adc',
      `pbu_$wire(15, pages, 1024, &st);
      pbu_$dma_start(15, 5, pbu_dma_read, pages, 1024, 0, &st);
      for (n = 0; n < 6000; n++) pbu_$read_csr(15, csr + 3, &word, false, &st);
      pbu_$dma_stop(15, 5, &st);`,
    );
    node.run(command);
    const timeline = node.node.workbench.use(Timeline);
    const events = everything(timeline);
    expect(timeline.log.length).toBeGreaterThan(CHUNK_EVENTS);
    const random = seededRandom(1);
    for (let round = 0; round < 16; round++) {
      // The first stretch lies in the gap between two chunks.
      const from =
        round === 0 ? timeline.log.timeAt(CHUNK_EVENTS) - 2 : random.pick(events).time + random.between(-3, 3);
      const to = from + (round === 0 ? 1 : 2 ** random.between(2, 18));
      for (const { lane, name, count, shapes, columns } of summarise(timeline, {}, { from, to, columns: 1000 })) {
        const endOf = ({ isSpan, end, time }) => end?.time ?? (isSpan ? node.kernel.now : time);
        const own = events.filter(
          (event) => event.lane === lane && event.track === name && event.time <= to && endOf(event) >= from,
        );
        expect(count).toBe(own.length);
        if (columns) expect(columns.counts.reduce((sum, each) => sum + each)).toBe(own.length);
        else expect(shapes.map(({ index }) => index)).toEqual(own.map(({ index }) => index));
      }
    }
  });
});

describe('a full log', () => {
  const event = (time, flags = 0) => ({ time, kind: 0, track: 0, flags, name: 'tick', values: [time, 2 ** 32 - 1] });

  it('drops its oldest chunk, and the rest keep their numbers', () => {
    const log = new EventLog(2 * CHUNK_EVENTS);
    log.append(event(0, Flag.begins));
    for (let time = 1; time <= 3 * CHUNK_EVENTS; time++) log.append(event(time));
    expect([log.first, log.length, log.lost, log.open]).toEqual([
      2 * CHUNK_EVENTS,
      CHUNK_EVENTS + 1,
      2 * CHUNK_EVENTS,
      [],
    ]);
    expect([...log.at(40_000).values]).toEqual([40_000, 2 ** 32 - 1]);
    expect(log.indexAfter(40_000)).toBe(40_001);
    log.cutAfter(5);
    log.append(event(6));
    expect([log.length, log.at(log.first).time]).toEqual([1, 6]);
  });
});
