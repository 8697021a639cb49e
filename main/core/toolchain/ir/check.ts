// Says which IR is legal. Every module is checked before it is compiled, so that a slip in a front end is named
// at once and never becomes wrong code.
import {
  type BitField,
  CODE_SECTION,
  DATA_SECTION,
  type DataItem,
  type Expression,
  isRealType,
  type Label,
  type LocalId,
  type Module,
  type Routine,
  SCALAR_SIZE,
  type ScalarType,
  type Statement,
} from './ir.ts';
import { destinationsOf, expressionsOf } from './walk.ts';

/** The module is not legal IR, which is a front end's mistake. The message names the routine or item and the cause. */
export class IrError extends Error {}

/** The module is legal, but past a limit. */
export class TooLargeError extends IrError {}

/** The most bytes in one frame or one section, which keeps every offset well inside 32 bits. */
export const LARGEST_AREA = 2 ** 30;

type Kind = 'integer' | 'real';

const kindOfType = (type: ScalarType): Kind => (isRealType(type) ? 'real' : 'integer');

const isAlignment = (value: number): boolean => value > 0 && (value & (value - 1)) === 0;

const isSize = (value: number): boolean => Number.isInteger(value) && value >= 0;

class RoutineChecker {
  private readonly labels = new Set<Label>();
  private line: number;

  constructor(
    private readonly routine: Routine,
    private readonly routines: ReadonlyMap<string, Routine>,
  ) {
    this.line = routine.position.line;
  }

  check(): void {
    const { locals, parameters, staticLink, parent, body } = this.routine;
    for (const { size, alignment, type } of locals) {
      if (!isSize(size) || !isAlignment(alignment)) this.fail('a local has a bad size or alignment');
      if (type && size < SCALAR_SIZE[type]) this.fail(`a local of ${size} bytes cannot hold its type, ${type}`);
    }
    if (locals.reduce((total, { size }) => total + size, 0) > LARGEST_AREA) {
      throw new TooLargeError(`In ${this.routine.sourceName}, its variables take more than ${LARGEST_AREA} bytes.`);
    }
    for (const id of parameters) this.checkLocal(id);
    if (new Set(parameters).size < parameters.length) this.fail('one local stands for two parameters');
    if (staticLink !== undefined) this.checkLocal(staticLink);
    if (parent !== undefined) this.otherRoutine(parent);
    for (const statement of body) {
      if (statement.op !== 'label') continue;
      if (this.labels.has(statement.label)) this.fail(`label ${statement.label} is placed twice`);
      this.labels.add(statement.label);
    }
    for (const statement of body) this.checkStatement(statement);
  }

  private fail(problem: string): never {
    throw new IrError(`In ${this.routine.sourceName}, at line ${this.line}: ${problem}.`);
  }

  private checkLocal(id: LocalId): void {
    if (!this.routine.locals[id]) this.fail(`there is no local ${id}`);
  }

  private otherRoutine(name: string): Routine {
    return this.routines.get(name) ?? this.fail(`the module has no routine ${name}`);
  }

  private checkField({ offset, width, container }: BitField, volatile: boolean | undefined): void {
    this.expect('integer', offset);
    if (!(width >= 1 && width <= 32)) this.fail(`a bit field is ${width} bits wide`);
    if (volatile && !(container && offset.op === 'integer' && offset.value + width <= container * 8)) {
      this.fail('a volatile bit field must lie at a constant place within its container');
    }
  }

