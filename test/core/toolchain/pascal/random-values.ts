// Random types and expressions in the Pascal that Domain and Free Pascal share. Every integer expression carries a
// bound on its size, so that nothing overflows, and MOD is given only what is not negative. Free Pascal
// computes with unsigned numbers in 64 unsigned bits, so results are cast to the signed type `whole` for its sake.

const LIMIT = 2 ** 31 - 1;
const RANGES = [
  [-32768, 32767],
  [0, 65535],
  [-1000000, 1000000],
  [0, 1000000],
  [0, 255],
  [-128, 127],
  [0, 5],
  [-9, 20],
  [0, 1023],
];
const SET_TOPS = [7, 15, 31, 40, 100, 255];
const RELATIONS = ['=', '<>', '<', '<=', '>', '>='];

export class RandomValues {
  /** What can be read here. */
  variables = [];
  functions = [];
  types = [];

  constructor(random, prefix) {
    this.random = random;
    this.prefix = prefix;
    this.count = 0;
    this.colours = [this.name(), this.name(), this.name(), this.name(), this.name()];
    this.colour = this.declareType({ kind: 'colour' }, `(${this.colours.join(', ')})`);
    this.long = this.declareType({ kind: 'integer', low: -1000000, high: 1000000 }, '-1000000..1000000');
    this.string = this.declareType({ kind: 'string' }, 'packed array [1..3] of char');
  }

  name() {
    return `${this.prefix}n${this.count++}`;
  }

  declareType(type, text) {
    const declared = { ...type, name: this.name(), text };
    this.types.push(declared);
    return declared;
  }

  scalarType() {
    const { random } = this;
    const [low, high] = random.pick(RANGES);
    const top = random.pick(SET_TOPS);
    return this.oneOf(
      ...Array(4).fill(() => this.declareType({ kind: 'integer', low, high }, `${low}..${high}`)),
      () => this.declareType({ kind: 'set', top }, `set of 0..${top}`),
      () =>
        random.pick([this.colour, this.string, ...['boolean', 'char', 'double'].map((kind) => ({ kind, name: kind }))]),
      () => ({ kind: 'boolean', name: 'boolean' }),
    );
  }

  type(depth = 2) {
    const { random } = this;
    if (depth === 0 || random.chance(0.5)) return this.scalarType();
    const packed = random.chance(0.5);
    const packing = packed ? 'packed ' : '';
    if (random.chance(0.5)) {
      const [element, low, length] = [this.type(depth - 1), random.between(-3, 5), random.between(1, 4)];
      const text = `${packing}array [${low}..${low + length - 1}] of ${element.name}`;
      return this.declareType({ kind: 'array', element, low, length, packed }, text);
    }
    const fields = Array.from({ length: random.between(1, 5) }, () => ({
      name: this.name(),
      type: this.type(depth - 1),
    }));
    const text = `${packing}record ${fields.map(({ name, type }) => `${name}: ${type.name}`).join('; ')} end`;
    return this.declareType({ kind: 'record', fields, packed }, text);
  }

  oneOf(...makers) {
    return this.random.pick(makers)();
  }

  /** A variable or a part of one, whose type passes `test`; or nothing. */
  place(test, depth, variables = this.variables) {
    const reaches = (type) =>
      test(type) || (type.element && reaches(type.element)) || type.fields?.some((f) => reaches(f.type));
    const root = this.random.pick(variables.filter(({ type }) => reaches(type)));
    if (!root) return undefined;
    let { name: text, type, packed } = root;
    while (!test(type)) {
      packed ||= type.packed;
      const field = type.fields && this.random.pick(type.fields.filter((each) => reaches(each.type)));
      text += field ? `.${field.name}` : `[${this.within(type.low, type.low + type.length - 1, depth - 1)}]`;
      type = field?.type ?? type.element;
    }
    return { text, type, packed };
  }

  read(kind, depth) {
    return this.place((type) => type.kind === kind, depth)?.text;
  }

  /** An integer from low to high. */
  within(low, high, depth) {
    if (depth < 0) return String(this.random.between(low, high));
    const { text, bound } = this.integer(depth);
    if (-bound >= low && bound <= high) return text;
    return `whole(abs(whole(${text})) mod ${high - low + 1} ${low < 0 ? '-' : '+'} ${Math.abs(low)})`;
  }

