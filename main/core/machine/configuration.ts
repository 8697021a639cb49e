// What a node is made of: its model, its memory and its cards.
import { getEntry } from '../support/plain-data.ts';
import { MODEL_NAMES, type ModelName } from './bus/buses.ts';
import { type CardSetup, setUpCards } from './card-setup.ts';
import { ConfigurationError } from './configuration-error.ts';
import { type CardScript, splitCardFile } from './user-cards/card-script.ts';
import { loadScript } from './user-cards/scripted-controller.ts';

export { ConfigurationError, MODEL_NAMES, type ModelName };

const DEFAULT_MEMORY_MEGABYTES = 4;
const MEMORY_MEGABYTES = { least: 1, most: 64 };

/** As a user gives them. */
export interface NodeOptions {
  model?: string;
  /** Each as `TYPE[:key=value,...]`. The type may be the pathname of one of `cardFiles`. */
  cards?: string[];
  /** The texts of users' controllers, by their pathname on the node. */
  cardFiles?: Record<string, string>;
  /** Users' controllers that are loaded already, and can be named as types. */
  scripts?: readonly CardScript[];
  /** Leaves out the model's own cards. */
  emptySlots?: boolean;
  memoryMegabytes?: number;
}

export interface Configuration {
  model: ModelName;
  memoryBytes: number;
  cards: CardSetup[];
}

/** Loads the file that a text names, if any, into `scripts`, and gives the text with that card's type instead. */
function withTypeLoaded(text: string, files: Record<string, string>, scripts: CardScript[]): string {
  const [path, settings] = splitCardFile(text) ?? [];
  if (path === undefined) return text;
  const source = getEntry(files, path);
  if (source === undefined) throw new ConfigurationError(`There is no file ${path}.`);
  const script = scripts.find((each) => each.path === path) ?? loadScript(path, source);
  const namesake = scripts.find(({ name }) => name === script.name);
  if (!namesake) scripts.push(script);
  else if (namesake !== script)
    throw new ConfigurationError(`${namesake.path} and ${path} both declare ${script.name}.`);
  return `${script.name}${settings}`;
}

export function configure({
  model = 'dn570',
  cards = [],
  cardFiles = {},
  scripts: loaded = [],
  emptySlots = false,
  memoryMegabytes = DEFAULT_MEMORY_MEGABYTES,
}: NodeOptions): Configuration {
  const known = MODEL_NAMES.find((name) => name === model.toLowerCase());
  if (!known) throw new ConfigurationError(`There is no model "${model}". Choose from ${MODEL_NAMES.join(', ')}.`);
  const { least, most } = MEMORY_MEGABYTES;
  if (!Number.isInteger(memoryMegabytes) || memoryMegabytes < least || memoryMegabytes > most) {
    throw new ConfigurationError(`Memory must be a whole number of megabytes from ${least} to ${most}.`);
  }
  const scripts = [...loaded];
  const texts = cards.map((text) => withTypeLoaded(text, cardFiles, scripts));
  return {
    model: known,
    memoryBytes: memoryMegabytes << 20,
    cards: setUpCards(known, texts, emptySlots ? [] : undefined, scripts),
  };
}
