// Each program must print on a node exactly what it prints under QEMU with glibc, whoever compiled it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { concatBytes } from '../../../../main/core/support/bytes.ts';
import { decodeLatin1 } from '../../../../main/core/support/text.ts';
import { TestNode } from '../../../support/node.ts';
import { describeWith, projectRoot } from '../../../support/outside.ts';
import { GCC, GnuTools, QEMU } from '../../toolchain/gnu-tools.ts';

const INPUT = '  42 -1.5e3 xword\na long line\n\n!\n2 30\n-7';
const WORDS = ['-a', '-ab', 'value', '-cjoined', '-z', '--', '-a', 'name'];
const OUR_HEADERS = `-nostdinc -I ${join(projectRoot, 'assets/system/usr/include')}`;

const sourceOf = (name) => readFileSync(join(import.meta.dirname, 'programs', `${name}.c`), 'latin1');
const expectations = new Map();

function glibcLines(name) {
  if (!expectations.has(name)) {
    const tools = new GnuTools();
    tools.compile(name, sourceOf(name), '-fno-builtin');
    expectations.set(name, tools.runWithGlibc(`${name}.o`, WORDS, INPUT).split('\n'));
  }
  return expectations.get(name);
}

/** The lines are long, so only the neighbourhood of the first wrong character is shown. */
function describeDifference(number, expected, actual) {
  if (expected === actual) return [];
  const start = Math.max(0, [...expected].findIndex((character, index) => character !== actual[index]) - 30);
  return `line ${number}: "${expected.slice(start, start + 70)}" came as "${actual.slice(start, start + 70)}"`;
}

function expectSameAsGlibc(name, node) {
  const shell = node.run(`program.bin ${WORDS.join(' ')}`, { input: INPUT });
  expect(shell.errors).toBe('');
  const lines = decodeLatin1(concatBytes(shell.chunks.map(({ bytes }) => bytes))).split('\n');
  const expected = glibcLines(name);
  const differences = expected.flatMap((line, index) => describeDifference(index + 1, line, lines[index] ?? ''));
  expect(differences.slice(0, 10)).toEqual([]);
  expect([lines.length, shell.severity]).toEqual([expected.length, 0]);
}

const withGccObject = (name, options) =>
  new TestNode({ files: { 'program.bin': new GnuTools().compile(name, sourceOf(name), options) } });

describeWith({ tools: [GCC, QEMU] }, 'the C library against glibc', () => {
  const portable = ['print', 'scan', 'files', 'strings', 'numbers', 'control'];

  it.each([...portable, 'gnu'])("%s.c, by GCC with glibc's headers", (name) => {
    expectSameAsGlibc(name, withGccObject(name, '-O2'));
  });

  it.each(['scan', 'strings', 'numbers', 'gnu'])('%s.c, by GCC as unoptimised position-independent code', (name) => {
    expectSameAsGlibc(name, withGccObject(name, '-O0 -fPIC -g'));
  });

  it.each(['files', 'control'])('%s.c, by GCC with our headers', (name) => {
    expectSameAsGlibc(name, withGccObject(name, `-O1 ${OUR_HEADERS}`));
  });

  it.each(portable)('%s.c, by cc', (name) => {
    const node = new TestNode({ files: { 'program.c': sourceOf(name) } });
    expect(node.run('cc program -nwarn').errors).toBe('');
    expectSameAsGlibc(name, node);
  });
});
