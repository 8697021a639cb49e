// Changes a DDF by one option, and writes a DDF as the options that would make it.
import { encodeGuestText, hex } from '../../../support/text.ts';
import { describePastedCharacter, parseDecimal, parseHex } from '../../../support/typed-text.ts';
import { complaint } from '../../status/status.ts';
import { type Ddf, DEFAULT_STACK_SIZE, NAME_LENGTH, TEXT_FIELDS } from './ddf.ts';
import { DDF_OPTIONS, type DdfOption } from './option-table.ts';

const HIGHEST_NODE_ID = 0xfffff;

const refuse = (option: DdfOption, detail: string) => complaint(detail, option.name);

/** The fewest and the most words that follow the option. */
export function operandCounts({ operands }: DdfOption): [least: number, most: number] {
  const words = operands.split(' ').filter(Boolean);
  return [words.filter((word) => !word.startsWith('[')).length, words.length];
}

function readNumber(option: DdfOption, text: string, radix: 10 | 16, least: number, most: number): number {
  const value = radix === 16 ? parseHex(text) : parseDecimal(text);
  if (value !== undefined && value >= least && value <= most) return value;
  const range =
    radix === 16 ? `hexadecimal number from ${hex(least)} to ${hex(most)}` : `decimal number from ${least} to ${most}`;
  const pasted = describePastedCharacter(text);
  throw refuse(option, pasted ? `"${text}" has ${pasted}` : `"${text}" is not a ${range}`);
}

function readText(option: DdfOption, text: string, most: number): string {
  const pasted = describePastedCharacter(text);
  if (pasted) throw refuse(option, `"${text}" has ${pasted}`);
  if (encodeGuestText(text).length > most) throw refuse(option, `"${text}" is longer than ${most} characters`);
  return text;
}

/** Throws a StatusError, and changes nothing, if the operands do not suit the option. Bus rules are checked later. */
export function applyOption(ddf: Ddf, option: DdfOption, operands: readonly string[], localNode: number): void {
  const [first = '', second] = operands;
  if (operands.length < operandCounts(option)[0])
    throw refuse(option, `it needs a value: ${option.name} ${option.operands}`);
  switch (option.kind) {
    case 'flag':
      ddf[option.field] = true;
      break;
    case 'text':
      ddf[option.field] = readText(option, first, TEXT_FIELDS[option.field].length);
      break;
    case 'number':
      ddf[option.field] = readNumber(option, first, option.radix, option.least, option.most);
      break;
    case 'node': {
      const node = first === '' || first === '*' ? localNode : readNumber(option, first, 16, 1, HIGHEST_NODE_ID);
      if (option.checked && node !== localNode) {
        throw refuse(option, `there is no node ${hex(node)}; this one is ${hex(localNode)}, and -nodef takes any`);
      }
      ddf.node = node;
      break;
    }
    case 'csr': {
      const low = readNumber(option, first, 16, 0, 0xffff);
      const high = second === undefined ? low : readNumber(option, second, 16, low, 0xffff);
      Object.assign(ddf, { csrPage: low, csrHigh: high - low < 8 ? undefined : high });
      break;
    }
    case 'level':
      ddf.levels[readNumber(option, first, 10, 0, ddf.levels.length - 1)] = readText(option, second ?? '', NAME_LENGTH);
      break;
    case 'type':
      ddf.type = first;
      break;
  }
}

/** The operands for each time that the option would be given. */
function operandsFor(ddf: Ddf, option: DdfOption, localNode: number): string[][] {
  switch (option.kind) {
    case 'flag':
      return ddf[option.field] ? [[]] : [];
    case 'text':
    case 'type':
      return [ddf[option.field]].flatMap((text) => (text ? [[text]] : []));
    case 'number': {
      const value = ddf[option.field];
      if (value === undefined || (option.field === 'stackSize' && value === DEFAULT_STACK_SIZE)) return [];
      return [[option.radix === 16 ? hex(value) : `${value}`]];
    }
    case 'node':
      return ddf.node !== undefined && option.checked === (ddf.node === localNode) ? [[hex(ddf.node)]] : [];
    case 'csr':
      return ddf.csrPage === undefined
        ? []
        : [[ddf.csrPage, ddf.csrHigh].flatMap((iova) => (iova === undefined ? [] : hex(iova)))];
    case 'level':
      return ddf.levels.flatMap((routine, level) => (routine === null ? [] : [[`${level}`, routine].filter(Boolean)]));
  }
}

/** Each item is an option and its operands, not quoted. */
export function optionsOf(ddf: Ddf, localNode: number): string[][] {
  return DDF_OPTIONS.flatMap((option) =>
    operandsFor(ddf, option, localNode).map((operands) => [option.name, ...operands]),
  );
}
