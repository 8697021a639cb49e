// What a node is made of: its model, its memory and its cards.

export const MODEL_NAMES = ['dn570', 'dn660', 'dn3000'] as const;
export type ModelName = (typeof MODEL_NAMES)[number];

export const DEFAULT_MEMORY_MEGABYTES = 4;
const MEMORY_MEGABYTES = { least: 1, most: 64 };

/** As a user gives them. */
export interface NodeOptions {
  model?: string;
  /** Each as `TYPE[:key=value,...]`. */
  cards?: string[];
  memoryMegabytes?: number;
}

export interface Configuration {
  model: ModelName;
  memoryBytes: number;
}

/** Options that describe no possible node. The message names the cause. */
export class ConfigurationError extends Error {}

export function configure({ model = 'dn570', memoryMegabytes = DEFAULT_MEMORY_MEGABYTES }: NodeOptions): Configuration {
  const known = MODEL_NAMES.find((name) => name === model.toLowerCase());
  if (!known) throw new ConfigurationError(`There is no model "${model}". Choose from ${MODEL_NAMES.join(', ')}.`);
  const { least, most } = MEMORY_MEGABYTES;
  if (!Number.isInteger(memoryMegabytes) || memoryMegabytes < least || memoryMegabytes > most) {
    throw new ConfigurationError(`Memory must be a whole number of megabytes from ${least} to ${most}.`);
  }
  return { model: known, memoryBytes: memoryMegabytes << 20 };
}
