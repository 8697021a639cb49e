// The places in the normal run where `--faults` tries a fault.
import { gpioEvents } from '../../../os/gpio/gpio-events.ts';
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
  /** When it comes; or, as a laboratory gives it, the moment from which to run. */
  since: number;
}

export class Chances extends Watcher {
  readonly chances: Chance[] = [];
  /** They are judged when their step is over, since a system call is announced after the chances that it gives. */
  private inStep: Chance[] = [];

  /** The cards that have answered since their devices were acquired. */
  private readonly present = new Set<string>();

  constructor(
    private readonly rig: Rig,
    private readonly isStrict = false,
  ) {
    super();
    const { kernel } = rig;
    let call: { name: string; pc: number } | undefined;
    this.hold(
      kernel.events.on('stepping', () => {
        for (const { fault, pc, since } of this.inStep) {
          if (this.isComplete && this.isFair(fault, call?.name))
            this.chances.push({ fault, pc: pc || (call?.pc ?? 0), since });
          if (fault.kind === 'bus-timeout') this.present.add(fault.card ?? '');
        }
        this.inStep = [];
        call = undefined;
      }),
      gpioEvents(kernel).on('acquired', ({ device }) => {
        for (const { name, setup } of kernel.machine.cards) if (setup.unit === device.unit) this.present.delete(name);
      }),
      kernel.events.on('callStarted', (started) => {
        call = { name: started.routine.name, pc: callerOf(started.call) };
      }),
      planEvents(kernel).on('chance', ({ fault, number }) => {
        this.inStep.push({ fault: { ...fault, chance: number }, pc: rig.sites.instruction ?? 0, since: kernel.now });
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

  /** Leaves out what no driver could survive; and unless it is strict, what a sound driver need not expect. */
  private isFair({ kind, card = '', name = '' }: FaultName, call: string | undefined): boolean {
    if (kind === 'bus-timeout') return call?.endsWith('_csr') || (this.isStrict && !this.present.has(card));
    // On a masked level it would only wait for the same moment as the next one.
    if (kind === 'spurious-interrupt') return this.isUnmasked(card);
    if (kind === 'failed-call') return this.isStrict || shortageOf(name) !== undefined;
    if (kind === 'quit')
      return !Object.values(peekGpioState(this.rig.kernel).devices).some(({ releasing }) => releasing);
    return true;
  }
}
