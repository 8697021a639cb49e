// What a script's declaration must be like. The compiler and the tests see to this for the built-in cards.
import { LIMITS } from '../../support/limits.ts';
import { hex } from '../../support/text.ts';
import { BUSES, type BusName } from '../bus/buses.ts';
import type { CardOption, Description, TimedEvent } from '../controller/controller.ts';
import { type Field, maskOf, type Register } from '../controller/registers.ts';
import {
  amount,
  BadValue,
  type Check,
  flag,
  isFunction,
  listOf,
  matching,
  oneOf,
  optional,
  type Path,
  printable,
  satisfying,
  shape,
  tableOf,
  text,
  whole,
} from './checks.ts';

/** Stands for a function. */
type Handler = object;
type Handlers = Record<string, Handler>;

export interface Outline extends Description {
  behaviour: {
    busy?: Handler;
    plan?: Handler;
    bank?: Handler;
    onRead?: Handlers;
    readMatters?: Handlers;
    onWrite?: Handlers;
    onEvent: Handlers;
    onTransferEnd?: Handler;
    onMedium?: Handler;
    update?: Handler;
  };
}

export const MOST_MICROSECONDS = LIMITS.cardDelay * 1e6;
const MOST_ENTRIES = 256;
const MOST_AT_PORTS = 64;
const SYSTEM_KEYS = ['csr', 'unit', 'dma', 'memory', 'file', 'fail'];
const SYSTEM_FAILURES = ['bus-timeout', 'short-transfer'];

export const unsignedLong = whole(0, 0xffffffff);
const sentence = text(1000);
const identifier = matching(/^[A-Za-z_][\w$]{0,31}$/, 'named with at most 32 letters, digits and underscores');
/** Commands take these in either letter case. */
const keyword = matching(/^[a-z0-9][a-z0-9_.-]{0,31}$/, 'at most 32 small letters, digits and hyphens');
const aFunction = satisfying('a function', isFunction);
const handler: Check<Handler> = (value, path) => ({ function: Boolean(aFunction(value, path)) });
const handlers = tableOf(text(32), handler, MOST_ENTRIES);

const field = shape<Field>({
  low: whole(0, 31),
  width: whole(1, 32),
  mode: oneOf(['read-write', 'read-only', 'write-1-to-clear', 'strobe']),
  summary: sentence,
});

const register = shape<Register>({
  offset: whole(0, 0xffff),
  size: oneOf([1, 2, 4]),
  mode: oneOf(['read-write', 'read-only', 'write-only']),
  summary: sentence,
  fields: optional(tableOf(identifier, field, 32)),
  values: optional(tableOf(matching(/^(0|[1-9]\d{0,9})$/, 'keyed by a whole number'), sentence, MOST_ENTRIES)),
  initial: optional(unsignedLong),
  whileIdle: optional(shape({ except: optional(listOf(unsignedLong, 0, MOST_ENTRIES)) })),
  bank: optional(text(32)),
});

const delay = amount(0, MOST_MICROSECONDS);

const outline: Check<Outline> = shape<Outline>({
  name: matching(/^[a-z][a-z0-9_]{0,11}$/, 'a small letter and up to 11 more small letters, digits and underscores'),
  title: text(80),
  sections: tableOf(text(80), text(20_000, printable), 32),
  bus: oneOf(Object.keys(BUSES) as BusName[]),
  addressBits: whole(0, 32),
  movesWords: optional(flag),
  defaults: shape({
    csr: unsignedLong,
    unit: whole(0, 15),
    dma: optional(whole(0, 7)),
    memory: optional(unsignedLong),
  }),
  interrupts: listOf(sentence, 0, 8),
  registers: tableOf(identifier, register, MOST_ENTRIES),
  options: optional(tableOf(keyword, shape<CardOption>({ summary: sentence, choices: listOf(keyword, 1, 32) }), 32)),
  events: tableOf(
    matching(/^[A-Za-z][\w-]{0,31}$/, 'named with at most 32 letters, digits and hyphens'),
    shape<TimedEvent>({ summary: sentence, least: delay, usual: delay, most: delay }),
    32,
  ),
  failures: tableOf(keyword, sentence, 32),
  storage: optional(shape({ size: whole(1, LIMITS.cardStorage), medium: optional(sentence) })),
  memorySize: optional(whole(1, LIMITS.cardStorage)),
  picture: optional(shape({ width: whole(1, 4096), height: whole(1, 4096) })),
  hasLine: optional(flag),
  state: satisfying('plain data, such as {}', (value) => value === true),
  behaviour: shape({
    busy: optional(handler),
    plan: optional(handler),
    bank: optional(handler),
    onRead: optional(handlers),
    readMatters: optional(handlers),
    onWrite: optional(handlers),
    onEvent: handlers,
    onTransferEnd: optional(handler),
    onMedium: optional(handler),
    update: optional(handler),
  }),
});

