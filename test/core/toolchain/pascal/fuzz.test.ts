// A damaged program must draw a located error or else compile to legal IR; it must never raise an exception.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { checkModule } from '../../../../main/core/toolchain/ir/check.ts';
import { TestNode } from '../../../support/node.ts';
import { seededRandom } from '../../../support/random.ts';
import { translate } from './programs.ts';

const COUNT = Number(process.env.BACKPLANE_PASCAL_FUZZ ?? 300);
const FOLDER = join(import.meta.dirname, 'samples');
const PIECE = /[\w$#]+|'[^'\n]*'|:=|\.\.|\S/g;

const EXTRAS =
  `%if %endif %else %exit %include ( ) [ ] { ' " ^ . .. * := ; , 0 -1 1.5 16#7fffffff '' nil [] addr sizeof univ
  extern define packed [device] [byte] [long] [bit(3)] [quad] [atomic] text real boolean string in out otherwise substr`.split(
    /\s+/,
  );

function mutate(random, source) {
  const pieces = [...source.matchAll(PIECE)];
  const { index, 0: piece } = random.pick(pieces);
  // A name for a name often parses, and so reaches the checker and the lowering.
  const names = pieces.filter(([text]) => /^[a-z]/i.test(text));
  const other = random.chance(0.3) ? random.pick(EXTRAS) : random.pick(/^[a-z]/i.test(piece) ? names : pieces)[0];
  const replacement = random.pick(['', other, other, other, `${other} ${piece}`, `${other}(${piece})`]);
  return source.slice(0, index) + replacement + (random.chance(0.01) ? '' : source.slice(index + piece.length));
}

it(`survives ${COUNT} mutations of the sample programs`, () => {
  const samples = readdirSync(FOLDER)
    .filter((name) => name.endsWith('.pas'))
    .map((name) => readFileSync(join(FOLDER, name), 'utf8'));
  const { files } = new TestNode();
  const inserts = Object.fromEntries(
    files.list('/sys/ins').map((name) => [`/sys/ins/${name}`, files.readText(`/sys/ins/${name}`)]),
  );
  let compiled = 0;
  for (let seed = 1; seed <= COUNT; seed++) {
    const random = seededRandom(seed);
    let source = random.pick(samples);
    for (let count = random.pick([1, 1, 1, 3]); count > 0; count--) source = mutate(random, source);
    try {
      const { diagnostics, module } = translate(source, { checkSubscripts: seed % 2 === 0 }, inserts);
      const errors = diagnostics.filter(({ level }) => level === 'error');
      expect(errors.length > 0).toBe(module === undefined);
      const lines = source.split('\n');
      const isLocated = ({ file, line, column }) => file !== 'p.pas' || column <= lines[line - 1].length + 2;
      expect(errors.filter((error) => !isLocated(error))).toEqual([]);
      if (module) checkModule(module);
      compiled += Number(module !== undefined);
    } catch (error) {
      throw new Error(`Seed ${seed}`, { cause: error });
    }
  }
  expect(compiled).toBeGreaterThan(COUNT / 50);
});
