// Apollo's calling conventions. A routine in one file looks at the raw arguments that another file passes.
import { describe, expect, it } from 'vitest';
import { runCommands, TestNode } from '../../../support/node.ts';
import { outputOf, runC } from './run-c.ts';

/** Compiles each file, binds them and runs the result, optimised and not. */
function runTogether(files) {
  const [optimised, plain] = ['-opt 3', '-opt 0'].map((level) => {
    const names = Object.keys(files);
    const compiles = names.map((name) => `${name.endsWith('.c') ? 'cc' : 'pas'} ${name} -nmsgs ${level}`);
    const objects = names.map((name) => name.replace(/\w+$/, 'bin')).join(' ');
    return outputOf(`${compiles.join('\n')}\nbind ${objects} -b prog -nmsgs\nprog`, files);
  });
  expect(optimised).toBe(plain);
  return plain;
}

describe("C's own convention", () => {
  // The mask has an x for each byte of the argument area that means something.
  const SHOW = `show(mask) char *mask; { unsigned char *p = (unsigned char *) (&mask + 1);
    for (; *mask; mask++, p++) printf(*mask == 'x' ? "%02x" : "--", *p); }`;

  it('widens arguments without a prototype, and gives a struct its own size', () => {
    const main = `struct { short a, b, c; } s = { 1, 2, 3 };
      main() { show("${'x'.repeat(26)}", (char) -2, (short) 7, 1.0f, s, 9); }`;
    expect(runTogether({ 'a.c': main, 'b.c': SHOW })).toBe('fffffffe000000073ff000000000000000010002000300000009');
  });

  it('gives char and short two bytes, and float four, with a prototype', () => {
    const main = 'int show(char *, char, short, float, int); main() { show("x-xxxxxxxxxx", 0x41, 7, 1, 9); }';
    expect(runTogether({ 'a.c': main, 'b.c': SHOW })).toBe('41--00073f80000000000009');
  });

  it('returns small structs and prototyped floats in D0, and the rest through a hidden address', () => {
    const callees = `struct two { short a, b; } two() { static struct two t = { 1, 2 }; return t; }
      float single(void) { return 1; }
      float old() { return 1.5; }
      void wide(double *result, int n) { *result = n / 4.0; }
      void large(long *result, int n) { result[0] = n; result[1] = -n; }`;
    const main = `double old(), wide(); struct l { long a, b; } large();
      main() { printf("%x %x %g %g %d", two(), single(), old(), wide(10), large(3).b); }`;
    expect(runTogether({ 'a.c': main, 'b.c': callees })).toBe('10002 3f800000 1.5 2.5 -3');
  });

  it('follows a prototype that the file gives only later, or only before a K&R definition', () => {
    const source = `int before(char, float); float half();
      main() { printf("%d %d %g", later(1, 2), before(3, 4), half(3.0)); }
      int later(short a, char b) { return a * 10 + b; }
      int before(c, f) char c; float f; { return c * 10 + f; }
      float half(float x) { return x / 2; }`;
    expect(runC(source)).toBe('12 34 1.5');
  });

  it('lets varargs.h and stdarg.h walk the arguments', () => {
    const old = `#include <varargs.h>
      static sum(va_alist) va_dcl { va_list p; int n, total = 0; va_start(p); while (n = va_arg(p, int)) total += n; return total; }
      static few(a, b, c) { return a; }
      main() { printf("%d %d %d", sum(1, 2, 3, 0), few(7), after(2, 5, 6)); }`;
    const ansi = `#include <stdarg.h>
      static int add(short count, ...) { va_list p; int total = 0; va_start(p, count); while (count--) total += va_arg(p, int); return total; }
      after(n, a, b) { return add(n, a, b); }`;
    expect(runTogether({ 'a.c': old, 'b.c': ansi })).toBe('6 7 11');
  });

  it('lets a program declare the library for itself, or take its names', () => {
    const source = `char *calloc();\n#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n#include <math.h>
      char *malloc(), *sprintf(); int free(), strlen(); double sqrt(); extern exit();
      static int remove(list, n) int *list; { return list[n]; }
      int div = 4; typedef short size_t;
      main() { char *p = malloc(9); sprintf(p, "%g", sqrt(6.25)); printf("%s %d %d", p, strlen(p), remove(&div, 0)); free(p); }`;
    expect(runC(source)).toBe('2.5 3 4');
  });

  it("gets the library's double from a function that was never declared", () => {
    expect(runC('main() { printf("%g %g", sqrt(6.25), atof("1.5")); }', '-nwarn')).toBe('2.5 1.5');
  });
});

