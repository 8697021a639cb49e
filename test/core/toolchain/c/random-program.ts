// Seeded random C programs. Each folds all that it computes into a checksum; a batch shares one file.
import { seededRandom } from '../../../support/random.ts';
import { INTEGER_TYPES, RandomExpressions, REAL_TYPES } from './random-expressions.ts';

const PRELUDE = `extern int printf(const char *, ...);
static unsigned sum;
static void note(unsigned value) { sum = (sum << 5 | sum >> 27) * 33 + value; }
static double tame(double x) { return x > 1e6 || x < -1e6 ? 12.5 : x > -1e-3 && x < 1e-3 ? 0.25 : x; }
static void note_real(double x) { union { double d; unsigned u[2]; } v; v.d = x; note(v.u[0]); note(v.u[1]); }
`;

const LENGTH = 4;
const repeat = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const isReal = (type) => REAL_TYPES.includes(type);

class RandomProgram {
  lines = [];
  structs = [];
  /** Makers of calls to the functions defined so far. */
  pureCalls = [];
  procedures = [];
  names = 0;

  constructor(seed) {
    this.random = seededRandom(seed);
    this.seed = seed;
    this.constants = new RandomExpressions(this.random, { counters: [] });
  }

  name(stem) {
    return `${stem}${this.names++}_${this.seed}`;
  }

  scalarType() {
    return this.random.pick(this.random.chance(0.15) ? REAL_TYPES : INTEGER_TYPES);
  }

  /** A shape is a scalar `type`, a struct with `members`, or an array of `element`. */
  shape(depth) {
    const { chance, pick } = this.random;
    if (depth > 0 && chance(0.2)) return { element: this.shape(depth - 1) };
    if (depth > 0 && this.structs.length > 0 && chance(0.3)) return pick(this.structs);
    return { type: this.scalarType() };
  }

  declaration(name, shape) {
    if (shape.element) return this.declaration(`${name}[${LENGTH}]`, shape.element);
    return `${shape.type} ${name}${shape.width ? ` : ${shape.width}` : ''}`;
  }

  defineStruct() {
    const { between, chance, pick } = this.random;
    const bitField = () => ({ type: pick(['signed int', 'unsigned']), width: pick([between(1, 32), between(1, 9)]) });
    const members = repeat(between(1, 5), (index) => [`m${index}`, chance(0.4) ? bitField() : this.shape(1)]);
    const type = `struct ${this.name('s')}`;
    this.lines.push(`${type} { ${members.map((member) => `${this.declaration(...member)};`).join(' ')} };`);
    this.structs.push({ type, members });
  }

  /** Some lists stop short, which leaves the rest zero. */
  initialiser(shape) {
    const parts = shape.element ? repeat(LENGTH, () => shape.element) : shape.members?.map(([, member]) => member);
    if (!parts) return isReal(shape.type) ? this.constants.realLiteral() : this.constants.literal();
    const given = parts.slice(0, this.random.between(1, parts.length + 2));
    return `{${given.map((part) => this.initialiser(part)).join(', ')}}`;
  }

  /** Adds to the scope every lvalue within an object. */
  expose(scope, place, shape) {
    if (shape.element) {
      const subscripted = (expressions, depth) => {
        const [array, index] = [place(expressions, depth), expressions.index(LENGTH, depth)];
        return this.random.chance(0.8) ? `${array}[${index}]` : `(*(${array} + ${index}))`;
      };
      return this.expose(scope, subscripted, shape.element);
    }
    if (!shape.width) scope.objects.push({ place, type: shape.type, isStruct: !!shape.members });
    if (!shape.members) return scope[isReal(shape.type) ? 'reals' : 'integers'].push(place);
    for (const [name, member] of shape.members) this.expose(scope, (...args) => `${place(...args)}.${name}`, member);
  }

  notes(place, shape) {
    if (shape.element) return repeat(LENGTH, (index) => this.notes(`${place}[${index}]`, shape.element)).join(' ');
    if (shape.members) return shape.members.map(([name, member]) => this.notes(`${place}.${name}`, member)).join(' ');
    return `${isReal(shape.type) ? 'note_real' : 'note'}(${place});`;
  }

