// The record of what a node has done. Each moment is recorded once: a replay adds nothing, and a new future takes
// the place of the old one.
import type { Kernel } from '../../os/kernel.ts';
import type { Instrument, Workbench } from '../workbench.ts';
import { type EventLog, Flag } from './event-log.ts';
import { describeEvent, Kind, type Lane } from './kinds.ts';
import type { SourcePlace } from './origins.ts';
import { recordCycles, recordDma, recordInterrupts } from './record-hardware.ts';
import { recordCalls, recordPrograms, recordRunning } from './record-system.ts';
import { Recorder, type Track } from './recorder.ts';

/** An event in words. A span is one event, at its beginning. */
export interface TimelineEvent {
  index: number;
  time: number;
  /** Where to take the node, so that it stands on the event's line. */
  moment: number;
  lane: Lane;
  track: string;
  name: string;
  text: string;
  failed: boolean;
  isSpan: boolean;
  /** Of a span that has ended. */
  end?: { index: number; time: number; outcome: string };
  place?: SourcePlace;
}

export class Timeline implements Instrument {
  readonly kernel: Kernel;
  readonly log: EventLog;
  readonly tracks: readonly Track[];
  /** How often it has been cut back. */
  futures = 0;
  private readonly recorder: Recorder;
  private wasRestored = false;

  constructor(private readonly bench: Workbench) {
    const { kernel } = bench;
    this.kernel = kernel;
    this.recorder = new Recorder(bench);
    this.log = this.recorder.log;
    this.tracks = this.recorder.tracks;
    // The node may have stopped inside a step that it now takes again, or have been restored with no history.
    this.recorder.listenerTo(kernel.events)('stepping', () => {
      if (this.wasRestored) this.forgetFuture();
    });
    for (const record of [recordRunning, recordPrograms, recordCalls, recordCycles, recordDma, recordInterrupts]) {
      record(kernel, this.recorder);
    }
  }

  /** The present, or the last event if the node has gone back. */
  get newestTime(): number {
    const { log, kernel } = this;
    return Math.max(kernel.now, log.length > 0 ? log.timeAt(log.end - 1) : 0);
  }

  restore(): void {
    this.wasRestored = true;
  }

  forgetFuture(): void {
    this.wasRestored = false;
    this.futures++;
    this.log.cutAfter(this.kernel.now);
  }

  /** Another instrument's event, at the present moment. */
  mark({ lane, text, file, line }: { lane: Lane; text: string; file?: string; line?: number }): void {
    const { recorder } = this;
    if (this.bench.replaying) return;
    recorder.instant(recorder.track(lane, lane === 'findings' ? 'verifier' : 'marks'), {
      kind: Kind.mark,
      name: text,
      note: file,
      values: line === undefined ? [] : [line],
      origin: recorder.origins.current(),
      failed: lane === 'findings',
    });
  }

  describe(index: number): TimelineEvent {
    const { log, kernel } = this;
    const event = log.at(index);
    const { time, kind, name, flags, origin, note, values } = event;
    const { lane, name: track } = this.tracks[event.track];
    const endIndex = flags & Flag.begins ? log.partnerOf(index) : undefined;
    const isPlaced = kind === Kind.mark && note !== undefined;
    return {
      index,
      time,
      moment: origin?.moment ?? time,
      lane,
      track,
      name,
      text: describeEvent(event, kernel),
      failed: (flags & Flag.failed) !== 0,
      isSpan: (flags & Flag.begins) !== 0,
      end:
        endIndex === undefined
          ? undefined
          : { index: endIndex, time: log.timeAt(endIndex), outcome: describeEvent(log.at(endIndex), kernel) },
      place: isPlaced ? { file: note, line: values[0] } : origin && this.recorder.origins.placeOf(origin),
    };
  }
}