  private checkStatement(statement: Statement): void {
    for (const label of destinationsOf(statement)) {
      if (!this.labels.has(label)) this.fail(`label ${label} is never placed`);
    }
    switch (statement.op) {
      case 'line':
        this.line = statement.position.line;
        return;
      case 'store':
        this.expect('integer', statement.address);
        this.expect(kindOfType(statement.type), statement.value);
        return;
      case 'evaluate':
        this.kindOf(statement.value);
        return;
      case 'return':
        if (!statement.value) return;
        if (!this.routine.result) this.fail('a routine without a result returns a value');
        this.expect(kindOfType(this.routine.result.type), statement.value);
        return;
      case 'call':
        this.expect('integer', statement.target);
        if (statement.staticLink) this.expect('integer', statement.staticLink);
        if (statement.result) this.checkLocal(statement.result.local);
        for (const argument of statement.arguments) {
          if (argument.type === 'block') this.expect('integer', argument.address);
          else this.expect(kindOfType(argument.type), argument.value);
        }
        return;
      case 'storeBits':
        this.checkField(statement.field, statement.volatile);
        break;
      case 'switch':
        if (new Set(statement.cases.map(({ value }) => value | 0)).size < statement.cases.length) {
          this.fail('a switch has two cases of one value');
        }
        break;
      case 'jumpOut': {
        const isTarget = (other: Statement) =>
          other.op === 'label' && other.label === statement.label && other.outerTarget;
        if (!this.otherRoutine(statement.routine).body.some(isTarget)) {
          this.fail(`label ${statement.label} of ${statement.routine} is not an outer target`);
        }
        break;
      }
      case 'changeStatusRegister':
        if (statement.old !== undefined) this.checkLocal(statement.old);
        break;
    }
    for (const expression of expressionsOf(statement)) this.expect('integer', expression);
  }

  private expect(kind: Kind, expression: Expression): Kind {
    if (this.kindOf(expression) !== kind) this.fail(`'${expression.op}' stands where a value of ${kind} kind must`);
    return kind;
  }

  private kindOf(expression: Expression): Kind {
    switch (expression.op) {
      case 'integer':
        if (expression.value !== (expression.value | 0)) this.fail(`${expression.value} is no signed 32-bit number`);
        return 'integer';
      case 'real':
        return 'real';
      case 'symbol':
      case 'frame':
      case 'moreArguments':
        return 'integer';
      case 'local':
        this.checkLocal(expression.id);
        return 'integer';
      case 'outerLocal':
        if (!this.otherRoutine(expression.routine).locals[expression.id]?.captured) {
          this.fail(`local ${expression.id} of ${expression.routine} is not captured`);
        }
        return this.expect('integer', expression.frame);
      case 'load':
        this.expect('integer', expression.address);
        return kindOfType(expression.type);
      case 'loadBits':
        this.checkField(expression.field, expression.volatile);
        return this.expect('integer', expression.address);
      case 'binary':
        return this.expect(this.expect('integer', expression.left), expression.right);
      case 'realBinary':
        return this.expect(this.expect('real', expression.left), expression.right);
      case 'compare':
        this.expect(this.expect(expression.as === 'real' ? 'real' : 'integer', expression.left), expression.right);
        return 'integer';
      case 'unary':
      case 'narrow':
        return this.expect('integer', expression.operand);
      case 'realUnary':
        return this.expect('real', expression.operand);
      case 'toReal':
        this.expect('integer', expression.operand);
        return 'real';
      case 'toInteger':
        this.expect('real', expression.operand);
        return 'integer';
    }
  }
}

function checkDataItem({ name, size, alignment, bytes, addresses = [] }: DataItem): void {
  if (!isSize(size) || !isAlignment(alignment)) throw new IrError(`${name} has a bad size or alignment.`);
  if ((bytes?.length ?? 0) > size || addresses.some(({ at }) => at < 0 || at + 4 > size)) {
    throw new IrError(`The initial value of ${name} does not fit in it.`);
  }
}

/** Throws IrError unless the module is legal. */
export function checkModule(module: Module): void {
  const sections = new Set([CODE_SECTION, DATA_SECTION, ...module.sections.map(({ name }) => name)]);
  const names = new Set<string>();
  for (const { name, section } of [...module.routines, ...module.data]) {
    if (names.has(name)) throw new IrError(`${name} is defined twice.`);
    if (!sections.has(section)) throw new IrError(`${name} is in the undeclared section ${section}.`);
    names.add(name);
  }
  const routines = new Map(module.routines.map((routine) => [routine.name, routine]));
  if (module.entry !== undefined && !routines.has(module.entry)) {
    throw new IrError(`The entry point ${module.entry} is no routine of the module.`);
  }
  module.data.forEach(checkDataItem);
  for (const routine of module.routines) new RoutineChecker(routine, routines).check();
}
