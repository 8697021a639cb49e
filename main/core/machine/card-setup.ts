// Turns `--card` texts into the cards of a node, and refuses any that does not fit or that clashes with another.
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
import { CONTROLLERS, controllerNamed } from './cards/all-cards.ts';
import { ConfigurationError } from './configuration-error.ts';
import { registerSpan } from './controller/controller.ts';
import { busTitle } from './controller/data-sheet.ts';

export interface CardSetup {
  type: string;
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

function parseCard(text: string): { type: string; settings: [string, string][] } {
  const [, typed, rest = ''] = /^([^:]*)(?::(.*))?$/s.exec(text) ?? [];
  const type = typed.trim().toLowerCase();
  if (!CONTROLLERS.some(({ name }) => name === type)) {
    throw new ConfigurationError(
      `There is no card "${typed}". Choose from ${CONTROLLERS.map(({ name }) => name).join(', ')}.`,
    );
  }
  const settings = rest
    .split(',')
    .filter(Boolean)
    .map((setting): [string, string] => {
      const [, key, value] = /^([^=]+)=(.+)$/s.exec(setting) ?? [];
      if (!key) throw new ConfigurationError(`Card ${type}: "${setting}" is not of the form key=value.`);
      return [key.trim().toLowerCase(), value.trim()];
    });
  return { type, settings };
}

function applySetting(card: CardSetup, key: string, value: string): void {
  const { defaults, storage, options = {}, failures } = controllerNamed(card.type);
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

function addCard(cards: CardSetup[], type: string): CardSetup {
  const { defaults, options = {} } = controllerNamed(type);
  const card: CardSetup = {
    type,
    name: `${type}${cards.filter((other) => other.type === type).length}`,
    ...defaults,
    options: Object.fromEntries(Object.entries(options).map(([key, { choices }]) => [key, choices[0]])),
    failures: [],
  };
  cards.push(card);
  return card;
}

/** What a card occupies. Registers take whole pages, since a page belongs to one driver. */
export function claimsOf({ type, csr, unit, memory }: CardSetup) {
  const controller = controllerNamed(type);
  const { bus, interrupts, memorySize = 0 } = controller;
  const registers: AddressRange = [csr, csr + roundUp(registerSpan(controller), BUSES[bus].csrPageSize) - 1];
  const window: AddressRange | undefined = memory === undefined ? undefined : [memory, memory + memorySize - 1];
  return { bus, registers, window, levels: interrupts.map((_, line) => levelOfUnit(bus, unit + line)) };
}

function checkFit(model: ModelName, card: CardSetup): void {
  const controller = controllerNamed(card.type);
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
  if (window && (window[0] % 0x400 !== 0 || !fits(windows, window))) {
    throw refuse(
      `cannot have its memory at ${hex(window[0])}: it must start on a page and lie in ${describeRanges(windows)}`,
    );
  }
}

function describeClash(first: CardSetup, second: CardSetup): string | undefined {
  const [one, other] = [claimsOf(first), claimsOf(second)];
  if (one.bus !== other.bus) return undefined;
  if (overlap(one.registers, other.registers)) return `CSR address ${hex(Math.max(first.csr, second.csr))}`;
  const level = one.levels.find((each) => other.levels.includes(each));
  if (level !== undefined) return `interrupt level ${level}`;
  if (first.dma !== undefined && first.dma === second.dma) return `DMA channel ${first.dma}`;
  if (!one.window || !other.window || !overlap(one.window, other.window)) return undefined;
  return `memory address ${hex(Math.max(one.window[0], other.window[0]))}`;
}

/** The first text of a type, if it gives neither `csr` nor `unit`, changes the model's card rather than adding one. */
export function setUpCards(model: ModelName, texts: readonly string[], standard = MODELS[model].cards): CardSetup[] {
  const cards: CardSetup[] = [];
  const apply = (card: CardSetup, settings: [string, string][]) => {
    for (const [key, value] of settings) applySetting(card, key, value);
  };
  for (const { type, settings } of standard.map(parseCard)) apply(addCard(cards, type), settings);
  const typesSeen = new Set<string>();
  for (const { type, settings } of texts.map(parseCard)) {
    const isNew = typesSeen.has(type) || settings.some(([key]) => key === 'csr' || key === 'unit');
    typesSeen.add(type);
    apply((isNew ? undefined : cards.find((card) => card.type === type)) ?? addCard(cards, type), settings);
  }
  for (const [index, card] of cards.entries()) {
    checkFit(model, card);
    for (const earlier of cards.slice(0, index)) {
      const shared = describeClash(earlier, card);
      if (shared) throw new ConfigurationError(`Card ${card.name} clashes with ${earlier.name}: both use ${shared}.`);
    }
  }
  return cards;
}
