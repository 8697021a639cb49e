// The sizes, offsets and bit patterns are those of the Domain Pascal Language Reference, chapter 3.
import { describe, expect, it } from 'vitest';
import { DUMP, expectLines, runPascal } from './programs.ts';

describe('sizes', () => {
  const SIZES = [
    ['integer', 2],
    ['integer32', 4],
    ['single', 4],
    ['double', 8],
    ['boolean', 1],
    ["'a'..'z'", 1],
    ['(one, two)', 2],
    ['0..255', 2],
    ['0..65535', 2],
    ['-1..32768', 4],
    ['univ_ptr', 4],
    ['^procedure', 4],
    ['string', 80],
    ['set of 0..15', 2],
    ['set of 16..16', 4],
    ['packed set of 0..32', 6],
    ['set of char', 32],
    ['record end', 2],
    ['record a: char end', 2],
    ['record a: char; b: integer32; c: char end', 8],
    ['aligned record a: char; b: integer32; c: char end', 12],
    ['[natural] record a: char; b: double end', 16],
    ['record a: char; b: array [1..3] of char end', 4],
    ['record a: char; case integer of 0: (b: char); 1: (c: double) end', 10],
    ['record a: char; b: [aligned(0)] integer; c: char end', 4],
    ['record a: char; b: [aligned(0)] integer32 end', 6],
    ['record a: char; b: [aligned(3)] char end', 16],
    ['packed record a: -100..40; b: 0..255 end', 2],
    ['packed record a: boolean; b: integer end', 4],
    ['packed record a: boolean; b: 0..65535; c: 0..32767 end', 4],
    ['packed record a: 0..32767; b: 0..262143 end', 6],
    ['array [1..3] of boolean', 4],
    ['array [1..3] of char', 3],
    ['array [1..2, boolean] of integer32', 16],
    ['packed array [1..6] of 0..15', 3],
    ['packed array [1..6] of 0..4', 3],
    ['packed array [1..9] of boolean', 2],
    ['packed array [1..4] of [bit(2)] 0..1', 1],
    ['array [1..4] of [bit(2)] 0..1', 4],
    ['varying [2] of char', 8],
    ['varying [7] of char', 12],
    ['varying [8] of char', 14],
    ['[byte] 0..255', 1],
    ['[long] boolean', 4],
    ['[word(3)] integer', 6],
    ['[quad] set of 0..3', 8],
  ];

  it('gives each type its size', () => {
    const { output } = runPascal(`program p;
      type ${SIZES.map(([type], index) => `t${index} = ${type};`).join('\n')}
      begin ${SIZES.map((_, index) => `writeln(sizeof(t${index}):1);`).join('\n')} end.`);
    const sizes = output.trim().split('\n').map(Number);
    expect(SIZES.map(([type], index) => [type, sizes[index]])).toEqual(SIZES);
  });
});

describe('representation', () => {
  it('stores simple types big-endian, and tests a boolean by its sign', () => {
    expectLines(
      `program p;
      var b: boolean; w: [long] boolean; i: integer; u: 0..65535; l: integer32; r: real; small: 1..5;
        q: [quad] integer; t: [bit(24)] 0..16#ffffff;
      ${DUMP}
      begin
      b := 1 < 2; w := b; dump(b, 1); dump(w, 4); write(ord(b):1);
      char(b) := chr(1); writeln(b:6);
      l := 16#12348765; i := l; u := l; small := 9; r := 1; q := -2; t := l;
      writeln(i:1, u:6, small:2, maxint:6, q:3, t:8); dump(l, 4); dump(r, 4); dump(q, 8); dump(t, 3)
      end.`,
      [
        'FF',
        'FFFFFFFF',
        '1 FALSE',
        '-30875 34661 9 32767 -2 3442533',
        '12348765',
        '3F800000',
        'FFFFFFFFFFFFFFFE',
        '348765',
      ],
    );
  });

  it('keeps member 0 of a set in the low bit of its last byte', () => {
    expectLines(
      `program p; var s: set of 0..15; m: set of 0..47; big: set of 0..1023; c: set of char; i, j: integer;
      ${DUMP}
      begin
      s := [0, 2]; dump(s, 2);
      i := 9; j := 40; m := s + [i, j..j + 2]; dump(m, 6);
      s := m; dump(s, 2);
      big := m + [1023] - [2]; c := ['a'..'e', 'x'] * ['c'..'z'];
      for i := -40 to 1100 do if i in big then write(i:5);
      for i := 0 to 255 do if chr(i) in c then write(chr(i));
      writeln(s <= big:6, s - [2] <= big:5, big >= m:6, m = big:6, m <> []:5, j in [1, 3, 5, 7, 40]:5, j in [i - 300..j]:5)
      end.`,
      ['0005', '070000000205', '0205', '    0    9   40   41   42 1023cdex FALSE TRUE FALSE FALSE TRUE TRUE TRUE'],
    );
  });

  it('lays out unpacked records and their variants', () => {
    expectLines(
      `program p;
      var r: record a: char; b: integer32; c: char; case tag: boolean of true: (w: integer); false: (x, y: char) end;
        n: aligned record a: char; b: integer32; c: char end;
      ${DUMP}
      begin
      with r do begin a := 'A'; b := 16#01020304; c := 'C'; tag := true; w := 16#4142; writeln(x, y) end;
      n.a := 'A'; n.b := -1; n.c := 'C';
      dump(r, sizeof(r)); dump(n, sizeof(n))
      end.`,
      ['AB', '41000102030443FF4142', '41000000FFFFFFFF43000000'],
    );
  });

  it('hands out the bits of packed records and arrays from the top', () => {
    expectLines(
      `program p; %include '/sys/ins/base.ins.pas';
      var c: packed record go: boolean; mode: 0..7; irq: set of 0..3; count: 0..1023; tag: char; base: integer32 end;
        s: packed record pad: 0..7; n: -100..40; wide: 0..65535 end;
        st: status_$t; i: integer;
        nibbles: packed array [0..5] of 0..15; flags: packed array [1..10] of boolean;
      ${DUMP}
      begin
      c.go := true; c.mode := 2; c.irq := [0, 3]; c.count := 16#3fd; c.tag := 'T'; c.base := -2; dump(c, sizeof(c));
      s.n := -100; s.wide := 65535; writeln(s.n:1, s.wide:6, s.pad:2, 3 in c.irq:5, c.go:5);
      st.all := 16#81020304; writeln(st.fail:1, st.subsys:2, st.modc:2, st.code:4);
      for i := 0 to 5 do nibbles[i] := i + 9; dump(nibbles, 3);
      for i := 1 to 10 do flags[i] := odd(i); dump(flags, 2); writeln(flags[9]:1, nibbles[5]:3)
      end.`,
      ['A9FF4054FFFFFFFE', '-100 65535 0 TRUE TRUE', 'TRUE 1 2 772', '9ABCDE', 'AA80', 'TRUE 14'],
    );
  });
});