describe('std_$call', () => {
  const PEEK =
    'peek(size, p) short *size; unsigned char *p; { int i; for (i = 0; i < *size; i++) printf("%02x", p[i]); printf(" "); }';

  it('passes everything by address, unwidened', () => {
    const main = `std_$call peek(); typedef short enum { OFF, ON } mode; enum { PLAIN = 3 };
      main() { char c = 0x41, text[4], *p = text; short s = 0x102; float f = 1; struct { unsigned short b : 4; } r;
        strcpy(text, "xyz"); r.b = 9;
        peek(1, c); peek(2, s); peek(4, f); peek(2, text); peek(1, *p); peek(2, "hi");
        peek(2, 32767); peek(4, 32768); peek(4, 1L); peek(2, -2); peek(4, s + 1); peek(2, (short) strlen(p));
        peek(2, ON); peek(4, PLAIN); peek(2, r.b); peek(8, 1.0); p = (char *) 0x1234; peek(4, p); }`;
    expect(runTogether({ 'a.c': main, 'b.c': PEEK })).toBe(
      '41 0102 3f800000 7879 78 6869 7fff 00008000 00000001 fffe 00000103 0003 0001 00000003 0009 3ff0000000000000 00001234 ',
    );
  });

  it('lets the callee set a variable, and gives its results', () => {
    const callees = `void set(short *unit, long *status) { *status = *unit + 1; *unit = 0; }
      float half(float *x) { return *x / 2; } char *name(void) { return "dev"; }
      int through(int (**f)()) { return (*f)(); } int direct(int (*f)()) { return f(); }`;
    const main = `seven() { return 7; }
      main() { std_$call void set(); std_$call float half(); extern std_$call char *name(); std_$call through(), direct();
        register short unit = 4; long status;
        set(unit, status); set(9, status + 1);
        printf("%d %d %g %s %d %d", unit, status, half(3.0f), name(), through(seven), direct(*seven)); }`;
    expect(runTogether({ 'a.c': main, 'b.c': callees })).toBe('0 5 1.5 dev 7 7');
  });
});

describe('references', () => {
  it('pass addresses, through a temporary for a constant or another type', () => {
    const source = `typedef char name_t[32]; struct point { int x, y; };
      void bump(short &n, long *out) { *out = ++n; }
      int measure(name_t &name, char &first, struct point &p) { return strlen(name) + (&first)[1] + p.y + sizeof name; }
      int global = 1, &alias = global; double &fixed = 2;
      main() { short s = 1; long l = 10, out; struct point p; int &r = p.y, &copy = s + 1;
        bump(s, &out); printf("%d %d, ", s, out);
        bump(l, &out); printf("%d %d, ", l, out);
        bump(41, &out); r = 100; alias++;
        printf("%d %d %d %g %d", out, measure("abc", "\\1\\2", p), global, fixed, copy); }`;
    expect(runC(source)).toBe('2 2, 10 11, 42 137 2 2 2');
  });

  it('take anything for `void &`', () => {
    const main = `void show(void &, void &, void &, void &, void &);
      main() { long n = 5; short s = 6; show(n, &n, s, "hi", (char) -3); }`;
    const callee =
      'show(a, b, c, d, e) long *a, *b, *e; short *c; char *d; { printf("%d %d %d %s %d", *a, a == b, *c, d, *e); }';
    expect(runTogether({ 'a.c': main, 'b.c': callee })).toBe('5 1 6 hi -3');
  });
});

