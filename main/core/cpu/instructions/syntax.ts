// Operands in Motorola's assembler syntax.
import { hex } from '../../support/text.ts';
import type { Shown } from './encoding.ts';
import type { Computed, Index } from './operands.ts';

export const registerName = (number: number): string =>
  number === 15 ? 'sp' : `${number < 8 ? 'd' : 'a'}${number & 7}`;

export const addressText = (address: number): string => `$${hex(address)}`;

/** Small numbers are counts and offsets, which read best in decimal. */
const numberText = (value: number): string => (Math.abs(value) < 1024 ? `${value}` : addressText(value));

/** `d0-d2/a6`, from ascending register numbers. A run never passes from one bank of eight to the next. */
export function registerList(numbers: readonly number[], nameOf: (number: number) => string): string {
  const runs: [first: number, last: number][] = [];
  for (const number of numbers) {
    const run = runs.at(-1);
    if (run?.[1] === number - 1 && number !== 8) run[1] = number;
    else runs.push([number, number]);
  }
  const texts = runs.map(([first, last]) => (first === last ? nameOf(first) : `${nameOf(first)}-${nameOf(last)}`));
  return texts.join('/') || '#0';
}

const indexText = ({ register, size, scale }: Index): string =>
  `${registerName(register)}.${size === 2 ? 'w' : 'l'}${scale ? `*${1 << scale}` : ''}`;

const commaList = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join(',');

function computedText({ base, displacement, index, indirect }: Computed): string {
  if (base === 'none' && !index && !indirect) return addressText(displacement);
  const start =
    typeof base === 'number'
      ? commaList(displacement !== 0 && numberText(displacement), registerName(base))
      : commaList(addressText(displacement), base !== 'none' && (base === 'pc' ? 'pc' : 'zpc'));
  const scaled = index && indexText(index);
  if (!indirect) return `(${commaList(start, scaled)})`;
  const { indexAfter, outerDisplacement } = indirect;
  const pointer = `[${commaList(start, !indexAfter && scaled)}]`;
  return `(${commaList(pointer, indexAfter && scaled, outerDisplacement !== 0 && numberText(outerDisplacement))})`;
}

export function operandText(operand: Shown): string {
  if (typeof operand === 'string') return operand;
  if (Array.isArray(operand)) return operand.map(operandText).join('');
  switch (operand.mode) {
    case 'register':
      return registerName(operand.register);
    case 'postincrement':
      return `(${registerName(operand.register)})+`;
    case 'predecrement':
      return `-(${registerName(operand.register)})`;
    case 'immediate':
      return `#${numberText(operand.value)}`;
    default:
      return computedText(operand);
  }
}
