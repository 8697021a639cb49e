// Random C expressions whose value every correct compiler agrees on, given that signed arithmetic wraps.
export const INTEGER_TYPES = [
  'signed char',
  'unsigned char',
  'char',
  'short',
  'unsigned short',
  'int',
  'unsigned',
  'long',
  'unsigned long',
];
export const REAL_TYPES = ['float', 'double'];
export const RELATIONS = ['<', '<=', '>', '>=', '==', '!='];

const EDGES = [0, 1, 2, 7, 127, 128, 255, 256, 32767, 32768, 65535, 65536, 0x7fffffff, 0x80000000, 0xffffffff];

/** `scope` lists makers of lvalues (`integers`, `reals`), `calls` without side effects, and `counters` to step. */
export class RandomExpressions {
  constructor(random, scope) {
    this.random = random;
    this.scope = scope;
    this.spareCounters = [];
  }

  /** Each counter may be changed once between sequence points, and is never read otherwise. */
  startStatement() {
    this.spareCounters = [...this.scope.counters];
  }

  literal() {
    const { pick, chance, between, uint32 } = this.random;
    const value = pick([pick(EDGES), between(0, 20), between(0, 1000), uint32()]);
    return `${chance(0.2) ? '- ' : ''}0x${value.toString(16)}${pick(['', '', '', 'u', 'L'])}`;
  }

  realLiteral() {
    const { pick, between } = this.random;
    return `${between(0, 999)}.${between(0, 999)}${pick(['', '', 'f', 'e-2', 'e2'])}`;
  }

  /** A subscript below `length`. */
  index(length, depth) {
    return depth > 0 ? `(unsigned) ${this.integer(depth - 1)} % ${length}` : `${this.random.between(0, length - 1)}`;
  }

  integerPlace(depth) {
    return this.random.pick(this.scope.integers)(this, depth);
  }

  realPlace(depth) {
    return this.random.pick(this.scope.reals)(this, depth);
  }

  /** From 2 to 256, or minus that: never the zero or the -1 that can trap. */
  divisor(depth) {
    const { chance, pick } = this.random;
    const magnitude = chance(0.5) ? pick(['2', '3', '8', '10', '16u', '256']) : `((${this.integer(depth)} & 127) + 2)`;
    return chance(0.2) ? `-${magnitude}` : magnitude;
  }

  shiftCount(depth) {
    return this.random.chance(0.6) ? `${this.random.between(0, 31)}` : `(${this.integer(depth)} & 31)`;
  }

  sideEffect(depth) {
    const counter = this.spareCounters.pop();
    if (!counter) return this.literal();
    const assignment = () => `${counter} ${this.random.pick(['=', '+=', '^=', '*='])} ${this.integer(depth)}`;
    return this.random.pick([() => `${counter}++`, () => `--${counter}`, assignment])();
  }

  integer(depth) {
    const { pick, chance } = this.random;
    if (depth <= 0 || chance(0.1)) return `(${chance(0.3) ? this.literal() : this.integerPlace(depth - 1)})`;
    const operand = () => this.integer(depth - 1);
    const binary = () => `${operand()} ${pick(['+', '-', '*', '&', '|', '^'])} ${operand()}`;
    const forms = [
      binary,
      binary,
      binary,
      () => `${binary()} ${pick(['+', '-', '^', '&&', '||'])} ${operand()}`,
      () => `${operand()} ${pick(['/', '%'])} ${this.divisor(depth - 1)}`,
      () => `${operand()} ${pick(['<<', '>>'])} ${this.shiftCount(depth - 1)}`,
      () => `${operand()} ${pick(RELATIONS)} ${operand()}`,
      () => `${operand()} ${pick(['&&', '||'])} ${operand()}`,
      () => `${pick(['-', '~', '!', '+'])}${operand()}`,
      () => `(${pick(INTEGER_TYPES)}) ${operand()}`,
      () => `${operand()} ? ${operand()} : ${operand()}`,
      () => `${operand()}, ${operand()}`,
      () => this.sideEffect(depth - 1),
      () => (this.scope.calls.length > 0 ? pick(this.scope.calls)(this, depth - 1) : binary()),
      () => pick([() => `(int) tame(${this.real(depth - 1)})`, () => this.realComparison(depth - 1)])(),
    ];
    return `(${pick(forms)()})`;
  }

  realComparison(depth) {
    return `${this.real(depth)} ${this.random.pick(RELATIONS)} ${this.real(depth)}`;
  }

  /** Always finite, since variables hold only tamed values and expressions are shallow. */
  real(depth) {
    const { pick, chance } = this.random;
    if (depth <= 0 || chance(0.15)) return `(${chance(0.3) ? this.realLiteral() : this.realPlace(depth - 1)})`;
    const operand = () => this.real(Math.min(depth - 1, 1));
    const forms = [
      () => `${operand()} ${pick(['+', '-', '*'])} ${operand()}`,
      () => `${operand()} ${pick(['+', '-'])} (short) ${this.integer(depth - 1)}`,
      () => `${operand()} / (1 + ${this.realLiteral()})`,
      () => `(double) ${this.integer(depth - 1)} / 4096`,
      () => `(${pick(REAL_TYPES)}) ${operand()}`,
      () => `-${operand()}`,
      () => `${this.integer(depth - 1)} ? ${operand()} : ${operand()}`,
    ];
    return `(${pick(forms)()})`;
  }
}
