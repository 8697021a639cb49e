// The dialect, where Free Pascal cannot speak for it.
import { describe, expect, it } from 'vitest';
import { runCommands } from '../../../support/node.ts';
import { compiled, complaintsOf, expectOutput, lines, ran } from './programs.ts';

describe('choosing the dialect', () => {
  const run = (source, options = '') =>
    runCommands(`pas p -nmsgs ${options}; p.bin`, { files: { 'p.pas': source } }).transcript;

  it('leaves its words as ordinary names in Domain Pascal', () => {
    const source = `{ unit x; uses y; } program uses; var unit, segment, process, implementation, a_b, ab: integer; {$I nothing}
      begin unit := 1; segment := 2; process := 3; implementation := 4; a_b := 5; ab := 6;
      writeln(unit + segment + process + implementation, a_b) end.`;
    expect(run(source)).toBe('        10         5\n');
  });

  it('follows -ucsd, or a USES clause', () => {
    expect(run('program p; begin writeln(7) end.', '-ucsd')).toBe('7\n');
    expect(run('(* first *) program p(output); { then }\n USES transcend; begin writeln(7) end.')).toBe('7\n');
  });

  it("takes every one of the system's insert files", () => {
    const node = compiled({});
    const inserts = node.files.list('/sys/ins').filter((name) => name.endsWith('.ins.pas') && name !== 'base.ins.pas');
    for (const name of inserts) {
      node.write('p.pas', `program p; %include '/sys/ins/base.ins.pas'; %include '/sys/ins/${name}'; begin end.`);
      expect(node.run('pas p -ucsd -nb').severity, name).toBe(node.run('pas p -nb').severity);
    }
  });
});

describe('names', () => {
  it('ignore underscores and case, and may be cut to eight characters', () => {
    expectOutput(
      `program p; type node_ptr = ^List_Node; ListNode = record next_one: NodePtr; the_longest_field: integer end;
       var head_node: nodeptr; calculate_a, calculate_b: integer;
       procedure Initialise_All; begin new(HeadNode); head_node^.NextOne := nil; with headnode^ do TheLonge := 3 end;
       begin initializeall; Calculate_A := 1; calculateb := 2; write_ln(HEAD_NODE^.thelongest, calculate_a, calculate_b) end.`,
      ['312'],
    );
    expect(complaintsOf('program p; var a_b, ab: integer; begin end.')).toContain('AB is already declared');
  });
});

describe('exit', () => {
  it('leaves the newest call of a routine from any depth, and keeps its result', () => {
    expectOutput(
      `program p; var i, sum: integer;
       function find(n: integer): integer; forward;
       procedure give_up; begin exit(find); writeln('never') end;
       function find; var k: integer;
         procedure inner; begin find := k * 10; give_up end;
       begin k := n + 1; if n = 2 then k := find(0) + 5; inner; find := -1 end;
       procedure stop; begin exit(p) end;
       begin sum := 0; for i := 1 to 3 do sum := sum + i * find(i); writeln(sum); stop; writeln('never') end.`,
      [String(1 * 20 + 2 * 150 + 3 * 40)],
    );
  });

  it('is an error for a routine that is not running', () => {
    expect(ran('program p; procedure q; begin end; begin q; exit(q) end.').errors).toContain('Exit from uncalled proc');
  });
});

describe('strings and bytes', () => {
  it('checks a VAR string against the capacity of its argument', () => {
    const shell = ran(`program p; var big: string[200]; small: string[3]; guard: integer;
      procedure fill(var s: string; n: integer); procedure one; begin s := concat(s, 'x') end;
      begin s := ''; while length(s) < n do one end;
      procedure pass_on(var s: string; n: integer); begin fill(s, n) end;
      begin pass_on(big, 150); writeln(length(big)); pass_on(small, 3); writeln(small); pass_on(small, 4) end.`);
    expect([shell.output, shell.errors]).toEqual(['150\nxxx\n', expect.stringContaining('String overflow')]);
  });

  it('moves a byte at a time, and scans both ways', () => {
    expectOutput(
      `program p; var a: packed array [0..9] of char; s: string;
       begin
         a := 'abcdefghij'; moveleft(a[0], a[2], 6); writeln(a);
         a := 'abcdefghij'; moveright(a[0], a[2], 6); writeln(a);
         a := 'abcdefghij'; moveright(a[2], a[0], 6); writeln(a);
         a := '   word.  ';
         writeln(scan(10, <> ' ', a), scan(10, = '.', a[0]):3, scan(-9, <> ' ', a[9]):3, scan(5, = 'z', a):3, scan(-4, = 'z', a[9]):3);
         s := ''; moveleft(a[3], s[1], 4); s[0] := chr(4); writeln(s, s:2, s:6)
       end.`,
      ['ababababij', 'ababcdefij', 'ghghghghij', '3  7 -2  5 -4', 'wordwo  word'],
    );
  });

  it('evaluates a function on the right of AND', () => {
    expectOutput(
      `program p; var no: boolean; function f: boolean; begin write('called '); f := true end;
       begin no := false; writeln(no and f) end.`,
      ['called FALSE'],
    );
  });
});

