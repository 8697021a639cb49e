// What a host can do to a card. Each input is plain data, so that the door can log it.
import type { Card } from '../../machine/controller/card.ts';
import type { Kernel } from '../kernel.ts';
import { complaint } from '../status/status.ts';
import { attachMedium, detachMedium } from './media.ts';

export type CardChange =
  /** Bytes for its line. They arrive at the line's speed. */
  | { action: 'send'; bytes: Uint8Array }
  /** One of the options in its declaration, such as a uart's `line`. */
  | { action: 'set'; key: string; value: string }
  | { action: 'fail'; failure: string }
  | { action: 'attach'; pathname: string }
  | { action: 'detach'; blank: boolean };

export type CardInput = { kind: 'card'; card: string } & CardChange;

export function cardNamed({ machine }: Kernel, name: string): Card {
  const card = machine.findCard(name);
  if (!card)
    throw complaint(`there is no such card; this node has ${machine.cards.map((each) => each.name).join(', ')}`, name);
  return card;
}

export function changeCard(kernel: Kernel, card: Card, change: CardChange): void {
  const { options = {}, failures, hasLine } = card.controller;
  switch (change.action) {
    case 'send':
      if (!hasLine) throw complaint('this card has no line', card.name);
      card.takeFromHost(change.bytes);
      break;
    case 'set': {
      const settings = Object.entries(options).map(([key, { choices }]) => `${key}=${choices.join('|')}`);
      if (card.setOption(change.key, change.value)) break;
      throw complaint(`${card.name} takes ${settings.join(', ') || 'no settings'}`, `${change.key}=${change.value}`);
    }
    case 'fail':
      if (card.armFailure(change.failure)) break;
      throw complaint(`${card.name} can fail by ${Object.keys(failures).join(', ')}`, change.failure);
    case 'attach':
      attachMedium(kernel, card, change.pathname);
      break;
    case 'detach':
      detachMedium(kernel, card, change.blank);
      break;
  }
}
