// Whatever is done to a UCSD source, the compiler gives messages or legal code, and never throws.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { systemInterface } from '../../../../main/core/toolchain/elf/system-units.ts';
import { checkModule } from '../../../../main/core/toolchain/ir/check.ts';
import { compilePascal } from '../../../../main/core/toolchain/pascal/compile.ts';

const EVERY_FEATURE = `unit u; interface uses error_handling; type t = string[9]; r = packed record b: boolean; s: t end;
  var f: file of r; g: file; x: text; l: integer[12]; m: semaphore; id: processid; p: ^r; a: packed array [1..4] of char;
  function n(var s: t; k: integer): t; process w(s: t; var c: char); implementation var i: eh_info; j: 1..9; s: t;
  segment function h(e, o: integer): eh_results; begin h := continue; exit(n) end;
  function n; begin n := concat(s, 'a', copy(s, k, 1)); insert(s, s, pos(a, s)); s[k] := s[0]; read(x, s, l, k) end;
  process w; begin wait(m); exit(process); str(l * 99999999999 div j, s); writeln(l:4, s < a, length(s)) end;
  begin set_err_handler(i, h); start(w(n(s, j), a[1]), id, 9, 9); attach(m, p); reset(f, s); seek(f, j); p^ := f^;
    j := blockread(g, a, scan(j, = 'a', s[1])); fillchar(p^.b, sizeof(r), 0); moveleft(s, a[j], trunc(l)); mark(p);
    ***; close(f, lock); cancel(id); {$I-} write(f, p^); exit(program) end.`;

const SOURCES = [EVERY_FEATURE, readFileSync(join(import.meta.dirname, 'samples/text_tools.pas'), 'utf8')];
const findUnit = () => ({ name: 'errorhandling', stamp: 'system', interfaceText: systemInterface('errorhandling') });
const compile = (text) => compilePascal({ pathname: 'u.pas', text, read: () => undefined, findUnit }, { ucsd: true });

it.each([...SOURCES.entries()])('survives changes to source %i', (seed, source) => {
  expect(compile(source).diagnostics).toEqual([]);
  const words = source.match(/\w+|'[^']*'|\s+|./g);
  const places = [...words.keys()].filter((index) => words[index].trim() !== '');
  const names = places.filter((index) => /^[\w']/.test(words[index]));
  const pairOf = (among) => fc.tuple(fc.constantFrom(...among), fc.constantFrom(...among));
  let compiledCount = 0;
  for (const [at, from] of fc.sample(fc.oneof(pairOf(places), pairOf(names)), {
    seed,
    numRuns: 60,
  })) {
    const text = words.map((word, index) => (index === at ? ` ${words[from]} ` : word)).join('');
    expect(() => {
      const { module } = compile(text);
      if (module) checkModule(module);
      compiledCount += Number(module !== undefined);
    }, text).not.toThrow();
  }
  expect(compiledCount).toBeGreaterThan(0);
});
