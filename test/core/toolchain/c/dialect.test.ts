// Domain C's lexical rules, dialects and layout. The expected values are worked from Apollo's rules.
import { describe, expect, it } from 'vitest';
import { runCommands } from '../../../support/node.ts';
import { outputOf, runC } from './run-c.ts';

const DUMP = `dump(p, n) unsigned char *p; { while (n--) printf("%02x", *p++); printf(" "); }
#define DUMP(x) dump(&x, sizeof x)
#define AT(type, member) (int) &((type *) 0)->member
`;

describe('lexical rules', () => {
  it('takes $ in names, tells case apart, and packs a character constant from the top', () => {
    const source = `int $a = 1, dev_$unit = 2, Dev_$unit = 3;
      main() { printf("%d %d %d %x %x\\n", $a, dev_$unit, Dev_$unit, 'AB', 'A\\377CD'); }`;
    expect(runC(source)).toBe('1 2 3 4142 41ff4344\n');
  });

  it('ends a hexadecimal number at a sign', () => {
    expect(runC('main() { printf("%d %g", 0xFE+1-0x1e-2, 1e+2-1); }')).toBe('223 99');
  });

  it('takes what people type today', () => {
    const source = `static inline int twice(int n) { return 2 * n; } // a comment
      #define SAY(...) printf(__VA_ARGS__)
      struct { int kind; union { int whole; short half; }; } value = { 1, { 0x70000 } };
      int main(void) {
        SAY("%s ", __func__);
        int total = value.half;
        for (int i = 0, j = 3; i < j; i++) { int step = twice(i); total += step; }
        for (int i = 10; i < 11; i++) total += i;
        SAY("%d\\n", total);
      }`;
    expect(runC(source)).toBe('main 23\n');
  });

  it.each([
    ['', '1 1 1 1 1 1 1 1'],
    ['-ansi', '1 1 1 1 0 0 0 0'],
    ['-nansi', '0 1 1 1 1 1 1 1'],
    ['-ntype', '0 1 1 1 1 1 1 1'],
    ['-ntype -type', '1 1 1 1 1 1 1 1'],
    ['-nstdc -undef unix aegis', '0 1 1 1 1 0 0 1'],
  ])('predefines the macros of `cc %s`', (options, expected) => {
    const names = '__STDC__ __apollo _ISP__M68K _BFMT__COFF apollo aegis unix _APOLLO_SOURCE'.split(' ');
    const values = names.map((name) => `#ifdef ${name}\n" 1"\n#else\n" 0"\n#endif\n`).join('');
    expect(runC(`main() { printf(\n${values}); }`, options)).toBe(` ${expected}`);
  });

  it('gives the place, the date and the time', () => {
    const source = 'main() {\n#line 40 "other.c"\nprintf("%s %d %s %s", __FILE__, __LINE__, __DATE__, __TIME__); }';
    const output = outputOf('cc prog -nmsgs; prog.bin', { 'prog.c': source });
    expect(output).toMatch(/^other\.c 40 [A-Z][a-z]{2} [ 1-3]\d \d{4} \d\d:\d\d:\d\d$/);
  });

  it('includes apollo_$std.h first, and takes an insert file in angle brackets or in capitals', () => {
    const source = `#include </sys/ins/base.ins.c>\n#include "/SYS/INS/ERROR.INS.C";
      main() { printf("%d %d", FROM_PRELUDE, sizeof(status_$t)); }`;
    expect(runC(source, '', { '/usr/include/apollo_$std.h': '#define FROM_PRELUDE 9\n' })).toBe('9 4');
  });

  it('reads K&R C under -nansi: old operators, no new keywords, and parameters within quotes', () => {
    const source = `#include <stdio.h>
      #define CTRL(c) ('c' & 037)
      #define SHOW(x) printf("x=%d\\n", x)
      #define JOIN(a, b) a/**/b
      main() { int const = 5, signed = 2, volatile = 1, ab = 4;
        const =+ 2; signed =* 3; volatile=-1; ab =<< 1;
        SHOW(const); printf("%d %d %d %d ??!\\n", signed, volatile, JOIN(a, b), CTRL(d)); }`;
    const { output, errors } = runCommands('cc prog -nansi -nmsgs; prog.bin', { files: { 'prog.c': source } });
    expect(output).toBe('const=7\n6 -1 8 4 ??!\n');
    expect(errors.match(/warning: '=(\+|\*|-|<<)'/g)).toHaveLength(4);
  });

  it.each(['main() { 5; }', 'void main() { printf(""); }', 'int main(void) { int x = 9; if (x) return; }'])(
    'ends well from %s',
    (source) => expect(runC(source)).toBe(''),
  );
});

