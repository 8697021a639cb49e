// Damaged programs must draw located errors, or else compile to IR that the back end takes: never an exception.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { compileModule } from '../../../../main/core/toolchain/m68k/compile-module.ts';
import { seededRandom } from '../../../support/random.ts';
import { compileText } from './run-c.ts';

const ROUNDS = Number(process.env.BACKPLANE_FUZZ_C ?? 300);

const LIBRARY = `typedef char *va_list; typedef long jmp_buf[26];
#define va_start(list, last) (list = (char *) (&last + 1))
#define va_arg(list, type) ((type *) (list += sizeof(type)))[-1]
#define offsetof(type, member) (int) &((type *) 0)->member
`;
const HEADERS = new Proxy({}, { get: (_, name) => (/\/std\w+\.h$/.test(name) ? LIBRARY : '') });

const APOLLO = `#module m, code, data
typedef short enum { off, on } mode;
typedef struct { unsigned go : 1, : 3; mode m : 2; char list[2]; union { long l; float f; } u; } csr #attribute[device];
std_$call float dev_$go(); short count #attribute[atomic]; csr fixed #attribute[address(64)];
char *name(short &unit, void &any, csr &page) #options(a0_return);
#section(, other)
int shared #attribute[section(block)] = 1, &alias = shared;
#if defined(apollo) && 1 < 2
csr copy(csr *p, double d) { int &r = 3; p->go ^= on; count++; fixed = *p; name(1, d, *p); p->u.f = dev_$go(p, r, "x", on); return *p; }
#endif`;

const EXTRAS =
  'void struct typedef extern static const double & * ( ) { } [ ] ; , = ... 0 -1 1.5 "s" # ## \n \\ " /* std_$call'.split(
    ' ',
  );

function mutate(tokens, { between, pick }) {
  const mutated = [...tokens];
  for (let count = pick([1, 1, 1, 2, 5]); count > 0; count--) {
    const at = between(0, mutated.length - 1);
    const isWord = (token) => /^[\w$]/.test(token);
    pick([
      () => mutated.splice(at, between(1, 3)),
      () => mutated.splice(at, 0, pick(EXTRAS)),
      () => mutated.splice(at, 1, pick(EXTRAS)),
      () => mutated.splice(at, 1, pick(tokens.filter((token) => isWord(token) === isWord(mutated[at])))),
      () => mutated.splice(at, 1, pick(tokens.filter((token) => isWord(token) === isWord(mutated[at])))),
    ])();
  }
  return mutated.join(' ');
}

it('survives seeded damage to whole programs', () => {
  const folder = join(import.meta.dirname, 'programs');
  const programs = [APOLLO, APOLLO, ...readdirSync(folder).map((name) => readFileSync(join(folder, name), 'latin1'))];
  const TOKEN =
    /\/\*.*?\*\/|L?"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)+'|<\w+\.h>|#?[\w$.]+(?:\(\w+\)\])?|[-+*/%&|^<>=!]+|\n|\S/g;
  const tokenised = programs.map((program) => program.match(TOKEN));
  const compile = (text, dialect) => compileText(text, { dialect }, HEADERS);
  for (const tokens of tokenised) expect(compile(tokens.join(' '), 'extended').module).toBeDefined();

  let accepted = 0;
  for (let seed = 1; seed <= ROUNDS; seed++) {
    const random = seededRandom(seed);
    const text = mutate(random.pick(tokenised), random);
    const attempt = () => {
      const { module, diagnostics } = compile(text, random.chance(0.1) ? 'traditional' : 'extended');
      const errors = diagnostics.filter(({ level }) => level === 'error');
      expect(errors.length === 0).toBe(module !== undefined);
      expect(errors.every(({ line, column }) => line > 0 && column > 0)).toBe(true);
      if (module) compileModule(module, { optimise: (accepted++ % 2) * 3, debug: 'full', pic: false, inlibs: [] });
    };
    expect(attempt, `seed ${seed}`).not.toThrow();
  }
  expect(accepted).toBeGreaterThan(ROUNDS / 50);
});
