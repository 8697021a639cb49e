// Expands calls in place. A traceback must show every active routine, so unless the source asks for it, a routine
// is expanded only if nothing in it can stop the program: it makes no call or volatile access, and cannot fault.
import { local, store } from '../build.ts';
import {
  type Call,
  DATA_SECTION,
  type Expression,
  isRealType,
  type Label,
  type Local,
  type Module,
  type Routine,
  SCALAR_SIZE,
  type SourcePosition,
  type Statement,
} from '../ir.ts';
import { expressionsOf, forEachWithin, mapOperands } from '../walk.ts';

/** In statements and expression nodes. */
const LARGEST_UNASKED = 60;
const LARGEST_ASKED = 2000;
/** How deep expansions may nest, and how much they may add to one routine beyond its own size. */
const DEEPEST = 4;
const MOST_GROWTH = 20_000;
const LOWEST_UNASKED_LEVEL = 3;

/** Statements that `relocate` can copy into another routine. */
const MOVABLE = new Set<Statement['op']>([
  'line',
  'label',
  'jump',
  'branch',
  'switch',
  'store',
  'storeBits',
  'atomicUpdate',
  'copy',
  'fill',
  'evaluate',
  'call',
  'return',
  'checkRange',
]);

/** The routine's size, or infinity if it needs a frame of its own. */
function movableSize({ locals, body }: Routine): number {
  if (body.length > LARGEST_ASKED || locals.some(({ captured }) => captured)) return Infinity;
  let size = 0;
  for (const statement of body) {
    const isSpecial =
      (statement.op === 'call' && statement.abnormal) || (statement.op === 'label' && statement.outerTarget);
    size += MOVABLE.has(statement.op) && !isSpecial ? 1 : Infinity;
    for (const expression of expressionsOf(statement)) {
      forEachWithin(expression, ({ op }) => {
        size += op === 'frame' || op === 'moreArguments' ? Infinity : 1;
      });
    }
  }
  return size;
}

function cannotStop({ body }: Routine, variables: ReadonlyMap<string, number>): boolean {
  const isSafeAccess = ({ address, type, volatile }: Extract<Expression | Statement, { op: 'load' | 'store' }>) => {
    if (volatile) return false;
    if (address.op !== 'symbol') return address.op === 'local' || address.op === 'outerLocal';
    return address.offset >= 0 && address.offset + SCALAR_SIZE[type] <= (variables.get(address.name) ?? 0);
  };
  let safe = true;
  const inspect = (expression: Expression) => {
    if (expression.op === 'load') safe &&= isSafeAccess(expression);
    if (expression.op === 'loadBits') safe = false;
    if (expression.op === 'binary' && /^(divide|remainder)/.test(expression.operator)) {
      safe &&= expression.right.op === 'integer' && expression.right.value !== 0;
    }
  };
  for (const statement of body) {
    if (statement.op === 'store') safe &&= isSafeAccess(statement);
    else safe &&= ['line', 'label', 'jump', 'branch', 'switch', 'return'].includes(statement.op);
    for (const expression of expressionsOf(statement)) forEachWithin(expression, inspect);
  }
  return safe;
}

/** Old C may call a routine with other arguments than it declares, and then only the stack will do. */
function fitsCall(callee: Routine, call: Call): boolean {
  if (call.abnormal || call.arguments.length !== callee.parameters.length) return false;
  if (call.result && call.result.type !== callee.result?.type) return false;
  if (callee.staticLink !== undefined && !call.staticLink) return false;
  return call.arguments.every((argument, index) => {
    const { size, type } = callee.locals[callee.parameters[index]];
    if (argument.type === 'block') return argument.size === size;
    return SCALAR_SIZE[argument.type] === size && (!type || isRealType(type) === isRealType(argument.type));
  });
}

/** A copy of a movable statement, with its locals and labels renumbered. */
function relocate(statement: Statement, firstLocal: number, relabel: (label: Label) => Label): Statement {
  const move = (expression: Expression): Expression =>
    expression.op === 'local' ? local(firstLocal + expression.id) : mapOperands(expression, move);
  switch (statement.op) {
    case 'label':
    case 'jump':
      return { ...statement, label: relabel(statement.label) };
    case 'branch': {
      const { condition, ifTrue, ifFalse } = statement;
      return { op: 'branch', condition: move(condition), ifTrue: relabel(ifTrue), ifFalse: relabel(ifFalse) };
    }
    case 'switch': {
      const cases = statement.cases.map(({ value, label }) => ({ value, label: relabel(label) }));
      return { op: 'switch', value: move(statement.value), cases, otherwise: relabel(statement.otherwise) };
    }
    case 'store':
    case 'atomicUpdate':
      return { ...statement, address: move(statement.address), value: move(statement.value) };
    case 'storeBits': {
      const field = { ...statement.field, offset: move(statement.field.offset) };
      return { ...statement, field, address: move(statement.address), value: move(statement.value) };
    }
    case 'copy':
      return { op: 'copy', to: move(statement.to), from: move(statement.from), size: move(statement.size) };
    case 'fill':
      return { op: 'fill', to: move(statement.to), byte: move(statement.byte), size: move(statement.size) };
    case 'evaluate':
    case 'return':
      return statement.value ? { ...statement, value: move(statement.value) } : statement;
    case 'checkRange':
      return { ...statement, value: move(statement.value), low: move(statement.low), high: move(statement.high) };
    case 'call':
      return {
        ...statement,
        target: move(statement.target),
        staticLink: statement.staticLink && move(statement.staticLink),
        result: statement.result && { ...statement.result, local: firstLocal + statement.result.local },
        arguments: statement.arguments.map((item) =>
          item.type === 'block' ? { ...item, address: move(item.address) } : { ...item, value: move(item.value) },
        ),
      };
    default:
      return statement;
  }
}

