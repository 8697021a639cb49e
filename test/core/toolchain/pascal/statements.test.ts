import { describe, it } from 'vitest';
import { expectLines } from './programs.ts';

describe('statements', () => {
  it('leaves and continues loops, and returns', () => {
    expectLines(
      `program p; var i, j: integer;
      procedure early(n: integer); begin if n > 1 then return; write(' small') end;
      begin
      for i := 1 to 9 do begin if odd(i) then next; if i > 6 then exit; write(i:2) end; write(i:2);
      j := 0; while true do begin j := j + 1; if j < 3 then next; exit end; write(j:2);
      repeat j := j + 1; if j = 4 then next; write(j:2) until j >= 4;
      early(1); early(2); writeln; return; writeln('never')
      end.`,
      [' 2 4 6 8 3 small'],
    );
  });

  it('runs FOR to the ends of a type, or not at all', () => {
    expectLines(
      `program p; var i, n: integer; c: char; b: boolean; u: 0..65535; count: integer32;
      procedure down(k: integer); begin for k := k downto 1 do write(k:2) end;
      begin
      for i := maxint - 1 to maxint do write(i:6);
      for c := chr(0) to chr(255) do count := count + 1;
      n := 0; for u := 0 to n - 1 do write('never');
      for u := 1 downto 0 do write(u:2);
      for b := false to true do write(b:6);
      n := 2; for i := 1 to n do n := n + 1;
      down(2); writeln(count:4, n:2)
      end.`,
      [' 32766 32767 1 0 FALSE  TRUE 2 1 256 4'],
    );
  });

  it('chooses a case, or OTHERWISE, or nothing', () => {
    expectLines(
      `program p; var i: integer32;
      begin
      for i := -1 to 4 do case i * i * i of -1, 1: write('a'); 0: ; 8..9: write('b'); 27..100000: write('c') end;
      for i := 1 to 2 do case chr(96 + i) of 'a': write('A') otherwise write('x'); write('y'); end;
      case i > 100 of true: write('never') end;
      if i > 100 then write('never'); else writeln
      end.`,
      ['aabccAxy'],
    );
  });

  it('works out the record of a WITH once', () => {
    expectLines(
      `program p; var a: array [1..2] of record x, y: integer end; i, x: integer;
      begin
      i := 1; x := 7;
      with a[i] do begin i := 2; x := 10; y := 11 end;
      with a[1]: first, a[i]: second do begin second.x := first.y; second.y := x end;
      with a[1]: first, a[2] do writeln(first.x:1, x:3, y:2)
      end.`,
      ['10 11 7'],
    );
  });

  it('jumps out of nested routines, and into branches', () => {
    expectLines(
      `program p; label 9, inside, arm; var n: integer;
      procedure outer(depth: integer); label 1; var mine: integer;
        procedure middle; procedure inner; begin if depth = 2 then goto 1; if depth = 0 then goto 9; outer(depth + 1) end;
          begin inner; write('.') end;
        begin mine := depth * 10; middle; mine := -1; 1: write(mine:3) end;
      begin
      n := 1; goto inside;
      if n = 0 then inside: write('in');
      case n of 1: goto arm; 2: arm: write(' arm') end;
      outer(1); n := 5; outer(0); n := 6;
      9: writeln(n:2)
      end.`,
      ['in arm 20. -1 5'],
    );
  });
});

