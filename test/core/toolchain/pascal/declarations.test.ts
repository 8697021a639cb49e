import { describe, expect, it } from 'vitest';
import { DUMP, expectLines, runPascal, translate } from './programs.ts';

describe('lexical rules', () => {
  it('reads names, numbers, comments and strings', () => {
    expectLines(
      `PROGRAM Lex(input, output);
      CONST nul = 0; all_ones = 16#FFFFffff; word = 2#101; long = 8#17; value = 16#8000;
      VAR my_$Name, exit, string, define: integer32; a: array (.1..3.) of real;
      BEGIN
      { braces (* hold *) others } (* and { so } " do these *) " and { quotes "
      MY_$name := 10mod 3; exit := 2; string := 3; define := 4; a(.2.) := (10.);
      writeln(my_$name:1, exit:2, string:2, define:2, all_ones:3, word:2, long:3, value:6, a[2]:5:1, 1e2:6:1);
      writeln('it''s'(33, 10)'next'(65), '', sizeof('ok'(13, 10)'next'(nul)):2, ord('é'):4)
      END. Anything may follow: ' {`,
      ['1 2 3 4 -1 5 15 32768 10.0 100.0', "it's!", 'nextA 9 233'],
    );
  });

  it('pairs { with *) only under -iso', () => {
    const source = `program p; begin { a *) writeln('iso'); (* } writeln('plain') { *) end.`;
    expect(runPascal(source.replace('{ *)', '')).output).toBe('plain\n');
    expect(runPascal(source, { options: '-iso' }).output).toBe('iso\nplain\n');
  });
});

describe('compilation units', () => {
  it('names sections in headings, variable parts and routines', () => {
    const { module } = translate(`module m, my_code, my_data;
      var a: integer; var ('Shared') b: integer;
      [section(, other)] procedure p; var s: static integer; procedure q; begin end; begin end;
      [section(fast)] procedure r; begin end;`);
    expect(module.data.map(({ name, section }) => `${name} ${section}`)).toEqual(['a my_data', 'b Shared', 's other']);
    expect(module.routines.map(({ name, section }) => `${name} ${section}`)).toEqual([
      'p my_code',
      'q my_code',
      'r fast',
    ]);
    expectLines('program p, , d; var n: integer := 7; begin writeln(n:1) end.', ['7']);
  });

  it('takes declaration parts in any order, and constant expressions', () => {
    expectLines(
      `program p;
      type list = ^node;
      const bel = chr(7); mask = lshft(1, 9) ! 3; half = 1 / 2; vowels = ['a', 'e'] + ['i']; none = nil; yes = not false;
      type node = record n: integer; link: list end; colour = (red, green);
      label done, 10;
      const size = sizeof(node) * 2; second = colour(1);
      type small = (size div 4)..size - 1; odd_one = bel..'z';
      procedure hello; begin write('hello ') end;
      var p: list; s: small;
      begin
      hello; p := none; goto done;
      10: write('never');
      done: writeln(ord(bel):1, mask:4, half:4:1, 'i' in vowels:5, yes:5, size:3, second:6, firstof(s):2, lastof(s):3)
      end.`,
      ['hello 7 515 0.5 TRUE TRUE 12 GREEN 3 11'],
    );
  });

  it('shares variables through define, extern and overlay sections, and keeps static ones', () => {
    const insert = 'var count: extern integer32 := 5; table: extern array [1..*] of integer; limit: extern integer;';
    expectLines(
      `program p; %include 'v.ins';
      var own: integer := 1; flag: extern boolean;
      var (common) x: integer; y: integer32;
      function serial: integer; var n: static integer := 100; begin n := n + 1; serial := n end;
      procedure change; extern;
      begin
      x := 1; y := 2; change;
      writeln(count:1, table[3]:3, limit:3, own:2, flag:5, x:2, y:3, serial:4, serial:4)
      end.`,
      ['6 30 99 1 TRUE 2 20 101 102'],
      {
        options: '-subchk',
        files: { 'v.ins': insert },
        modules: {
          'm.pas': `module m; define count; %include 'v.ins';
            define table := [10, 20, 30]; limit := 99;
            var own: integer := 2; flag: define boolean := true;
            var (common) first: integer;
            var (common) second: integer32;
            procedure change; begin count := count + 1; first := first * own; second := second * 10 end;`,
        },
      },
    );
  });

  it('gives an extern routine its body under a bare or a repeated heading', () => {
    const insert = `procedure d_$init(in u: integer; out s: integer32); extern;
      function d_$twice(in n: integer): integer; extern; procedure d_$unused; extern;`;
    expectLines(
      `program p; %include 'd.ins'; var s: integer32;
      function is_odd(n: integer): boolean; forward;
      function is_even(n: integer): boolean; begin is_even := n = 0 or else is_odd(n - 1) end;
      function is_odd; begin is_odd := n <> 0 and then is_even(n - 1) end;
      procedure helper; begin write('main ') end;
      begin helper; d_$init(3, s); writeln(s:1, d_$twice(21):3, is_even(10):5) end.`,
      ['main module 3003 42 TRUE'],
      {
        files: { 'd.ins': insert },
        modules: {
          'd.pas': `module d; define d_$init, d_$twice; %include 'd.ins';
            procedure helper; internal; begin write('module ') end;
            procedure d_$init (* in u: integer; out s: integer32 *); begin helper; s := u * 1001 end;
            function d_$twice(in n: integer): integer; begin d_$twice := 2 * n end;`,
        },
      },
    );
  });
});

