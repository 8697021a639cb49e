// Every kind of event: its lane, and how its numbers become words. The end of a span gives only the outcome.

import { PAGE_SIZE } from '../../cpu/processor.ts';
import type { Controller } from '../../machine/controller/controller.ts';
import { fieldValue, type Register } from '../../machine/controller/registers.ts';
import type { Machine } from '../../machine/machine.ts';
import { GLOBAL_SPACE } from '../../machine/mmu.ts';
import type { Kernel } from '../../os/kernel.ts';
import { hex } from '../../support/text.ts';
import { describeArguments, describeResults } from './call-values.ts';
import type { LoggedEvent } from './event-log.ts';

export const LANES = ['processes', 'calls', 'csr', 'dma', 'interrupts', 'paging', 'findings'] as const;
export type Lane = (typeof LANES)[number];

type Describe = (event: LoggedEvent, kernel: Kernel) => string;

/** The meaning of a value up to its first colon or semicolon, or else the fields that are not zero. */
function decodeValue({ values, fields = {} }: Register, value: number): string {
  if (values) return values[value]?.split(/[:;]/)[0] ?? 'undefined';
  const set = Object.entries(fields).filter(([, field]) => fieldValue(field, value) !== 0);
  return set.map(([name, field]) => (field.width === 1 ? name : `${name}=${fieldValue(field, value)}`)).join(' ');
}

const arrow = (writes: number): string => (writes ? '<-' : '->');
const way = (toMemory: number): string => (toMemory ? 'to memory' : 'from memory');

const seenControllers = new WeakMap<Machine, Controller[]>();

/** An event may be of a card that has since been replaced or taken out, so it names its controller in this list. */
export function controllersSeenIn(machine: Machine): Controller[] {
  const seen = seenControllers.get(machine) ?? [];
  seenControllers.set(machine, seen);
  return seen;
}

const describeRegister: Describe = ({ name, values, note }, { machine }) => {
  const register = controllersSeenIn(machine)[values[0]].registers[name];
  const meaning = decodeValue(register, values[2]);
  const access = `${values[1] ? 'write' : 'read'} ${name} ${arrow(values[1])} ${hex(values[2], 2 * register.size)}`;
  return [access, meaning && `(${meaning})`, note].filter(Boolean).join(' ');
};

const DESCRIPTIONS = {
  /** An event that is all in its note. */
  plain: ({ name, note }) => note ?? name,
  /** The note is the file, and the value the line. */
  mark: ({ name }) => name,
  /** The process. */
  running: ({ name, values }) => `process ${values[0]} runs ${name}`,
  /** The process, where the arguments lie, and each of them. */
  call: describeArguments,
  /** The result, the status, and each argument. */
  return: describeResults,
  /** The number of the card's controller, whether it is a write, and the value. */
  register: describeRegister,
  /** The address, whether it is a write, the value and the size. */
  cycle: ({ values, note }) => {
    const access = `${values[1] ? 'write' : 'read'} ${hex(values[0])}`;
    return note ? `${access}: ${note}` : `${access} ${arrow(values[1])} ${hex(values[2], 2 * values[3])}`;
  },
  /** The address, the length and whether it is to memory. The note says what sort of address it is. */
  transfer: ({ values, note }) => `transfer of ${values[1]} bytes ${way(values[2])} at ${note} ${hex(values[0])}`,
  /** The same, and the physical address if it is another. The note is why it was refused. */
  burst: ({ name, values, note }) => {
    const physical = values.length > 3 ? `, physical ${hex(values[3])}` : '';
    return `${name} ${values[1]} bytes ${way(values[2])} at ${hex(values[0])}${physical}${note ? `: ${note}` : ''}`;
  },
  /** The bytes moved. */
  transferEnd: ({ values, note }) => `${note}, ${values[0]} bytes moved`,
  request: ({ name }) => `${name} requests an interrupt`,
  /** The unit. */
  service: ({ name, values }) => `${name} serves unit ${values[0]}`,
  /** The space, the page and the frame. */
  paging: ({ name, values }) => {
    const owner = values[0] === GLOBAL_SPACE ? 'global space' : `process ${values[0]}`;
    return `${name} ${hex(values[1] * PAGE_SIZE)} of ${owner}, frame ${hex(values[2])}`;
  },
} satisfies Record<string, Describe>;

const KIND_NAMES = Object.keys(DESCRIPTIONS) as (keyof typeof DESCRIPTIONS)[];

/** Each kind's number in the log. */
export const Kind = Object.fromEntries(KIND_NAMES.map((name, index) => [name, index])) as Record<
  keyof typeof DESCRIPTIONS,
  number
>;

export const describeEvent: Describe = (event, kernel) => DESCRIPTIONS[KIND_NAMES[event.kind]](event, kernel);
