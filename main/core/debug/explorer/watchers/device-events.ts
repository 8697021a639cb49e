// Finds the device events of a run. A card's timers set one another in chains, such as the bursts of a transfer and
// then its end; an event is the end of a chain, or a link that requests an interrupt.
import type { Card, Timer } from '../../../machine/controller/card.ts';
import { planOf, timerKey } from '../../faults/plan.ts';
import { type DeviceEvent, earliestOf, type Stretch } from '../search/moves.ts';
import type { Rig } from '../trial/rig.ts';
import { Watcher } from './watcher.ts';

/** A run's later timers are not looked at. */
const MOST_TIMERS = 500_000;
/** When and where a timer was set, if that was before the watch began. */
const UNSEEN = -1;

interface Link {
  card: Card;
  timer: Timer;
  number: number;
  parent?: Link;
  since: number;
  /** The instruction that began the chain. */
  origin: number;
  fired?: boolean;
  interrupts?: boolean;
  hasChild?: boolean;
  /** The step that cancelled it. */
  cancelled?: { start: number; end: number };
}

const isEvent = ({ fired, interrupts, hasChild }: Link): boolean => Boolean(fired && (interrupts || !hasChild));

function chainEndingAt(last: Link): Link[] {
  const chain = [last];
  for (let link = last.parent; link && !isEvent(link); link = link.parent) chain.push(link);
  return chain.reverse();
}

function stretchesOf(chain: Link[]): Stretch[] {
  const stretches: Stretch[] = [];
  for (const { timer, number } of chain) {
    const { event, due, earliest, latest } = timer;
    const stretch = { event, first: number, count: 1, usual: due - earliest, most: latest - earliest };
    const before = stretches.at(-1);
    const isAlike = before?.event === event && before.usual === stretch.usual && before.most === stretch.most;
    if (isAlike && before.first + before.count === number) before.count++;
    else stretches.push(stretch);
  }
  return stretches;
}

function eventOf(last: Link): DeviceEvent {
  const chain = chainEndingAt(last);
  const [{ card, since, origin }] = chain;
  const { timer, cancelled } = last;
  return {
    card: card.name,
    since,
    origin,
    stretches: stretchesOf(chain),
    time: timer.due,
    cancelledAt: cancelled?.start,
  };
}

export class DeviceEvents extends Watcher {
  private readonly links: Link[] = [];
  private readonly pending = new Map<Timer, Link>();
  /** The timer whose handler is running. It has no link once there are too many. */
  private firing?: { card: Card; link?: Link };
  private lastStep = 0;

  constructor(private readonly rig: Rig) {
    super();
    const { events, machine } = rig.kernel;
    for (const card of machine.cards) {
      for (const timer of card.state.timers) this.add({ card, timer, since: UNSEEN, origin: UNSEEN });
    }
    this.hold(
      events.on('stepping', () => this.noteStep()),
      machine.events.on('timerSet', ({ card, timer }) => this.noteTimer(card, timer)),
      machine.events.on('timerFired', ({ card, timer }) => {
        const link = this.pending.get(timer);
        this.pending.delete(timer);
        if (link) link.fired = true;
        this.firing = { card, link };
      }),
      machine.events.on('interruptRequest', ({ card, requesting }) => {
        if (requesting && this.firing?.card === card && this.firing.link) this.firing.link.interrupts = true;
      }),
    );
  }

  get isComplete(): boolean {
    return this.links.length < MOST_TIMERS;
  }

  /** Those that happened, and with a `cancelledAt` the chains that the driver or the run's end cut short. */
  get events(): DeviceEvent[] {
    for (const link of this.pending.values()) link.cancelled = { start: this.lastStep, end: this.rig.kernel.now };
    const couldHaveCome = (link: Link) => link.cancelled && earliestOf(eventOf(link)) < link.cancelled.end;
    const ends = this.links.filter((link) => isEvent(link) || couldHaveCome(link));
    return ends
      .map(eventOf)
      .filter(({ since }) => since !== UNSEEN)
      .sort((left, right) => left.since - right.since);
  }

  /** Between two steps: the start of the last one, unless an event that began before it has yet to come. */
  get cleanBreak(): number | undefined {
    const isNew = (link: Link) => chainEndingAt(link)[0].since === this.lastStep;
    return [...this.pending.values()].every(isNew) ? this.lastStep : undefined;
  }

  private noteStep(): void {
    this.firing = undefined;
    for (const [timer, link] of this.pending) {
      if (link.card.state.timers.includes(timer)) continue;
      link.cancelled = { start: this.lastStep, end: this.rig.kernel.now };
      this.pending.delete(timer);
    }
    this.lastStep = this.rig.kernel.now;
  }

  private noteTimer(card: Card, timer: Timer): void {
    const { kernel, stepStartedAt: since } = this.rig;
    const cause = this.firing?.card === card ? this.firing : undefined;
    if ((cause && !cause.link) || !this.isComplete) return;
    const parent = cause?.link;
    if (parent) parent.hasChild = true;
    this.add({ card, timer, parent, since, origin: parent?.origin ?? kernel.machine.processor.pc });
  }

  private add(start: Omit<Link, 'number'>): void {
    const { card, timer, parent, since, origin } = start;
    const number = (planOf(this.rig.kernel).counts[timerKey(card.name, timer.event)] ?? 0) - 1;
    const link = { card, timer, number, parent, since, origin };
    this.links.push(link);
    this.pending.set(timer, link);
  }
}