describe('routines', () => {
  const MODES = `type list = array [1..3] of integer;
    procedure modes(copy: list; in alias: list; out result: integer32; in out both: integer; var too: list);`;
  const BODY = 'begin copy[1] := 0; too[1] := 50; result := alias[1] + copy[2]; both := both + 1 end;';
  const USE = `var a: list := [1, 2, 3]; r: integer32; b: integer := 1;
    begin modes(a, a, r, b, a); writeln(a[1]:1, r:3, b:2) end.`;

  it('passes parameters in each mode, internally and between units', () => {
    expectLines(`program p; ${MODES} ${BODY} ${USE}`, ['50 52 2']);
    expectLines(`program p; ${MODES} extern; ${USE}`, ['50 52 2'], {
      modules: { 'm.pas': `module m; ${MODES} ${BODY}` },
    });
  });

  it('converts arguments, and passes packed fields and UNIV ones', () => {
    expectLines(
      `program p; type byte = 0..255;
      var r: packed record flag: boolean; n: 0..127; b: byte; w: integer end; l: integer32 := 16#10002;
      procedure show(in n: integer32; x: double); begin write(n:4, x:5:1) end;
      procedure twice(var b: byte); begin b := b * 2 end;
      procedure clear(out w: integer); begin w := -1 end;
      procedure first(in w: univ integer); begin write(w:2) end;
      procedure whole(in w: univ integer32); begin write(w:3) end;
      begin r.n := 100; r.b := 21; twice(r.b); clear(r.w); show(r.n, r.b); first(l); whole(7); whole(r.w - 1); writeln(r.n:4) end.`,
      [' 100 42.0 1  7 -2 100'],
    );
  });

  it('returns results of every size', () => {
    expectLines(
      `program p;
      type pair = record a, b: integer end; triple = array [1..3] of char; row = array [1..20] of integer32;
        chars = set of char; few = set of 0..7; link = ^pair;
      function f1(n: integer): pair; begin f1.a := n; with f1 do b := -n end;
      function f2: triple; begin f2 := 'abc' end;
      function f3(n: integer): row; var r: row; begin if n > 0 then r := f3(n - 1); r[n + 1] := n * n; f3 := r end;
      function f4(c: char): chars; begin f4 := [c..'z'] end;
      function f5(s: few): few; begin f5 := s + [7] end;
      function f6: link; begin new(f6); f6^.a := 6 end;
      function f7(x: double): double; procedure inner; begin f7 := x / 3 end; begin inner end;
      var p: pair; r: row; l: link;
      begin
      p := f1(4); r := f3(3); l := f6;
      writeln(p.b:1, f2:4, r[3] + r[4]:3, 'x' in f4('w'):5, f5([1]) = [1, 7]:5, l^.a:2, f7(1):15:12)
      end.`,
      ['-4 abc 13 TRUE TRUE 6 0.333333333333'],
    );
  });

  it("passes nested and global routines as parameters: Knuth's man-or-boy test", () => {
    expectLines(
      `program p;
      function a(k: integer; function x1: integer; function x2: integer; function x3: integer;
          function x4: integer; function x5: integer): integer;
        function b: integer; begin k := k - 1; b := a(k, b, x1, x2, x3, x4) end;
        begin if k <= 0 then a := x4 + x5 else a := b end;
      function one: integer; begin one := 1 end;
      function minus: integer; begin minus := -1 end;
      function zero: integer; begin zero := 0 end;
      function scaled(in n: integer; var m: integer): double; extern;
      procedure apply(function f(in n: integer; var m: integer): double); var m: integer; begin writeln(f(3, m):1:1, m:2) end;
      begin writeln(a(10, one, minus, minus, one, zero):1); apply(scaled) end.`,
      ['-67', '1.5 4'],
      {
        modules: {
          'm.pas':
            'module m; function scaled(in n: integer; var m: integer): double; begin m := n + 1; scaled := n / 2 end;',
        },
      },
    );
  });

  it('takes options singly, in groups and by default', () => {
    const options = 'routine_option quick = val_param, nosave; default_routine_options = val_param;';
    expectLines(
      `program p; ${options}
      function sum(in count: integer; in a, b, c: integer32): integer32; options(variable, extern);
      function plain(n: integer): integer; extern;
      function grouped(n: integer): integer; options(extern, quick, a0_return);
      procedure stop; options(extern, noreturn, abnormal);
      begin writeln(sum(1, 5):1, sum(3, 1, 2, 3):2, plain(4):2, grouped(4):3); stop; writeln('never') end.`,
      ['5 6 5 -4'],
      {
        modules: {
          'm.pas': `module m; %include '/sys/ins/base.ins.pas'; %include '/sys/ins/pgm.ins.pas'; ${options}
            function sum(in count: integer; in a, b, c: integer32): integer32; options(variable);
              begin if count = 1 then sum := a else sum := a + b + c end;
            function plain(n: integer): integer; val_param; begin plain := n + 1 end;
            function grouped(n: integer): integer; options(quick, a0_return); begin grouped := -n end;
            procedure stop; options(noreturn); begin pgm_$exit end;`,
        },
      },
    );
  });

  it("follows Apollo's calling convention, as C sees it", () => {
    expectLines(
      `program p;
      type triple = record a, b, c: integer end; int_ptr = ^integer; name = array [1..2] of char;
      var t: triple := [1, 2, 3]; n: integer := 9; p: int_ptr;
      function by_address(n: integer; in b: boolean; x: real): integer32; extern;
      function by_value(c: char; n: integer; in l: integer32; s: name): integer32; val_param; extern;
      function like_c(t: triple; d: double): double; options(extern, c_param);
      function same(p: int_ptr): int_ptr; options(extern, c_param);
      begin
      p := same(addr(n));
      writeln(by_address(100, true, 2.5):1, by_value('A', -2, 100000, 'xy'):7, like_c(t, 0.5):4:1, p^:2)
      end.`,
      ['104 100184 6.5 9'],
      {
        modules: {
          'c.c': `struct triple { short a, b, c; };
            long by_address(short *n, char *b, float *x) { return *n + *b + (long) (*x * 2); }
            long by_value(char c, short n, long l, char *s) { return c + n + l + s[1]; }
            double like_c(struct triple t, double d) { return t.a + t.b + t.c + d; }
            short *same(short *p) { return p; }`,
        },
      },
    );
  });
});
