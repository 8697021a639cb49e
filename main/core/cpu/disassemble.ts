// One instruction as text, in Motorola's syntax. Words that are no instruction come out one at a time as `dc.w`.
import { decode } from './decode.ts';
import { operandText } from './instructions/syntax.ts';

/** `length` is in bytes. */
export function disassemble(readWord: (address: number) => number, address: number): { text: string; length: number } {
  const { form, words, valid } = decode(readWord, address);
  const text = `${form.name} ${form.operands.map(operandText).join(',')}`.trimEnd();
  return { text, length: valid ? 2 * words.length : 2 };
}