describe('long integers', () => {
  it('agree with BigInt', () => {
    let factorial = 1n;
    for (let factor = 2n; factor <= 30n; factor++) factorial *= factor;
    expectOutput(
      `program p; const big = -123456789012345; type long = integer[36];
       var f: long; cents: integer[8]; i: integer; s: string;
       procedure show(n: long); begin writeln(n:18) end;
       begin f := 1; for i := 2 to 30 do f := f * i; writeln(f); writeln(f div big, ' ', f mod 1000003, ' ', -f < big, ' ', f = 0);
         readln(cents); str(cents + 1, s); insert('.', s, length(s) - 1); writeln(s, ' ', trunc(cents div 10000));
         show(abs(big)); show(i - i) end.`,
      [
        `${factorial}`,
        `${factorial / -123456789012345n} ${factorial % 1000003n} TRUE FALSE`,
        '123456.79 1234',
        '   123456789012345',
        '0'.padStart(18),
      ],
      { input: '12345678\n' },
    );
  });
});

describe('storage and arithmetic', () => {
  it('releases all that was made since a mark', () => {
    expectOutput(
      `program p; type page = array [1..2000000] of integer; var heap: ^integer; kept, q: ^page; i: integer; w: ^integer;
       begin new(kept); kept^[1] := 7;
         for i := 1 to 20 do begin mark(heap); new(q); new(q); release(heap) end;
         writeln(kept^[1], ' ', memavail, ' ', varnew(w, 10), log(1000):5:1, pwroften(3):7:1, atan(1) * 4:7:3); vardispose(w, 10) end.`,
      ['7 32767 10  3.0 1000.0  3.142'],
    );
  });
});

describe('compiler options', () => {
  it('include files, and choose text by flags', () => {
    const node = compiled({ p: 'program p; begin end.' });
    node.write('part.text', 'const included = 5;');
    node.write(
      'p.pas',
      `{$S+,Q+} {$C 1984} {$D debug-} program p; (*$I #5:PART.TEXT *) var n: 1..3; i: integer;
       begin {$B debug} writeln('on'); {$E debug} {$B debug-} writeln(included); {$E debug}
         i := 9; {$R-} n := i; {$R^} writeln(n); n := i end.`,
    );
    const shell = node.run('pas p -ucsd -nmsgs; p.bin');
    expect([lines(shell.output), shell.errors]).toEqual([
      ['5', '9'],
      expect.stringContaining('p.pas:3: Value range error'),
    ]);
  });
});

describe('mistakes', () => {
  it.each([
    ['var s: string[256]; begin end.', 'A string holds from 1 to 255'],
    ['var n: integer[37]; begin end.', 'from 1 to 36 digits'],
    ['var n: integer; l: integer[9]; begin n := l end.', 'use TRUNC'],
    ['var f: text; begin close(f, keep) end.', 'NORMAL, LOCK, PURGE or CRUNCH'],
    ['begin exit end.', 'EXIT takes PROGRAM'],
    ['begin *** end.', '*** can stand only once'],
    ['process q; begin end; begin q end.', 'only START can run it'],
    ['procedure q; begin end; begin start(q) end.', 'START needs a process'],
    ['procedure q; process r; begin end; begin end; begin end.', 'cannot be declared inside a routine'],
    ['var n: integer; begin wait(n) end.', 'Expected a SEMAPHORE'],
    ["begin delete('abc', 1, 1) end.", 'Expected a string variable'],
    ["var s: string; begin writeln(scan(1, 'a', s)) end.", 'second argument of SCAN'],
    ['var f: file; begin write(f, 1) end.', 'BLOCKREAD and BLOCKWRITE'],
    ['{$B nothing} begin end.', 'No $D has declared NOTHING'],
  ])('%s', (text, message) => {
    expect(complaintsOf(`program p; ${text}`)).toContain(message);
  });
});
