// Random programs that always end, and whose output depends on no order of evaluation: functions change only their
// own variables.
import { seededRandom } from '../../../support/random.ts';
import { RandomValues } from './random-values.ts';

/** Roughly the most statements that one call may run. */
const MOST_COST = 400;

const leavesOf = (text, type) => {
  if (type.fields) return type.fields.flatMap((field) => leavesOf(`${text}.${field.name}`, field.type));
  if (!type.element) return [{ text, type }];
  return Array.from({ length: type.length }, (_, index) =>
    leavesOf(`${text}[${type.low + index}]`, type.element),
  ).flat();
};

const declare = (variables) => variables.map(({ name, type }) => `${name}: ${type.name};`).join(' ');

class RandomProgram extends RandomValues {
  writable = [];
  procedures = [];
  /** Of the routine being written. */
  routine = { cost: 0, rounds: 1 };

  affords(cost) {
    return this.routine.cost + cost * this.routine.rounds < MOST_COST;
  }

  spend(cost) {
    this.routine.cost += cost * this.routine.rounds;
  }

  many(low, high, make) {
    return Array.from({ length: this.random.between(low, high) }, make);
  }

  /** Runs `write` with more variables in scope. */
  withVariables(readable, writable, write) {
    const saved = { variables: this.variables, writable: this.writable };
    Object.assign(this, { variables: [...this.variables, ...readable], writable: [...this.writable, ...writable] });
    const text = write();
    Object.assign(this, saved);
    return text;
  }

  initialise(variables) {
    const leaves = variables.flatMap(({ name, type }) => leavesOf(name, type));
    return leaves.map(({ text, type }) => `${text} := ${this.value(type, -1)};`).join('\n');
  }

  print({ text, type }, index) {
    if (type.kind === 'set')
      return `for ${index} := 0 to ${type.top} do if ${index} in ${text} then write(${index}:4);`;
    if (type.kind === 'double') return `write(${text}:12:4);`;
    return ['char', 'string'].includes(type.kind) ? `write(${text});` : `write(ord(${text}):9);`;
  }

  counter() {
    const counter = { name: this.name(), type: this.long };
    this.routine.counters.push(counter);
    return counter;
  }

  block(depth) {
    return `begin\n${this.many(1, 3, () => this.statement(depth - 1)).join(';\n')}\nend`;
  }

  loop(depth) {
    const counter = this.counter();
    const { name } = counter;
    const [first, last] = [this.within(-2, 0, 1), this.within(-1, 2, 1)];
    this.routine.rounds *= 4;
    const body = this.withVariables([counter], [], () => this.block(depth));
    this.routine.rounds /= 4;
    return this.random.pick([
      `for ${name} := ${first} to ${last} do ${body}`,
      `for ${name} := ${last} downto ${first} do ${body}`,
      `begin ${name} := ${first}; while ${name} < 2 do begin ${body}; ${name} := succ(${name}) end end`,
      `begin ${name} := ${last}; repeat ${body}; ${name} := pred(${name}) until ${name} < 0 end`,
    ]);
  }

  assignment() {
    const kinds = this.random.chance(0.15)
      ? ['array', 'record']
      : ['integer', 'boolean', 'set', 'char', 'colour', 'string', 'double'];
    const target = this.place(({ kind }) => kinds.includes(kind), 2, this.writable);
    return target ? `${target.text} := ${this.value(target.type, 3)}` : '';
  }

  withStatement(depth) {
    const record = this.place(({ kind }) => kind === 'record', 1, this.writable);
    if (!record) return this.assignment();
    const fields = record.type.fields.map((field) => ({ ...field, packed: record.packed || record.type.packed }));
    return `with ${record.text} do ${this.withVariables(fields, fields, () => this.block(depth))}`;
  }

  caseStatement(depth) {
    const values = [0, 1, 2, 3, 4, 5, 6];
    const [arms, scale] = [this.random.between(2, 4), this.random.pick([1, 1, 1000])];
    const labels = (arm) => values.filter((value) => value % arms === arm).map((value) => value * scale);
    const bodies = values.slice(0, arms).map((arm) => `${labels(arm).join(', ')}: ${this.statement(depth - 1)}`);
    // Free Pascal 3.2 cannot link some CASE statements on a constant, so the selector always has a variable.
    return `case (zero + ${this.within(0, 6, 2)}) * ${scale} of\n${bodies.join(';\n')}\nend`;
  }

  procedureCall() {
    const callee = !this.routine.isPure && this.random.pick(this.procedures.filter(({ cost }) => this.affords(cost)));
    if (!callee) return this.assignment();
    const list = callee.parameters.map(({ type, isVar }) => {
      if (!isVar)
        return type.kind === 'function'
          ? this.functions.findLast((f) => f.isUnary && f.cost < 30)?.name
          : this.value(type, 2);
      const place = this.place((other) => other === type, 1, this.writable);
      return place?.packed ? undefined : place?.text;
    });
    if (list.includes(undefined)) return this.assignment();
    this.spend(callee.cost);
    return `${callee.name}(${list.join(', ')})`;
  }

  /** A copy through the heap. */
  heapCopy() {
    const target = this.place(({ kind }) => kind === 'record' || kind === 'array', 1, this.writable);
    if (!target) return this.assignment();
    const pointer = { name: this.name(), type: { name: `^${target.type.name}` } };
    this.routine.counters.push(pointer);
    const cell = [{ name: `${pointer.name}^`, type: target.type }];
    const change = this.withVariables(cell, cell, () => this.assignment());
    const { name } = pointer;
    return `begin new(${name}); ${name}^ := ${target.text}; ${change}; ${target.text} := ${name}^; dispose(${name}) end`;
  }

