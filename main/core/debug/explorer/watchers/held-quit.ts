// Notices that the injected quit came during a wait that does not let a quit end it.
import { planEvents } from '../../faults/saboteur.ts';
import { argumentIsTrue, argumentValue } from '../../verifier/analysis/call-arguments.ts';
import type { Rig } from '../trial/rig.ts';
import { Watcher } from './watcher.ts';

export class HeldQuit extends Watcher {
  /** The wait's time-out, in milliseconds. Zero if no quit was held. */
  timeout = 0;

  constructor({ kernel }: Rig) {
    super();
    let hasStruck = false;
    this.hold(
      planEvents(kernel).on('chance', ({ fault, strikes }) => {
        hasStruck ||= strikes && fault.kind === 'quit';
      }),
      kernel.events.on('callStarted', (event) => {
        const holds = hasStruck && argumentIsTrue(event, 'quit_enable') === false;
        if (holds) this.timeout = argumentValue(event, 'timeout') ?? 0;
        hasStruck = false;
      }),
    );
  }
}
