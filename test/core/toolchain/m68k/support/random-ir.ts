// Seeded random IR. A program works on the external arrays `state` and `device` (reached only by volatile
// accesses), always ends, and never faults. Reals hold whole numbers small enough to be exact at any precision.
import * as build from '../../../../../main/core/toolchain/ir/build.ts';
import { SCALAR_SIZE } from '../../../../../main/core/toolchain/ir/ir.ts';
import { seededRandom } from '../../../../support/random.ts';
import { at, branch, get, give, jump, label, line, moduleOf, routine, scalar, set } from './modules.ts';

const { add, binary, compare, integer, load, local, narrow, offsetBy, store, symbol } = build;

export const STATE_SIZE = 1024;
export const DEVICE_SIZE = 64;
const CHECKSUM = symbol('state', STATE_SIZE - 4);
const REAL_CELLS = STATE_SIZE - 64;

const INTEGER_TYPES = ['i8', 'u8', 'i16', 'i16', 'u16', 'i32', 'i32', 'i32'];
const COMBINING = ['add', 'subtract', 'and', 'or', 'xor'];
const SHIFTS = ['shiftLeft', 'shiftRight', 'shiftRightUnsigned'];
const DIVISIONS = ['divide', 'divideUnsigned', 'remainder', 'remainderUnsigned'];
const RELATIONS = ['==', '!=', '<', '<=', '>', '>='];
const EDGES = [0, 0, 1, 1, -1, 2, 4, 8, 9, 127, 128, -128, 255, 256, 32767, 32768, -32768, 65535, 65536, 2 ** 31];

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const masked = (value, mask) => binary('and', value, integer(mask));

class RoutineMaker {
  locals = [];
  body = [];
  integers = [];
  reals = [];
  earlier = [];
  /** Labels that any `goto` may aim at. */
  open = [];
  labels = 0;
  lines = 1;

  constructor(random, callees) {
    this.random = random;
    this.callees = callees;
    this.volatility = random.pick([0, 0.05, 0.3]);
  }

  declare(type, list) {
    const kind = { kind: 'base', name: type, size: SCALAR_SIZE[type], encoding: type[0] === 'f' ? 'real' : 'signed' };
    const info = { name: `v${this.locals.length}`, type: kind, position: at(1) };
    const id = this.locals.push(scalar(type, this.random.chance(0.7) ? { info } : {})) - 1;
    list?.push(id);
    return id;
  }

  read = (id) => get(id, this.locals[id].type);
  write = (id, value) => this.body.push(set(id, value, this.locals[id].type));

  constant() {
    const { pick, between, uint32 } = this.random;
    return integer(pick([pick(EDGES), pick(EDGES), between(-10, 20), 1 << between(0, 31), uint32()]));
  }

  /** With room for 100 bytes after it. */
  address(depth) {
    const { pick, between } = this.random;
    const index = () => binary('multiply', masked(this.value(depth - 1), 15), integer(pick([1, 2, 4, 8, 6])));
    return pick([
      () => symbol('state', between(0, 12) * 2),
      () => offsetBy(this.read(this.pointer), between(-4, 4) * 2),
      () => this.read(this.pointer),
      () => add(symbol('state', between(0, 300)), index()),
      () => offsetBy(add(index(), this.read(this.pointer)), between(-8, 200)),
      () => add(symbol('state', 400), narrow('i8', this.value(depth - 1))),
      () => offsetBy(local(this.array), between(0, 8) * 2),
      () => add(local(this.array), index()),
    ])();
  }

  register(depth) {
    const { between, chance } = this.random;
    return chance(0.8) ? symbol('device', between(0, 7) * 4) : add(symbol('device'), masked(this.value(depth - 1), 28));
  }

  bitField(depth) {
    const { between, chance, pick } = this.random;
    const signed = chance(0.5);
    if (chance(0.6)) {
      const offset = chance(0.7) ? integer(between(0, 40)) : masked(this.value(depth - 1), 63);
      return { address: this.address(depth), field: { offset, width: pick([8, 16, between(1, 32)]), signed } };
    }
    const container = pick([1, 2, 4]);
    const width = between(1, container * 8);
    const field = { offset: integer(between(0, container * 8 - width)), width, signed, container };
    return { address: this.register(depth), field, volatile: true };
  }

