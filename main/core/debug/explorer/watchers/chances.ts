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
  /** They are judged when their step is over, since a system call is announced after the chances that it gives. */
  private inStep: Chance[] = [];

  constructor(private readonly rig: Rig) {
    super();
    const { kernel } = rig;
    let call: { name: string; pc: number } | undefined;
    this.hold(
      kernel.events.on('stepping', () => {
        for (const { fault, pc } of this.inStep) {
          if (this.isComplete && this.isFair(fault, call?.name))
            this.chances.push({ fault, pc: pc || (call?.pc ?? 0) });
        }
        this.inStep = [];
        call = undefined;
      }),
      kernel.events.on('callStarted', (started) => {
        call = { name: started.routine.name, pc: callerOf(started.call) };
      }),
      planEvents(kernel).on('chance', ({ fault, number }) => {
        this.inStep.push({ fault: { ...fault, chance: number }, pc: rig.sites.instruction ?? 0 });
      }),
    );
  }

  get isComplete(): boolean {
    return this.chances.length < MOST_CHANCES;
  }

  private isUnmasked(card: string): boolean {
    const { machine } = this.rig.kernel;
    return (machine.state.enabledLevels & (1 << (machine.findCard(card)?.levelOfLine(0) ?? 0))) !== 0;
  }

  /** Leaves out what no driver could survive. */
  private isFair({ kind, card = '', name = '' }: FaultName, call: string | undefined): boolean {
    if (kind === 'bus-timeout') return call?.endsWith('_csr') ?? false;
    // On a masked level it would only wait for the same moment as the next one.
    if (kind === 'spurious-interrupt') return this.isUnmasked(card);
    if (kind === 'failed-call') return shortageOf(name) !== undefined;
    if (kind === 'quit')
      return !Object.values(peekGpioState(this.rig.kernel).devices).some(({ releasing }) => releasing);
    return true;
  }
}
