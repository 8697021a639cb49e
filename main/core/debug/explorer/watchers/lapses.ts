// What a driver does about an injected fault that the verifier lets pass, and a strict search does not.
import { gpioEvents } from '../../../os/gpio/gpio-events.ts';
import { planEvents } from '../../faults/saboteur.ts';
import { argumentIsTrue, argumentValue } from '../../verifier/analysis/call-arguments.ts';
import type { Rig } from '../trial/rig.ts';
import { heldQuitSymptom, type Symptom, unmappedEarlySymptom } from '../trial/verdict.ts';
import { Watcher } from './watcher.ts';

export class Lapses extends Watcher {
  readonly symptoms: Symptom[] = [];

  constructor({ kernel, sites }: Rig) {
    super();
    let hasQuit = false;
    this.hold(
      planEvents(kernel).on('chance', ({ fault, strikes }) => {
        hasQuit ||= strikes && fault.kind === 'quit';
      }),
      kernel.events.on('callStarted', (event) => {
        const timeout = hasQuit && argumentIsTrue(event, 'quit_enable') === false && argumentValue(event, 'timeout');
        if (timeout) this.symptoms.push(heldQuitSymptom(timeout));
        hasQuit = false;
      }),
      // The verifier would see it only if a bus cycle came before the reset.
      gpioEvents(kernel).on('unmapping', ({ unit, iova, length }) => {
        const card = kernel.machine.cards.find(({ setup, state: { transfer } }) => {
          return setup.unit === unit && transfer && transfer.address >= iova && transfer.address < iova + length;
        });
        if (card) this.symptoms.push(unmappedEarlySymptom(card.name, sites.current()));
      }),
    );
  }
}
