// Each expected value is what the program's own source gives the variable.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { viewExpression, viewParts, viewVariables } from '../../../../main/core/debug/source/values/views.ts';
import { readObject } from '../../../../main/core/toolchain/elf/read-object.ts';
import { writeObject } from '../../../../main/core/toolchain/elf/write-object.ts';
import { describeWith, scratchFolder } from '../../../support/outside.ts';
import { seededRandom } from '../../../support/random.ts';
import { DebugSession, lineOf } from './session.ts';

const PASCAL = `program shapes;
%include '/sys/ins/base.ins.pas';
type
  colour = (red, green, blue);
  link = ^node;
  node = record number: integer32; next: link end;
  bits = packed record go: boolean; level: 0..7; shade: colour; offset: -8..7 end;
var
  shades: set of colour; letters: set of char; high: set of 10..40;
  flags: bits; first, second: node; grid: array [1..2, -1..1] of integer;
  by_colour: array [colour] of real; name: array [1..6] of char; note: varying [10] of char;
  status: status_$t; precise: double;
procedure outer (in amount: integer; var sum: integer32);
var scale: integer;
  procedure inner (step: integer);
  begin
    sum := sum + amount * scale * step; { here }
  end;
begin
  scale := 3;
  inner(2);
end;
begin
  shades := [red, blue]; letters := ['a', 'z']; high := [10, 33];
  flags.go := true; flags.level := 5; flags.shade := blue; flags.offset := -3;
  first.number := 70000; first.next := addr(second); second.number := -2; second.next := nil;
  grid[2, -1] := 21; by_colour[green] := 0.1; name := 'it''s'; note := 'short';
  status.all := 16#E0007; precise := 1.0e100;
  outer(7, first.number);
  writeln(first.number:1, ' ', flags.level:1, ' ', flags.offset:1, ' ', green in shades, ' ', note, ' ', flags.go);
end.`;

const C = `#include <stdio.h>
enum mode { idle, busy = 5, failed = -1 };
struct device { unsigned ready : 1, level : 3; signed int offset : 5; enum mode mode; char name[6]; struct device *next; };
typedef union { unsigned long all; unsigned char bytes[4]; } word_t;
struct device devices[2] = { { 1, 6, -9, busy, "disk", &devices[1] }, { 0, 1, 2, failed, "t\\n" } };
word_t word = { 0x80FF0102 };
short grid[2][3] = { { 1, 2, 3 }, { 4, 5, -6 } };
double ratio = 2.5; float tenth = 0.1f; char *greeting = "hello"; int common;
static int twice(int n) { return 2 * n; }
int (*handler)(int) = twice;
volatile int sink;
int work(int count, struct device *unit)
{
  static int calls = 40;
  int total = count * 3;
  common = 77;
  calls++;
  sink = total; /* here */
  return total + count + unit->level + calls;
}
int (*volatile call)(int, struct device *) = work;
int main(void) { int result = call(4, devices); printf("%d %d %s\\n", result, devices[0].offset, devices[0].name); return 0; }`;

const C_VALUES = {
  'devices[1]': '{ready = 0, level = 1, offset = 2, mode = failed, name = "t\\n", next = 0x0}',
  'unit->offset': '-9',
  'unit->next->mode == failed && (*unit).level > 5': '1',
  'unit->next - devices': '1',
  'unit->mode': 'busy',
  'word.all': '2164195586',
  'word.bytes[1]': "255 '\\377'",
  'word.all >> 24 ^ 1': '129',
  '(short)word.all': '258',
  '((word_t *)&common)->bytes[3]': "77 'M'",
  'sizeof(struct device) * 2 == sizeof(devices)': '1',
  grid: '{{1, 2, 3}, {4, 5, -6}}',
  '*grid[1] + grid[1][2] / 4': '3',
  'ratio * 2 + 1': '6',
  tenth: '0.1',
  'greeting[1]': "101 'e'",
  '-1 < 1u': '0',
  'count + total + calls': '57',
};

function expectValues(session, values) {
  expect(Object.fromEntries(Object.keys(values).map((each) => [each, session.print(each)]))).toEqual(values);
}

function expectC(session) {
  session.breakAt(['data.c', lineOf(C, 'here')]);
  expect(session.move()).toBe(`work:${lineOf(C, 'here')}`);
  expect(session.routines).toEqual(['work', 'main']);
  expectValues(session, C_VALUES);
  expect(session.print('greeting')).toMatch(/^0x\w+ "hello"$/);
  expect(session.print('handler')).toMatch(/^0x\w+ <twice>$/);
  expect(viewExpression(session.control.scope(), 'grid').type).toMatch(/^short( int)?\[2\]\[3\]$/);
  session.set('unit->offset', '-16');
  session.set('unit->name', '"tape"');
  expect(() => session.set('unit->level', '8')).toThrow('8 does not fit in 3 bits');
}

