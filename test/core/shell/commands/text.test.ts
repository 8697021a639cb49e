import { describe, expect, it } from 'vitest';
import { runCommands } from '../../../support/node.ts';

const files = {
  f: 'one two\nThree  4\n\n10 x*y\n',
  g: '9 two',
  binary: Uint8Array.from({ length: 256 }, (_, byte) => byte),
};

it.each([
  ['fpat f g -p two', 'one two\n9 two\n'],
  ['fpat f g -p two -lf -l', 'f\n1: one two\ng\n1: 9 two\n'],
  ['fpat %t -i < f', 'Three  4\n'],
  ['fpat f -p e o -a', 'one two\n'],
  ['fpat f -p e -x -c', '2\n'],
  ["fpat f -p '[0-9]$' '*y'", 'Three  4\n10 x*y\n'],
  ['fpat f -p %$ -l', '3: \n'],
  ['if not fpat f -p absent then args none endif', 'none\n'],
  ["chpat g -p '{?*} {?*}' '@2@t@1'", 'two\t9\n'],
  ["chpat g -p '[a-z]' '<&>'", '9 <t><w><o>\n'],
  ["chpat '[~0-9]' < g", '9\n'],
  ['srf f g', '\n10 x*y\n9 two\nThree  4\none two\n'],
  ['args b A a | srf -i -u -r', 'b\nA\n'],
  ['args 10 9 | srf -n', '9\n10\n'],
  ['flen f g', '      4       6      25 f\n      0       2       5 g\n      4       8      30 total\n'],
  ['exfld 2,1 g', 'two 9\n'],
  ['args a:b:c | exfld 2- -d :; exfld -c 3-4 g', 'b:c\ntw\n'],
  ['dmpf g', `00000000  39 20 74 77 6F${' '.repeat(35)}9 two\n`],
  [
    'dmpf binary -from 70 -to 80',
    `00000070  70 71 72 73 74 75 76 77 78 79 7A 7B 7C 7D 7E 7F  pqrstuvwxyz{|}~.\n00000080  80${' '.repeat(47)}.\n`,
  ],
  ['catf binary | tee copy | flen -c; cmf binary copy', '256\n'],
  ['args x | catf g - g', '9 twox\n9 two'],
])('%j', (commands, transcript) => {
  expect(runCommands(commands, { files })).toMatchObject({ transcript, severity: 0 });
});

it.each([
  ['fpat', 'a pattern is missing'],
  ['fpat f -p {a', '"{" has no "}"'],
  ['chpat f a b', 'files come before -p'],
  ['exfld 0 f', 'not a list of fields'],
  ['dmpf f -from z', 'not a hexadecimal number'],
  ['dmpf f -from', 'Not enough arguments follow keyword'],
])('refuses %j', (commands, message) => {
  expect(runCommands(commands, { files })).toMatchObject({ errors: expect.stringContaining(message), severity: 3 });
});

describe('cmf', () => {
  it('shows changed, deleted and inserted lines', () => {
    const { output, severity } = runCommands('args a b c d e > x; args a B c e f > y; cmf x y');
    expect(output.split('\n\n')).toEqual([
      'A2      b\nchanged to\nB2      B',
      'A4      d\ndeleted before\nB4      e',
      'B5      f\ninserted before\nA6      (end of file)',
      '3 discrepancies found.\n',
    ]);
    expect(severity).toBe(1);
  });

  it('treats files with little in common as one change', () => {
    const lines = (prefix) => `same\n${Array.from({ length: 600 }, (_, index) => `${prefix}${index}\n`).join('')}end\n`;
    const { output } = runCommands('cmf x y', { files: { x: lines('x'), y: lines('y') } });
    expect(output).toMatch(/^A2 +x0\n.*A601 +x599\nchanged to\nB2 +y0\n.*B601 +y599\n\n1 discrepancy found\.\n$/s);
  });

  it('names the first byte at which other files differ', () => {
    expect(runCommands('catf binary g > longer; cmf binary longer', { files }).output).toContain('at byte 100 ');
  });
});
