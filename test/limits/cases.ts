// For each limit, commands that go just past it and the refusal that they draw. A case is a function of a size, so that
// the quick ones are also run at the limit itself, which must work.
import { readObject } from '../../main/core/toolchain/elf/read-object.ts';
import { writeObject } from '../../main/core/toolchain/elf/write-object.ts';
import { repeated } from '../fuzz/inputs/grammar.ts';
import { once, plainNode } from '../fuzz/inputs/samples.ts';

const MB = 1 << 20;
const each = (count, make, separator = '\n') => repeated(count, make).join(separator);
const within = (count, opening, inner, closing) => opening.repeat(count) + inner + closing.repeat(count);
const filled = (length, text = 'x') => Buffer.alloc(length, text);

const c = (text, files = {}) => ['cc p', { 'p.c': text, ...files }];
const pascal = (text, files = {}) => ['pas p', { 'p.pas': `program p; ${text}`, ...files }];
const script = (text, files = {}) => ['s', { s: text, ...files }];

/** Files 1 to `count`, each of which names the next. */
const chain = (count, link, last = '') =>
  Object.fromEntries(repeated(count, (index) => [`f${index + 1}`, index + 1 < count ? link(`f${index + 2}`) : last]));

/** Sets `x` to 2 to this power of characters. */
const doubled = (power) => `eon; x := a; for i := 1 to ${power} x := (( ^x + ^x )) endfor`;

const plainObject = once(() => {
  const node = plainNode();
  node.write('p.c', 'main() { return 0; }');
  node.run('cc p -pic');
  return node.files.read('p.bin');
});

function objectWith(change) {
  const object = readObject(plainObject());
  change(object);
  return writeObject(object);
}

const section = (name, size) => ({ name, kind: 'data', size, alignment: 2, relocations: [] });

/** `[limit, refusal, make]`. With the limit for its size, each of these must succeed. */
export const EXACT_CASES = [
  [
    'pascalChain',
    'at most 400 operators',
    (n) => pascal(`var i: integer; begin i := ${each(n + 1, () => 'i', '+')} end.`),
  ],
  [
    'pascalCondition',
    'at most 100 deep',
    (n) => pascal(`%var a; begin %if ${within(n, '(', 'a', ')')} %then %endif end.`),
  ],
  [
    'pascalIncludeDepth',
    'at most 32 deep',
    (n) =>
      pascal(
        "%include 'f1'; begin end.",
        chain(n, (next) => `%include '${next}';`),
      ),
  ],
  ['pascalIncludes', 'at most 5000 files', (n) => pascal(`${each(n, () => "%include 'f';")} begin end.`, { f: '' })],
  ['pascalStorage', 'at most 64 MB', (n) => pascal(`var a: array [1..${n}] of char; begin end.`)],
  [
    'cIncludeDepth',
    'more than 64 deep',
    (n) =>
      c(
        '#include "f1"',
        chain(n, (next) => `#include "${next}"`, 'int a;'),
      ),
  ],
  ['cStorage', 'larger than 134217728 bytes', (n) => c(`char a[${n}];`)],
  ['cString', 'at most 1048576 characters', (n) => c(`char *s = "${'x'.repeat(n)}";`)],
  ['name', 'at most 4096 characters', (n) => c(`int ${'a'.repeat(n)};`)],
  ['name', '4096', (n) => pascal(`var ${'a'.repeat(n)}: char; begin end.`)],
  [
    'macroParameters',
    'at most 1000 parameters',
    (n) => c(`#define f(${each(n, (index) => `a${index}`, ',')})\nint a;`),
  ],
  [
    'section',
    'larger than 256 MB',
    (n) => ['bind x -b y', { x: objectWith(({ sections }) => sections.push(section('large', n))) }],
  ],
  ['stack', 'at most 67108864 bytes', (n) => [`cc p; bind p.bin -b y -stacksize ${n}`, { 'p.c': 'main() { }' }]],
  [
    'inlibDepth',
    'more than 16 deep',
    (n) => [
      'f0',
      Object.fromEntries(
        repeated(n + 1, (index) => [
          `f${index}`,
          objectWith(({ inlibs }) => index < n && inlibs.push(`f${index + 1}`)),
        ]),
      ),
    ],
  ],
  ['programLevels', 'at most 32 deep', (n) => ['f1', chain(n, (next) => next, 'true')]],
  ['processes', 'at most 64 processes', (n) => [`${'for i := 1 to 50 endfor & '.repeat(n - 1)}true`]],
  [
    'ucsdProcesses',
    'at most 256 processes',
    (n) => {
      const body = `for i := 1 to ${n} do start(q); exit(program)`;
      return ['pas p -ucsd; p.bin', { 'p.pas': `program p; var i: integer; process q; begin end; begin ${body} end.` }];
    },
  ],
  ['streams', 'at most 128 streams', (n) => [`tee ${each(n - 3, (index) => `f${index}`, ' ')}`]],
  ['pathname', 'at most 1023 characters', (n) => [`ld ${'/tmp'.padEnd(n, '/')}`]],
  [
    'pathname',
    'at most 1023 characters',
    (n) => {
      const deep = each(4, () => 'd'.repeat(200), '/');
      return [`mvf a ${deep}/a`, { [`${deep}/f`]: '', [`a/${'f'.repeat(n - `/user/${deep}/a/`.length)}`]: '' }];
    },
  ],
  ['leaf', 'at most 255 characters', (n) => [`crf ${'a'.repeat(n)}`]],
  ['links', 'more than 32', (n) => [`${each(n, (index) => `crl l${index} l${index + 1}`)}\ncrf l${n}; catf l0`]],
  ['shellNesting', 'at most 64 deep', (n) => [within(n - 1, '( ', 'true', ' )')]],
  ['shellOperators', 'at most 500 operators', (n) => [`x := (( ${each(n + 1, () => '1', '+')} ))`]],
  ['string', 'at most 1048576 characters', (n) => [`${doubled(19)}; y := ^x^x${'!'.repeat(n - MB)}`]],
  ['string', 'at most 1048576 characters', (n) => ['readln x < f', { f: filled(n) }]],
  ['variables', 'at most 2000 variables', (n) => [each(n, (index) => `v${index} := 1`)]],
  ['substitutions', 'at most 500 active functions', (n) => [`eon; args ${each(n, () => "^'true'", ' ')}`]],
  ['substitutions', 'at most 500 "!" parameters', (n) => script(`args ${each(n, () => '!0', ' ')}`)],
  ['searchRules', 'at most 100 directories', (n) => [`csr ${each(n, () => '/com', ' ')}`]],
  ['pipe', 'at most 16 MB', (n) => ['catf f | true', { f: filled(n) }]],
  ['line', 'at most 1048576 characters', (n) => ['fpat f -p x -c', { f: filled(n) }]],
  [
    'line',
    'at most 1048576 characters',
    (n) => [`chpat f -p '?*' '&&${'!'.repeat(n - MB)}' > g`, { f: filled(MB / 2) }],
  ],
  ['pattern', 'longer than 256 characters', (n) => [`args a | fpat -x ${'?'.repeat(n)}`]],
  ['source', 'at most 16 MB', (n) => script(filled(n, `#${' '.repeat(MB)}\n`))],
];

