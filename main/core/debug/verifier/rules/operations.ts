// Where and when each card's latest operation was started: at the last register write that found the card idle.
import type { Card } from '../../../machine/controller/card.ts';
import { gpioEvents } from '../../../os/gpio/gpio-events.ts';
import { Events } from '../../../support/events.ts';
import type { Site } from '../../sites.ts';
import type { CaseFile } from '../case-file.ts';

export interface Operation {
  site?: Site;
  time: number;
  movedData?: boolean;
  /** It has outlived the device that started it. */
  released?: boolean;
}

export const isWorking = (card: Card): boolean => card.busy || card.state.transfer !== undefined;

export class Operations {
  readonly events = new Events<{
    /** After a register write. */
    started: { card: Card };
    stopped: { card: Card };
  }>();
  private readonly byCard: () => Record<string, Operation>;

  constructor(file: CaseFile) {
    const { kernel, sites } = file;
    this.byCard = file.keep('operations', () => ({}));
    let wasIdle = false;
    kernel.machine.events.on('registerAccess', ({ card, access }) => {
      if (access !== 'write' || isWorking(card)) return;
      wasIdle = true;
      this.byCard()[card.name] = { site: sites.current(), time: kernel.now };
    });
    kernel.machine.events.on('busAccess', ({ card, space, access }) => {
      if (!card || space !== 'registers' || access !== 'write') return;
      if (!isWorking(card)) this.events.emit('stopped', { card });
      else if (wasIdle) this.events.emit('started', { card });
      wasIdle = false;
    });
    kernel.machine.events.on('dmaBurst', ({ card }) => {
      const operation = this.of(card);
      if (operation) operation.movedData = true;
    });
    gpioEvents(kernel).on('releasing', ({ device }) => {
      for (const operation of file.cardsOf(device).flatMap((card) => this.of(card) ?? [])) operation.released = true;
    });
  }

  of(card: Card): Operation | undefined {
    return this.byCard()[card.name];
  }
}
