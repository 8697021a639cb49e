import { describe, expect, it } from 'vitest';
import { TestNode, TestShell } from '../../../support/node.ts';
import { expectLines, runPascal } from '../../toolchain/pascal/programs.ts';

describe('write', () => {
  it('formats each type as the manual does', () => {
    const cases = [
      ['-42, 12345:2, 7:0, 8:-1', '       -421234578'],
      ["'a', 'b':3", 'a  b'],
      ["s, '|', s:7, '|', s:1, '|', s:-1, '|'", 'ab   |  ab   |a|ab|'],
      ['true, green, false:1', '           TRUE          GREENFALSE'],
      ['x, -x:10, x:1', ' 1.250000E+01-1.250E+01 1.3E+01'],
      ['d, d * 1e200:9', ' 1.250000000000000E-01 1.25E+199'],
      ['x:7:2, -x:1:1, 7.6:1:0, 9.999:5:2', '  12.50-12.58.10.00'],
      ['1e22:1:1', '10000000000000000000000.0'],
    ];
    expectLines(
      `program p; var s: array [1..5] of char := 'ab'; c: (red, green); x: real := 12.5; d: double := 0.125;
      begin ${cases.map(([items]) => `writeln(${items});`).join('\n')} page; page(output); output^ := '!'; put(output); writeln end.`,
      [...cases.map(([, printed]) => printed), '\f\f!'],
    );
  });

  it('stays in order with vfmt_$, and loses nothing to a fault', () => {
    const { output, errors } = runPascal(`program p; %include '/sys/ins/base.ins.pas'; %include '/sys/ins/vfmt.ins.pas';
      var p: ^integer;
      begin write('one '); vfmt_$write2('two %d%$', 2, 0); write(' three'); p^ := 1 end.`);
    expect(output).toBe('one two 2 three');
    expect(errors).toContain('In routine "p" line 3.');
  });
});

describe('read', () => {
  it('reads every type', () => {
    expectLines(
      `program p; var i: integer; l: integer32; x: real; d: double; c: char; b: boolean; e: (red, green);
        s: array [1..4] of char; v: varying [5] of char; r: packed record a, n: 0..7 end;
      begin
      read(i, l, x, d, c, b, e, r.n); readln; writeln(i:1, l:7, x:4:1, d:7:1, c, b:5, e:6, r.n:2);
      readln(s); write(s, '|'); read(s, v); writeln(s, '|', v, '|', eoln:5, input^, '|');
      get(input); readln(v); writeln(v, eof:5)
      end.`,
      ['-12 100000 0.5 1500.0; TRUE GREEN 5', 'ab  |abcd|ef| TRUE |', 'last  TRUE'],
      { input: ' -12\n\n+100000 .5 1.5E3;True gREEN 5 ignored\nab\nabcdef\nlast line' },
    );
  });

  it('prompts before it waits, and survives being saved while it waits', () => {
    const { testNode } = runPascal(
      "program p; var n: integer; begin write('? '); if not eof then read(n); writeln(n * 2:1) end.",
    );
    const shell = testNode.open({ commands: './program' });
    shell.run();
    expect(shell.output).toBe('? ');
    const copy = new TestNode({ snapshot: testNode.node.snapshot() });
    const resumed = new TestShell(copy.node, shell.terminal);
    expect(resumed.type('\n').type('21\n').finish().output).toBe('42\n');
  });
});

