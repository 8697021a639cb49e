// Turns `--card` texts into the cards of a node, and refuses any that does not fit or that clashes with another.
import { PAGE_SIZE } from '../cpu/processor.ts';
import { roundUp } from '../support/bytes.ts';
import { getEntry } from '../support/plain-data.ts';
import { hex } from '../support/text.ts';
import { parseDecimal, parseHex } from '../support/typed-text.ts';
import { AT_SYSTEM_LEVELS } from './bus/at-system.ts';
import {
  type AddressRange,
  BUSES,
  describeRanges,
  holds,
  levelOfUnit,
  MODELS,
  type ModelName,
  memoryWindows,
  overlap,
} from './bus/buses.ts';
import { CHANNEL_COUNT, LINK_CHANNEL } from './bus/dma-channels.ts';
import { type CardType, CONTROLLERS, controllerOf } from './cards/all-cards.ts';
import { ConfigurationError } from './configuration-error.ts';
import { registerSpan } from './controller/controller.ts';
import { busTitle } from './controller/data-sheet.ts';
import type { CardScript } from './user-cards/card-script.ts';

export interface CardSetup extends CardType {
  /** The type and its number among the cards of that type: `uart1`. */
  name: string;
  csr: number;
  unit: number;
  dma?: number;
  memory?: number;
  /** The pathname, on the node, of its medium. */
  file?: string;
  options: Record<string, string>;
  failures: string[];
}

type Setting = [key: string, value: string];

const PLACES = ['csr', 'unit', 'dma', 'memory'] as const;

export const isSameCard = (one: CardSetup, other: CardSetup): boolean =>
  one.name === other.name && one.script === other.script && PLACES.every((key) => one[key] === other[key]);

/** The users' controllers among these cards, each once. */
export const scriptsOf = (cards: readonly CardSetup[]): CardScript[] => [
  ...new Set(cards.flatMap(({ script }) => script ?? [])),
];

/** A script hides the built-in card of its name. */
export function typeNamed(typed: string, scripts: readonly CardScript[]): CardType {
  const type = typed.trim().toLowerCase();
  const script = scripts.find(({ name }) => name === type);
  if (script) return { type, script };
  const names = new Set([...CONTROLLERS, ...scripts].map(({ name }) => name));
  if (names.has(type)) return { type };
  throw new ConfigurationError(
    `There is no card "${typed}". Choose from ${[...names].join(', ')}, or give a .js file.`,
  );
}

function parseSettings(type: string, texts: readonly string[]): Setting[] {
  return texts.filter(Boolean).map((setting) => {
    const [, key, value] = /^([^=]+)=(.+)$/s.exec(setting) ?? [];
    if (!key) throw new ConfigurationError(`Card ${type}: "${setting}" is not of the form key=value.`);
    return [key.trim().toLowerCase(), value.trim()];
  });
}

function parseCard(text: string, scripts: readonly CardScript[]): { kind: CardType; settings: Setting[] } {
  const [, typed, rest = ''] = /^([^:]*)(?::(.*))?$/s.exec(text) ?? [];
  const kind = typeNamed(typed, scripts);
  return { kind, settings: parseSettings(kind.type, rest.split(',')) };
}

function applySetting(card: CardSetup, key: string, value: string): void {
  const { defaults, storage, options = {}, failures } = controllerOf(card);
  const refuse = (wanted: string) =>
    new ConfigurationError(`Card ${card.name}: ${key} must be ${wanted}, not "${value}".`);
  const keys = [...Object.keys(defaults), ...(storage?.medium ? ['file'] : []), ...Object.keys(options), 'fail'];
  if (!keys.includes(key)) {
    throw new ConfigurationError(`Card ${card.name} has no key "${key}". Choose from ${keys.join(', ')}.`);
  }
  if (key === 'csr' || key === 'memory') {
    const address = parseHex(value);
    if (address === undefined) throw refuse('a hexadecimal address');
    card[key] = address;
  } else if (key === 'unit' || key === 'dma') {
    const number = parseDecimal(value);
    if (number === undefined) throw refuse('a decimal number');
    card[key] = number;
  } else if (key === 'file') {
    card.file = value;
  } else {
    const choices = getEntry(options, key)?.choices ?? Object.keys(failures);
    const choice = value.toLowerCase();
    if (!choices.includes(choice)) throw refuse(`one of ${choices.join(', ')}`);
    if (key === 'fail') card.failures.push(choice);
    else card.options[key] = choice;
  }
}

function applySettings(card: CardSetup, settings: readonly Setting[]): void {
  for (const [key, value] of settings) applySetting(card, key, value);
}

function createSetup(kind: CardType, name: string): CardSetup {
  const { defaults, options = {} } = controllerOf(kind);
  const firstChoices = Object.entries(options).map(([key, { choices }]) => [key, choices[0]]);
  return { ...kind, name, ...defaults, options: Object.fromEntries(firstChoices), failures: [] };
}

function addCard(cards: CardSetup[], kind: CardType): CardSetup {
  let number = 0;
  while (cards.some(({ name }) => name === `${kind.type}${number}`)) number++;
  const card = createSetup(kind, `${kind.type}${number}`);
  cards.push(card);
  return card;
}

/** The card with a new version of its controller. What differs from the old defaults was chosen, and stays. */
function renew(old: CardSetup, kind: CardType): CardSetup {
  const card = createSetup(kind, old.name);
  const [was, now] = [controllerOf(old), controllerOf(card)];
  for (const key of was.bus === now.bus ? PLACES : []) {
    const place = old[key];
    if (place !== undefined && place !== was.defaults[key] && key in now.defaults) card[key] = place;
  }
  for (const [key, value] of Object.entries(old.options)) {
    const wasChosen = value !== was.options?.[key].choices[0];
    if (wasChosen && now.options?.[key]?.choices.includes(value)) card.options[key] = value;
  }
  if (old.file !== undefined && now.storage?.medium) card.file = old.file;
  return card;
}

