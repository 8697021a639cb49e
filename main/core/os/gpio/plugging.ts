// Plugging cards into a running node and taking them out, and what the system does for a user's own controller.
import { type CardSetup, scriptsOf, typeNamed, withCardPlugged } from '../../machine/card-setup.ts';
import { controllerOf } from '../../machine/cards/all-cards.ts';
import { ConfigurationError } from '../../machine/configuration-error.ts';
import type { Card } from '../../machine/controller/card.ts';
import { dataSheet } from '../../machine/controller/data-sheet.ts';
import { type CardScript, describeMistake, ScriptError } from '../../machine/user-cards/card-script.ts';
import { loadScript } from '../../machine/user-cards/scripted-controller.ts';
import { addLogEntry } from '../ctos/system-log.ts';
import type { Files } from '../files/files.ts';
import { MOUNT_POINT } from '../files/host-volume.ts';
import { hostFiles } from '../inputs.ts';
import type { Kernel } from '../kernel.ts';
import { attempt, complaint } from '../status/status.ts';
import { forgetMedium } from './media.ts';
import { deviceOf } from './state.ts';

/** `card` and `settings` are as `crcard` takes them. */
export interface PlugInput {
  kind: 'plug-card';
  card: string;
  settings: string[];
}

export const dataSheetPath = (type: string): string => `/sys/help/cards/${type}.hlp`;

function withComplaint<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof ConfigurationError ? complaint(error.message.replace(/\.$/, '')) : error;
  }
}

export function readScript(files: Files, pathname: string): CardScript {
  const source = files.readText(pathname);
  return withComplaint(() => loadScript(files.locate(pathname).path, source));
}

/** A full disk costs a card its help page, and no more. `earlier` are the scripts that the node had. */
export function updateDataSheets(kernel: Kernel, earlier: readonly CardScript[]): void {
  const files = hostFiles(kernel);
  for (const { name } of earlier) attempt(() => files.remove(dataSheetPath(name)));
  for (const script of scriptsOf(kernel.machine.state.configuration.cards)) {
    const page = dataSheet(controllerOf({ type: script.name, script }), script.path);
    attempt(() => files.write(dataSheetPath(script.name), page));
  }
}

/** For a new node, whose cards have been switched on. Throws ScriptError for one that failed even at that. */
export function installFirstScripts(kernel: Kernel): void {
  const { cards, configuration } = kernel.machine.state;
  for (const { mistake } of cards) if (mistake) throw new ScriptError(mistake);
  for (const { path, source } of scriptsOf(configuration.cards)) {
    if (!path.startsWith(`${MOUNT_POINT}/`)) attempt(() => hostFiles(kernel).write(path, source));
  }
  updateDataSheets(kernel, []);
}

/** Gives the cards that are new. A tape or disk stays in a card that is only renewed. */
function changeCards(kernel: Kernel, setups: CardSetup[]): Card[] {
  const { machine } = kernel;
  const { cards: before, state } = machine;
  const present = state.configuration.cards;
  const leaving = before.filter((card) => !setups.includes(present[card.slot]));
  for (const card of leaving) {
    const device = deviceOf(kernel, card);
    if (device) throw complaint(`it is acquired through ${device.path}; release it first`, card.name);
  }
  const media = new Map<string, Pick<Card['state'], 'storage' | 'medium'>>();
  for (const card of leaving) {
    const successor = setups.find(({ name }) => name === card.name);
    const { storage, medium } = card.state;
    const room = successor && controllerOf(successor).storage;
    if (card.controller.storage?.medium && room?.medium && storage.length <= room.size)
      media.set(card.name, { storage, medium });
    else forgetMedium(kernel, card);
  }
  machine.changeCards(setups);
  updateDataSheets(kernel, scriptsOf(present));
  const added = machine.cards.filter((card) => !before.includes(card));
  for (const card of added.filter(({ name }) => media.has(name))) {
    Object.assign(card.state, media.get(card.name));
    card.act(card.controller.behaviour.onMedium);
  }
  return added;
}

/** `card` is a type that the node knows, or else the pathname of a script. Gives the cards that are new. */
export function plugCard(kernel: Kernel, files: Files, card: string, settings: readonly string[]): Card[] {
  const { model, cards } = kernel.machine.state.configuration;
  const script = /[./]/.test(card) ? readScript(files, card) : undefined;
  const setups = withComplaint(() => {
    const kind = script ? { type: script.name, script } : typeNamed(card, scriptsOf(cards));
    return withCardPlugged(model, cards, kind, settings);
  });
  return changeCards(kernel, setups);
}

export function unplugCard(kernel: Kernel, card: Card): void {
  changeCards(
    kernel,
    kernel.machine.state.configuration.cards.filter(({ name }) => name !== card.name),
  );
}

export function logWhatCardsSay(kernel: Kernel): void {
  const { events } = kernel.machine;
  events.on('cardLogged', ({ card, text }) => addLogEntry(kernel, 'message', card.name, text));
  events.on('cardDisabled', ({ card, mistake }) =>
    addLogEntry(kernel, 'gpio', card.name, `Disabled by ${describeMistake(mistake)}`),
  );
}