  condition(depth) {
    const { pick, chance, between } = this.random;
    if (chance(0.1)) return compare(pick(RELATIONS), 'real', this.real(depth), this.real(depth));
    if (chance(0.15)) return masked(this.value(depth), 1 << between(0, 31));
    if (chance(0.15)) return this.value(depth);
    const right = pick([() => integer(0), () => this.constant(), () => this.value(depth), () => this.value(0)])();
    return compare(pick(RELATIONS), pick(['signed', 'signed', 'unsigned']), this.value(depth), right);
  }

  value(depth) {
    const { pick, chance, between } = this.random;
    if (chance(this.volatility)) return load(pick(INTEGER_TYPES), symbol('device', between(0, 3) * 4), true);
    if (depth <= 0 || chance(0.15)) return chance(0.8) ? this.read(pick(this.integers)) : this.constant();
    if (this.earlier.length > 0 && chance(0.1)) return pick(this.earlier.slice(-8));
    const inner = () => this.value(depth - 1);
    const truth = () => build.unary('negate', this.condition(depth - 1));
    const divisor = () => binary('or', masked(inner(), 0x7ffffffe), integer(1));
    const made = pick([
      ...times(4, () => () => binary(pick(COMBINING), inner(), inner())),
      ...times(2, () => () => binary(pick([...COMBINING, 'multiply']), inner(), this.constant())),
      ...times(3, () => () => load(pick(INTEGER_TYPES), this.address(depth))),
      () => binary('multiply', inner(), inner()),
      () => binary(pick(SHIFTS), inner(), chance(0.7) ? integer(between(0, 34)) : masked(inner(), 63)),
      () => binary(pick(DIVISIONS), inner(), chance(0.5) ? integer(pick([1, 2, 3, 8, 10, -7, 2 ** 31])) : divisor()),
      () => build.unary(pick(['negate', 'not']), inner()),
      () => narrow(pick(INTEGER_TYPES), inner()),
      () => this.condition(depth - 1),
      () => pick([truth, () => binary(pick(['and', 'or']), truth(), truth()), () => build.unary('not', truth())])(),
      () => load(pick(INTEGER_TYPES), this.register(depth), true),
      () => ({ op: 'loadBits', ...this.bitField(depth) }),
      () => this.rotation(),
      () => build.toInteger(build.realBinary('divide', this.real(depth - 1), build.real(4096))),
      () => build.toInteger(build.toReal(inner(), true), true),
    ])();
    this.earlier.push(made);
    return made;
  }

  rotation() {
    const [value, count] = [this.value(0), this.random.between(1, 31)];
    const upper = binary('shiftLeft', value, integer(count));
    return binary('or', upper, binary('shiftRightUnsigned', value, integer(32 - count)));
  }

  realCell(type) {
    return symbol('state', REAL_CELLS + (type === 'f32' ? 0 : 24) + this.random.between(0, 2) * 8);
  }

  /** Fit to be stored: its size does not grow from one statement to the next. */
  simpleReal(depth) {
    const { pick, between, chance } = this.random;
    const type = pick(['f32', 'f64']);
    return pick([
      () => build.real(between(-9, 9)),
      () => build.toReal(this.value(depth - 1), chance(0.3)),
      () => (this.reals.length > 0 ? this.read(pick(this.reals)) : build.real(1)),
      () => load(type, this.realCell(type)),
      () => build.realUnary(pick(['abs', 'toSingle']), this.simpleReal(depth - 1)),
    ])();
  }

  real(depth) {
    const { pick, chance } = this.random;
    if (depth <= 0 || chance(0.3)) return this.simpleReal(depth);
    if (chance(0.2)) return build.realUnary('negate', this.real(depth - 1));
    if (chance(0.2)) return build.realBinary('multiply', this.real(depth - 1), build.real(3));
    return build.realBinary(pick(['add', 'subtract']), this.real(depth - 1), this.real(depth - 1));
  }

