// Runs a node in short slices, between which the worker answers its messages. Emulated time goes as fast as it can,
// except while the node only waits for a person: then it keeps to real time, or stands still if no card has events.
import { TICKS_PER_MILLISECOND, TICKS_PER_SECOND } from '../../core/machine/clock.ts';
import type { DomainNode } from '../../core/node.ts';
import type { RunResult } from '../../core/os/kernel.ts';
import { nextActivity } from '../../core/os/process/scheduler.ts';
import { Events } from '../../core/support/events.ts';
import { waitsForPerson } from './waiting.ts';

const SLICE_MILLISECONDS = 8;
/** How much the node runs between two looks at the host's clock. */
const STEP_TICKS = 10 * TICKS_PER_MILLISECOND;
/** How long a node sleeps when it has caught up with real time. */
const PACE_MILLISECONDS = { idle: 100, realTime: 10 };
/** A host that has slept does not make up for more than this. */
const MOST_LAG_TICKS = TICKS_PER_SECOND;

const hostTicks = () => Math.floor(performance.now() * TICKS_PER_MILLISECOND);

export class Runner {
  /** `paused` means that a listener paused the kernel. `worked` is false for time that only passed. */
  readonly events = new Events<{ sliceEnded: { result: RunResult; worked: boolean } }>();
  /** The node stops at this time, in ticks. */
  limit = Infinity;
  /** Keep to real time even while processes run. */
  realTime = false;
  private readonly holds = new Set<string>();
  private immediate?: NodeJS.Immediate;
  private paceTimer?: NodeJS.Timeout;
  /** While keeping to real time: the node's time less the host's. */
  private paceOffset?: number;

  constructor(private readonly node: DomainNode) {}

  /** The node stands still while any reason holds it. A kernel listener may call this. */
  hold(reason: string, held = true): void {
    if (held) {
      this.holds.add(reason);
      this.node.kernel.pause();
    } else if (this.holds.delete(reason)) {
      this.wake();
    }
  }

  /** Something from outside may have given the node work. */
  wake(): void {
    clearTimeout(this.paceTimer);
    this.immediate ??= setImmediate(() => {
      this.immediate = undefined;
      if (this.holds.size === 0) this.runSlice();
    });
  }

  /** Something other than a slice has changed what the terminals show. Their listeners hear of it in the usual way. */
  announce(): void {
    setImmediate(() => this.events.emit('sliceEnded', { result: 'paused', worked: false }));
  }

  private runSlice(): void {
    const { kernel } = this.node;
    const start = hostTicks();
    let result: RunResult = 'reached';
    let worked = false;
    let caughtUp = false;
    while (result === 'reached' && kernel.now < this.limit) {
      const waiting = waitsForPerson(kernel);
      const next = nextActivity(kernel);
      const allowed = this.allowedTime(start, (waiting || this.realTime) && next < Infinity);
      caughtUp = kernel.now >= allowed;
      if (caughtUp) break;
      worked ||= !waiting;
      // Stopping translated code is dear, so a step ends where the scheduler will stop it anyway.
      const { sliceEnd } = kernel.state.scheduler;
      const stepStart = Math.max(kernel.now, next < Infinity ? next : 0);
      const stepEnd = sliceEnd > stepStart ? sliceEnd : stepStart + STEP_TICKS;
      result = this.node.run(Math.min(stepEnd, this.limit, allowed));
      if (hostTicks() - start > SLICE_MILLISECONDS * TICKS_PER_MILLISECOND) break;
    }
    const sleep = PACE_MILLISECONDS[this.realTime ? 'realTime' : 'idle'];
    if (caughtUp) this.paceTimer = setTimeout(() => this.wake(), sleep);
    else if (result === 'idle') this.paceOffset = undefined;
    else if (kernel.now < this.limit) this.wake();
    this.events.emit('sliceEnded', { result, worked });
  }

  /** How far the node may run at this time of the host. */
  private allowedTime(hostTime: number, paced: boolean): number {
    const offset = this.node.kernel.now - hostTime;
    this.paceOffset = paced ? Math.min(this.paceOffset ?? offset, offset + MOST_LAG_TICKS) : undefined;
    return hostTime + (this.paceOffset ?? Infinity);
  }
}