describe('layout', () => {
  it('has the sizes of the MC680x0', () => {
    const types =
      'char,short,int,long,float,char *,double,long double,long float,enum a,short enum b,char enum c,long enum d';
    const sizes = types.split(',').map((type) => `printf("%d ", sizeof(${type}));`);
    const source = `enum a { A }; short enum b { B }; char enum c { C = 200 }; long enum d { D };
      main() { enum c big = C; ${sizes.join('')} printf("%d %d %d", (char) 255, sizeof(enum b), big); }`;
    expect(runC(source)).toBe('1 2 4 4 4 4 8 8 8 4 2 1 4 -1 2 200');
  });

  const RECORDS = `struct a { char a; long b; char c; }; struct b { char a, b[3], c; double d; };
    struct c { char c; }; union d { char c[3]; short s; };
    ${DUMP} main() { printf("%d %d %d, %d %d %d %d, %d %d", AT(struct a, b), AT(struct a, c), sizeof(struct a),
      AT(struct b, b), AT(struct b, c), AT(struct b, d), sizeof(struct b), sizeof(struct c), sizeof(union d)); }`;

  it('puts all but one-byte members on even offsets, and makes every struct even', () => {
    expect(runC(RECORDS)).toBe('2 6 8, 1 4 6 14, 2 4');
  });

  it('aligns naturally under -natural', () => {
    expect(runC(RECORDS, '-natural')).toBe('4 8 12, 1 4 8 16, 2 4');
  });

  it('hands out bit fields from the most significant bit, whatever their declared type', () => {
    const source = `${DUMP}
      struct { unsigned go : 1; char mode : 3; long irq : 4; short count : 10; char tag; long base; } a = { 1, 2, 3, 0x3ff, 0x41, 5 };
      struct { unsigned a : 12, b : 20, c : 15, d : 18; } b = { 0xabc, 0x12345, 1, 0x3ffff };
      struct { unsigned a : 1, : 0, b : 1, : 3, c : 4; } c = { 1, 1, 15 };
      struct { char a; unsigned b : 16; char c : 12; } d = { 1, 0xbeef, 0xabc };
      main() { DUMP(a); DUMP(b); DUMP(c); DUMP(d); d.b = 0x1234; d.c += 0x100; b.d = 1; DUMP(d); DUMP(b); }`;
    expect(runC(source).split(' ')).toEqual([
      'a3ffc04100000005',
      'abc123450002ffffc000',
      '80008f00',
      '01beefabc000',
      '011234bbc000',
      'abc12345000200004000',
      '',
    ]);
  });

  it('makes bit fields unsigned unless declared signed, or of an enum with a negative member', () => {
    const source = `typedef signed int s; enum up { U = 1 }; enum down { N = -1 };
      struct { int plain : 3; signed int with : 3; s named : 3; enum up u : 2; enum down d : 2; int byte : 8; } x;
      struct { int whole : 8; short word : 8; } y = { -1, -1 };
      main() { x.plain = x.with = x.named = -1; x.u = x.d = x.byte = -1;
        printf("%d %d %d %d %d %d %d %d %d", x.plain, x.with, x.named, x.u, x.d, x.byte, y.whole, y.word, x.plain - 8 < 0); }`;
    expect(runC(source)).toBe('7 -1 -1 3 -1 255 255 255 1');
  });
});

describe('attributes', () => {
  it('sets alignments, in either spelling and at each place', () => {
    const source = `${DUMP}
      #define WORDY #attribute[aligned(1)]
      struct a { char c; long wide #attribute[aligned(3)]; };
      struct b { char c; short odd #attribute[aligned(0)]; char d; long even __attribute((__aligned(0))); };
      struct c { char c; long n; } #attribute[natural];
      typedef struct { char c; double d; } d
        #attribute[natural];
      struct e { char c; struct a inner; short s; long n #attribute[natural]; };
      #pragma natural_alignment
      struct f { char c; long n WORDY; };
      char before, buffer[3] #attribute[aligned(4)] = "ab";
      main() { printf("%d %d, %d %d, %d, %d, %d %d, %d, %d %s", AT(struct a, wide), sizeof(struct a), AT(struct b, odd),
        AT(struct b, even), AT(struct c, n), AT(d, d), AT(struct e, inner), AT(struct e, n), AT(struct f, n),
        (int) buffer & 15, buffer); }`;
    expect(runC(source)).toBe('8 16, 1 4, 4, 8, 8 28, 2, 0 ab');
  });

  it('puts a variable at an address', () => {
    const source = `short fixed[4] #attribute[address(0x123400)];
      main() { static char other #attribute[volatile, address(0x500)]; printf("%x %x", &fixed[1], &other); }`;
    expect(runC(source)).toBe('123402 500');
  });

  it('accepts every routine option', () => {
    const source = `char *f() #options(a0_return, save_db); void quit(int) __options((noreturn));
      int g(void) #options(nosave, abnormal), (*p)(void) #options(nosave) = g;
      char *f() #options(a0_return) { return "f"; }
      int g(void) { return 3; }
      main() { int i, n = 0; for (i = 0; i < 3; i++) n += g() + p(); printf("%s %d", f(), n); }`;
    expect(runC(source)).toBe('f 18');
  });
});

describe('directives', () => {
  it('saves and restores the alignment mode', () => {
    const record = (name) => `struct ${name} { char c; long n; };\n`;
    const source = `#pragma push_alignment\n#pragma natural_alignment\n${record('a')}#pragma push_alignment
      #pragma word_alignment\n${record('b')}#pragma pop_alignment\n${record('c')}#pragma pop_alignment\n${record('d')}
      main() { printf("%d %d %d %d", sizeof(struct a), sizeof(struct b), sizeof(struct c), sizeof(struct d)); }`;
    expect(runC(source)).toBe('8 6 8 6');
  });

  it('compiles #debug lines only under -cond, and passes over the rest', () => {
    const source = `#systype "bsd4.3"\n#ident "@(#)prog.c 1.1"\n#apollo\n#apollo_bit\n#inhibit\n#backstop\n#pragma other\n#
      #define WORD "debug "
      main() {
      #debug printf(WORD);
        printf("always"); }`;
    expect(runC(source)).toBe('always');
    expect(runC(source, '-cond')).toBe('debug always');
  });
});
