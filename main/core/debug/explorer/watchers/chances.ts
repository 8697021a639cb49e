// The places in the normal run where `--faults` tries a fault.
import { peekGpioState } from '../../../os/gpio/state.ts';
import type { Fault, FaultName } from '../../faults/plan.ts';
import { planEvents, shortageOf } from '../../faults/saboteur.ts';
import type { Rig } from '../trial/rig.ts';
import { callerOf, Watcher } from './watcher.ts';

const MOST_CHANCES = 100_000;

export interface Chance {
  fault: Fault;
  /** The instruction or call that led to it. */
  pc: number;
}

export class Chances extends Watcher {
  readonly chances: Chance[] = [];
  /** Those of a system call that is starting, whose caller is announced just afterwards. */
  private inStep: Chance[] = [];

  constructor(private readonly rig: Rig) {
    super();
    const { kernel } = rig;
    let call: string | undefined;
    this.hold(
      kernel.events.on('stepping', () => {
        this.inStep = [];
        call = undefined;
      }),
      kernel.events.on('callStarted', (started) => {
        call = started.routine.name;
        for (const chance of this.inStep) if (chance.pc === 0) chance.pc = callerOf(started.call);
      }),
      planEvents(kernel).on('chance', ({ fault, number }) => {
        if (!this.isComplete || !this.isFair(fault, call)) return;
        const chance = { fault: { ...fault, chance: number }, pc: rig.sites.instruction ?? 0 };
        this.chances.push(chance);
        this.inStep.push(chance);
      }),
    );
  }

  get isComplete(): boolean {
    return this.chances.length < MOST_CHANCES;
  }

  /** Leaves out what no driver could survive. */
  private isFair({ kind, name = '' }: FaultName, call: string | undefined): boolean {
    if (kind === 'bus-timeout') return call?.endsWith('_csr') ?? false;
    if (kind === 'failed-call') return shortageOf(name) !== undefined;
    if (kind === 'quit')
      return !Object.values(peekGpioState(this.rig.kernel).devices).some(({ releasing }) => releasing);
    return true;
  }
}
