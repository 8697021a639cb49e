// What a skeleton driver says about a card, in either language: the names and places of its registers, its constants,
// and which registers can be touched without knowing what the card does.
import { atPortOffset } from '../../../../machine/bus/buses.ts';
import type { Card } from '../../../../machine/controller/card.ts';
import { decodeRegisters } from '../../../../machine/controller/inspect.ts';
import { maskOf, maskOfModes, type Register } from '../../../../machine/controller/registers.ts';

export interface Member extends Register {
  /** In the program, where it may differ from the data sheet's `declaredAs`. */
  name: string;
  declaredAs: string;
  /** From the start of the CSR page, as the processor sees it. */
  place: number;
  layer: string;
}

export interface Gap {
  name: string;
  length: number;
}

/** Registers that do not overlap, in order and with the gaps between them. */
export interface Layer {
  name: string;
  parts: (Member | Gap)[];
}

export interface Constant {
  name: string;
  value: number;
  /** Hexadecimal ones; a shift has none, and is decimal. */
  digits: number;
  remark: string;
}

export interface Plan {
  card: Card;
  /** Of the files. */
  stem: string;
  /** Of every global name, with its `_$`. */
  prefix: string;
  layers: Layer[];
  /** A group for each register that has fields or values. */
  constants: Constant[][];
  /** Those whose reading has no effect. */
  quiet: Member[];
  /** Where to see whether the card answers. The AT bus cannot tell. */
  probe?: Member;
  /** Registers whose events are cleared by writing them back: the bits to clear, and all those to write. */
  cleared: { member: Member; events: number; kept: number }[];
  /** One for each interrupt line. */
  routines: { name: string; remark: string }[];
  /** How much controller memory to map. */
  memoryLength: number;
  /** The name of the count of interrupts, in the record that also has the quiet registers. */
  counter: string;
}

const LARGEST_MAPPING = 512 << 10;
const LONGEST_REMARK = 70;
/** The record's own types, and what the insert files and the compiler define as macros. */
const PREDEFINED =
  `char integer integer32 boolean pinteger true false nil apollo aegis unix m68000 m68020 mc68000 mc68020
  bytes_per_page asm typeof stdin stdout stderr errno`.split(/\s+/);

/** Its first sentence, with nothing that could end a comment or start one. */
export function remarkOf(text: string): string {
  const plain = text.split(/\.\s/)[0].replace(/\.$/, '').replace(/[{}]/g, '|').replace(/\*/g, ' * ');
  const short = plain.replace(/\?\?+/g, '?').replace(/\s+/g, ' ').trim();
  return short.length > LONGEST_REMARK ? `${short.slice(0, LONGEST_REMARK).replace(/ \S*$/, '')} ...` : short;
}

/** Gives names that are legal and distinct in both languages, though Pascal ignores letter case. */
function createNamer(isReserved: (name: string) => boolean): (wanted: string) => string {
  const taken = new Set<string>();
  return (wanted) => {
    const plain = wanted
      .toLowerCase()
      .replace(/\W+/g, '_')
      .replace(/^(?![a-z])/, 'r');
    const base = isReserved(plain) || PREDEFINED.includes(plain) ? `${plain}_reg` : plain;
    let name = base;
    for (let number = 2; taken.has(name); number++) name = `${base}_${number}`;
    taken.add(name);
    return name;
  };
}

/** Registers that share an address go into different layers: one for the writing of each bank, say. */
function placeMembers(
  { controller }: Card,
  nameFor: (wanted: string) => string,
  layerNameFor: typeof nameFor,
): Member[] {
  const layerNames = new Map([['', layerNameFor('main')]]);
  const members: Member[] = [];
  const entries = Object.entries(controller.registers).map(([declaredAs, register]) => ({
    ...register,
    declaredAs,
    name: nameFor(declaredAs),
    place: controller.bus === 'at' ? atPortOffset(register.offset) : register.offset,
  }));
  const isWritten = ({ mode }: Register) => Number(mode === 'write-only');
  for (const entry of entries.sort((left, right) => isWritten(left) - isWritten(right))) {
    const overlaps = ({ place, size }: Member) => place < entry.place + entry.size && entry.place < place + size;
    const fitsIn = (key: string) => !members.some((other) => other.layer === layerNames.get(key) && overlaps(other));
    const bank = entry.bank === undefined ? '' : `${entry.bank}_`;
    const key = fitsIn('') ? '' : `${bank}${isWritten(entry) ? 'written' : 'view'}`;
    const layer = layerNames.get(key) ?? layerNameFor(key);
    layerNames.set(key, layer);
    members.push({ ...entry, layer });
  }
  return members.sort((left, right) => left.place - right.place);
}