/** What a card occupies. Registers take whole pages, since a page belongs to one driver. */
export function claimsOf(card: CardSetup) {
  const { csr, unit, memory } = card;
  const controller = controllerOf(card);
  const { bus, interrupts, memorySize = 0 } = controller;
  const registers: AddressRange = [csr, csr + roundUp(registerSpan(controller), BUSES[bus].csrPageSize) - 1];
  const window: AddressRange | undefined = memory === undefined ? undefined : [memory, memory + memorySize - 1];
  // A card that never interrupts still needs a unit, for its driver to acquire.
  const levels = Array.from({ length: interrupts.length || 1 }, (_, line) => levelOfUnit(bus, unit + line));
  return { bus, registers, window, levels };
}

function checkFit(model: ModelName, card: CardSetup): void {
  const controller = controllerOf(card);
  const { bus, registers, window, levels } = claimsOf(card);
  const { units, csrPageSize, csrRanges, title } = BUSES[bus];
  const { buses, multibusBits = 0 } = MODELS[model];
  const refuse = (reason: string) => new ConfigurationError(`Card ${card.name} ${reason}.`);
  const fits = (ranges: AddressRange[], [low, high]: AddressRange) =>
    ranges.some((range) => holds(range, low, high - low + 1));

  if (!buses.includes(bus) || (bus === 'multibus' && controller.addressBits > multibusBits)) {
    throw refuse(`needs a ${busTitle(controller)}, which the ${model} does not have`);
  }
  if (card.csr % csrPageSize !== 0 || !fits(csrRanges, registers)) {
    throw refuse(
      `cannot be at ${hex(card.csr)}: csr must be a multiple of ${hex(csrPageSize)} in ${describeRanges(csrRanges)}`,
    );
  }
  if (!holds(units, card.unit, levels.length)) {
    throw refuse(
      `cannot be unit ${card.unit}: on the ${title} it can be ${units[0]} to ${units[1] - levels.length + 1}`,
    );
  }
  const systemLevel = bus === 'at' ? levels.find((level) => AT_SYSTEM_LEVELS[level]) : undefined;
  if (systemLevel !== undefined) {
    throw refuse(`clashes with the system's ${AT_SYSTEM_LEVELS[systemLevel]}: both use interrupt level ${systemLevel}`);
  }
  if (card.dma !== undefined && (card.dma >= CHANNEL_COUNT || card.dma === LINK_CHANNEL)) {
    throw refuse(`cannot use DMA channel ${card.dma}: the channels are 0 to 3 and 5 to 7`);
  }
  const windows = memoryWindows(model, bus);
  if (window && (window[0] % PAGE_SIZE !== 0 || !fits(windows, window))) {
    throw refuse(
      `cannot have its memory at ${hex(window[0])}: it must start on a page and lie in ${describeRanges(windows)}`,
    );
  }
}

function describeClash(first: CardSetup, second: CardSetup): string | undefined {
  if (first.name === second.name) return 'that name';
  const [one, other] = [claimsOf(first), claimsOf(second)];
  if (one.bus !== other.bus) return undefined;
  if (overlap(one.registers, other.registers)) return `CSR address ${hex(Math.max(first.csr, second.csr))}`;
  const level = one.levels.find((each) => other.levels.includes(each));
  if (level !== undefined) return `interrupt level ${level}`;
  if (first.dma !== undefined && first.dma === second.dma) return `DMA channel ${first.dma}`;
  if (!one.window || !other.window || !overlap(one.window, other.window)) return undefined;
  return `memory address ${hex(Math.max(one.window[0], other.window[0]))}`;
}

function checkCards(model: ModelName, cards: CardSetup[]): CardSetup[] {
  for (const [index, card] of cards.entries()) {
    checkFit(model, card);
    for (const earlier of cards.slice(0, index)) {
      const shared = describeClash(earlier, card);
      if (shared) throw new ConfigurationError(`Card ${card.name} clashes with ${earlier.name}: both use ${shared}.`);
    }
  }
  return cards;
}

/** The first text of a type, if it gives neither `csr` nor `unit`, changes the model's card rather than adding one. */
export function setUpCards(
  model: ModelName,
  texts: readonly string[],
  standard = MODELS[model].cards,
  scripts: readonly CardScript[] = [],
): CardSetup[] {
  const cards: CardSetup[] = [];
  const parse = (text: string) => parseCard(text, scripts);
  for (const { kind, settings } of standard.map(parse)) applySettings(addCard(cards, kind), settings);
  const typesSeen = new Set<string>();
  for (const { kind, settings } of texts.map(parse)) {
    const isNew = typesSeen.has(kind.type) || settings.some(([key]) => key === 'csr' || key === 'unit');
    typesSeen.add(kind.type);
    const standing = isNew ? undefined : cards.find((card) => card.type === kind.type);
    applySettings(standing ?? addCard(cards, kind), settings);
  }
  return checkCards(model, cards);
}

/**
 * The cards after one is plugged in; those that stay as they are remain the same objects. A script that is new to the
 * node takes over every card of its name, if there is any, and the settings then go to the first.
 */
export function withCardPlugged(
  model: ModelName,
  present: readonly CardSetup[],
  kind: CardType,
  settings: readonly string[],
): CardSetup[] {
  const cards = present.map((card) =>
    card.type === kind.type && card.script !== kind.script ? renew(card, kind) : card,
  );
  const plugged = cards.find((card) => !present.includes(card)) ?? addCard(cards, kind);
  applySettings(plugged, parseSettings(kind.type, settings));
  return checkCards(model, cards);
}
