// Tells where in the driver's source each moved event, or the injected fault, fell.
import { TICKS_PER_MILLISECOND } from '../../../machine/clock.ts';
import type { Card, Timer } from '../../../machine/controller/card.ts';
import { leafOf } from '../../../os/files/volume.ts';
import { guestStates } from '../../../os/process/guest-call.ts';
import type { Process } from '../../../os/process/process.ts';
import { type Fault, faultWords, planOf, timerKey } from '../../faults/plan.ts';
import { planEvents } from '../../faults/saboteur.ts';
import type { Span } from '../../verifier/case-file.ts';
import type { Place, RelatedPlace } from '../../verifier/finding.ts';
import type { Move, Trial } from '../search/moves.ts';
import type { Rig } from '../trial/rig.ts';
import { type Action, Actions } from './actions.ts';
import { Watcher } from './watcher.ts';

export interface Story {
  /** Completes "when". */
  text: string;
  /** The line most likely at fault. */
  place?: Place;
  related: RelatedPlace[];
  /** Just before the driver's last action ahead of it, in ticks. */
  time: number;
}

interface Step extends Action {
  place?: Place;
}

interface Scene {
  move?: Move;
  card?: Card;
  /** The move's last timer, once it has been set. */
  timer?: Timer;
  stage: 'waiting' | 'begun' | 'came' | 'stopped';
  interrupted?: boolean;
  before?: Step;
  after?: Step;
}

function nameOf({ file = 'the driver', line, routine }: Place = {}): string {
  return line === undefined ? `${routine ?? 'a routine'} in ${leafOf(file)}` : `line ${line} of ${leafOf(file)}`;
}

function positionOf({ before, after }: Scene): string {
  const [from, to] = [before?.place, after?.place];
  if (before?.call && after?.detail === 'wakes') return `while ${nameOf(from)} was waiting in ${before.call}`;
  if (!from || !to) return to ? `before ${nameOf(to)}` : `after ${nameOf(from)}`;
  if (nameOf(from) === nameOf(to)) return `in the middle of ${nameOf(from)}`;
  const isOneFile = from.file === to.file && from.line !== undefined && to.line !== undefined;
  return isOneFile
    ? `between lines ${from.line} and ${to.line} of ${leafOf(from.file ?? '')}`
    : `between ${nameOf(from)} and ${nameOf(to)}`;
}

const noted = (step: Step | undefined, note: string): RelatedPlace[] => (step?.place ? [{ ...step.place, note }] : []);

function tellMove(scene: Scene, { event: { card, since }, offset }: Move): Story {
  const { before, after, stage, interrupted } = scene;
  const shift = `${(Math.abs(offset) / TICKS_PER_MILLISECOND).toFixed(3)} ms ${offset < 0 ? 'earlier' : 'later'} than usual`;
  const time = before?.startedAt ?? since;
  if (stage !== 'came') {
    const text = `${card} was due to finish ${shift}, and had not done so by ${nameOf(before?.place)}`;
    return { text, place: before?.place, related: [], time };
  }
  return {
    text: `${interrupted ? `the interrupt of ${card} came` : `${card} finished`} ${positionOf(scene)}, ${shift}`,
    // An early event overtakes the action after it; a late one is overtaken by the action before it.
    place: (offset < 0 ? after?.place : undefined) ?? before?.place,
    related: [...noted(before, `the event of ${card} came after this`), ...noted(after, 'and before this')],
    time,
  };
}

function tellFault({ before }: Scene, fault: Fault, since: number): Story {
  const text = `the fault "${faultWords(fault)}" was injected at ${nameOf(before?.place)}`;
  return {
    text,
    place: before?.place,
    related: noted(before, 'the fault struck here'),
    time: before?.startedAt ?? since,
  };
}

export class Narrator extends Watcher {
  private readonly scenes: Scene[];
  private last: { callSide?: Step; interruptSide?: Step } = {};

