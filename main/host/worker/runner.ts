// Runs a node in short slices, between which the worker answers its messages. Emulated time goes as fast as it can,
// except while the node only waits for a person: then it keeps to real time, or stands still if no card has events.
import { TICKS_PER_MILLISECOND } from '../../core/machine/clock.ts';
import type { DomainNode } from '../../core/node.ts';
import type { RunResult } from '../../core/os/kernel.ts';
import { Events } from '../../core/support/events.ts';
import { nextActivity, waitsForPerson } from './waiting.ts';

const SLICE_MILLISECONDS = 8;
/** How much the node runs between two looks at the host's clock. */
const STEP_TICKS = 10 * TICKS_PER_MILLISECOND;
const PACE_MILLISECONDS = 100;

export class Runner {
  /** `paused` means that a listener paused the kernel. `worked` is false for time that only passed. */
  readonly events = new Events<{ sliceEnded: { result: RunResult; worked: boolean } }>();
  /** The node stops at this time, in ticks. */
  limit = Infinity;
  private readonly holds = new Set<string>();
  private immediate?: NodeJS.Immediate;
  private paceTimer?: NodeJS.Timeout;
  /** While keeping to real time, the time in ticks up to which the node may run. */
  private paceUntil?: number;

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

  private runSlice(): void {
    const { kernel } = this.node;
    const deadline = performance.now() + SLICE_MILLISECONDS;
    let result: RunResult = 'reached';
    let worked = false;
    let ahead = false;
    while (result === 'reached' && kernel.now < this.limit && !ahead && performance.now() < deadline) {
      if (waitsForPerson(kernel)) {
        this.paceUntil ??= kernel.now + 1;
      } else {
        this.paceUntil = undefined;
        worked = true;
      }
      const next = nextActivity(kernel);
      const stepEnd = Math.max(kernel.now, next < Infinity ? next : 0) + STEP_TICKS;
      const paceUntil = next < Infinity ? (this.paceUntil ?? Infinity) : Infinity;
      result = this.node.run(Math.min(stepEnd, this.limit, paceUntil));
      ahead = kernel.now >= paceUntil && waitsForPerson(kernel);
    }
    if (ahead && result === 'reached') this.waitForRealTime();
    else if (result !== 'idle' && kernel.now < this.limit) this.wake();
    this.events.emit('sliceEnded', { result, worked });
  }

  private waitForRealTime(): void {
    const start = performance.now();
    this.paceTimer = setTimeout(() => {
      // A host that has slept does not make up for all of it.
      const elapsed = Math.min(performance.now() - start, 10 * PACE_MILLISECONDS);
      this.paceUntil = this.node.kernel.now + Math.round(elapsed * TICKS_PER_MILLISECOND);
      this.wake();
    }, PACE_MILLISECONDS);
  }
}