type Candidates = ReadonlyMap<string, { routine: Routine; size: number }>;

class Expander {
  readonly locals: Local[];
  readonly body: Statement[] = [];
  private position: SourcePosition;
  private nextLabel = 0;
  private allowance: number;

  constructor(
    caller: Routine,
    private readonly candidates: Candidates,
  ) {
    this.locals = [...caller.locals];
    this.position = caller.position;
    this.allowance = MOST_GROWTH + caller.body.length * 4;
    for (const statement of caller.body) {
      if (statement.op === 'label') this.nextLabel = Math.max(this.nextLabel, statement.label + 1);
    }
  }

  /** `active` is the caller and the routines being expanded within it. */
  append(statement: Statement, active: string[]): void {
    if (statement.op === 'line') this.position = statement.position;
    if (statement.op === 'call' && statement.target.op === 'symbol' && active.length <= DEEPEST) {
      const { name, offset } = statement.target;
      const callee = offset === 0 && !active.includes(name) ? this.candidates.get(name) : undefined;
      if (callee && callee.size <= this.allowance && fitsCall(callee.routine, statement)) {
        this.allowance -= callee.size;
        this.expand(statement, callee.routine, [...active, name]);
        return;
      }
    }
    this.body.push(statement);
  }

  private expand({ arguments: passed, staticLink, result }: Call, callee: Routine, active: string[]): void {
    const { body } = this;
    const expansion = { sourceName: callee.sourceName, call: this.position };
    const firstLocal = this.locals.length;
    for (const { size, alignment, type } of callee.locals) this.locals.push({ size, alignment, type });
    if (staticLink && callee.staticLink !== undefined) {
      body.push(store('pointer', local(firstLocal + callee.staticLink), staticLink));
    }
    passed.forEach((argument, index) => {
      const to = local(firstLocal + callee.parameters[index]);
      if (argument.type !== 'block') body.push(store(argument.type, to, argument.value));
      else body.push({ op: 'copy', to, from: argument.address, size: { op: 'integer', value: argument.size } });
    });

    const labels = new Map<Label, Label>();
    const relabel = (label: Label) => {
      const fresh = labels.get(label) ?? this.nextLabel++;
      labels.set(label, fresh);
      return fresh;
    };
    const end = this.nextLabel++;
    const last = callee.body.findLastIndex(({ op }) => op !== 'line');
    callee.body.forEach((original, index) => {
      const statement = relocate(original, firstLocal, relabel);
      if (statement.op === 'line') {
        this.append({ op: 'line', position: { ...statement.position, expansion } }, active);
      } else if (statement.op === 'return') {
        const { value } = statement;
        if (value) body.push(result ? store(result.type, local(result.local), value) : { op: 'evaluate', value });
        if (index < last) body.push({ op: 'jump', label: end });
      } else {
        this.append(statement, active);
      }
    });
    body.push({ op: 'label', label: end });
    this.append({ op: 'line', position: expansion.call }, active);
  }
}

/** Returns a function that expands the calls in any routine of the module. */
export function prepareInlining(module: Module, level: number): (caller: Routine) => Routine {
  const writable = new Set(module.sections.filter(({ kind }) => kind !== 'code').map(({ name }) => name)).add(
    DATA_SECTION,
  );
  const variables = new Map(
    module.data.filter((item) => writable.has(item.section)).map((item) => [item.name, item.size]),
  );
  const candidates = new Map<string, { routine: Routine; size: number }>();
  for (const routine of module.routines) {
    const asked = routine.inline === 'always';
    const mayExpand =
      asked || (level >= LOWEST_UNASKED_LEVEL && !routine.inline && routine.body.length < LARGEST_UNASKED);
    const size = mayExpand ? movableSize(routine) : Infinity;
    if (asked ? size <= LARGEST_ASKED : size <= LARGEST_UNASKED && cannotStop(routine, variables)) {
      candidates.set(routine.name, { routine, size });
    }
  }
  return (caller) => {
    if (candidates.size === 0) return caller;
    const expander = new Expander(caller, candidates);
    const active = [caller.name];
    for (const statement of caller.body) expander.append(statement, active);
    return { ...caller, locals: expander.locals, body: expander.body };
  };
}
