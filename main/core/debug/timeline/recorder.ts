// Puts events on the tracks of a log, and pairs the ends of spans with their beginnings.
import type { Events } from '../../support/events.ts';
import type { Workbench } from '../workbench.ts';
import { EventLog, Flag, type LoggedEvent, slotOf } from './event-log.ts';
import { Kind, type Lane } from './kinds.ts';
import { Origins } from './origins.ts';

/** One row of a lane: a card, an interrupt level or a process. */
export interface Track {
  lane: Lane;
  name: string;
}

/** The log keeps a track in a byte. Past this many, a lane's new tracks share one. */
const MOST_TRACKS = 240;
const NO_VALUES: number[] = [];

export type NewEvent = Pick<LoggedEvent, 'name' | 'note' | 'origin'> &
  Partial<Pick<LoggedEvent, 'kind' | 'values'>> & { failed?: boolean };

export class Recorder {
  readonly log = new EventLog();
  readonly tracks: Track[] = [];
  readonly origins: Origins;
  private readonly trackNumbers = new Map<Lane, Map<string, number>>();

  constructor(private readonly bench: Workbench) {
    this.origins = bench.use(Origins);
  }

  /** Like `events.on`, but deaf in a replay, whose events are on record already. */
  listenerTo<Payloads>(events: Events<Payloads>): Events<Payloads>['on'] {
    return (name, listener) =>
      events.on(name, (payload) => {
        if (!this.bench.replaying) listener(payload);
      });
  }

  track(lane: Lane, wanted: string): number {
    const numbers = this.trackNumbers.get(lane) ?? new Map<string, number>();
    const known = numbers.get(wanted);
    if (known !== undefined) return known;
    const name = this.tracks.length < MOST_TRACKS ? wanted : 'others';
    const number = numbers.get(name) ?? this.tracks.push({ lane, name }) - 1;
    this.trackNumbers.set(lane, numbers.set(name, number));
    return number;
  }

  instant(track: number, event: NewEvent): void {
    this.append(track, event, 0);
  }

  begin(track: number, event: NewEvent): void {
    this.append(track, event, Flag.begins);
  }

  /** The end goes on the beginning's track, under its name. It does nothing without a beginning. */
  end(begin: number | undefined, outcome: Omit<NewEvent, 'name'>): void {
    if (begin === undefined || begin < this.log.first) return;
    const { tracks, names, references } = this.log.chunkOf(begin);
    const { kind, values, note, origin, failed } = outcome;
    const name = references[names[slotOf(begin)]] as string;
    this.append(tracks[slotOf(begin)], { name, kind, values, note, origin, failed }, Flag.ends, begin);
  }

  /** The beginnings of a track's open spans, newest first. */
  openOn(track: number): number[] {
    const { log } = this;
    return log.open.filter((begin) => log.chunkOf(begin).tracks[slotOf(begin)] === track).reverse();
  }

  private append(track: number, event: NewEvent, phase: number, begin?: number): void {
    const { log } = this;
    const { name, note, origin, kind = Kind.plain, values = NO_VALUES } = event;
    const time = Math.max(this.origins.time, log.length > 0 ? log.timeAt(log.end - 1) : 0);
    const flags = phase | (event.failed ? Flag.failed : 0);
    log.append({ time, kind, track, flags, name, values, note, origin }, begin);
  }
}