function layersOf(members: Member[], nameFor: (wanted: string) => string): Layer[] {
  return [...new Set(members.map(({ layer }) => layer))].map((name) => {
    let end = 0;
    const parts = members
      .filter(({ layer }) => layer === name)
      .flatMap((member) => {
        const length = member.place - end;
        end = member.place + member.size;
        return length > 0 ? [{ name: nameFor('gap'), length }, member] : [member];
      });
    return { name, parts };
  });
}

function constantsOf(member: Member, nameFor: (wanted: string) => string): Constant[] {
  const { declaredAs, size, fields = {}, values = {} } = member;
  const constant = (suffix: string, value: number, remark: string, digits = 2 * size) => ({
    name: nameFor(`${declaredAs}_${suffix}`),
    value,
    digits,
    remark: remarkOf(remark),
  });
  const ofFields = Object.entries(fields).flatMap(([name, field]) => {
    const note = field.mode === 'strobe' || field.mode === 'write-1-to-clear' ? `(${field.mode}) ` : '';
    const mask = constant(name, maskOf(field), note + field.summary);
    return field.width === 1 ? [mask] : [mask, constant(`${name}_shift`, field.low, 'its lowest bit', 0)];
  });
  const ofValues = Object.entries(values).map(([value, meaning]) => {
    const words = meaning.split(/[:;,.]/)[0].match(/[a-z\d]+/gi) ?? [];
    return constant(words.length > 0 && words.length <= 3 ? words.join('_') : value, Number(value), meaning);
  });
  return [...ofFields, ...ofValues];
}

function probeOf(card: Card, members: Member[], quiet: Member[]): Member | undefined {
  if (card.controller.bus === 'at') return undefined;
  const reachable = decodeRegisters(card).flatMap(({ name, reachable }) => (reachable ? name : []));
  return (
    quiet[0] ??
    members.find(({ bank }) => bank === undefined) ??
    members.find(({ declaredAs }) => reachable.includes(declaredAs))
  );
}

/** `isReserved` is the language's test. */
export function planFor(card: Card, stem: string, isReserved: (name: string) => boolean): Plan {
  const { behaviour, interrupts, memorySize = 0 } = card.controller;
  const prefix = `${stem}_$`;
  const memberName = createNamer(isReserved);
  const members = placeMembers(card, memberName, createNamer(isReserved));
  const plain = members.filter(({ mode, bank }) => mode !== 'write-only' && bank === undefined);
  const quiet = plain.filter(({ declaredAs }) => !behaviour.onRead?.[declaredAs]);
  const cleared = plain
    .filter(({ mode, values, whileIdle }) => mode === 'read-write' && !values && !whileIdle)
    .map((member) => ({
      member,
      events: maskOfModes(member, 'write-1-to-clear') >>> 0,
      kept: maskOfModes(member, 'write-1-to-clear', 'read-write') >>> 0,
    }));
  // These share the prefix with the driver's own types and routines.
  const globalName = createNamer((name) => /_t$|^(get_state|no_controller|int_\d|swap_(word|long))$/.test(name));
  const constants = members.map((member) => constantsOf(member, (wanted) => prefix + globalName(wanted)));
  return {
    card,
    stem,
    prefix,
    layers: layersOf(members, memberName),
    constants: constants.filter((group) => group.length > 0),
    quiet,
    probe: probeOf(card, members, quiet),
    cleared: cleared.filter(({ events }) => events !== 0),
    routines: interrupts.map((meaning, line) => ({
      name: `${prefix}int${interrupts.length > 1 ? `_${line}` : ''}`,
      remark: remarkOf(meaning),
    })),
    memoryLength: Math.min(memorySize, LARGEST_MAPPING),
    counter: memberName('interrupts'),
  };
}
