// `device` on the bus: one access of the declared width for each reference, in source order.
import { describe, expect, it } from 'vitest';
import { compileModule } from '../../../../main/core/toolchain/m68k/compile-module.ts';
import { DEVICE, LEVELS, Machine } from '../m68k/support/machine.ts';
import { translate } from './programs.ts';

const TYPES = `type
  flags = packed record ready: boolean; code: 0..16383; last: boolean end;
  page = [device] packed record
    a, b: char; w: integer; l: integer32;
    go: boolean; mode: 0..7; spare: 0..15; next: 0..255;
    first: boolean; code: 0..511; last: 0..63;
    low: 0..4095; across: 0..255; high: 0..4095;
    list: array [0..1] of integer; whole: flags; bits: set of 0..15;
    wide: [word] packed record ready: boolean; rest: 0..127; count: 0..255 end;
    longer: [long] packed record x, y: integer end;
    lamps: packed array [0..15] of boolean; name: array [1..2] of char
  end;
  mixed = record plain: integer; register: [device] integer; triple: record x: char; y: integer32 end end;`;

/** Runs the statements inside `with p^`. Each access is `r` or `w`, then its offset and its size. */
function accessesOf(statements, optimise) {
  const { module, diagnostics } = translate(`module m; ${TYPES}
    var sink: integer32; truth: boolean; saved: flags; copy: record plain, register: integer; triple: record x: char; y: integer32 end end;
      fixed: [device, address(${DEVICE})] integer; other: [address(${DEVICE})] mixed;
    function three(x: char; y: integer; z: integer32): integer32; internal; begin three := ord(x) - y + z end;
    procedure global(x: integer); begin end;
    procedure f; var p: ^page; i: integer; begin p := univ_ptr(${DEVICE}); with p^ do begin ${statements} end end;`);
  expect(diagnostics).toEqual([]);
  const machine = new Machine(module, { optimise });
  machine.call('f');
  return machine.rig.cycles.map(({ kind, address, size }) => `${kind[0]}${address - DEVICE}.${size}`).join(' ');
}

const CASES = [
  ['a := chr(0); p^.b := chr(0); w := 0; l := 0', 'w0.1 w1.1 w2.2 w4.4'],
  ['w := 1; w := 1; sink := w; sink := w', 'w2.2 w2.2 r2.2 r2.2'],
  ['discard(a); i := l; discard(whole)', 'r0.1 r4.4 r20.2'],
  ['sink := ord(chr(l)) + (w & 1) + w * 0 + rshft(l, 24) + sqr(w) + abs(w)', 'r4.4 r2.2 r2.2 r4.4 r2.2 r2.2'],
  ['if (w & 256 <> 0) and (l < 0) then sink := 1', 'r2.2 r4.4'],
  ['if w <> 0 and then l < 0 then sink := 1', 'r2.2'],
  ['w := w ! 1; l := l & ~128; a := succ(a)', 'r2.2 w2.2 r4.4 w4.4 r0.1 w0.1'],
  ['sink := three(a, w, l) + ord(b); global(w)', 'r0.1 r2.2 r4.4 r1.1 r2.2'],
  ['case w of 1: sink := 2; 9: sink := 3 end; truth := w in [1, 3..5]', 'r2.2 r2.2'],
  ['for i := 1 to 3 do sink := w; sink := sizeof(l) + integer32(addr(w))', 'r2.2 r2.2 r2.2'],
  ['list[ord(a)] := list[1]', 'r0.1 r18.2 w16.2'],
  ['truth := go; sink := next + code + last + across', 'r8.1 r9.1 r10.2 r11.1 r12.4'],
  ['go := true; code := 3; next := 1', 'r8.1 w8.1 r10.2 w10.2 w9.1'],
  ['saved := whole; whole := saved; truth := whole = saved; integer(whole) := 1', 'r20.2 w20.2 r20.2 w20.2'],
  ['with whole do truth := ready and last', 'r20.1 r21.1'],
  ['truth := 0 in bits; bits := bits + [1]; bits := []; truth := [] <= bits', 'r22.2 r22.2 w22.2 w22.2 r22.2'],
  ['truth := wide.ready; sink := wide.count + longer.y; wide.count := 1', 'r24.2 r24.2 r26.4 r24.2 w24.2'],
  ['i := 9; truth := lamps[i]; lamps[i] := true; lamps[0] := true', 'r31.1 r31.1 w31.1 r30.1 w30.1'],
  ["name := 'x'; truth := name = 'ab'", 'w32.1 w33.1 r32.1 r33.1'],
  ['fixed := fixed; other.plain := other.plain', 'r0.2 w0.2 r0.2 w0.2'],
  ['copy := other; other := copy', 'r0.2 r2.2 r4.1 r6.4 w0.2 w2.2 w4.1 w6.4'],
];

describe.each(LEVELS)('at optimisation level %i', (level) => {
  it('reaches a device exactly', () => {
    for (const [statements, expected] of CASES) expect(accessesOf(statements, level), statements).toBe(expected);
  });
});

describe('code for the interrupt side', () => {
  it('refers to nothing outside its module', () => {
    const { module } = translate(
      `module m; %include 'unused';
      type text_t = array [1..9] of char;
      var s, t: set of char; a, b: text_t; v: varying [20] of char; r, q: record x: array [1..99] of double end;
        i: integer32; x: real; unused_variable: extern integer;
      procedure p; begin
        s := s * t + [a[1]..b[2]]; if (s <= t) or (a < b) or (v = a) or (r <> q) then r := q;
        a := 'x'; append(v, substr(a, i, 2)); ctop(v); i := i ** i div i + round(sqrt(x) ** x)
      end;`,
      {},
      { unused: 'procedure unused; extern;' },
    );
    const { object } = compileModule(module, { optimise: 3, debug: 'full', pic: true, inlibs: [] });
    expect(object.symbols.filter(({ section, name }) => section === 'undefined' && name)).toEqual([]);
  });

  it('updates an atomic variable in one instruction, and keeps every access to a volatile one', () => {
    const { module } = translate(`module m;
      attribute shared = volatile, aligned(1);
      var count: [atomic] integer; flag: [shared] integer; seen: integer; p: univ_ptr;
      procedure bump; begin count := count + seen; count := 4 ! count end;
      procedure poll; begin flag := 1; flag := 2; discard(flag); p := addr(seen); discard(seen) end;`);
    const { listing } = compileModule(module, { optimise: 3, debug: 'none', pic: false, inlibs: [], listing: true });
    const mnemonics = (name, routine) =>
      listing
        .filter((each) => each.routine === routine && each.text.includes(name))
        .map(({ text }) => text.split(/[. ]/)[0]);
    expect(mnemonics('count', 'bump').map((text) => text.replace(/i$/, ''))).toEqual(['add', 'or']);
    expect(mnemonics('flag', 'poll')).toHaveLength(3);
    expect(mnemonics('seen', 'poll')).toHaveLength(2);
  });
});
