// What a node is made of: its model, its memory and its cards.
import { MODEL_NAMES, type ModelName } from './bus/buses.ts';
import { type CardSetup, setUpCards } from './card-setup.ts';
import { ConfigurationError } from './configuration-error.ts';

export { ConfigurationError, MODEL_NAMES, type ModelName };

export const DEFAULT_MEMORY_MEGABYTES = 4;
const MEMORY_MEGABYTES = { least: 1, most: 64 };

/** As a user gives them. */
export interface NodeOptions {
  model?: string;
  /** Each as `TYPE[:key=value,...]`. */
  cards?: string[];
  /** Leaves out the model's own cards. */
  emptySlots?: boolean;
  memoryMegabytes?: number;
}

export interface Configuration {
  model: ModelName;
  memoryBytes: number;
  cards: CardSetup[];
}

export function configure({
  model = 'dn570',
  cards = [],
  emptySlots = false,
  memoryMegabytes = DEFAULT_MEMORY_MEGABYTES,
}: NodeOptions): Configuration {
  const known = MODEL_NAMES.find((name) => name === model.toLowerCase());
  if (!known) throw new ConfigurationError(`There is no model "${model}". Choose from ${MODEL_NAMES.join(', ')}.`);
  const { least, most } = MEMORY_MEGABYTES;
  if (!Number.isInteger(memoryMegabytes) || memoryMegabytes < least || memoryMegabytes > most) {
    throw new ConfigurationError(`Memory must be a whole number of megabytes from ${least} to ${most}.`);
  }
  return {
    model: known,
    memoryBytes: memoryMegabytes << 20,
    cards: setUpCards(known, cards, emptySlots ? [] : undefined),
  };
}
