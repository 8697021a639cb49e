// Inputs within the limits whose cost once grew with the square of their size, or doubled at each level. Were it to do so
// again, these would not end.
import { expect, it } from 'vitest';
import { repeated } from '../fuzz/inputs/grammar.ts';
import { runCommands } from '../support/node.ts';

const each = (count, make) => repeated(count, make).join('\n');
const run = (commands, files) => runCommands(commands, { files, memoryMegabytes: 1 });

it('compares function types that mention each other at every level', () => {
  const family = (name, last) =>
    `typedef ${last} ${name}0;\n${each(60, (at) => `typedef int (*${name}${at + 1})(${name}${at}, ${name}${at});`)}`;
  const errorsWith = (last) =>
    run('cc p', { 'p.c': `${family('a', 'int')} ${family('b', last)} a60 v; b60 v;` }).errors;
  expect(errorsWith('int')).toBe('');
  expect(errorsWith('double')).toContain('error: This declaration');
});

it('maps records whose fields share a type at every level', () => {
  const source = `typedef ${'union { '.repeat(40)} int a; ${'} a, b; '.repeat(39)} } t;`;
  expect(run("cc p -map; fpat p.lst -p '%?* ...$' -c", { 'p.c': source }).severity).toBe(0);
});

it('runs a long construct, and leaves the lines after it alone until it has', () => {
  const body = each(1500, () => 'if true then\n  n := (( ^n + 1 ))\nendif');
  const script = `n := 0\nif true then\n${body}\nendif; catf <<!\nendif\n!\nargs (( ^n ))\nendif\n`;
  const { output, errors } = run('s', { s: script });
  expect(output).toBe('endif\n1500\n');
  expect(errors).toContain('syntax error in line 4507');
});

it('finds the mistake in a long construct, and the end that one lacks', () => {
  const body = each(300, () => 'if true then true endif');
  expect(run('s', { s: `if true then\n${body}\nenddo\n${body}\nendif\n` }).errors).toContain('line 302: "enddo"');
  expect(run('s', { s: `args first\nif true then\n${body}\n` }).errors).toContain('line 2: "if" has no "endif"');
});

it('takes a word of very many groups without recursion', () => {
  expect(run(`ld ${'(a)'.repeat(20_000)}`, {}).errors).toContain('at most 1023 characters');
});

it('refuses a report that no string could hold', () => {
  // Every line of the paragraph is indented past its keyword.
  const source = `/*F* NAME: f\n${'K'.repeat(100_000)}: x\n${'y\n'.repeat(6000)}*/`;
  expect(run('extract p.c', { 'p.c': source }).errors).toContain('larger than a file');
});
