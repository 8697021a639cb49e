// The types that users are given, against the ones that the built-in cards are written with.
import { spawnSync } from 'node:child_process';
import { copyFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { bit, bits, byte, long, word } from '../../../../main/core/machine/controller/registers.ts';
import { createLibrary } from '../../../../main/core/machine/user-cards/guest/runtime.ts';
import { scratchFolder } from '../../../support/outside.ts';

const REAL = resolve('main/core/machine/controller');
const EXAMPLE = 'assets/disk/domain_examples/own_controller/crc.js';
const ARGUMENTS = `{ a: Real.Register<{ on: Real.Field<1>; rate: Real.Field }> }, 'tick'`;
const TYPES = [
  'Field',
  'Register',
  'TimedEvent',
  'CardOption',
  'Description',
  'Store',
  'TransferRequest',
  'TransferResult',
  "Board<'tick', 'stall'>",
  `Behaviour<${ARGUMENTS}, { n: number }, 'board'>`,
];

// Assignability alone would pass an optional member that only one side has, or a method's changed parameter.
const COMPARISON = `
import type * as Shipped from 'backplane';
import type * as Real from './real.ts';
type Flat<T> = T extends (...values: infer Values) => infer Result ? [Flat<Values>, Flat<Result>]
  : T extends Uint8Array ? 'bytes' : T extends object ? { [Key in keyof T]: Flat<T[Key]> } : T;
type Same<A, B> = (<T>() => T extends Flat<A> ? 1 : 2) extends <T>() => T extends Flat<B> ? 1 : 2 ? true : false;
${TYPES.map((type, index) => `export const type${index}: Same<Shipped.${type}, Real.${type}> = true;`).join('\n')}
${['bit', 'bits', 'byte', 'word', 'long'].map((name) => `export const ${name}: Same<typeof Shipped.${name}, typeof Real.${name}> = true;`).join('\n')}
export const define: Same<Parameters<typeof Shipped.defineController>, Parameters<typeof Real.defineController>> = true;
export const differentType: Same<Shipped.Register, Real.Register & { more?: 1 }> = true;
export const differentCall: Same<Shipped.Board, Omit<Real.Board, 'send'> & { send(byte: 1): void }> = true;
export const library: Record<keyof typeof Shipped, 1> = { ${Object.keys(createLibrary()).map((name) => `${name}: 1`)} };
`;

it('are the real ones, and the example agrees with them', () => {
  const folder = scratchFolder();
  const real = ['board', 'controller', 'registers'].map((name) => `export * from '${REAL}/${name}.ts';`);
  const compilerOptions = { lib: ['es2023'], types: [], allowJs: true, checkJs: true, skipLibCheck: false };
  copyFileSync('assets/system/sys/ins/backplane.d.ts', join(folder, 'backplane.d.ts'));
  copyFileSync(EXAMPLE, join(folder, 'crc.js'));
  writeFileSync(join(folder, 'real.ts'), real.join('\n'));
  writeFileSync(join(folder, 'comparison.ts'), COMPARISON);
  writeFileSync(
    join(folder, 'tsconfig.json'),
    JSON.stringify({ extends: resolve('tsconfig.base.json'), compilerOptions }),
  );
  const { stdout } = spawnSync(resolve('node_modules/.bin/tsc'), ['-p', '.'], { cwd: folder, encoding: 'utf8' });
  const named = (error) =>
    error.replace(/^comparison.ts\((\d+),.*/, (_, line) => COMPARISON.split('\n')[line - 1].split(/[ :]/)[2]);
  expect(stdout.trim().split('\n').map(named)).toEqual(['differentType', 'differentCall']);
});

it("have the same helpers behind them as the built-in cards'", () => {
  const declare = ({ bit, bits, byte, word, long }) => [
    byte(1, 'read-only', 'A.', { fields: { on: bit(7, 'strobe', 'B.'), rate: bits(5, 2, 'read-write', 'C.') } }),
    word(2, 'write-only', 'D.'),
    long(4, 'read-write', 'E.', { initial: 9 }),
  ];
  expect(declare(createLibrary())).toEqual(declare({ bit, bits, byte, word, long }));
});
