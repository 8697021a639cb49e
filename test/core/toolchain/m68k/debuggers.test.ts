// GNU's tools are the judges of our DWARF: readelf must find nothing to warn of, and gdb must show the right values.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import * as build from '../../../../main/core/toolchain/ir/build.ts';
import { describeWith, scratchFolder } from '../../../support/outside.ts';
import { buildProgram, C_RUNTIME, GCC, QEMU } from '../../cpu/support/linux-program.ts';
import {
  at,
  call,
  compileToFile,
  get,
  give,
  line,
  moduleOf,
  routine,
  SOURCE_FILE,
  scalar,
  set,
} from './support/modules.ts';
import { randomModule } from './support/random-ir.ts';

const { add, integer, load, multiply, store, symbol } = build;
const [READELF, OBJDUMP, GDB] = ['m68k-linux-gnu-readelf', 'm68k-linux-gnu-objdump', 'gdb-multiarch'];

const INT = { kind: 'base', name: 'int', size: 4, encoding: 'signed' };
const SHORT = { kind: 'base', name: 'short', size: 2, encoding: 'signed' };
const DOUBLE = { kind: 'base', name: 'double', size: 8, encoding: 'real' };
const COLOUR = { kind: 'enumeration', name: 'colour', size: 2, members: [{ name: 'red', value: -1 }] };
const NODE = { kind: 'record', name: 'node', size: 12, fields: [] };
NODE.fields.push(
  { name: 'next', type: { kind: 'pointer', target: NODE }, bitOffset: 0 },
  { name: 'mode', type: INT, bitOffset: 35, bitWidth: 4 },
  {
    name: 'tint',
    type: { kind: 'alias', name: 'tint_t', target: { kind: 'volatile', target: COLOUR } },
    bitOffset: 48,
  },
  { name: 'pair', type: { kind: 'array', element: SHORT, low: 0, high: 1 }, bitOffset: 64 },
);

const info = (name, type, more) => ({ info: { name, type, position: at(1), ...more } });

function sampleModule(innerSection = '.text') {
  const outerTotal = { op: 'outerLocal', routine: 'outer', id: 4, frame: get(0, 'pointer') };
  const inner = routine('outer.inner', {
    sourceName: 'inner',
    global: false,
    parent: 'outer',
    section: innerSection,
    position: at(2),
    staticLink: 0,
    locals: [scalar('pointer')],
    body: [line(3), store('i32', outerTotal, integer(1), true)],
  });
  const outer = routine('outer', {
    position: at(5),
    parameters: [0, 1],
    result: { type: 'i32' },
    resultType: INT,
    locals: [
      scalar('i16', info('small', SHORT)),
      scalar('pointer', info('shared', NODE, { indirect: true })),
      scalar('i32', info('square', INT)),
      scalar('f64', info('half', DOUBLE)),
      scalar('i32', { captured: true, ...info('total', INT) }),
    ],
    body: [
      line(6),
      set(2, multiply(get(0, 'i16'), get(0, 'i16'))),
      set(3, build.realBinary('divide', build.toReal(get(2)), build.real(2)), 'f64'),
      set(4, integer(77)),
      line(7),
      call('outer.inner', [], { staticLink: { op: 'frame' } }),
      line(8),
      give(add(add(get(2), get(0, 'i16')), add(build.toInteger(get(3, 'f64')), load('i32', get(1, 'pointer'))))),
    ],
  });
  const passed = [{ type: 'i16', value: integer(-7) }, symbol('head')];
  const main = routine('main', { position: at(10), body: [line(11), call('outer', passed), line(12), give()] });
  const bytes = Uint8Array.of(0, 0, 0, 0, 0b0000_1010, 0, 0xff, 0xff, 0, 3, 0, 4);
  const head = {
    name: 'head',
    linkage: 'global',
    section: '.data',
    size: 12,
    alignment: 4,
    bytes,
    ...info('head', NODE),
  };
  return moduleOf([inner, outer, main], { data: [head], sections: [{ name: 'other', kind: 'code' }] });
}

async function debug(folder, program, commands) {
  const socket = join(folder, 'gdb');
  const qemu = spawn(QEMU, ['-cpu', 'm68020', '-g', socket, program], { stdio: 'ignore' });
  onTestFinished(() => qemu.kill());
  await vi.waitUntil(() => existsSync(socket), { timeout: 30_000 });
  const script = [`target remote ${socket}`, ...commands].flatMap((command) => ['-ex', command]);
  return execFileSync(GDB, ['-batch', '-nx', ...script, program], { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
}

describeWith({ tools: [GCC, QEMU, READELF, OBJDUMP, GDB] }, 'our DWARF', () => {
  it.each([0, 3])('draws no warning from readelf at level %i', (optimise) => {
    for (const module of [sampleModule(), randomModule(3, 'three'), randomModule(9, 'nine'), moduleOf([])]) {
      const object = compileToFile(scratchFolder(), 'sample', module, { optimise, debug: 'full' });
      const { stdout, stderr } = spawnSync(READELF, ['-a', '-w', object], { encoding: 'utf8', maxBuffer: 1 << 26 });
      expect(stdout).toContain('DW_TAG_compile_unit');
      expect(stderr + (/.*warning.*/i.exec(stdout) ?? '')).toBe('');
    }
  });

  it('lets objdump put each source line before its code', () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, SOURCE_FILE), Array.from({ length: 12 }, (_, index) => `line ${index + 1}\n`).join(''));
    const object = compileToFile(folder, 'sample', sampleModule());
    const { stdout, stderr } = spawnSync(OBJDUMP, ['-dS', object], { cwd: folder, encoding: 'utf8' });
    expect(stderr).toBe('');
    expect(stdout).toMatch(/line 6\n(?:(?!line).*\n)*.*muls(?:.*\n)+line 7\n(?:(?!line).*\n)*.*jsr/);
  });

  it.each([
    [0, '.text'],
    [3, '.text'],
    [3, 'other'],
  ])('shows gdb the calls, variables and types at level %i, with a routine in %s', async (optimise, section) => {
    const folder = scratchFolder();
    const object = compileToFile(folder, 'sample', sampleModule(section), { optimise, debug: 'full' });
    const commands = [
      'break sample.c:3',
      'continue',
      'backtrace',
      'up',
      'info locals',
      'print shared',
      'print head.pair[1]',
    ];
    const output = await debug(folder, buildProgram(folder, [C_RUNTIME, object]), commands);
    expect(output).toMatch(
      /#0 +inner \(\) at sample.c:3\n#1 .* outer \(small=-7, .*\) at sample.c:7\n#2 .* main \(\) at sample.c:11/,
    );
    expect(output).toContain('square = 49\nhalf = 24.5\ntotal = 77\n');
    expect(output).toContain('$1 = {next = 0x0, mode = 5, tint = red, pair = {3, 4}}\n$2 = 4\n');
  });
});
