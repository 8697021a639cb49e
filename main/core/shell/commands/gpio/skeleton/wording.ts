// The comments that a skeleton has in both languages, and the helpers for laying out its text.
import { hex } from '../../../../support/text.ts';
import { type Member, type Plan, remarkOf } from './plan.ts';

/** A line that is false is left out. */
export type Lines = string | false | undefined | Lines[];

const flatten = (lines: Lines): string[] =>
  Array.isArray(lines) ? lines.flatMap(flatten) : typeof lines === 'string' ? [lines] : [];

export const textOf = (...lines: Lines[]): string =>
  `${flatten(lines)
    .join('\n')
    .replace(/\n{3,}/g, '\n\n')
    .trim()}\n`;

/** Code and a comment on each line, with the comments in a column. */
export function alignComments(rows: [code: string, comment?: string][]): string[] {
  const width = Math.max(...rows.map(([code]) => code.length)) + 3;
  return rows.map(([code, comment]) => (comment ? code.padEnd(width) + comment : code));
}

export const NO_CONTROLLER = 0x0f400001;

export const describeMember = ({ offset, bank, summary }: Member): string =>
  `${hex(offset, 2)}  ${bank === undefined ? '' : `when ${remarkOf(bank)}: `}${remarkOf(summary)}`.trimEnd();

export const hasMasks = ({ card, routines }: Plan): boolean => card.controller.bus !== 'vme' && routines.length > 0;

/** The name of the routine that puts a register's bytes in order, if they are not. */
function swapperFor({ card, prefix }: Plan, { size }: Member): string | undefined {
  return card.controller.bus === 'at' && size > 1 ? `${prefix}swap_${size === 2 ? 'word' : 'long'}` : undefined;
}

export function swapped(plan: Plan, member: Member, expression: string): string {
  const swapper = swapperFor(plan, member);
  return swapper ? `${swapper}(${expression})` : expression;
}

export function layoutNotes({ card, layers }: Plan): string[] {
  return flatten([
    'Each reference is exactly one bus cycle, in the order written. The comments give the offsets of the data sheet.',
    layers.length > 1 && 'Registers that share an address are in different views of the same page.',
    card.controller.bus === 'at' && 'Each group of eight ports has a page to itself.',
  ]);
}

export const CONSTANTS_NOTE = 'Fields are masks, since storing into a bit field would first read the register.';
export const SWAP_NOTE = "The AT bus keeps the low byte first, so swap a word or long register's value, both ways.";

export function interruptNotes(plan: Plan): string[] {
  if (!hasMasks(plan))
    return ['Serving a VME request withdraws it. Note what the card has to say, and start its next work.'];
  return [
    'Withdraw the request here, as the data sheet says. Until then the level must stay masked, and only',
    `${plan.prefix}wait unmasks it. Once you do, you may return pbu_$interrupt_enable as well.`,
  ];
}

export function operationNotes({ card: { controller, setup }, prefix, routines }: Plan): string[] {
  const samples = '/domain_examples/gpio_examples';
  const { bus, addressBits } = controller;
  const dma = {
    multibus: `For DMA, take an area with pbu2_$allocate_map, and wire and map each buffer: see ${samples}/${addressBits > 16 ? 'mt' : 'bm'}_example.`,
    vme: `For DMA, get the buffer's physical pages from pbu_$wire_special: see ${samples}/disk_example.`,
    at: `For DMA, wire the buffer and call pbu_$dma_start: see ${samples}/adc_example.`,
  };
  const end = routines.length > 0 ? `and call ${prefix}wait` : 'and poll until it has finished';
  return flatten([
    `Your operations go here: load the card's registers, start it, ${end}.`,
    (bus === 'at' ? setup.dma !== undefined : addressBits > 0) && dma[bus],
  ]);
}