describe("Pascal's values", () => {
  const stopped = () => {
    const session = DebugSession.building({ 'shapes.pas': PASCAL }, 'pas shapes -dba', 'shapes.bin');
    session.breakAt(['shapes.pas', lineOf(PASCAL, 'here')]);
    session.move();
    return session;
  };

  it('are shown by their types', () => {
    const session = stopped();
    expectValues(session, {
      shades: '[red, blue]',
      letters: "['a', 'z']",
      high: '[10, 33]',
      flags: '{go = true, level = 5, shade = blue, offset = -3}',
      'FIRST.Next^': '{number = -2, next = nil}',
      'grid[2, -1] + grid[2][-1] div 2': '31',
      'by_colour[green]': '0.1',
      name: "'it''s  '",
      note: "'short'",
      status: '16#E0007 name not found (OS/naming server)',
      precise: '1e+100',
      'step * scale * amount + sum': '70042',
      "(blue in shades) and not ('b' in letters) and (name = 'it''s')": 'true',
      'first.next^.next = nil': 'true',
      'flags.level & 4 <> 0': 'true',
      'colour(1)': 'green',
      'link(addr(second))^.number mod 16#10': '-2',
      '7 / 2': '3.5',
      'second.next^.number': 'there is no memory at 0',
      'first.absent': 'node has no field absent',
    });
    const parts = viewParts(session.control.scope(), 'by_colour', 1);
    expect(parts.map(({ name, text }) => `${name} ${text}`)).toEqual(['[green] 0.1', '[blue] 0']);
  });

  it('can be changed, and the program sees the change', () => {
    const session = stopped();
    const changes = { scale: '10', 'flags.level': '2', 'flags.go': 'false', shades: '[green]', note: "'longer'" };
    for (const [variable, value] of Object.entries(changes)) session.set(variable, value);
    expect(() => session.set('step + 1', '2')).toThrow('cannot be changed');
    expect(() => session.set('flags', '2')).toThrow('cannot be assigned');
    session.move();
    expect(session.shell.output).toMatch(/^70140 2 -3 +true longer +false\n$/i);
  });

  it('answer any jumble of tokens with a value or a reason', () => {
    const session = stopped();
    const tokens =
      `first grid name shades flags link colour nil outer $d0 $fp1 $pc 1 0 2.5 1e999 16#F 99#1 'a' 'ab' "" ' ( ) [ ] , . ^ -> * & + - / % << = < in not div addr sizeof number next void double`.split(
        ' ',
      );
    const random = seededRandom(9);
    const scope = session.control.scope();
    const jumble = () => Array.from({ length: random.between(1, 5) }, () => random.pick(tokens)).join(' ');
    const views = Array.from({ length: 6000 }, () => viewExpression(scope, jumble()));
    expect(views.filter(({ text }) => text === '')).toEqual([]);
    expect(views.filter(({ failed }) => !failed).length).toBeGreaterThan(300);
    expect(session.print(`${'('.repeat(100)}1${')'.repeat(100)}`)).toContain('the expression is nested too deeply');
  });
});

describe("C's values", () => {
  it.each(['-dba', '-dbs'])('are shown and changed in our own objects (%s)', (options) => {
    const session = DebugSession.building({ 'data.c': C }, `cc data ${options}`, 'data.bin');
    expectC(session);
    session.set('total', 'total + 100');
    session.move();
    expect(session.shell.output).toBe('163 -16 tape\n');
  });

  it('fall back on the symbols of code that has only line numbers', () => {
    const session = DebugSession.building({ 'data.c': C }, 'cc data', 'data.bin');
    session.breakAt(['data.c', lineOf(C, 'here')]);
    session.move();
    expectValues(session, {
      common: '77',
      total: 'there is no total here; compile with -dbs or -dba to see variables',
    });
  });
});

describeWith({ tools: ['m68k-linux-gnu-gcc'] }, "the values in GCC's objects", () => {
  function compiled(options) {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'data.c'), C);
    execFileSync('m68k-linux-gnu-gcc', ['-m68020', '-c', '-fcommon', ...options.split(' '), 'data.c'], { cwd: folder });
    return new Uint8Array(readFileSync(join(folder, 'data.o')));
  }

  it.each(['-gdwarf-4 -O0', '-gdwarf-5 -O0', '-gdwarf-4 -O2', '-gdwarf-5 -O2'])(
    'are shown and changed (%s)',
    (options) => {
      const session = DebugSession.building(
        { 'data.c': C, 'data.o': compiled(options) },
        'bind -b data data.o',
        'data',
      );
      expectC(session);
      expect(session.control.stack[0].file).toBe('/user/data.c');
      session.move();
      expect(session.shell.output).toBe('63 -16 tape\n');
    },
  );

  it('cost only answers when the debug data is damaged', () => {
    const object = compiled('-gdwarf-5 -O2');
    const random = seededRandom(10);
    let shown = 0;
    for (let round = 0; round < 12; round++) {
      const damaged = readObject(object.slice());
      for (const { kind, bytes } of damaged.sections) {
        if (kind === 'debug' && random.chance(0.5)) bytes[random.between(0, bytes.length - 1)] = random.between(0, 255);
      }
      const session = DebugSession.building({ 'data.o': writeObject(damaged) }, 'bind -b data data.o', 'data');
      session.breakAt('work');
      session.move();
      const scope = session.control.scope();
      shown += viewVariables(scope, [...scope.locals, ...scope.globals]).length;
    }
    expect(shown).toBeGreaterThan(0);
  });
});