describe('strings', () => {
  it('pads fixed strings with blanks, and compares them', () => {
    expectLines(
      `program p; var a: array [0..4] of char; b: packed array [1..5] of char; s: string;
        grid: array [1..2, 1..3] of char;
      begin
      a := 'abc'; b := a; s := 'x'; grid[1] := 'one'; grid[2] := 'two';
      writeln('[', b, ']', s:2, grid[2, 1], grid[1][3], a = 'abc':5, a < 'abd':5, a > b:6, 'b' > a:5, s = 'x':5)
      end.`,
      ['[abc  ]x te TRUE TRUE FALSE TRUE TRUE'],
    );
  });

  it('keeps a length and a NUL in varying strings', () => {
    expectLines(
      `program p; type line = varying [12] of char;
      var v, w: line; short: varying [3] of char; a: array [1..4] of char;
      ${DUMP}
      function doubled(s: line): line; begin append(s, s); doubled := s end;
      begin
      v := 'abc'; dump(v, 6);
      a := 'xy'; w := a; short := 'q'; writeln(w.length:1, short.length:2, v.body[2]:2);
      append(v, '-', a, short); writeln(v, '|', v:10, '|', v:2, '|', doubled('ab'), doubled(short));
      v := substr(v, 2, 5); writeln(v, substr('hello', 2, 3), v = 'bc-xy  ':5, short < v:6, w = a:5);
      v.length := 2; ptoc(v); v.length := 9; ctop(v); v.body[1] := 'B'; w := ''; writeln(v, w, lastof(v):3)
      end.`,
      ['000361626300', '4 1 b', 'abc-xy  q| abc-xy  q|ab|ababqq', 'bc-xyell TRUE FALSE TRUE', 'Bc 12'],
    );
  });
});

describe('pointers and compatibility', () => {
  it('mixes univ_ptr with any pointer, and calls through routine pointers', () => {
    expectLines(
      `program p;
      type int_ptr = ^integer; handler = ^procedure (in n: integer);
        quick = ^function (x: integer): integer; options(val_param, extern);
      var a: array [1..3] of integer := [10, 20, 30]; p: int_ptr; u: univ_ptr;
        table: array [1..1] of handler; q: quick; f: ^function: real;
      procedure show(in n: integer); extern;
      function square(x: integer): integer; val_param; extern;
      function pi: real; extern;
      begin
      u := addr(a); p := univ_ptr(integer32(u) + 4); writeln(p^:1, int_ptr(u)^:3, p = u:6, max(p, u) = p:5);
      table[1] := addr(show); q := addr(square); f := addr(pi);
      table[1]^(q^(7)); writeln(f^:4:2)
      end.`,
      ['30 10 FALSE TRUE', '49', '3.14'],
      {
        modules: {
          'm.pas': `module m; procedure show(in n: integer); begin writeln(n:1) end;
            function square(x: integer): integer; val_param; begin square := x * x end;
            function pi: real; begin pi := 3.14159 end;`,
        },
      },
    );
  });

  it('takes types of one structure as the same, and compares records and arrays', () => {
    expectLines(
      `program p;
      type ap = ^a; a = record n: integer; next: ap; s: array [1..3] of integer end;
        bp = ^b; b = packed record m: integer; link: bp; t: packed array [0..2] of integer end;
      var x: a; y: b; d: double; s: single;
      procedure bump(var r: a); begin r.n := r.n + 1 end;
      begin
      x.n := 1; x.s[3] := 5; y := x; writeln(y.t[2]:1, x = y:5, x.s = y.t:5);
      bump(y); d := y.m; s := d / 8; writeln(x <> y:1, s:5:2)
      end.`,
      ['5 TRUE TRUE', 'TRUE 0.25'],
    );
  });
});