  /** Always an integer and a real first, so that there is something of each kind to use. */
  variables(count) {
    const shapes = [{ type: 'int' }, { type: 'double' }, ...repeat(count, () => this.shape(1))];
    return shapes.map((shape) => [this.name('v'), shape]);
  }

  scopeOf(variables) {
    const scope = { integers: [], reals: [], objects: [], counters: ['c1', 'c2'], calls: [...this.pureCalls] };
    for (const [name, shape] of variables) this.expose(scope, () => name, shape);
    return scope;
  }

  valueFor(type, expressions, depth) {
    if (isReal(type)) return `tame(${expressions.real(depth)})`;
    if (!type.startsWith('struct')) return expressions.integer(depth);
    return this.random.pick(expressions.scope.objects.filter((object) => object.type === type)).place(expressions, 0);
  }

  simpleStatement(expressions, writable) {
    const { pick } = this.random;
    expressions.startStatement();
    const target = () => pick(writable.integers)(expressions, 1);
    const object = pick(writable.objects);
    const assignWhole = () => `${object.place(expressions, 0)} = ${this.valueFor(object.type, expressions, 2)};`;
    const throughPointer = () => {
      const value = this.valueFor(object.type, expressions, 2);
      return `{ ${object.type} *p = (${object.type} *) &${object.place(expressions, 0)}; *p = ${value}; }`;
    };
    const compound = () =>
      `${target()} ${pick(['=', '=', '+=', '-=', '*=', '&=', '|=', '^='])} ${expressions.integer(3)}`;
    return pick([
      () => `${compound()};`,
      () => `${compound()};`,
      () => `seen = seen * 3 + (${compound()});`,
      () => `${target()} ${pick(['<<=', '>>='])} ${expressions.shiftCount(1)};`,
      () => `${target()} ${pick(['/=', '%='])} ${expressions.divisor(1)};`,
      () => `seen += ${pick([() => `${target()}++`, () => `--${target()}`])()};`,
      () => `seen ^= ${expressions.integer(4)};`,
      () => `${pick(writable.reals)(expressions, 0)} = tame(${expressions.real(2)});`,
      assignWhole,
      throughPointer,
      () => (writable.procedures?.length ? `${pick(writable.procedures)(expressions, 1)};` : assignWhole()),
    ])();
  }

  statements(expressions, writable, depth, inLoop) {
    return repeat(this.random.between(1, 3), () => this.statement(expressions, writable, depth, inLoop)).join('\n');
  }

  statement(expressions, writable, depth, inLoop) {
    const { pick, chance, between } = this.random;
    if (depth === 0 || chance(0.5)) return this.simpleStatement(expressions, writable);
    const test = () => {
      expressions.startStatement();
      return expressions.integer(2);
    };
    // Procedures are not called from loops, or the work would multiply with each level of call.
    const body = (loops = inLoop) =>
      `{\n${this.statements(expressions, loops ? { ...writable, procedures: [] } : writable, depth - 1, loops)}\n}`;
    const [counter, turns, label] = [`i${depth}`, between(1, 4), this.name('skip')];
    const arm = (value) => `${value}: ${body()} ${chance(0.7) ? 'break;' : ''}`;
    const stride = pick([1, 1, 3, 1000]);
    const cases = () => [...repeat(between(1, 6), (index) => `case ${(index - 2) * stride}`), 'default'].map(arm);
    return pick([
      () => `if (${test()}) ${body()}`,
      () => `if (${test()}) ${body()} else if (${test()}) ${body()} else ${body()}`,
      () => `for (${counter} = 0; ${counter} < ${turns}; ${counter}++) { seen += ${counter}; ${body(true)} }`,
      () => `${counter} = ${turns}; while (${counter}-- > 0 && ${test()}) ${body(true)}`,
      () => `${counter} = ${turns}; do ${body(true)} while (--${counter});`,
      () => `switch ((int) ${test()} % 5 * ${stride}) {\n${cases().join('\n')}\n}`,
      () => `if (${test()}) goto ${label}; ${body()} ${label}: ;`,
      () => `if (${test()}) ${inLoop ? pick(['break;', 'continue;']) : 'seen++;'}`,
    ])();
  }

