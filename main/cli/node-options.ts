// The options that describe a fresh node, which several commands share.
import { type Command, InvalidArgumentError } from 'commander';
import type { NodeOptions } from '../core/machine/configuration.ts';
import { withCardFiles } from './card-files.ts';

export interface NodeFlags {
  model?: string;
  card?: string[];
  memory?: number;
  mount?: string;
}

export function portNumber(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 0xffff)
    throw new InvalidArgumentError('It must be a port, 0 to 65535.');
  return Number(text);
}

export function positiveNumber(text: string): number {
  const value = Number(text);
  if (!(value > 0 && Number.isFinite(value))) throw new InvalidArgumentError('It must be a number above zero.');
  return value;
}

export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export const withNodeOptions = (command: Command): Command =>
  command
    .option('--model <model>', 'dn570 (the default), dn660 or dn3000')
    .option(
      '--card <type[:key=value,...]>',
      'add a card, of a built-in type or from a .js file; may be repeated',
      repeated,
    )
    .option('--memory <megabytes>', 'main memory, 1 to 64 (default: 4)', positiveNumber);

export const nodeOptionsOf = ({ model, card, memory, mount }: NodeFlags): NodeOptions => ({
  model,
  ...(card && withCardFiles(card, mount)),
  memoryMegabytes: memory,
});
