// Whole programs, against Free Pascal's Turbo mode. The two dialects agree but for the spellings that are changed here.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { describeWith, scratchFolder } from '../../../support/outside.ts';
import { compiled } from './programs.ts';

const sample = (name) => readFileSync(join(import.meta.dirname, 'samples', `${name}.pas`), 'utf8');

const asTurbo = (source) =>
  `{$mode tp}{$modeswitch initfinal}{$V-}\n${source}`
    .replace(/\{\$[SU][^}]*\}|\bsegment\b/gi, '')
    .replace(/\bexit\(\w+\)/gi, 'exit')
    .replace(/\b(reset|rewrite)\((\w+), ('[^']*')\)/gi, 'begin assign($2, $3); $1($2) end')
    .replace(/, lock\)/gi, ')')
    // Free Pascal has flushed its output for the last time when a unit is finalised.
    .replace(/^begin\n((?: .*\n)*) *\*\*\*;([\s\S]*)end\./im, 'initialization\n$1finalization$2; flush(output) end.');

/** The last of the sources is the program. */
function expectAgreement(sources, input = '') {
  const cwd = scratchFolder();
  const names = Object.keys(sources);
  for (const name of names) writeFileSync(join(cwd, `${name.replace('_', '')}.pas`), asTurbo(sources[name]));
  execFileSync('fpc', ['-O-', '-v0e', `${names.at(-1)}.pas`], { cwd });
  const expected = execFileSync(`./${names.at(-1)}`, { cwd, input, encoding: 'latin1' });
  for (const options of ['-opt 0', '-opt 4']) {
    const shell = compiled(sources, options).run(`bind ${names.join(' ')} -b p -nmsgs; p`, { input });
    expect(shell.transcript).toBe(expected);
  }
  return expected;
}

/** Statements on three strings. Each is followed by a cut, so that none overflows. */
function randomSource(seed, count) {
  const variable = fc.constantFrom('a', 'b', 'c');
  const text = fc.oneof(
    variable,
    fc.stringMatching(/^[ab ]{0,5}$/).map((characters) => `'${characters}'`),
  );
  const number = fc.integer({ min: 1, max: 9 });
  const statement = fc.tuple(variable, text, text, number, number, fc.nat(6)).map(([v, s, t, i, n, kind]) => {
    const choices = [
      `${v} := concat(${s}, ${t})`,
      `${v} := copy(concat(${s}, 'xy'), ${i}, ${n})`,
      `insert(${s}, ${v}, ${i})`,
      `delete(${v}, ${i}, ${n})`,
      `write(pos(${s}, ${v}), ${s} < ${v}, ${v} = ${t}, ${v} >= ${t})`,
      `grow(${v}, ${s})`,
      `if length(${v}) >= ${i} then ${v}[${i}] := '!'`,
    ];
    return `${choices[kind]}; delete(${v}, 13, 40); writeln('<', ${v}, '>', length(${v}));`;
  });
  return `program strings; var a: string[30]; b: string[41]; c: string;
    procedure grow(var s: string; more: string); begin s := concat(more, s); more := '' end;
    begin a := ''; b := 'b'; c := 'a b'; ${fc.sample(statement, { seed, numRuns: count }).join('\n')} end.`;
}

describeWith({ tools: ['fpc'] }, 'UCSD programs print what they do under Free Pascal', () => {
  it('an index, with a unit, segments and files', () => {
    const input = "  The cat&the dog, 12 of them  \n\nit's 30 THE cats\nand a cat\n";
    expect(expectAgreement({ text_tools: sample('text_tools'), index: sample('index') }, input)).toContain(
      'add up to 42',
    );
  });

  it('puzzles', () => {
    expect(expectAgreement({ puzzles: sample('puzzles') })).toContain('MCMLXXXIV');
  });

  it('random work on strings', () => {
    expect(expectAgreement({ strings: randomSource(1, 80) }).length).toBeGreaterThan(400);
  });
});
