import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { preprocessC } from '../../../../main/core/toolchain/c/compile.ts';
import { describeWith, scratchFolder } from '../../../support/outside.ts';
import { seededRandom } from '../../../support/random.ts';
import { GCC, sourceOf } from './run-c.ts';

const TOKEN =
  /L?"(?:[^"\\\n]|\\.)*"|L?'(?:[^'\\\n]|\\.)*'|[\w$.]+|<<=|>>=|->|\+\+|--|&&|\|\||<<|>>|##|[-+*/%&|^<>=!]=|\S/g;
const tokensOf = (text) => text.replace(/^# \d+ .*$/gm, '').match(TOKEN);

const FILES = {
  'one.h': '#ifndef ONE\n#define ONE\nonce __FILE__\n#include "sub/two.h"\n#endif /* ONE */',
  'sub/two.h': '#pragma once\n#include "three.h"\ntwo __LINE__\n',
  'sub/three.h': 'three\n',
};

function expectSameAsGcc(text) {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'sub'));
  for (const [name, content] of Object.entries({ ...FILES, 'prog.c': text }))
    writeFileSync(join(folder, name), content);
  const expected = execFileSync(GCC, ['-E', '-P', '-w', '-std=c99', 'prog.c'], { cwd: folder, encoding: 'utf8' });
  const { text: actual, diagnostics } = preprocessC(sourceOf(text, FILES));
  expect(diagnostics.filter(({ level }) => level === 'error')).toEqual([]);
  expect(tokensOf(actual)).toEqual(tokensOf(expected));
}

const CASES = {
  rescanning: `
    #define self self + 1
    #define ping pong ping
    #define pong ping pong
    #define call(f) f(f)
    #define id(x) x
    #define open id(
    #define tail(x) x next
    #define next(x) x tail
    #define empty
    #define later() done
    self ping call(id) call(call) id(id)(3) id(self) open 4) tail(1)(2)(3)(4) id (
      5) later empty () id(later empty ()) id((a, b)) id() id`,
  'stringifying and pasting': String.raw`
    #define str(x) #x
    #define xstr(x) str(x)
    #define cat(a, b) a ## b
    #define three(a, b, c) [a ## b ## c]
    #define hashes # ## #
    #define named(options, attribute) #options # attribute
    #define VALUE 42
    #define gap(a) x a+a y
    str( a  +  b ) str("q\n" '\'') str() str(VALUE) xstr(VALUE) xstr(gap()) xstr(gap( 1 )) str(a/* */b) str(a
    b) cat(VAL, UE) cat(VALUE, 1) cat(<, <=) cat(1, e5) cat(, x) cat(x, ) cat(,) cat(a b, c d) cat(L, 'x')
    three(,,) three(1,,3) three(,2,) three(,,3) xstr(hashes) named(one, two) xstr(cat(-, >)) -cat(-,) +xstr(VALUE)`,
  'variable arguments': `
    #define say(format, ...) f(format, __VA_ARGS__) #__VA_ARGS__
    #define all(...) [__VA_ARGS__]
    say(a, b, (c, d), e) all() all(1, 2)`,
  conditions: `
    #define TWO 2
    #define HAS(x) (x > 1)
    ${[
      'TWO * 3 == 6 && defined TWO && defined(HAS) && !defined NONE',
      'unknown || HAS(TWO) - 1',
      '-1 < 0u',
      '(2 || 1 / 0) && !(0 && 1 % 0) && (1 ? 2 : 1 / 0)',
      "'a' == 97 && '\\377' < 0 && 010 == 8 && 0x1fL == 31",
      '-7 / 2 == -3 && -7 % 2 == -1 && -8 >> 1 == -4 && (~0 ^ 1 | 4 & 6) == -2',
      '(0 ? 1u : -1) > 0',
      '1 ? 0 : 1 ? 1 : 1',
    ]
      .map((condition, index) => `#if ${condition}\nyes${index}\n#else\nno${index}\n#endif`)
      .join('\n')}
    #if 0
    #  if garbage (
    #  unknown directive
    #  else
    hidden
    #  endif
    #elif TWO == 2
    second
    #elif 1 / 0
    #else
    #endif
    #undef TWO
    #ifndef TWO
    gone TWO
    #endif`,
  'lines, comments and trigraphs': `#def\\\nine LONG a \\\n b /* over
    lines */ c
    /* first */ # /* second */ define SHORT "/* kept */" // dropped \\\n too
    LO\\\nNG SHORT __LINE__ ??( ??) ??< ??> ??! ??' ??- "??/n" a+++++b 1.e+5 0x1e+1 x.y...z
    ??=define HERE __LINE__
    HERE
    #line 100 "renamed.c"
    HERE __FILE__`,
  includes: '#include "one.h"\n#define NAME "one.h"\n#include NAME\n#include "sub/two.h"\nend __FILE__ __LINE__',
};

/** Macros that refer to each other at random, with every call complete. */
function randomMacros(seed) {
  const { between, pick } = seededRandom(seed);
  const name = (kind) => `${kind}${seed}_${between(0, 2)}`;
  const phrase = (words, depth) =>
    Array.from({ length: between(0, 3) }, () => {
      const inner = () => phrase(words, depth - 1);
      const calls = depth > 0 ? [() => `${name('F')}(${inner()}, ${inner()})`, () => `[${inner()}]`] : [];
      return pick([() => pick(words), () => pick(words), () => name('M'), () => name('F'), ...calls])();
    }).join(' ');
  const definitions = [0, 1, 2].flatMap((index) => [
    `#define M${seed}_${index} ${phrase(['1', '+', 'z'], 1)}`,
    `#define F${seed}_${index}(a, b) ${phrase(['a', 'b', 'a', '#b', '-'], 1)}`,
  ]);
  return [...definitions, `${phrase(['x', '"s"'], 2)} ;`, `${name('F')}(${phrase(['y'], 1)}, 2) ;`].join('\n');
}

describeWith({ tools: [GCC] }, 'the preprocessor agrees with GCC', () => {
  it.each(Object.keys(CASES))('on %s', (name) => expectSameAsGcc(CASES[name]));

  it('on 300 seeded sets of macros', () => {
    expectSameAsGcc(Array.from({ length: 300 }, (_, seed) => randomMacros(seed)).join('\n'));
  });
});
