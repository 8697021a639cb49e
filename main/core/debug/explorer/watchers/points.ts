// The moments worth trying for one event. They are collected in a run where it comes as late as it can, since that
// run passes through all that the driver does while the event has yet to come.
import type { Span } from '../../verifier/case-file.ts';
import { type DeviceEvent, earliestOf, latestOf } from '../search/moves.ts';
import type { Rig } from '../trial/rig.ts';
import { type Action, Actions } from './actions.ts';
import { Watcher } from './watcher.ts';

/** Beyond this many, only instructions that have not been seen yet get a point. */
const MOST_POINTS = 2000;

/** `pc` is the action that the event would follow; AT_ONCE and LATE stand for the ends of its range. */
export interface Point {
  time: number;
  pc: number;
}

const AT_ONCE = -1;
export const LATE = -2;

export class Points extends Watcher {
  /** In time order. */
  readonly points: Point[];
  isComplete = true;
  private readonly seen = new Set<string>();
  private readonly instructions = new Set<number>();
  private lastRepeat?: Action;

  constructor(rig: Rig, event: DeviceEvent, shared: readonly Span[]) {
    super();
    const [earliest, latest] = [earliestOf(event), latestOf(event)];
    const card = rig.kernel.machine.findCard(event.card);
    this.points = [{ time: earliest, pc: AT_ONCE }];
    const actions = new Actions(rig, shared, (action) => {
      if (action.time <= earliest + 1) return;
      if (action.time < latest && card?.state.timers.length) this.note(action);
      else this.close(actions);
    });
    this.hold(() => actions.stop());
  }

  private close(actions: Actions): void {
    if (this.lastRepeat) this.add(this.lastRepeat);
    actions.stop();
  }

  /** Of a loop that only repeats itself, the first time round and the last action count. */
  private note(action: Action): void {
    const signature = `${action.pc} ${action.detail}`;
    if (this.seen.has(signature)) {
      this.lastRepeat = action;
      return;
    }
    if (this.lastRepeat) this.add(this.lastRepeat);
    this.lastRepeat = undefined;
    if (action.writes) this.seen.clear();
    this.seen.add(signature);
    this.add(action);
  }

  private add({ time, pc }: Action): void {
    if (this.points.at(-1)?.time === time) return;
    if (this.points.length >= MOST_POINTS && this.instructions.has(pc)) this.isComplete = false;
    else this.points.push({ time, pc });
    this.instructions.add(pc);
  }
}
