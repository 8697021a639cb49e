// Whole programs in the styles of the period.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { describeWith } from '../../../support/outside.ts';
import { runUnderFreePascal } from './free-pascal.ts';
import { expectLines, runPascal } from './programs.ts';

const sample = (name) => readFileSync(join(import.meta.dirname, 'samples', name), 'utf8');

describeWith({ tools: ['fpc'] }, 'a compiler in standard Pascal', () => {
  it('prints what it does under Free Pascal', () => {
    const source = sample('calculator.pas');
    const input =
      'A = 1; B = 1;\nWHILE A < 500 DO PRINT A; T = A + B; A = B; B = T; OD;\nPRINT (A - B) * 2 / 3; PRINT 1 / Z; .\n';
    const expected = runUnderFreePascal(source, input);
    expect(expected).toContain('   233   377  -251');
    expectLines(source, expected.split('\n').slice(0, -1), { input, options: '-subchk' });
  });

  it('draws no warning under -std', () => {
    expect(runPascal(sample('calculator.pas'), { options: '-std' }).messages).toBe('');
  });
});

describe('programs in Domain Pascal', () => {
  it('runs a driver for a plotter', () => {
    expectLines(sample('plotter.pas'), [
      'plotter: 3 sent, status 8F000001',
      ' 1    0    0',
      ' 2  255    0',
      ' 2    0  -20',
      'status 5800 after 4 interrupts',
      '10 TRUE',
    ]);
  });

  it('runs a concordance', () => {
    expectLines(
      sample('concordance.pas'),
      ['word\tcount', 'the\t*** 1 2', 'cats\t** 1 3', 'sat\t** 1 2', '5 words, mean 1.8000, deviation 0.7483'],
      { input: "The cat's sat;\nthe dog SAT on THE\n\tcats.\n" },
    );
  });
});
