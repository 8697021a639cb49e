import { describe, it } from 'vitest';
import { expectLines } from './programs.ts';

/** Each expression must print the same when its operands are constants, which are folded, and when they are variables. */
function expectValues(operands, cases, options = '') {
  const constants = operands.map(([name, , value]) => `${name} = ${value};`).join(' ');
  const variables = operands.map(([name, type, value]) => `${name}: ${type} := ${value};`).join(' ');
  const body = cases.map(([expression]) => `writeln(${expression});`).join('\n');
  const lines = cases.map(([, printed]) => printed);
  expectLines(
    `program p; type colour = (red, green, blue); sub_t = 1..5; byte_t = [byte] 0..255; bits_t = set of 0..15;
    var ${variables}
    procedure folded; const ${constants} begin ${body} end;
    begin folded; ${body} end.`,
    [...lines, ...lines],
    { options },
  );
}

const OPERANDS = [
  ['two', 'integer', 2],
  ['three', 'integer', 3],
  ['minus10', 'integer', -10],
  ['big', 'integer', 30000],
  ['half', 'real', 0.5],
  ['yes', 'boolean', 'true'],
  ['letter', 'char', "'A'"],
  ['shade', 'colour', 'green'],
];

describe('operators', () => {
  it('binds them by their precedence', () => {
    expectValues(OPERANDS, [
      ['two ** three ** two:1', '512'],
      ['-two ** two:1', '-4'],
      ['three * two ** two:1', '12'],
      ['three & two <> 0:1', 'TRUE'],
      ['two ! three & 1:1', '3'],
      ['~two & 7:1', '5'],
      ['two = 2 and then three = 4 or else yes:1', 'TRUE'],
      ['not yes or yes:1', 'TRUE'],
      ['minus10 div three:1', '-3'],
      ['minus10 mod three:1', '-1'],
      ['10 mod (-three):1', '1'],
      ['three / two:4:2', '1.50'],
      ['half ** minus10:6:1', '1024.0'],
      ['4 ** half:3:1', '2.0'],
      ['(-half) ** 3.0:6:3', '-0.125'],
      ['two ** minus10:1', '0'],
      ['yes > false:1', 'TRUE'],
    ]);
  });

  it("gives ISO's mod under -iso", () => {
    expectValues(OPERANDS, [['minus10 mod three:1', '2']], '-iso -nwarn');
  });

  it('stops AND THEN and OR ELSE early, and takes operands from the left', () => {
    expectLines(
      `program p; var p: ^integer; n: integer; b: boolean;
      function step: integer; begin n := n + 1; step := n end;
      begin
      p := nil; n := 0; b := p <> nil and then p^ > 0; write(b:1);
      if p = nil or else step > 0 then writeln(n:2, n * 10 + step:2, step - step:3)
      end.`,
      ['FALSE 0 1 -1'],
    );
  });
});

describe('integer widths', () => {
  it('computes in 32 bits', () => {
    expectValues(OPERANDS, [
      ['big + big:1', '60000'],
      ['big + big > 5:1', 'TRUE'],
      ['integer16(big + big):1', '-5536'],
      ['sqr(big):1', '900000000'],
      ['integer16(rshft(minus10 + 1, three)):1', '-2'],
      ['rshft(minus10, 28):1', '15'],
      ['arshft(minus10, 1):1', '-5'],
      ['lshft(big, 4):1', '480000'],
    ]);
  });

  it('compares and divides unsigned values as unsigned', () => {
    expectLines(
      `program p; var u, v: 0..2147483647; w: 0..65535; i: integer32;
      begin
      u := 16#fffffffe; v := 1; w := 65535; i := -1;
      writeln(u > v:1, u > 5:5, u > i:6, u div 2:11, u mod 7:2, max(u, v) = u:5, w:6, w > i:5, u = -2:6, v - w < 0:5)
      end.`,
      ['TRUE TRUE FALSE 2147483647 2 TRUE 65535 TRUE FALSE TRUE'],
    );
  });
});

describe('type transfers', () => {
  it('reads bits as another type', () => {
    expectValues(OPERANDS, [
      ['colour(two):1', 'BLUE'],
      ['integer(shade):1', '1'],
      ['integer32(half):1', '1056964608'],
      ['real(integer32(two) * 16#20000000):3:1', '2.0'],
      ['byte_t(minus10):1', '246'],
      ['byte_t(yes):1', '255'],
      ['char(byte_t(letter) + 1)', 'B'],
      ['1 in bits_t(three):1', 'TRUE'],
      ['integer([two, 0]):1', '5'],
    ]);
  });

  it('stands on the left of an assignment, and before selectors', () => {
    expectLines(
      `program p; type pair = record high, low: integer end; pair_ptr = ^pair; chars = array [1..4] of char;
      var n: integer32; r: pair;
      begin
      integer32(r) := 16#00010002; n := 16#41424344; write(r.high:1, r.low:2, chars(n):5, chars(n + 1)[4]:2);
      pair(n).high := 0; pair_ptr(addr(r))^.low := 9; writeln(n:6, r.low:2)
      end.`,
      ['1 2 ABCD E 17220 9'],
    );
  });
});

describe('predeclared functions', () => {
  it('computes each', () => {
    expectValues(OPERANDS, [
      ['abs(minus10):1, abs(-half):4:1, sqr(half):5:2', '10 0.5 0.25'],
      ['sqrt(two):1:5, sin(half):8:5, cos(half):8:5', '1.41421 0.47943 0.87758'],
      ['arctan(half):1:5, exp(half):8:5, ln(half):9:5', '0.46365 1.64872 -0.69315'],
      ['round(half):1, round(-half):3, round(half - 0.01):2, trunc(minus10 / 4):3', '1 -1 0 -2'],
      ['odd(three):1, odd(minus10):6', 'TRUE FALSE'],
      ['chr(two + 16#141), ord(letter):3, ord(yes):2', 'C 65 1'],
      ['succ(letter), pred(shade):4, succ(yes):5, pred(not yes):6, pred(two):2', 'B RED TRUE FALSE 1'],
      ['min(two, minus10):1, max(half, two):4:1, max(letter, chr(0)):2, min(shade, blue):6', '-10 2.0 A GREEN'],
      ['xor(three, 6):1', '5'],
      ['in_range(sub_t(three)):1, in_range(sub_t(big)):6', 'TRUE FALSE'],
      ['firstof(integer):1, lastof(integer32):11, firstof(shade):4, lastof(sub_t):2', '-32767 2147483647 RED 5'],
    ]);
  });

  it('sizes variants, packs arrays, aligns and discards', () => {
    expectLines(
      `program p;
      type shape = record k: integer; case a: boolean of
          false: (); true: (case integer of 1: (c: char); 2, 3: (d: double)) end;
      var wide: array [1..6] of 0..7 := [1, 2, 3, 4, 5, 6]; tight: packed array [1..3] of 0..7; s: ^shape;
      function noisy(in n: integer): integer; begin write(n:2); noisy := n end;
      begin
      write(sizeof(shape):1, sizeof(shape, false):2, sizeof(s^, true, 1):2, sizeof(s^, true, 3):3, sizeof('abc'):2);
      pack(wide, 3, tight); unpack(tight, wide, 1); discard(noisy(align(wide[1]))); write(tight[3]:2, wide[4]:2);
      new(s, true, 1); s^.c := 'c'; write(s^.c); dispose(s, true, 1); writeln(s = nil:5)
      end.`,
      ['12 4 4 12 3 3 5 4c TRUE'],
    );
  });
});
