// Changes to a DDF in the form in which it is edited: a list of crddf's options, each with its operands.

import type { DdfOption, DdfWords } from '../../preload/contract/areas/ddf.ts';
import { parseDecimal } from '../../preload/contract/text.ts';
import { asCharacter, hex } from '../format.ts';

export const operandsOf = (words: DdfWords, name: string): string[][] =>
  words.filter(([option]) => option === name).map(([, ...operands]) => operands);

/** A unit or a level as it is typed; NaN if it is no number. */
export const levelIn = (text = ''): number => parseDecimal(text) ?? Number.NaN;

/** Gives the option once for each list of operands, in place of whatever it had. */
export const withOption = (words: DdfWords, name: string, operandLists: string[][]): DdfWords => [
  ...words.filter(([option]) => option !== name),
  ...operandLists.map((operands) => [name, ...operands]),
];

/** Leaves out what is only there because a field has been touched. */
export const tidied = (words: DdfWords): DdfWords =>
  words.flatMap(([name, ...operands]) => {
    const given = operands.slice(0, operands.findLastIndex((operand) => operand.trim() !== '') + 1);
    return operands.length > 0 && given.length === 0 ? [] : [[name, ...given.map((operand) => operand.trim())]];
  });

const DECIDED_BY_CARD = [
  '-at',
  '-vme',
  '-20_bit_addressing',
  '-unit',
  '-node',
  '-nodef',
  '-csr_page',
  '-memory_base',
  '-memory_size',
  '-dma_channel',
];

/** The driver's part stays, and its interrupt routines move with the unit. */
export function withCard(words: DdfWords, card: DdfWords): DdfWords {
  const unitIn = (list: DdfWords) => levelIn(operandsOf(list, '-unit')[0]?.[0]);
  const shift = unitIn(card) - unitIn(words) || 0;
  const kept = operandsOf(words, '-interrupt_routine').map(([level, ...name]) => [
    `${levelIn(level) + shift}`,
    ...name,
  ]);
  const added = operandsOf(card, '-interrupt_routine').filter(([level]) => kept.every(([other]) => other !== level));
  const merged = [...words.filter(([name]) => !DECIDED_BY_CARD.includes(name)), ...card];
  return withOption(merged, '-interrupt_routine', [...kept, ...added]);
}

/** Under which heading an option's field goes. */
export function headingOf({ name, summary }: DdfOption): string {
  if (summary.startsWith('For the driver')) return 'For the driver to read';
  return DECIDED_BY_CARD.includes(name) ? 'The device' : 'The driver';
}

const BYTES_IN_ROW = 16;

/** In hexadecimal and as text, with a star for rows that repeat the one before. */
export function dumpOf(bytes: Uint8Array): string {
  const rows = Array.from({ length: Math.ceil(bytes.length / BYTES_IN_ROW) }, (_, index) => {
    const row = [...bytes.subarray(index * BYTES_IN_ROW, (index + 1) * BYTES_IN_ROW)];
    const digits = row.map((byte, column) => hex(byte, 2) + (column % 2 ? ' ' : '')).join('');
    return digits + row.map(asCharacter).join('');
  });
  return rows
    .flatMap((row, index) => {
      if (row !== rows[index - 1]) return `${hex(index * BYTES_IN_ROW, 3)} ${row}`;
      return row === rows[index - 2] ? [] : '*';
    })
    .join('\n');
}