  statement(depth) {
    this.spend(1);
    const simple = [
      () => this.assignment(),
      () => this.assignment(),
      () => this.procedureCall(),
      () => (this.routine.isPure ? this.assignment() : `writeln(${this.integer(3).text}:1, ord(${this.boolean(2)}):2)`),
    ];
    if (depth <= 0 || !this.affords(20)) return this.oneOf(...simple);
    return this.oneOf(
      ...simple,
      () =>
        `if ${this.boolean(3)} then ${this.block(depth)}${this.random.chance(0.5) ? ` else ${this.block(depth)}` : ''}`,
      () => this.loop(depth),
      () => this.caseStatement(depth),
      () => this.withStatement(depth),
      () => this.heapCopy(),
      () => `if ${this.boolean(2)} and ${this.boolean(2)} then goto 9`,
    );
  }

  parametersFor(isPure) {
    if (isPure && this.random.chance(0.5)) return [{ name: this.name(), type: this.long }];
    return this.many(1, 4, () => {
      const type = isPure || this.random.chance(0.4) ? this.scalarType() : this.random.pick(this.writable).type;
      const isFunction = !isPure && this.random.chance(0.15);
      return {
        name: this.name(),
        type: isFunction ? { kind: 'function' } : type,
        isVar: !isPure && !isFunction && this.random.chance(0.5),
      };
    });
  }

  /** Writes a routine, with others nested in it, and puts it in scope. */
  writeRoutine(depth, isPure) {
    const name = this.name();
    const parameters = this.parametersFor(isPure);
    const values = parameters.filter(({ type }) => type.kind !== 'function');
    const locals = this.many(1, 3, () => ({ name: this.name(), type: this.type(1) }));
    const { variables, writable, functions, procedures, routine: outer } = this;
    const routine = { cost: 1, rounds: 1, counters: [], isPure };
    const formal = { parameters: [{ type: this.long }], cost: 30 };
    const formals = parameters
      .filter(({ type }) => type.kind === 'function')
      .map((each) => ({ name: each.name, ...formal }));
    this.routine = routine;
    const start = this.initialise(locals);
    this.variables = [...variables, ...values, ...locals];
    this.writable = [...(isPure ? [] : writable), ...values, ...locals];
    this.functions = [...functions, ...formals];
    const nested =
      depth > 0 ? this.many(0, 2, () => this.writeRoutine(depth - 1, isPure || this.random.chance(0.4))) : [];
    const body = this.many(2, 4, () => this.statement(2)).join(';\n');
    const end = isPure ? `${name} := ${this.value(this.long, 3)}` : `writeln(${this.integer(2).text}:1)`;

    const declared = {
      name,
      parameters,
      cost: routine.cost,
      isUnary: parameters.length === 1 && parameters[0].type === this.long,
    };
    Object.assign(this, { variables, writable, routine: outer });
    this.functions = isPure ? [...functions, declared] : functions;
    this.procedures = isPure ? procedures : [...procedures, declared];
    const list = parameters.map(({ name, type, isVar }) =>
      type.kind === 'function'
        ? `function ${name}(x: ${this.long.name}): ${this.long.name}`
        : `${isVar ? 'var ' : ''}${name}: ${type.name}`,
    );
    const heading = isPure
      ? `function ${name}(${list.join('; ')}): ${this.long.name}`
      : `procedure ${name}(${list.join('; ')})`;
    return `${heading};\nlabel 9;\nvar ${declare([...locals, ...routine.counters])}\n${nested.join('\n')}
      begin\n${start}\n${body};\n9: ${end}\nend;`;
  }

  /** Declarations that end in a procedure named by the prefix. */
  write() {
    const globals = this.many(5, 8, () => ({ name: this.name(), type: this.type() }));
    const start = this.initialise(globals);
    this.variables = this.writable = globals;
    const routines = this.many(2, 3, (_, index) => this.writeRoutine(this.random.between(0, 2), index === 0));
    this.routine = { cost: -2000, rounds: 1, counters: [] };
    const body = this.many(4, 6, () => `${this.statement(2)};\n${this.procedureCall()}`).join(';\n');
    const index = this.counter().name;
    const report = globals.flatMap(({ name, type }) => leavesOf(name, type)).map((leaf) => this.print(leaf, index));
    return `type ${this.types.map(({ name, text }) => `${name} = ${text};`).join('\n')}
      var ${declare(globals)}\n${routines.join('\n')}
      procedure ${this.prefix};\nlabel 9;\nvar ${declare(this.routine.counters)}
      begin\n${start}\n${body};\n9: ${report.join('\n')}\nwriteln\nend;`;
  }
}

/** One source that runs the program of each seed in turn. */
export function randomPrograms(seeds) {
  const programs = seeds.map((seed) => new RandomProgram(seededRandom(seed), `s${seed}`).write());
  const calls = seeds.map((seed) => `writeln('seed ${seed}'); s${seed};`);
  // Free Pascal 3.2 miscompiles ABS of a difference with a bit-packed field. To us the switch is a comment.
  return `program random(output);\n{$bitpacking off}\ntype whole = -2147483647..2147483647; member = 0..255;\nvar zero: whole;\n${programs.join('\n')}\nbegin\nzero := 0;\n${calls.join('\n')}\nend.\n`;
}

/** Only Free Pascal needs the casts. Without them, our own rules for widths and signs are what is tested. */
export const withoutCasts = (source) => source.replace(/\b(whole|member)\(/g, '(');
