import { describe, expect, it } from 'vitest';
import { checkCommentary } from '../../../../main/core/toolchain/extract/check.ts';
import { Constants } from '../../../../main/core/toolchain/extract/constants.ts';
import { formatCommentary } from '../../../../main/core/toolchain/extract/formatter.ts';
import { readCommentary } from '../../../../main/core/toolchain/extract/groups.ts';
import { writeManual } from '../../../../main/core/toolchain/extract/manual.ts';
import { buildMessages, readMessageFile, writeMessageFile } from '../../../../main/core/toolchain/extract/messages.ts';
import { EXAMPLES, mustRun, sampleNode } from '../../../support/gpio.ts';
import { TestNode } from '../../../support/node.ts';
import { seededRandom } from '../../../support/random.ts';
import { lines } from '../../os/guest.ts';
import { PAYROLL } from './samples.ts';

const formatted = (name, source, options) =>
  new TestNode({ files: { [name]: lines(...source) }, memoryMegabytes: 1 }).run(`format ${name} -list ${options}`)
    .transcript;

describe('format', () => {
  it.each([
    ['a.c', ['/*M* a - A file. */', 'int x;'], 1, '/*T*  Ours  */'],
    ['a.pas', ['{*M* a - A file. }', '', '{*T*}', 'module a;'], 2, '{*T*  Ours  *}'],
    ['a.sh', ['#!/com/sh', 'args'], 1, '#*T*  Ours  *'],
  ])('puts the notice in %s as a box of five lines', (name, source, place, middle) => {
    const result = formatted(name, source, '-notice Ours').split('\n');
    expect(result.splice(place, 5)[2]).toBe(middle);
    expect(result).toEqual([...source.filter((line) => line !== '{*T*}'), '']);
  });

  it('keeps a notice that is there, unless it is given another', () => {
    const source = ['/*M* a - A file. */', '/*T* Theirs */'];
    expect(formatted('a.c', source, '')).toBe(lines(...source));
    expect(formatted('a.c', source, '-notice Ours')).not.toContain('Theirs');
    expect(formatted('a.c', source, "-notice 'a */ b'")).toContain('cannot hold the delimiters');
    expect(formatted('a.c', ['int x;'], '')).toContain('Copyright (c) 1988.');
  });

  it('follows the latest X comment', () => {
    const comment = ['/*F* NAME: f', ' PURPOSE: one two three four five six seven', ' eight */'];
    const source = [...comment, '/*X* DMR,WIDTH=44,TEXT=12,FILL */', ...comment, '/*X* NOFORMAT */', ...comment];
    expect(formatted('a.c', source, '-nnotice')).toBe(
      lines(
        ...['/*F* NAME:    f', '     PURPOSE: one two three four five six seven', '              eight */'],
        source[3],
        ...['/*F* NAME:       f', '     PURPOSE:    one two three four five', '                 six seven eight */'],
        ...source.slice(7),
      ),
    );
  });

  it('leaves a driver that builds and runs, and keeps the old files', () => {
    const node = sampleNode('bm_example');
    const { output } = mustRun(
      node,
      `wd ${EXAMPLES}/bm_example; format ?*.pas build_lib.sh; build_lib.sh; aqdev /dev/bm -c bm_test; stcode F000003`,
    );
    expect(output).toMatch(/bm_test passed.\n.*\na request is under way/);
    const has = (name) => node.files.readText(`${EXAMPLES}/bm_example/${name}`).includes('Copyright');
    expect([has('bm_lib.pas'), has('bm_lib.pas.bak')]).toEqual([true, false]);
  });
});

describe('damaged sources', () => {
  const PIECES = [
    '/*',
    '*/',
    '{*F*',
    '(*D*',
    '*)',
    '}',
    '\n',
    '\n#*E* ',
    '\n/*,* ',
    '\n//*I* ',
    '\t',
    '  ',
    "'",
    '"',
    '::',
    '*',
    ' NAME: ',
    '  ENTRY: ',
    '\nMESSAGE1: ',
    '-',
    '%',
    '$',
    'é',
  ];
  const wordsOf = ({ groups }) =>
    groups.map(({ letter, name, fields }) => [
      letter,
      name,
      fields.map(({ keyword, text }) => [
        keyword,
        text
          .join(' ')
          .replace(/[\s*]+/g, ' ')
          .trim(),
      ]),
    ]);
  const codeOf = ({ source }) => source.code.join('').replace(/\s/g, '');

  it('are read, checked and formatted with no change to their code or their words', () => {
    let groupCount = 0;
    for (let seed = 1; seed <= 600; seed++) {
      const random = seededRandom(seed);
      const file = random.pick(['a', 'a.c', 'a.pas', 'a.sh']);
      let text = `/*X* WIDTH=40${random.pick(['', ',FILL'])} */\n${PAYROLL.replace(/.*DMR.*/, '')}`;
      if (file === 'a.pas') text = text.replaceAll('/*', '{*').replaceAll('*/', '}');
      if (file === 'a.sh') text = text.replaceAll('/*', '#*').replaceAll('*/', '').replace(/^ /gm, '#*,* ');
      for (let edits = random.between(1, 12); edits > 0; edits--) {
        const at = random.between(0, text.length);
        text = text.slice(0, at) + random.pick(PIECES) + text.slice(at + random.between(0, 6));
      }
      const before = readCommentary(file, text);
      const { messages, problems } = buildMessages(before.groups, new Constants([before.source]), false);
      const strayLines = [...before.problems, ...problems, ...checkCommentary(before)].filter(
        ({ line }) => !(line >= 1 && line <= before.source.lines.length),
      );
      expect(strayLines, `seed ${seed}`).toEqual([]);
      expect(readMessageFile(writeMessageFile([...messages.values()])), `seed ${seed}`).toHaveLength(messages.size);
      expect(writeManual('t', before.groups, messages), `seed ${seed}`).not.toContain('undefined');
      const after = readCommentary(file, formatCommentary(file, text).text);
      expect(codeOf(after), `seed ${seed}`).toBe(codeOf(before));
      expect(wordsOf(after), `seed ${seed}`).toEqual(wordsOf(before));
      groupCount += before.groups.length;
    }
    expect(groupCount).toBeGreaterThan(6000);
  });
});