  integer(depth) {
    const { random } = this;
    const constant = () => {
      const value = random.pick([random.between(0, 9), 2 ** random.between(0, 16), random.between(-40000, 70000)]);
      return { text: value < 0 ? `(${value})` : String(value), bound: Math.abs(value) };
    };
    const variable = () => {
      const place = this.place(({ kind }) => kind === 'integer', depth);
      return place ? { text: place.text, bound: Math.max(-place.type.low, place.type.high) } : constant();
    };
    if (depth <= 0) return this.oneOf(constant, variable, variable);
    const { text, bound } = this.integer(depth - 1);
    const binary = (operator, boundOf) => () => {
      const right = this.integer(depth - 1);
      const result = {
        text: `whole(${text} ${operator} ${right.text})`,
        bound: boundOf(right.bound),
      };
      return result.bound <= LIMIT ? result : right;
    };
    const divisor = () =>
      random.chance(0.5) ? random.pick([1, 2, 3, 4, 7, 8, 10, 256]) : `(${this.within(1, 300, depth - 1)})`;
    return this.oneOf(
      binary('+', (right) => bound + right),
      binary('-', (right) => bound + right),
      binary('*', (right) => bound * right),
      () => ({ text: `whole(${text} div ${random.chance(0.8) ? divisor() : `(-${divisor()})`})`, bound }),
      () => ({ text: `(abs(whole(${text})) mod ${divisor()})`, bound: 300 }),
      () => ({
        text: bound < 30000 ? `sqr(whole(${text}))` : `whole(-${text})`,
        bound: bound < 30000 ? bound ** 2 : bound,
      }),
      () => ({
        text: `ord(${this.value({ kind: random.pick(['boolean', 'char', 'colour']) }, depth - 1)})`,
        bound: 255,
      }),
      () => ({ text: `trunc(${this.read('double', depth) ?? '2.5'})`, bound: 1000000 }),
      () => this.call(depth) ?? variable(),
    );
  }

  call(depth) {
    const callee = this.random.pick(this.functions.filter(({ cost }) => this.affords(cost)));
    if (!callee) return undefined;
    this.spend(callee.cost);
    const list = callee.parameters.map(({ type }) => this.value(type, depth - 1));
    return { text: `${callee.name}(${list.join(', ')})`, bound: 1000000 };
  }

  boolean(depth) {
    const { random } = this;
    const below = depth - 1;
    const compare = (type, relations = RELATIONS) =>
      `(${this.value(type, below)} ${random.pick(relations)} ${this.value(type, below)})`;
    if (depth <= 0) return this.read('boolean', depth) ?? random.pick(['true', 'false']);
    return this.oneOf(
      () => `(${this.integer(below).text} ${random.pick(RELATIONS)} ${this.integer(below).text})`,
      () => compare({ kind: random.pick(['char', 'colour', 'boolean', 'string']) }),
      () => compare({ kind: 'set', top: 255 }, ['=', '<>', '<=', '>=']),
      () => `(${this.within(0, random.pick(SET_TOPS), below)} in ${this.set(255, below)})`,
      () => `(${this.boolean(below)} ${random.pick(['and', 'or'])} ${this.boolean(below)})`,
      () => `(not ${this.boolean(below)})`,
      () => `odd(${this.integer(below).text})`,
    );
  }

  set(top, depth) {
    const { random } = this;
    if (depth > 0 && random.chance(0.5)) {
      return `(${this.set(top, depth - 1)} ${random.pick(['+', '-', '*'])} ${this.set(top, depth - 1)})`;
    }
    const variable = random.chance(0.6) && this.place((type) => type.kind === 'set' && type.top <= top, depth);
    if (variable) return variable.text;
    // Free Pascal refuses a constant member that is given twice, so each range has its own half.
    const half = top >> 1;
    const range = (low, high) => {
      const middle = random.between(low, high);
      const bound = (from, to) => `member(${this.within(from, to, random.chance(0.5) ? -1 : depth - 1)})`;
      return random.chance(0.5) ? bound(low, high) : `${bound(low, middle)}..${bound(middle, high)}`;
    };
    return `[${range(0, half)}, ${range(half + 1, top)}]`;
  }

  /** A value that a variable of the type can take; nothing for an array or record that no variable matches. */
  value(type, depth) {
    const { random } = this;
    const variable = () => random.chance(0.6) && this.read(type.kind, depth);
    switch (type.kind) {
      case 'integer':
        return this.within(type.low, type.high, depth);
      case 'boolean':
        return this.boolean(depth);
      case 'set':
        return this.set(type.top, depth);
      case 'char':
        return variable() || `chr(${this.within(32, 126, depth - 1)})`;
      case 'colour':
        return variable() || random.pick([...this.colours, `succ(${this.colours[1]})`]);
      case 'string':
        return variable() || `'${[0, 1, 2].map(() => random.pick([...'ab z'])).join('')}'`;
      case 'double': {
        // Sums of sixteenths are exact in any precision.
        const fraction = `(${this.within(-1000, 1000, depth)}) / 16`;
        const other = this.read('double', depth);
        return other ? `trunc(${other} * 4) / 16 + ${fraction}` : fraction;
      }
      default:
        return this.place((other) => other === type, depth)?.text;
    }
  }
}