  simpleStatement() {
    const { pick, between, chance } = this.random;
    const { body } = this;
    const [type, variable, depth] = [pick(INTEGER_TYPES), pick(this.integers), between(0, 3)];
    const size = () => (chance(0.6) ? integer(between(0, 70)) : masked(this.value(1), 31));
    const changed = (old) => binary(pick(COMBINING), old, this.value(depth - 1));
    const change = (address, volatile) =>
      body.push(store(type, address, changed(load(type, address, volatile)), volatile));
    pick([
      ...times(4, () => () => this.write(variable, this.value(depth))),
      ...times(2, () => () => this.write(variable, changed(this.read(variable)))),
      ...times(2, () => () => body.push(store(type, this.address(2), this.value(depth)))),
      () => change(this.address(1), false),
      () => change(this.register(1), true),
      () => body.push(store(type, this.register(1), this.value(depth), true)),
      () =>
        body.push({
          op: 'atomicUpdate',
          type,
          address: this.register(1),
          operator: pick(COMBINING),
          value: this.value(1),
        }),
      () => body.push({ op: 'storeBits', ...this.bitField(2), value: this.value(depth) }),
      () => body.push({ op: 'evaluate', value: this.value(depth) }),
      () => body.push({ op: 'copy', to: symbol('state', between(800, 860)), from: this.address(1), size: size() }),
      () => body.push({ op: 'fill', to: this.address(1), byte: this.value(1), size: size() }),
      () => this.write(this.pointer, add(symbol('state', 16), masked(this.value(1), 254))),
      () => this.reals.length > 0 && this.write(pick(this.reals), this.simpleReal(depth)),
      () =>
        body.push(...[pick(['f32', 'f64'])].map((real) => store(real, this.realCell(real), this.simpleReal(depth)))),
      () => this.call(),
    ])();
  }

  call() {
    if (this.callees.length === 0) return;
    const { name, locals, parameters, result } = this.random.pick(this.callees);
    const passed = parameters.map((id) => {
      const { type, size } = locals[id];
      if (!type) return { type: 'block', size, address: this.address(1) };
      return { type, value: type[0] === 'f' ? this.simpleReal(1) : this.value(1) };
    });
    const id = this.declare(result.type);
    this.body.push({ op: 'call', target: symbol(name), arguments: passed, result: { ...result, local: id } });
    if (result.type === 'f32') this.body.push(store('f32', this.realCell('f32'), this.read(id)));
    else this.write(this.random.pick(this.integers), this.read(id));
  }

  /** A counted loop that also walks a pointer. No `goto` leads into one. */
  loop(depth) {
    const { pick, between, chance } = this.random;
    const [top, inside, end] = times(3, () => this.labels++);
    const [counter, walker, held] = [pick(INTEGER_TYPES), 'pointer', 'pointer'].map((type) => this.declare(type));
    const type = pick(INTEGER_TYPES);
    const outside = this.open;
    this.open = [];
    this.write(counter, integer(0));
    this.write(walker, this.read(this.pointer));
    const test = compare(
      '<',
      'signed',
      this.read(counter),
      chance(0.5) ? integer(between(0, 4)) : masked(this.value(0), 3),
    );
    this.body.push(label(top), branch(test, inside, end), label(inside));
    this.write(held, this.read(walker));
    this.write(walker, offsetBy(this.read(held), SCALAR_SIZE[type]));
    if (chance(0.5)) this.body.push(store(type, this.read(held), add(this.value(1), this.read(counter))));
    else this.write(pick(this.integers), add(this.value(0), load(type, this.read(held))));
    this.statements(depth - 1);
    this.write(counter, offsetBy(this.read(counter), 1));
    this.body.push(jump(top), label(end));
    this.open = outside;
  }

  /** Uses every variable in what looks like a very hot loop, so that they leave no register for anything else. */
  crowd() {
    const tops = times(5, () => this.labels++);
    this.body.push(...tops.map(label));
    for (const id of this.integers) this.write(id, add(this.read(id), this.read(this.random.pick(this.integers))));
    for (const id of this.reals) this.write(id, build.realUnary('negate', this.read(id)));
    for (const top of tops.reverse()) {
      const next = this.labels++;
      this.body.push(branch(compare('>', 'signed', this.read(this.fuel), integer(100)), top, next), label(next));
    }
  }

