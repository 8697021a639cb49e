// From words to an instruction. The interpreter, the translator and the disassembler all start here.
import { floatArithmetic } from './float/arithmetic.ts';
import { floatControl } from './float/control.ts';
import { arithmetic } from './instructions/arithmetic.ts';
import { bits } from './instructions/bits.ts';
import { checks } from './instructions/checks.ts';
import { type Definition, Fields, type Form, NOT_AN_INSTRUCTION } from './instructions/encoding.ts';
import { flow, raising } from './instructions/flow.ts';
import { moves } from './instructions/moves.ts';
import { multiplyAndDivide } from './instructions/multiply-divide.ts';
import { shifts } from './instructions/shifts.ts';
import { addressText } from './instructions/syntax.ts';
import { system } from './instructions/system.ts';
import { Vector } from './processor.ts';

export interface Instruction {
  form: Form;
  /** Every word that decoding looked at. */
  words: number[];
  /** False for words that are no instruction; executing them raises the proper exception. */
  valid: boolean;
}

interface Matcher {
  definition: Definition;
  mask: number;
  match: number;
  /** The size field, if there is one. All ones there mean some other instruction. */
  sizeMask: number;
  fixedBits: number;
}

function matcherFor(definition: Definition): Matcher {
  const matcher = { definition, mask: 0, match: 0, sizeMask: 0, fixedBits: 0 };
  for (let position = 0; position < 16; position++) {
    const bit = 0x8000 >> position;
    const symbol = definition.pattern[position];
    if (symbol === 's') matcher.sizeMask |= bit;
    if (symbol === '1') matcher.match |= bit;
    if (symbol !== '0' && symbol !== '1') continue;
    matcher.mask |= bit;
    matcher.fixedBits++;
  }
  return matcher;
}

/** By the top four bits. Motorola put instructions in the modes that others leave unused, so narrow patterns lead. */
function buildMatchers(): Matcher[][] {
  const groups = [moves, arithmetic, multiplyAndDivide, shifts, bits, flow, checks, system];
  const all = [...groups, floatArithmetic, floatControl].flatMap((group) => group().map(matcherFor));
  all.sort((a, b) => b.fixedBits - a.fixedBits);
  return Array.from({ length: 16 }, (_, line) => all.filter(({ match }) => match >> 12 === line));
}

let matchersByLine: Matcher[][] | undefined;

function unimplemented(opcode: number): Form {
  const line = opcode >> 12;
  const otherVector = line === 0xf ? Vector.lineF : Vector.illegalInstruction;
  return raising('dc.w', [addressText(opcode)], line === 0xa ? Vector.lineA : otherVector);
}

export function decode(readWord: (address: number) => number, address: number): Instruction {
  matchersByLine ??= buildMatchers();
  const fields = new Fields(readWord, address);
  const { words } = fields;
  const [opcode] = words;
  const matcher = matchersByLine[opcode >> 12].find(
    ({ mask, match, sizeMask }) => (opcode & mask) === match && (sizeMask === 0 || (opcode & sizeMask) !== sizeMask),
  );
  if (matcher) {
    fields.pattern = matcher.definition.pattern;
    try {
      return { form: matcher.definition.decode(fields), words, valid: true };
    } catch (thrown) {
      if (thrown !== NOT_AN_INSTRUCTION) throw thrown;
    }
  }
  return { form: unimplemented(opcode), words, valid: false };
}