describe('files', () => {
  it('opens named files by their history', () => {
    const { transcript, testNode } = runPascal(
      `program p; %include '/sys/ins/base.ins.pas'; %include '/sys/ins/error.ins.pas';
      var f, g: text; st: status_$t; name: string; line: varying [80] of char;
      begin
      name := 'notes'; open(f, name, 'OLD', st.all); error_$print(st);
      open(f, name, 'new', st.all); rewrite(f); writeln(f, 'first line'); write(f, st.all:1); close(f);
      open(f, '^1', 'NEW', st.all); error_$print(st);
      open(f, '*Name: ignored', 'UNKNOWN', st.all, 5); reset(f);
      open(g, '-STDOUT', 'UNKNOWN'); rewrite(g);
      while not eof(f) do begin readln(f, line); writeln(g, line) end;
      close(g); close(output); writeln('still open')
      end.`,
      { words: 'notes', input: 'notes\n' },
    );
    expect(transcript).toMatch(/^name not found .*\nfile already exists .*\nName:first\n0\nstill open\n$/);
    expect(testNode.files.readText('notes')).toBe('first line\n0');
  });

  it('stores elements with no framing, and finds and replaces them', () => {
    const { output, testNode } = runPascal(`program p; type pair = record a, b: integer end;
      var f: file of pair; e: pair; i: integer; status: integer32; numbers: file of integer; x: real;
      begin
      open(f, 'pairs', 'UNKNOWN'); rewrite(f);
      for i := 1 to 3 do begin f^.a := i; f^.b := -i; put(f) end;
      reset(f); find(f, -2, status); write(f^.a:1, status:2); f^.b := 9; replace(f); get(f); write(f^.a:2);
      find(f, 0, status); write(status > 0:5); find(f, 4, status); write(status > 0:5);
      find(f, 1, status); while not eof(f) do begin read(f, e); write(e.b:3) end;
      rewrite(numbers); write(numbers, 5, 6); reset(numbers); read(numbers, i, x); writeln(i:2, x:4:1, eof(numbers):5)
      end.`);
    expect(output).toBe('2 0 3 TRUE TRUE -1  9 -3 5 6.0 TRUE\n');
    expect([...testNode.files.read('pairs')]).toEqual([0, 1, 255, 255, 0, 2, 0, 9, 0, 3, 255, 253]);
  });

  it('starts each local or allocated file afresh, however the last one was left', () => {
    expectLines(
      `program p; var i: integer; h: ^text; c: char;
      procedure scratch(n: integer); var f: text;
        begin if n = 1 then open(f, 'kept', 'UNKNOWN'); rewrite(f); write(f, n:1) end;
      begin
      for i := 1 to 300 do scratch(i);
      new(h); open(h^, 'kept', 'OLD'); reset(h^); read(h^, i); dispose(h);
      new(h); reset(h^); writeln(i:1, eof(h^):5)
      end.`,
      ['1 TRUE'],
    );
  });
});

describe('storage', () => {
  it('gives nil when memory runs out', () => {
    expectLines(
      'program p; var p: ^array [1..40000000] of char; q: univ_ptr; begin new(p); q := p; new(p); writeln(q = nil:1, p = nil:5) end.',
      ['FALSE TRUE'],
    );
  });
});

describe('faults', () => {
  const CASES = [
    ['read(i)', 'invalid read data (library/Pascal)'],
    ['read(b)', 'expected one of FALSE, TRUE but read "word"'],
    ['readln; read(x)', 'real exponent too large'],
    ['readln; readln; readln', 'read past end of file'],
    ['reset(f); b := eoln(f)', 'read past end of file'],
    ['writeln(f)', 'use of unopened file'],
    ["open(f, 'p.pas', 'OLD'); read(f, i)", 'RESET required'],
    ['writeln(input)', 'REWRITE required'],
    ["open(f, 'absent', 'OLD')", 'name not found'],
    ["open(f, 'absent', 'READ')", 'invalid OPEN parameter'],
    ['write(i:100000)', 'invalid write data'],
    ['dispose(p)', 'attempt to DISPOSE a NIL pointer'],
    ['new(p); q := p; dispose(p); dispose(q)', 'previously DISPOSEd'],
    ['a[i] := 1', 'CHK instruction'],
    ["v := 'ab'; append(v, v)", 'CHK instruction'],
    ["write(substr('abc', 2, 3))", 'CHK instruction'],
    ["v := substr('abcd', 1, 4)", 'CHK instruction'],
    ['x := -2; x := x ** 0.5', 'CHK instruction'],
    ['i := 1 div i', 'divide by zero'],
    ['disable', 'privileged instruction'],
    ['enable', 'privileged instruction'],
    ['i := set_sr(0)', 'privileged instruction'],
  ];

  it('gives a real status, with the routine and the line', () => {
    const { testNode } = runPascal(
      `program p; var n, i: integer; b: boolean; x: real; f: text; p, q: ^integer; a: array [1..2] of integer; v: varying [3] of char;
      procedure try; begin case n of\n${CASES.map(([statements], index) => `${index + 1}: begin ${statements} end;`).join('\n')}
      end end; begin readln(n); try end.`,
      { options: '-subchk', input: '0\n' },
    );
    for (const [index, [statements, words]] of CASES.entries()) {
      const { errors } = testNode.run('./program', { input: `${index + 1}\nword\n1e39\n` });
      expect(errors, statements).toContain(words);
      expect(errors, statements).toContain(`In routine "try" line ${index + 3}.`);
    }
  });
});
