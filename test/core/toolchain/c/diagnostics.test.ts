import { describe, expect, it } from 'vitest';
import { compileText, messagesOf } from './run-c.ts';

/** An `@` marks where the one message must point. */
function expectOne(level, marked, pattern, options = {}) {
  const before = marked.slice(0, marked.indexOf('@')).split('\n');
  const text = marked.replace('@', '');
  const messages = messagesOf(text, options);
  expect(messages).toEqual([expect.stringMatching(pattern)]);
  expect(messages[0].split(': ')[0]).toBe(`${before.length}:${before.at(-1).length + 1} ${level}`);
  expect(compileText(text, options).module === undefined).toBe(level === 'error');
}

const inMain = (statements) => `struct s { int a; unsigned b : 2; } s, *p; int n; double d; main() { ${statements} }`;

describe('an error', () => {
  it.each([
    ['int a; @/* open', /never closed/],
    ['char *s = @"open;\nint b;', /no closing quote/],
    ['char *s = @\u201chello\u201d;', /curly double quote/],
    ['int a = 3 @\u2013 1;', /long dash/],
    ['int a @` b;', /'`' has no meaning/],
    ['int a = @089;', /octal/],
    ['int a = @4294967296;', /32 bits/],
    ['int a = @12abc;', /well-formed/],
    ["int a = @'abcde';", /too long/],
    ['@long long a;', /no 'long long'/],
    ['int a = @1LL;', /no 'long long'/],
    ['#@include "/sys/ins/gpr.ins.c"', /Backplane does not provide "\/sys\/ins\/gpr.ins.c"/],
    ['#@include <apollo/gpr.h>', /Backplane does not provide <apollo\/gpr.h>/],
    ['#@include "mine.h"', /Cannot find the include file "mine.h"/],
    ['#@include \nint a;', /needs a name/],
    ['#@if 1\nint a;', /no #endif/],
    ['#@endif', /no #if/],
    ['#if 1\n#else\n#@else\n#endif', /cannot follow #else/],
    ['#if 1 @/ 0\n#endif', /divides by zero/],
    ['#if (1 @2)\n#endif', /expected '\)'/],
    ['#@error stop here', /#error stop here/],
    ['#@frobnicate', /no directive/],
    ['#define f(a, @a) a', /Two parameters/],
    ['#define f(a) @#b', /one of its parameters/],
    ['#define f(a) a\nint x @f(1, 2);', /takes 1 argument, not 2/],
    ['#define f(a) a\nint x = @f(1;', /have no '\)'/],
    ['f() {\n#@section(a, b)\n}', /file level/],
    ['#module a\n#@module b', /only one #module/],
    ['#pragma @pop_alignment', /no push_alignment/],
    ['#pragma @end_inline', /pairs/],
    ['#section(a, a)\nint n = 1; @f() {}', /both data and code/],
    ['int a@\nint b;', /';' is missing/],
    ['struct s { int a; }\n@int b; int *c = &b;', /missing after the '}'/],
    ['int a; @}', /closes nothing/],
    ['main() @{ if (1) { }', /never closed/],
    ['f() { int a;\nint @g() { }', /lack a '}'/],
    ['@FILE *f; main() { FILE *g; f = g; }', /'FILE' is not the name of a type/],
    ['@unsigned float f;', /not a type/],
    ['int a; char @a;', /conflicts with the declaration at line 1/],
    ['int f(int); int @f(char *);', /conflicts/],
    ['int f(int, int); @f(a) { }', /2 parameters and the definition 1/],
    ['main() { f(); } double @f() { return 1; }', /took it to return 'int'/],
    ['main() { f(1); } @f(int &a) { }', /takes addresses/],
    ['int a = 1; int @a = 2;', /already been defined/],
    ['f() {} @f() {}', /already been defined/],
    ['typedef int t; f(t) @int t; { return t; }', /Expected ';'/],
    ['f(a) int @b; {}', /not in the list/],
    ['void @v;', /cannot be 'void'/],
    ['struct t @v;', /has not been defined/],
    ['struct t { struct t @inner; };', /not been defined yet/],
    ['struct t { int a; char @a; };', /Two members/],
    ['struct t { int a : @33; };', /1 to 32 bits/],
    ['struct t { int a; }; union @t u;', /declared with 'struct'/],
    ['char @enum e { big = 256 };', /8 bits/],
    ['int a@[-1];', /-1 elements/],
    ['int a[2] = { 1, 2, @3 };', /too many/],
    ['int a[2] = @1;', /list in braces/],
    ['struct { int a; } v = { @.a = 1 };', /designated/],
    ['int a; int b = @a;', /must be a constant/],
    ['f() { int a; static int *b = @&a; }', /must be a constant/],
    ['int a #attribute[@fast];', /no attribute/],
    ['int @a #options(abnormal);', /only to a function/],
    ['std_$call void @f(int);', /no prototype/],
    ['std_$call void @f() { }', /no body/],
    ['int &@r;', /needs an initial value/],
    ['char r #attribute[device(read)]; f() { r @= 1; }', /cannot be written/],
    ['struct { char w #attribute[device(write)]; } *p; f() { p->@w |= 1; }', /cannot be read/],
    ['const int c = 1; f() { c@++; }', /'const'/],
    ['void g(void); f() { return 1 + @g(); }', /no value/],
    ['int g(int); f() { @g(1, 2); }', /needs 1 argument, not 2/],
    [inMain('@x = 1; x++; n = x;'), /'x' has not been declared/],
    [inMain('int a[@n];'), /integer constant/],
    [inMain('int k; char @k;'), /already been declared/],
    [inMain('s.@c = 1;'), /no member 'c'/],
    [inMain('p@.a = 1;'), /use '->'/],
    [inMain('s@->a = 1;'), /use '.'/],
    [inMain('n = @s;'), /'struct s' where 'int' is needed/],
    [inMain('p = @d;'), /'double' where 'struct s \*' is needed/],
    [inMain('n = d @% 2;'), /'%' cannot be applied to 'double' and 'int'/],
    [inMain('p @+ p;'), /cannot be applied/],
    [inMain('@*n = 1;'), /needs a pointer/],
    [inMain('n@[1] = 1;'), /takes a subscript/],
    [inMain('@n();'), /not a function/],
    [inMain('n + 1 @= 2;'), /needs a variable/],
    [inMain('char a[3]; a @= "ab";'), /whole array/],
    [inMain('@&s.b;'), /no address/],
    [inMain('if (@s) n++; else n--;'), /condition/],
    [inMain('n = @(int) s;'), /cannot be cast/],
    [inMain('s = (struct s) @{ 1, 2 };'), /compound literals/],
    [inMain('@asm("nop");'), /no inline assembly/],
    [inMain('@break;'), /not in a loop/],
    [inMain('switch (n) { case 1: @continue; }'), /not in a loop/],
    [inMain('switch (n) { case 1: @case 2 - 1: ; }'), /already has a case 1/],
    [inMain('switch (@d) { case 1: ; }'), /needs an integer/],
    [inMain('goto @out;'), /no label 'out'/],
    [inMain('n++; @else n--;'), /no 'if'/],
  ])('is located in %s', (source, pattern) => expectOne('error', source, pattern));

  it('does not hide the next, or bring on false ones', () => {
    const source = [
      'int table[] = { 1, , 2 };',
      'struct s { int a; float 7; int b; } v;',
      'int broken(int a,) { return a; }',
      'main() {',
      '  int i = ;',
      '  for (i = 0; i < ; i++) v.b = missing;',
      '  if (i > ) { v.c = 1; } else i++;',
      '  v.b = 2',
      '  while (i) { i = (1 + 2; }',
      '  return table[i];',
      '}',
      'int last = nowhere;',
    ].join('\n');
    expect(messagesOf(source).map((message) => Number.parseInt(message, 10))).toEqual([
      1, 2, 3, 5, 6, 6, 7, 7, 8, 9, 12,
    ]);
  });
});

describe('a warning', () => {
  it.each([
    [inMain('p = @n;'), /integer is taken as an address/],
    [inMain('n = @p;'), /address is taken as an integer/],
    [inMain('p = @&n;'), /'int \*' where 'struct s \*'/],
    [inMain('if (p @== -1) ;'), /mixes/],
    [inMain('n = p @& 3;'), /as an integer/],
    [inMain('((char *) p)@++;'), /through a cast/],
    [inMain('n @/= 0;'), /divides by zero/],
    ['main() { f(); } void @f() {}', /was taken to return 'int'/],
    ['main() { return @sqrt(2.0) + sqrt(3.0); }', /include <math.h>/],
    ['main() { @log("started"); }', /expects an 'int'/],
    ['void f() {} main() { int @f(); }', /was taken to return 'void'/],
    ['struct s { int a, b; }\n@main() { return 0; }', /missing after the struct/],
    ['void f() { @return 1; }', /not returned/],
    ['struct s { int a @};', /last member/],
    ['char s[2] = @"abc";', /only 2 fit/],
    ['char *s = @"\\q";', /no escape/],
    ['int @a[];', /one element/],
    ['static @g(); f() { g(); }', /not defined here/],
    ['#define A 1\n#define @A 2', /defined differently/],
  ])('is located in %s', (source, pattern) => expectOne('warning', source, pattern));

  it.each([
    ['int a; @// note', { dialect: 'ansi' }, /not part of ANSI C/],
    ['f() { f(); @int a; }', { reportExtensions: true }, /not part of ANSI C/],
    ['int a @#attribute[device];', { reportExtensions: true }, /not part of ANSI C/],
    ['/* one @/* two */', { checkComments: true }, /within a comment/],
  ])('is given on request for %s', (source, options, pattern) => {
    expectOne('warning', source, pattern, options);
    expect(messagesOf(source.replace('@', ''))).toEqual([]);
  });
});

describe('a limit', () => {
  const MANY = 12_000;
  const chain = (make, count = MANY) => Array.from({ length: count }, (_, index) => make(index + 1, index)).join('\n');

  it.each([
    ['parentheses', `int a = ${'('.repeat(MANY)}1${')'.repeat(MANY)};`, /nests more than 256/],
    ['unary operators', `int a = ${'~'.repeat(MANY)}1;`, /nests more than 256/],
    ['casts', `int a = ${'(int)'.repeat(MANY)}1;`, /nests more than 256/],
    ['blocks', `f() ${'{'.repeat(MANY)}`, /nests more than 256/],
    ['loops', `f() { ${'while (1) '.repeat(MANY)}; }`, /nests more than 256/],
    ['initialisers', `int a = ${'{'.repeat(MANY)}`, /nests more than 256/],
    ['declarators', `int ${'('.repeat(MANY)}a`, /nests more than 256/],
    ['pointers', `int ${'*'.repeat(MANY)}a;`, /nests more than 256/],
    ['structs', `struct s0 { int a; };${chain((n, m) => `struct s${n} { struct s${m} a; };`)}`, /nest more than 256/],
    ['a sum', `f(a) { return a${' + a'.repeat(MANY)}; }`, /1000 operations deep/],
    ['a condition', `#if ${'!'.repeat(MANY)}1\n#endif`, /nests more than 256/],
    ['macro arguments', `#define f(x) x\n${'f('.repeat(300)}1${')'.repeat(300)}`, /nest more than 256/],
    ['macro growth', `${chain((n, m) => `#define m${n} m${m} m${m}`, 40)}\n#define m0\nm40`, /6000000 tokens/],
    ['pasting', `#define c(a) a##a\n#define d(a) c(a)\n${'d('.repeat(40)}x${')'.repeat(40)}`, /32000000 characters/],
    ['includes', '#include "self.h"', /nest more than 64/],
    ['a name', `int ${'n'.repeat(4097)};`, /4096 characters/],
    ['an array type', 'typedef int huge[65536][65536];', /larger than/],
    ['a variable', 'char big[200000000];', /larger than/],
    ['all variables', 'char a[100000000], b[100000000];', /take more than/],
    ['errors', 'int 1;'.repeat(MANY), /Too many errors/],
  ])('on %s gives a clear error', (_, source, pattern) => {
    expect(messagesOf(source, {}, { 'self.h': '#include "self.h"' }).at(-1)).toMatch(pattern);
  });

  it.each([
    ['else-ifs', `f(a) { ${chain((n) => `if (a == ${n}) return ${n}; else`)} return 0; }`],
    ['cases', `f(a) { switch (a) ${chain((n) => `case ${n}:`)} return 1; }`],
    ['macros', `#define m0 int\n${chain((n, m) => `#define m${n} m${m}`)}\nm${MANY} a;`],
    ['typedefs', `typedef int t0;${chain((n, m) => `typedef t${m} t${n};`)} t${MANY} a;`],
    ['linked structs', `${chain((n, m) => `struct s${n} { struct s${m} *a; };`)} struct s${MANY} a;`],
  ])('does not apply to a long chain of %s', (_, source) => {
    expect(messagesOf(source)).toEqual([]);
  });
});