const doublingMacros = (first, count) =>
  `#define m0 ${first}\n${each(count, (index) => `#define m${index + 1} m${index} m${index}`)}\n`;
const twoToThe = (limit) => Math.ceil(Math.log2(limit));

/** The same, where the limit itself would take long, or where other things count towards it too. */
export const PAST_CASES = [
  [
    'heap',
    'no room',
    (n) => ['cc p; p.bin', { 'p.c': `main() { if (malloc(${n - MB}) && !malloc(${MB})) write(2, "no room", 7); }` }],
  ],
  ['source', 'at most 16 MB', (n) => c(filled(n))],
  ['source', 'f is larger than 16 MB', (n) => pascal("%include 'f'; begin end.", { f: filled(n) })],
  ['source', 'at most 16 MB', (n) => ['extract f', { f: filled(n) }]],
  [
    'source',
    'inherit at most 16 MB',
    (n) => [
      'extract p.c -w',
      {
        'p.c': `/*D* NAME: a\nCALL: ${'x'.repeat(n / 16)} */\n\n${each(16, (index) => `/*D* NAME: b${index}\nENTRY: a */\n`)}`,
      },
    ],
  ],
  [
    'cText',
    'longer than 32000000 characters',
    (n) => c(`${doublingMacros(`"${'x'.repeat(MB / 2)}"`, 8)}m${twoToThe(n / (MB / 2))}`),
  ],
  [
    'cText',
    'longer than 32000000 characters',
    (n) =>
      c(
        each(Math.ceil(n / 1e6), () => '#include "f"'),
        { f: `/*${'x'.repeat(1e6)}*/` },
      ),
  ],
  ['pascalNesting', 'more than 200 levels deep', (n) => pascal(`begin ${within(n, 'begin ', '', ' end')} end.`)],
  ['cNesting', 'more than 256 deep', (n) => c(`main() ${within(n, '{', '', '}')}`)],
  ['cChain', 'more than 1000 operations deep', (n) => c(`f(i) { return ${each(n, () => 'i', '+')}; }`)],
  [
    'sections',
    'more than 10000 sections',
    (n) => [
      'bind x',
      {
        x: objectWith(({ sections }) =>
          sections.push(...repeated(n - sections.length, (index) => section(`s${index}`, 2))),
        ),
      },
    ],
  ],
  ['sections', 'at most 10000 sections', (n) => c(each(n, (index) => `int v${index} #attribute[section(s${index})];`))],
  ['initialisedData', 'more than 64 MB', (n) => c(`char a[${n}] = { 1 };`)],
  ['file', 'at most 64 MB', (n) => ['args x >> f', { f: filled(n - 1) }]],
  [
    'disk',
    'it holds 256 MB',
    (n) => [each(Math.floor(n / (16 * MB)), (index) => `cpf f f${index}`), { f: filled(16 * MB) }],
  ],
  ['command', 'at most 4 MB', (n) => script(`args <<!\n${filled(n, `${'x'.repeat(MB / 2)}\n`)}\n!`)],
  ['command', 'expands to at most 4 MB', () => [`${doubled(20)}; args ^x ^x ^x ^x`]],
  ['command', 'expands to at most 4 MB', () => [`${doubled(20)}; catf <<!\n^x^x^x^x\n!`]],
  ['command', 'expands to at most 4 MB', () => [`${doubled(20)}; s ^x`, { s: 'args !1 !1 !1 !1' }]],
  ['shellFrames', 'at most 1000 deep', () => script('source s')],
  ['variableText', 'at most 8388608 characters', () => [`${doubled(20)}; ${each(7, (index) => `v${index} := ^x`)}`]],
  ['variableText', 'at most 8388608 characters', () => [`${doubled(20)}; s`, { s: 's' }]],
  ['wildcardNames', 'more than 100000 names', (n) => ['ld *f', { f: filled(2 * n, 'a\n') }]],
  ['wildcardNames', 'more than 100000 names', (n) => [`ld ${'(a b)'.repeat(twoToThe(n))}`]],
  [
    'wildcardNames',
    'more than 100000 names',
    () => [`ld ${'?*/../'.repeat(3)}none`, Object.fromEntries(repeated(47, (index) => [`d${index}/f`, '']))],
  ],
];