function insist(holds: unknown, path: Path, complaint: string): void {
  if (!holds) throw new BadValue(path, complaint);
}

function checkBits({ size, fields = {}, values = {}, initial = 0 }: Register, path: Path): void {
  const bits = 8 * size;
  insist(initial < 2 ** bits, [...path, 'initial'], `does not fit in ${bits} bits`);
  for (const value of Object.keys(values)) {
    insist(Number(value) < 2 ** bits, [...path, 'values', value], `does not fit in ${bits} bits`);
  }
  const entries = Object.entries(fields);
  for (const [index, [name, each]] of entries.entries()) {
    const at = [...path, 'fields', name];
    insist(name !== 'value', at, 'needs another name, as value is the whole register');
    insist(each.low + each.width <= bits, at, `passes bit ${bits - 1}, the register's highest`);
    const [other] = entries.slice(0, index).find(([, earlier]) => maskOf(earlier) & maskOf(each)) ?? [];
    insist(!other, at, `overlaps ${other}`);
  }
}

function clash(one: Register, other: Register): boolean {
  if (one.offset >= other.offset + other.size || other.offset >= one.offset + one.size) return false;
  if (one.bank !== undefined && other.bank !== undefined && one.bank !== other.bank) return false;
  return one.mode === other.mode || one.mode === 'read-write' || other.mode === 'read-write';
}

function checkRegisters({ registers, bus, behaviour }: Outline): void {
  const entries = Object.entries(registers);
  const span = bus === 'at' ? MOST_AT_PORTS : BUSES[bus].csrPageSize;
  insist(entries.length > 0, ['registers'], 'must have at least one register');
  for (const [index, [name, each]] of entries.entries()) {
    const at = ['registers', name];
    insist(each.offset + each.size <= span, at, `passes offset ${hex(span - 1)} (hexadecimal), the last on this bus`);
    insist(each.size === 1 || each.offset % 2 === 0, at, 'must have an even offset, as no bus has an odd word cycle');
    insist(bus !== 'at' || (each.offset % 8) + each.size <= 8, at, 'cannot lie in two groups of eight AT ports');
    insist(each.bank === undefined || behaviour.bank, [...at, 'bank'], 'needs a bank function in the behaviour');
    const [other] = entries.slice(0, index).find(([, earlier]) => clash(earlier, each)) ?? [];
    insist(!other, at, `overlaps ${other}; two may do so only as read-only and write-only, or in different banks`);
    checkBits(each, at);
  }
}

function checkHardware({ bus, addressBits, defaults, memorySize, picture, hasLine, options = {} }: Outline): void {
  insist(bus !== 'multibus' || [0, 16, 20].includes(addressBits), ['addressBits'], 'must be 0, 16 or 20 on a MULTIBUS');
  insist(bus === 'at' || defaults.dma === undefined, ['defaults', 'dma'], 'is only for the AT bus');
  insist(memorySize || defaults.memory === undefined, ['defaults', 'memory'], 'needs memorySize');
  insist(!memorySize || defaults.memory !== undefined, ['memorySize'], 'needs defaults.memory');
  insist(!picture || picture.width * picture.height <= (memorySize ?? 0), ['picture'], 'is larger than memorySize');
  insist(
    !hasLine || options.line?.choices.includes('host'),
    ['hasLine'],
    'needs an option line with the choice "host"',
  );
}

function checkNames({ options = {}, failures, events, registers, behaviour }: Outline): void {
  for (const key of Object.keys(options))
    insist(!SYSTEM_KEYS.includes(key), ['options', key], 'is a key of every card');
  for (const name of Object.keys(failures)) {
    insist(!SYSTEM_FAILURES.includes(name), ['failures', name], 'is a failure that every card has');
  }
  for (const [name, { least, usual, most }] of Object.entries(events)) {
    insist(least <= usual && usual <= most, ['events', name], 'must have least <= usual <= most');
  }
  for (const member of ['onRead', 'readMatters', 'onWrite', 'onEvent'] as const) {
    const [noun, declared] = member === 'onEvent' ? ['event', events] : ['register', registers];
    for (const name of Object.keys(behaviour[member] ?? {})) {
      insist(name in declared, ['behaviour', member, name], `is for no declared ${noun}`);
    }
  }
}

/** Throws BadValue. */
export function checkDeclaration(json: unknown): Outline {
  const checked = outline(json, []);
  checkRegisters(checked);
  checkHardware(checked);
  checkNames(checked);
  return checked;
}