  constructor(
    private readonly rig: Rig,
    private readonly trial: Trial,
    shared: readonly Span[],
  ) {
    super();
    const { kernel } = rig;
    const { machine } = kernel;
    const scenes: Scene[] = trial.moves.map((move) => ({
      move,
      card: machine.findCard(move.event.card),
      stage: 'waiting',
    }));
    this.scenes = trial.fault ? [{ stage: 'waiting' }] : scenes;
    const actions = new Actions(rig, shared, (action) => this.noteAction(action));
    let fired: Scene | undefined;
    this.hold(
      () => actions.stop(),
      machine.events.on('timerSet', ({ card, timer }) => this.noteTimer(card, timer)),
      machine.events.on('timerFired', ({ timer }) => {
        fired = scenes.find((scene) => scene.timer === timer);
        if (fired) Object.assign(fired, { stage: 'came', before: this.latestStep() });
      }),
      machine.events.on('interruptRequest', ({ card, level, requesting }) => {
        if (requesting && fired?.card === card) fired.interrupted = (machine.state.enabledLevels & (1 << level)) !== 0;
      }),
      kernel.events.on('fault', ({ process }) => kernel.state.interrupt && this.noteFaultInInterrupt(process)),
      planEvents(kernel).on('chance', ({ strikes }) => {
        if (strikes) this.scenes[0].stage = 'begun';
      }),
      kernel.events.on('stepping', () => {
        fired = undefined;
        this.noteStep();
      }),
    );
  }

  get stories(): Story[] {
    const { fault, since } = this.trial;
    return this.scenes.flatMap((scene) => {
      if (scene.stage === 'begun') scene.before = this.latestStep();
      if (scene.move) return tellMove(scene, scene.move);
      return fault ? tellFault(scene, fault, since) : [];
    });
  }

  /** The action that stops a card, or meets a fault, is announced later in the same step. */
  private noteStep(): void {
    for (const scene of this.scenes) {
      if (scene.stage !== 'begun' || scene.card?.state.timers.length) continue;
      scene.stage = 'stopped';
      scene.before = this.latestStep();
    }
  }

  private noteTimer(card: Card, timer: Timer): void {
    const number = planOf(this.rig.kernel).counts[timerKey(card.name, timer.event)] - 1;
    for (const scene of this.scenes) {
      const stretches = scene.card === card ? scene.move?.event.stretches : undefined;
      if (!stretches) continue;
      const [first, last] = [stretches[0], stretches[stretches.length - 1]];
      if (first.event === timer.event && first.first === number) scene.stage = 'begun';
      if (last.event === timer.event && last.first + last.count - 1 === number) scene.timer = timer;
    }
  }

  private noteAction(action: Action): void {
    const step = { ...action, place: this.placeOf(action.process, action.pc) };
    this.last[action.inInterrupt ? 'interruptSide' : 'callSide'] = step;
    for (const scene of this.scenes) {
      if (scene.stage !== 'came' || scene.after || (action.inInterrupt && !scene.before?.inInterrupt)) continue;
      scene.after = step;
    }
  }

  private latestStep(): Step | undefined {
    const { callSide, interruptSide } = this.last;
    const startedAt = this.rig.kernel.state.interrupt?.startedAt ?? Infinity;
    return interruptSide && interruptSide.time >= startedAt ? interruptSide : callSide;
  }

  /** The call side will never come to its next action, so the line that was interrupted stands in for it. */
  private noteFaultInInterrupt(process: Process): void {
    const pc = guestStates(process).at(-1)?.registers.pc ?? 0;
    for (const scene of this.scenes) {
      if (scene.stage === 'came' && scene.before)
        scene.after ??= { ...scene.before, place: this.placeOf(process.id, pc) };
    }
  }

  private placeOf(id: number, pc: number): Place | undefined {
    const process = this.rig.kernel.findProcess(id);
    const site = process && this.rig.sites.at(process, pc);
    return site && { file: site.file, line: site.line, routine: site.routine };
  }
}