describe('globals and sections', () => {
  it('makes one object of a variable that several files declare, and keeps statics apart', () => {
    const files = {
      'a.c': 'int shared, set; static own = 1; main() { shared = 4; other(); printf("%d %d %d", shared, set, own); }',
      'b.c': 'int shared, set = 7; static own = 2; other() { shared += own; }',
    };
    expect(runTogether(files)).toBe('6 7 1');
  });

  it('keeps a large empty static out of the object file', () => {
    const source = 'static char big[3000000]; int n = 4; main() { big[2999999] += n; printf("%d", big[2999999]); }';
    const node = new TestNode({ files: { 'prog.c': source } });
    expect(node.run('cc prog -nmsgs; prog.bin; bind prog.bin -b prog -nmsgs; prog').transcript).toBe('44');
    expect(node.files.read('prog').length).toBeLessThan(10_000);
  });

  it('leaves two initialised definitions for the binder to refuse', () => {
    const files = { 'a.c': 'int n = 1; main() {}', 'b.c': 'int n = 2;' };
    expect(runCommands('cc a; cc b; bind a.bin b.bin -b prog', { files }).errors).toMatch(/"n" is defined in both/);
  });

  it('overlays variables that name one section', () => {
    const files = {
      'a.c':
        'short high __attribute((__section(block))), low #attribute[section(block)]; main() { set(); printf("%d %d", high, low); }',
      'b.c': 'long both #attribute[section(block)]; set() { both = 0x30004; }',
    };
    expect(runTogether(files)).toBe('3 4');
  });

  it('lets the binder put a #section on a page', () => {
    const source = `char first = 1;\n#section(, buffer_sec)\nchar buffer[100];\n#section(, .data)
      main() { printf("%d", (long) buffer % 1024); }`;
    const commands = 'cc prog -nmsgs; bind prog.bin -align buffer_sec page -b prog -nmsgs; prog';
    expect(outputOf(commands, { 'prog.c': source })).toBe('0');
  });
});

describe('C and Pascal', () => {
  it('Pascal calls C', () => {
    const pascal = `program p;
      type ctl_t = packed record go: boolean; mode: 0..7; irq: set of 0..3; count: 0..1023; tag: char; base: integer32 end;
        int_ptr = ^integer32;
      var n: integer; ctl: ctl_t; q: int_ptr; shared: extern integer32;
      procedure by_address(in a: integer; var b: integer; in text: univ string; in length: integer); extern;
      function by_value(a: integer; c: char; x: single): integer32; options(extern, c_param);
      function scaled(in x: double): double; extern;
      function place: int_ptr; extern;
      function is_set(var c: ctl_t): boolean; extern;
      begin
        n := 1; by_address(20, n, 'hello', 4); q := place;
        ctl.go := true; ctl.mode := 5; ctl.irq := [1]; ctl.count := 1000; ctl.tag := 'z'; ctl.base := 70000;
        writeln(n:1, ' ', by_value(3, 'A', 0.5):1, ' ', scaled(1.25):4:2, ' ', q^:1, ' ', shared:1);
        if is_set(ctl) then writeln(ctl.mode:1)
      end.`;
    const c = `long shared = 12;
      struct ctl { unsigned go : 1, mode : 3, irq : 4, count : 10; char tag; long base; };
      by_address(a, b, text, length) short *a, *b, *length; char *text; { *b += *a; printf("%.*s ", *length, text); }
      long by_value(short a, char c, float x) { return a * 1000 + c + x * 200; }
      double scaled(double &x) { return x * 2; }
      long *place() { return &shared; }
      char is_set(struct ctl *c) {
        printf("%d %d %d %d %c %d ", c->go, c->mode, c->irq, c->count, c->tag, c->base); c->mode = 2; return -1; }`;
    expect(runTogether({ 'p.pas': pascal, 'c.c': c })).toBe('hell 21 3165 2.50 12 12\n1 5 2 1000 z 70000 2\n');
  });

  it('C calls Pascal', () => {
    const pascal = `module m;
      define total;
      type colour = (red, green, blue); int_ptr = ^integer32;
      var total: extern integer32;
      var (block) counter: integer32;
      procedure add(in n: integer; in c: colour; out sum: integer32);
      begin total := total + n + ord(c); counter := counter + 1; sum := total end;
      function where: int_ptr; begin where := addr(total) end;
      function mean(in a, b: double): double; begin mean := (a + b) / 2 end;
      function larger(a, b: integer): integer; options(val_param); begin if a > b then larger := a else larger := b end;`;
    const old = `typedef short enum { red, green, blue } colour;
      std_$call void add(); std_$call long *where(); std_$call double mean();
      old() { long sum; add(10, blue, sum); printf("%d %d %g ", sum, *where(), mean(1.0, 2.0)); }`;
    const main = `void add(short &n, short &c, long *sum); long *where(void) #options(a0_return); short larger(short, short);
      extern long total; long counter #attribute[section(block)];
      main() { long sum; old(); add(5, 1, &sum); printf("%d %d %d %d", sum, where() == &total, larger(-4, -9), counter); }`;
    expect(runTogether({ 'main.c': main, 'old.c': old, 'm.pas': pascal })).toBe('12 12 1.5 18 1 -4 2');
  });
});
