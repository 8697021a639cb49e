// Cuts a run short once it has rejoined a run that passed: its changes are all behind it, and the node, the verifier
// and the output so far are the same but for the time. That holds only while nothing reads the clock.
import { TICKS_PER_MILLISECOND } from '../../../machine/clock.ts';
import { gpioEvents } from '../../../os/gpio/gpio-events.ts';
import { planOf, timerKey } from '../../faults/plan.ts';
import { CLOCK_CALLS } from '../watchers/clock-readings.ts';
import type { Rig } from './rig.ts';
import { StateDigest } from './state-digest.ts';

const MOST_STATES = 200_000;
/** Just under the shortest time-out of pbu_$wait. How much further off one is cannot matter to a wait that ends sooner. */
const HORIZON = 240 * TICKS_PER_MILLISECOND;
const SLEEPS = /^(time_\$|u?sleep$)/;

/** When a run is compared. */
export interface Looks {
  most: number;
  /** Not before this time. */
  after: number;
  /** Only while this holds, and only with the normal run, whose states are the same in every laboratory. */
  onlyNormalWhen?: () => boolean;
}

export class Rejoining {
  /** The last run was cut short. */
  hasRejoined = false;
  /** If it met the normal run: the time there, at the start of the step that led to the meeting. */
  normalTime?: number;
  private readonly digest = new StateDigest();
  private readonly passing = new Set<string>();
  /** The normal run's states, each with the start of the step that led to it. */
  private readonly normal = new Map<string, number>();
  /** Of the run under way, since it last read the clock. */
  private states: { digest: string; step: number; waitingAt?: number }[] = [];
  private lastStep = 0;
  private looks: Looks = { most: 0, after: 0 };
  /** The last step began an operation or ended one: runs that differ elsewhere are likeliest to meet there. */
  private isAtJunction = false;

  constructor(private readonly rig: Rig) {
    const { kernel } = rig;
    let hasFired = false;
    const noteJunction = () => {
      this.isAtJunction = true;
    };
    kernel.machine.events.on('timerFired', () => {
      hasFired = true;
    });
    kernel.machine.events.on('timerSet', () => hasFired || noteJunction());
    gpioEvents(kernel).on('unwiring', noteJunction);
    gpioEvents(kernel).on('releasing', noteJunction);
    gpioEvents(kernel).on('waitEnded', () => this.noteWaitEnded());
    kernel.events.on('callStarted', ({ routine: { name } }) => {
      if (name === 'time_$get_ec') rig.progress.hasClockEventcount = true;
      if (CLOCK_CALLS.has(name) || SLEEPS.test(name)) this.states = [];
    });
    kernel.events.on('stepping', () => {
      if (this.isAtJunction && this.looks.most > 0 && !this.hasRejoined) this.look();
      this.isAtJunction = hasFired = false;
      this.lastStep = kernel.now;
    });
  }

  during<Result>(looks: Looks, run: () => Result): Result {
    this.looks = { ...looks };
    this.states = [];
    this.normalTime = undefined;
    this.hasRejoined = this.isAtJunction = false;
    try {
      return run();
    } finally {
      this.looks.most = 0;
    }
  }

  /** The last run turned out to pass. */
  notePass(): void {
    // After a rejoin, the end of a wait that is under way has not been seen.
    const known = this.states.filter(({ waitingAt }) => waitingAt === undefined || !this.hasRejoined);
    if (this.passing.size < MOST_STATES) for (const { digest } of known) this.passing.add(digest);
  }

  /** The last run was the first, with normal timing. */
  noteNormalRun(): void {
    this.notePass();
    for (const { digest, step } of this.states) this.normal.set(digest, step);
  }

  private noteWaitEnded(): void {
    const { now } = this.rig.kernel;
    this.states = this.states
      .filter(({ waitingAt = now }) => now - waitingAt < HORIZON)
      .map(({ digest, step }) => ({ digest, step }));
  }

  private look(): void {
    const { rig } = this;
    const { kernel, progress } = rig;
    const { after, onlyNormalWhen } = this.looks;
    if (progress.hasClockEventcount || kernel.now < after || onlyNormalWhen?.() === false) return;
    const { delays, counts } = planOf(kernel);
    if (delays.some(({ card, event, first, count }) => (counts[timerKey(card, event)] ?? 0) < first + count)) return;
    this.looks.most--;
    const { plan: _plan, ...data } = kernel.state.data;
    const { scheduler, processes } = kernel.state;
    const turns = {
      running: scheduler.running,
      held: Math.max(0, scheduler.interruptsHeldUntil - kernel.now),
      slice: processes.length > 1 ? Math.max(0, scheduler.sliceEnd - kernel.now) : 0,
    };
    const system = { ...kernel.state, data, scheduler: turns };
    const all = [kernel.machine.state, system, rig.verifier.save(), progress, rig.folderChanges];
    const digest = this.digest.of(all, rig.pages.capture(), kernel.now, processes.length > 1 ? Infinity : HORIZON);
    this.hasRejoined = (onlyNormalWhen ? this.normal : this.passing).has(digest);
    this.normalTime = this.normal.get(digest);
    if (this.hasRejoined) rig.cutShort();
    else this.states.push({ digest, step: this.lastStep, waitingAt: processes[0].wait && kernel.now });
  }
}