describe('initialisers', () => {
  it('repeats a value of any width, or an address, over exactly its elements', () => {
    expectLines(
      `program p; var n: integer := 7; links: array [1..5] of ^integer := [* of addr(n)];
        bits: packed array [1..48] of boolean := [4..45 := true]; words: array [1..7] of integer := [0, 5 of 258];
      ${DUMP}
      begin dump(bits, 6); dump(words, 14); writeln(links[5]^:1) end.`,
      ['1FFFFFFFFFF8', '0000010201020102010201020000', '7'],
    );
  });

  it('fills scalars, records and arrays', () => {
    expectLines(
      `program p;
      type point = record x, y: integer; case boolean of true: (c: char); false: (w: integer) end;
        open_t = array [0..*] of integer;
      var a, b: integer := -2; r: real := 1.5; s: set of 0..15 := [0, 2..3]; t: boolean := true;
        pt: point := [1, w := 3, y := 2];
        row: array [1..8] of [byte] 0..255 := [1, 2 of 7, 6..7 := 9, 8, 4 := 3,];
        rest: array [1..5] of char := ['a', * of 'z'];
        tail: array [1..4] of char := [3..* := 'x'];
        grid: array [1..2, 1..2] of integer := [[1, 2], [2 of 3]];
        names: array [1..*] of array [1..3] of char := ['a', 'bcd'];
        hello: array [1..*] of char := 'hello'; cut: array [1..2] of char := 'long';
        first: open_t := [1, 2, 3]; second: open_t;
        v: varying [4] of char := 'ab';
        bits: packed array [1..37] of 0..3 := [0, * of 2];
        flags: packed record a: boolean; b: 0..7; c: -2..1 end := [true, 5, -1];
        link: ^integer := addr(grid[2, 1]);
      ${DUMP}
      begin
      writeln(a:1, b:3, r:4:1, t:5, ' ', rest, ' ', names[1], names[2], ' ', hello, cut, sizeof(second):2, link^:2);
      dump(s, 2); dump(pt, 6); dump(row, 8); dump(tail, 4); dump(grid, 8); dump(v, 5); dump(bits, 10); dump(flags, 2)
      end.`,
      [
        '-2 -2 1.5 TRUE azzzz a  bcd hellolo 6 3',
        '000D',
        '000100020003',
        '0107070300090908',
        '00007878',
        '0001000200030003',
        '0002616200',
        '2AAAAAAAAAAAAAAAAA80',
        'DC00',
      ],
    );
  });
});

describe('directives', () => {
  const source = `program p;
    %var fast, big debug.trace
    %enable big;
    begin
    %if fast and not debug.trace %then write('fast ');
    %elseif (big or fast) and _ISP__M68K %then write('big '); %if _isp__a88k %then it's wrong %else
      write('68k '); %endif
    %else write('neither ');
    %endif;
    %ifdef absent %then write('absent '); %elseifdef fast %then write('declared '); %endif
    %if %config %then write('configured '); %endif
    %debug; write('debugging ');
    {%include 'guarded'} (*%include 'GUARDED'*) {%if this is only a comment}
    %apollo; %nolist; %list; %eject;
    writeln
    end.`;
  const files = { guarded: "%ifdef once %then %exit %else %var once %endif write('included');" };

  it('compiles conditionally, and includes a guarded file once', () => {
    expect(runPascal(source, { files }).output).toBe('big 68k declared included\n');
    const options = '-config FAST -cond';
    expect(runPascal(source, { files, options }).output).toBe('fast declared configured debugging included\n');
  });

  it('lets the semicolon of %endif also end what came before', () => {
    expectLines(
      `program p; const n = %if _isp__m68k %then 1 %else it's 2 %endif; m = 3;
      begin %ifdef x %then write(0) %else write(n:1) %endif; writeln(m:1) end.`,
      ['13'],
    );
  });

  it('looks for includes in the working directory, under -idir, then beside the includer', () => {
    const library = { 'a.ins': 'a = 1;', 'lib/a.ins': 'a = 2;', 'lib/b.ins': "b = 3; %insert 'sub/c.ins';" };
    const nested = { 'lib/sub/c.ins': "c = 4; %include 'd.ins';", 'lib/sub/d.ins': 'd = 5;' };
    const { output, messages } = runPascal(
      "program p; const %include 'a.ins'; %include 'b.ins'; begin writeln(a:1, b:1, c:1, d:1) end.",
      { options: '-idir nowhere lib', files: { ...library, ...nested } },
    );
    expect(output).toBe('1345\n');
    expect(messages).toContain('[Warning 321]');
  });

  it('switches and restores the alignment', () => {
    const record = 'record c: char; n: integer32; d: char end;';
    const source = `program p; type a = ${record}
      %push_alignment; %natural_alignment; b = ${record} %word_alignment; c = ${record} %pop_alignment; d = ${record}
      begin writeln(sizeof(a):1, sizeof(b):3, sizeof(c):3, sizeof(d):3) end.`;
    expect(runPascal(source).output).toBe('8 12  8  8\n');
    expect(runPascal(source, { options: '-natural' }).output).toBe('12 12  8 12\n');
  });

  it('marks routines to expand or not', () => {
    const source = `program p; var n: integer;
      %begin_inline; procedure a; begin n := n + 1 end; %end_inline;
      %begin_noinline; procedure b; begin n := n * 5 end; %end_noinline;
      begin n := 1; a; b; a; writeln(n:1) end.`;
    expect(translate(source).module.routines.map(({ inline }) => inline)).toEqual(['always', 'never', undefined]);
    expectLines(source, ['11']);
  });
});