  /** A pure function changes only its own variables, so an expression may call it in any order. */
  defineFunction(pure) {
    const { between, chance, pick } = this.random;
    const name = this.name('f');
    const passable = () => (chance(0.25) ? pick(this.structs) : { type: this.scalarType() });
    const parameters = repeat(between(1, 4), () => [this.name('a'), passable()]);
    const locals = this.variables(between(1, 3));
    const own = [...parameters, ...locals];
    const scope = this.scopeOf([...this.globals, ...own]);
    if (pure) scope.calls = scope.calls.slice(0, 1);
    const writable = pure ? this.scopeOf(own) : { ...scope, procedures: [...this.procedures] };
    const expressions = new RandomExpressions(this.random, scope);
    const result = pure ? { type: this.scalarType() } : passable();
    const declared = parameters.map((parameter) => this.declaration(...parameter));
    const oldStyle = chance(0.3);
    const heading = oldStyle
      ? `(${parameters.map(([parameter]) => parameter)}) ${declared.join('; ')};`
      : `(${declared})`;
    this.lines.push(
      `${pick(['static ', ''])}${result.type} ${name}${heading} {`,
      `unsigned seen = 1; int i1, i2; ${pick(INTEGER_TYPES)} c1 = 3, c2 = 200;`,
      ...locals.map(([local, shape]) => `${this.declaration(local, shape)} = ${this.initialiser(shape)};`),
      ...repeat(between(1, pure ? 3 : 5), () => this.statement(expressions, writable, pure ? 1 : 2, false)),
      pure
        ? `${locals[0][0]} ^= seen + c1 + c2;`
        : `note(seen); note(c1); note(c2); ${own.map((variable) => this.notes(...variable)).join(' ')}`,
    );
    expressions.startStatement();
    const isInteger = INTEGER_TYPES.includes(result.type);
    this.lines.push(
      `return ${isInteger ? `${locals[0][0]} + ` : ''}${this.valueFor(result.type, expressions, 2)};`,
      '}',
    );

    const call = (caller, depth) => `${name}(${parameters.map(([, { type }]) => this.valueFor(type, caller, depth))})`;
    if (pure) this.pureCalls.push((...args) => `(int) ${call(...args)}`);
    else this.procedures.push((...args) => `{ ${result.type} r = ${call(...args)}; ${this.notes('r', result)} }`);
  }

  generate() {
    const { between, chance } = this.random;
    repeat(between(1, 3), () => this.defineStruct());
    this.globals = [...this.variables(between(2, 5)), ...this.structs.map((shape) => [this.name('g'), shape])];
    for (const [name, shape] of this.globals) {
      const storage = `${chance(0.5) ? 'static ' : ''}${!shape.members && !shape.element && chance(0.2) ? 'volatile ' : ''}`;
      this.lines.push(
        `${storage}${this.declaration(name, shape)}${chance(0.9) ? ` = ${this.initialiser(shape)}` : ''};`,
      );
    }
    repeat(between(1, 2), () => this.defineFunction(true));
    repeat(between(1, 3), () => this.defineFunction(false));
    const expressions = new RandomExpressions(this.random, { ...this.scopeOf(this.globals), counters: [] });
    this.lines.push(
      `void run_${this.seed}(void) {`,
      'sum = 0;',
      ...this.procedures.map((procedure) => procedure(expressions, 1)),
      ...this.globals.map((variable) => this.notes(...variable)),
      `printf("seed ${this.seed}: %08x\\n", sum);`,
      '}',
    );
    return this.lines.join('\n');
  }
}

/** One file that runs the program of each seed in turn, and prints a line for each. */
export function randomPrograms(seeds) {
  const main = `int main(void) { ${seeds.map((seed) => `run_${seed}();`).join(' ')} return 0; }\n`;
  return [PRELUDE, ...seeds.map((seed) => new RandomProgram(seed).generate()), main].join('\n');
}