  choice(depth) {
    const { between, chance, pick } = this.random;
    const arms = times(between(2, 4), () => this.labels++);
    const end = this.labels++;
    if (chance(0.7)) {
      this.body.push(branch(this.condition(between(0, 2)), arms[0], pick([arms[1], end])));
    } else {
      const values = new Set(times(between(1, 9), () => (chance(0.85) ? between(-2, 9) : this.constant().value)));
      const cases = [...values].map((value) => ({ value, label: pick(arms) }));
      const value = chance(0.7) ? offsetBy(masked(this.value(1), 7), between(-1, 1)) : this.value(1);
      this.body.push({ op: 'switch', value, cases, otherwise: pick([...arms, end]) });
    }
    for (const arm of arms) {
      this.body.push(label(arm));
      this.statements(depth - 1);
      if (chance(0.8)) this.body.push(jump(end));
    }
    this.body.push(label(end));
  }

  /** Jumps back to any open label, even one inside a choice, for as long as the fuel lasts. */
  goto() {
    const next = this.labels++;
    this.write(this.fuel, offsetBy(this.read(this.fuel), -1));
    const hasFuel = compare('>', 'signed', this.read(this.fuel), integer(0));
    if (this.open.length > 0) this.body.push(branch(hasFuel, this.random.pick(this.open), next));
    this.body.push(label(next));
    this.open.push(next);
  }

  statements(depth, count = this.random.between(0, 3)) {
    const { chance } = this.random;
    for (let made = 0; made < count; made++) {
      if (chance(0.7)) this.body.push(line(++this.lines));
      if (depth > 0 && chance(0.2)) this.choice(depth);
      else if (depth > 0 && chance(0.15)) this.loop(depth);
      else if (chance(0.08)) this.goto();
      else if (chance(0.03)) this.crowd();
      else this.simpleStatement();
    }
  }

  make(name, isEntry) {
    const { pick, between, chance } = this.random;
    const { body } = this;
    const declareAny = () =>
      chance(0.2) ? this.declare(pick(['f32', 'f64']), this.reals) : this.declare(pick(INTEGER_TYPES), this.integers);
    const parameters = times(isEntry ? 0 : between(0, 4), declareAny);
    const block = !isEntry && chance(0.3) ? { size: pick([3, 6, 37]), alignment: 2 } : undefined;
    if (block) parameters.push(this.locals.push(block) - 1);
    const variables = [this.declare('i32', this.integers), ...times(pick([1, 3, 3, 8, 8, 24, 70]), declareAny)];
    for (const id of variables) {
      const seed = load('i32', symbol('state', between(0, 700)));
      this.write(id, this.reals.includes(id) ? build.toReal(seed) : chance(0.3) ? this.constant() : seed);
    }
    [this.pointer, this.fuel] = [this.declare('pointer'), this.declare('i16')];
    this.array = this.locals.push({ size: 256, alignment: 2 }) - 1;
    this.write(this.pointer, add(symbol('state', 16), masked(this.value(0), 254)));
    this.write(this.fuel, masked(load('u8', symbol('state', between(0, 700))), 7));
    body.push({ op: 'copy', to: local(this.array), from: symbol('state', 100), size: integer(256) });
    if (block)
      body.push({ op: 'copy', to: symbol('state'), from: local(parameters.at(-1)), size: integer(block.size) });

    this.statements(3, between(2, 14));
    const kept = this.integers.filter(() => chance(0.8)).map(this.read);
    const wholes = this.reals.map((id) => build.toInteger(build.realBinary('divide', this.read(id), build.real(4))));
    for (const value of [...kept, ...wholes, load('i32', offsetBy(local(this.array), 6))]) {
      body.push(store('i32', CHECKSUM, add(binary('multiply', load('i32', CHECKSUM), integer(31)), value)));
    }
    const result = { type: pick([...INTEGER_TYPES, 'f32']) };
    body.push(give(result.type === 'f32' ? this.simpleReal(1) : this.value(2)));
    return routine(name, { locals: this.locals, parameters, result, body, inline: chance(0.3) ? 'always' : undefined });
  }
}

/** The same seed gives the same program under any name. Its entry is `name`. */
export function randomModule(seed, name) {
  const random = seededRandom(seed);
  const routines = [];
  for (let left = random.between(0, 2); left >= 0; left--) {
    routines.push(new RoutineMaker(random, [...routines]).make(left === 0 ? name : `${name}_${left}`, left === 0));
  }
  return moduleOf(routines);
}
