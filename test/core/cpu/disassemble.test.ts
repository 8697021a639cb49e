// The disassembler against binutils: objdump must agree on which words are instructions and how long they are, and
// our text, put through the assembler, must give an instruction that objdump shows as it shows the original.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { disassemble } from '../../../main/core/cpu/disassemble.ts';
import { describeWith, scratchFolder } from '../../support/outside.ts';
import { seededRandom } from '../../support/random.ts';
import { wordBytes } from './support/rig.ts';

const [AS, OBJCOPY, OBJDUMP] = ['as', 'objcopy', 'objdump'].map((tool) => `m68k-linux-gnu-${tool}`);
const NOP = 0x4e71;
/** Room for the longest instruction, and for objdump to find its feet again after a wrong one. */
const SLOT_BYTES = 32;

const textOf = (words, address = 0) => disassemble((at) => words[(at - address) / 2] ?? NOP, address);

/** What objdump shows at the start of each slot. */
function dump(file) {
  const options = ['-D', '-z', '-b', 'binary', '-m', 'm68k:68020', '--no-show-raw-insn', file];
  const listing = execFileSync(OBJDUMP, options, { maxBuffer: 1 << 28, encoding: 'latin1' });
  const lines = [...listing.matchAll(/^ *([0-9a-f]+):\t(.*)$/gm)].map(([, at, text]) => [
    Number.parseInt(at, 16),
    text,
  ]);
  return lines.flatMap(([at, text], index) =>
    at % SLOT_BYTES ? [] : [{ text: text.trim(), length: lines[index + 1][0] - at }],
  );
}

function dumpCases(folder, cases) {
  const slots = cases.flatMap((words) => Array.from({ length: SLOT_BYTES / 2 }, (_, index) => words[index] ?? NOP));
  writeFileSync(join(folder, 'original'), wordBytes(slots));
  return dump(join(folder, 'original'));
}

function assemble(folder, texts) {
  const lines = texts.map((text) => {
    const relative = text
      .replace(/\$(\w+)(?=,pc)/g, 'start+$$$1')
      .replace(/^(f?d?b(?!f[a-z]{3}).*[ ,])\$(\w+)$/, (all, head, target) =>
        /^b(tst|chg|clr|set)/.test(head) ? all : `${head}start+$${target}`,
      );
    return `${relative.replaceAll('$', '0x').replace(/^(fb\w+)\.w/, '$1')}; .balignw ${SLOT_BYTES},${NOP}`;
  });
  writeFileSync(join(folder, 'text.s'), ['start:', ...lines, ''].join('\n'));
  execFileSync(AS, ['-m68020', '-m68881', '--register-prefix-optional', '-W', 'text.s', '-o', 'text.o'], {
    cwd: folder,
  });
  execFileSync(OBJCOPY, ['-O', 'binary', 'text.o', 'text'], { cwd: folder });
  return dump(join(folder, 'text'));
}

/** Sets aside the assembler's choice among encodings of the same thing. */
const meaning = (text) =>
  text
    .replace(/^(add|sub|and|or|cmp)[iqa]?([bwl]) #/, '$1$2 #')
    .replace(/(?<=[ ,])@\((\w+)\)(?!@)/g, '$1')
    .replace(/^moveq /, 'movel ')
    .replace(/\b0x/g, '')
    .replace(/@\(0\)(?!@)/g, '@');

/** objdump shows a displacement in hexadecimal when it has the full extension format. */
const inHex = (text) => text.replace(/@\((\d+)\)/, (_, number) => `@(${Number(number).toString(16)})`);

/** objdump refuses an FMOVE to memory with bits set in a k-factor that it does not use. */
const hasIdleKFactor = (text, original) => /^fmove\.. fp.,/.test(text) && original.text.startsWith('.short');

describeWith({ tools: [AS, OBJCOPY, OBJDUMP] }, 'disassemble against binutils', () => {
  it('agrees on the validity and length of every integer operation word', () => {
    // Zero is a legal extension word nearly everywhere.
    const cases = Array.from({ length: 0xf000 }, (_, opcode) => [opcode, 0, 0, 0, 0, 0]);
    const theirs = dumpCases(scratchFolder(), cases);
    const differences = cases.flatMap((words, index) => {
      const { text, length } = textOf(words);
      const agrees = text.startsWith('dc.w')
        ? theirs[index].text.startsWith('.short')
        : length === theirs[index].length;
      // objdump also shows an assembler directive, and a byte form that the manual forbids for address registers.
      return agrees || /^swbeg|^subqb #.,%(a.|fp|sp)$/.test(theirs[index].text)
        ? []
        : [`${words[0].toString(16)}: ${text} | ${theirs[index].text}`];
    });
    expect(differences).toEqual([]);
  });

  it('writes text that assembles to the same instruction', () => {
    const random = seededRandom(1);
    const word = () => random.uint32() & random.pick([0xffff, 0xffff, 0xf9f7, 0x7c07, 0xfc00, 0x003f]);
    const cases = [];
    while (cases.length < 20_000) {
      const opcode = random.chance(0.3)
        ? 0xf200 + random.pick([0, word() & 0x3f, word() & 0x1ff])
        : random.uint32() & 0xffff;
      const words = [opcode, ...Array.from({ length: 10 }, word)];
      const { text, length } = textOf(words);
      // The assembler refuses short PC-relative displacements of 0 and -1, and a dynamic register list with a PC-relative source.
      if (!/^dc\.w|\(\$.,pc,|^fmovem.*pc.*,d.$/.test(text)) cases.push(words.slice(0, length / 2));
    }
    const folder = scratchFolder();
    const texts = cases.map((words, index) => textOf(words, index * SLOT_BYTES).text);
    const originals = dumpCases(folder, cases);
    const again = assemble(folder, texts);
    const differences = texts.flatMap((text, index) =>
      [again[index].text, inHex(again[index].text)].map(meaning).includes(meaning(originals[index].text)) ||
      hasIdleKFactor(text, originals[index])
        ? []
        : [`${text} | ${originals[index].text} | ${again[index].text}`],
    );
    expect(differences).toEqual([]);
  });
});

describe('disassemble', () => {
  it.each([
    [[0x202e, 0xfff8], 'move.l (-8,a6),d0'],
    [[0x48e7, 0x3f22], 'movem.l d2-d7/a2/a6,-(sp)'],
    [[0x66fe], 'bne.s $1000'],
    [[0xe9d0, 0x1108], 'bfextu (a0){4:8},d1'],
    [[0xf200, 0x0422], 'fadd.x fp1,fp0'],
    [[0xa123], 'dc.w $A123'],
  ])('shows %j as %s', (words, text) => {
    expect(textOf(words, 0x1000)).toEqual({ text, length: 2 * words.length });
  });
});