/** `[limit, make]`. Reaching one of these takes seconds, so the suite lowers the limit: see limits.test.ts. */
export const HEAVY_CASES = [
  ['tokens', (n) => c(';'.repeat(n))],
  ['tokens', (n) => pascal(`) ${'. '.repeat(n)}`)],
  [
    'code',
    () =>
      pascal(
        `type t0 = [device] record a: char end; ${each(22, (index) => `t${index + 1} = record a, b: t${index} end;`)} var v, w: t22; begin v := w end.`,
      ),
  ],
  [
    'code',
    () =>
      c(
        `struct s0 { char a; }; ${each(14, (index) => `struct s${index + 1} { struct s${index} a, b; };`)} volatile struct s14 v, w; f() { ${'v = w;'.repeat(40)} }`,
      ),
  ],
  [
    'cTokens',
    (n) => c(`#define drop(x)\n#define use(x) drop(x)\n#define a ${';'.repeat(1000)}\n${'use(a) '.repeat(n / 2000)}`),
  ],
  ['addresses', (n) => pascal(`var i: char; a: array [1..${n}] of univ_ptr := [* of addr(i)]; begin end.`)],
  [
    'bindInput',
    (n) => [`bind ${each(Math.ceil(n / MB), () => 'x', ' ')}`, { x: Buffer.concat([objectWith(() => {})], MB) }],
  ],
  [
    'buffers',
    (n) => [
      'cc p; p.bin',
      {
        'p.c': `#include <stdio.h>
    main() { int i; for (i = 0; i < 3; i++) { FILE *f = tmpfile(); fseek(f, ${Math.floor(n / 3) - 100}L, 0); fputs("x", f); fflush(f); }
      system("catf big | true"); }`,
        big: filled(MB),
      },
    ],
  ],
  [
    'pagingFile',
    (n) => [
      'cc p; bon; p.bin & p.bin & p.bin',
      {
        'p.c': `char a[${Math.ceil(n * 0.48)}];
    main() { int i; for (i = 0; i < sizeof a; i += 1024) a[i] = 1; sleep(500); }`,
      },
    ],
  ],
  [
    'pipeWrites',
    (n) => ['cc p; p.bin | true', { 'p.c': `main() { int i; for (i = 0; i < ${n}; i++) write(1, "x", 1); }` }],
  ],
  ['heldLines', (n) => ['cmf f g', { f: filled(n, '\n'), g: 'x' }]],
  ['heldLines', (n) => ['srf f', { f: filled(n, '\n') }]],
];
