// The lines area: a card's serial line, led out to a pane or a host program.

import type { linesArea } from '../../../preload/contract/areas/lines.ts';
import type { Emit, Handlers } from '../../../preload/contract/define.ts';
import type { Card } from '../../core/machine/controller/card.ts';
import { Refusal } from '../refusal.ts';
import type { Session } from './session.ts';

/** A sender waits while the card has this many bytes still to take. */
const MOST_WAITING = 4096;

interface OpenLine {
  ledTo: string;
  forPane?: boolean;
  sent: number[];
  senders: (() => void)[];
}

export function lineHandlers(session: Session, emit: Emit<typeof linesArea>): Handlers<typeof linesArea> {
  const { machine, workbench } = session.node;
  const open = new Map<Card, OpenLine>();
  const leadTo = ({ name }: Card, value: string) => {
    session.runner.realTime = open.size > 0;
    session.input({ kind: 'card', card: name, action: 'set', key: 'line', value });
  };
  const releaseSenders = ({ senders }: OpenLine) => {
    for (const release of senders.splice(0)) release();
  };

  function close(card: Card, line: OpenLine): void {
    open.delete(card);
    releaseSenders(line);
    session.runner.realTime = open.size > 0;
    emit('lineClosed', { card: card.name });
  }

  function cardNamed(name: string): Card {
    const card = machine.findCard(name);
    if (!card?.controller.hasLine) throw new Refusal(`The node has no card "${name}" with a serial line.`);
    return card;
  }

  machine.events.on('lineOutput', ({ card, byte }) => workbench.replaying || open.get(card)?.sent.push(byte));
  session.runner.events.on('sliceEnded', () => {
    for (const [card, line] of open) {
      if (!machine.cards.includes(card)) {
        close(card, line);
        continue;
      }
      const { name, state } = card;
      if (line.sent.length > 0) emit('lineOutput', { card: name, bytes: Uint8Array.from(line.sent.splice(0)) });
      if (state.line.bytes.length - state.line.taken < MOST_WAITING) releaseSenders(line);
    }
  });

  return {
    listLines: () =>
      machine.cards
        .filter(({ controller }) => controller.hasLine)
        .map((card) => ({ card: card.name, open: open.has(card) })),

    openLine({ card: name, forPane }) {
      const card = cardNamed(name);
      if (forPane && open.get(card)?.forPane) return card.name;
      if (open.has(card)) throw new Refusal(`The line of ${card.name} is already in use.`);
      open.set(card, { ledTo: card.state.options.line, forPane, sent: [], senders: [] });
      leadTo(card, 'host');
      return card.name;
    },

    async sendOnLine({ card: name, bytes }) {
      const line = open.get(cardNamed(name));
      if (!line) return;
      session.input({ kind: 'card', card: name, action: 'send', bytes });
      await new Promise<void>((release) => line.senders.push(release));
    },

    closeLine({ card: name }) {
      const card = cardNamed(name);
      const line = open.get(card);
      if (!line) return;
      close(card, line);
      leadTo(card, line.ledTo);
    },
  };
}
