// One IR routine as it grows: its locals, labels and statements, and the way to the frames around it.
import { add, compare, integer, load, local, store } from '../../ir/build.ts';
import type * as Ir from '../../ir/ir.ts';
import { type Expression, type ScalarType, scalarLocal } from '../../ir/ir.ts';
import type { Binding, Label, Routine, Variable } from '../model/program.ts';
import { type Location, positionOf } from '../reporter.ts';
import type { Place } from './storage.ts';
import type { UnitBuilder } from './unit-builder.ts';

/** A scalar of the compiler's own, which may be set many times. */
export interface Temporary {
  value: Expression;
  set(value: Expression): void;
}

/** The same in every routine, so that one that is lowered earlier can jump to it. */
export const RETURN_LABEL: Ir.Label = 0;

export class RoutineBuilder {
  readonly ir: Ir.Routine;
  /** `indirect` says that the local holds the variable's address. */
  readonly variables = new Map<Variable, { id: Ir.LocalId; indirect: boolean }>();
  readonly bindings = new Map<Binding, Place>();
  readonly loops: { exit: Ir.Label; next: Ir.Label }[] = [];
  readonly isUcsd: boolean;
  /** UCSD's {$R+} and {$I+}, as they stand at the current statement. */
  checksRanges = false;
  checksIo = false;
  private readonly labels = new Map<Label, Ir.Label>();
  private readonly pinned = new WeakSet<Expression>();
  private labelCount = RETURN_LABEL + 1;

  constructor(
    readonly unit: UnitBuilder,
    readonly routine: Routine,
  ) {
    this.ir = {
      name: unit.symbolOf(routine),
      sourceName: routine.name,
      global: routine.linkage === 'global',
      section: routine.codeSection,
      position: positionOf(routine.at),
      locals: [],
      parameters: [],
      inline: routine.inline,
      body: [],
    };
    this.isUcsd = unit.options.ucsd;
    if (routine.parent) {
      this.ir.parent = unit.symbolOf(routine.parent);
      this.ir.staticLink = this.addScalar('pointer');
    }
    unit.builders.set(routine, this);
  }

  emit(statement: Ir.Statement): void {
    this.unit.budget.charge(statement);
    this.ir.body.push(statement);
  }

  line(at: Location): void {
    const modes = at.modes?.ucsd;
    if (modes) [this.checksRanges, this.checksIo] = [modes.checksRanges, modes.checksIo];
    this.emit({ op: 'line', position: positionOf(at) });
  }

  addLocal(declaration: Ir.Local): Ir.LocalId {
    return this.ir.locals.push(declaration) - 1;
  }

  addScalar(type: ScalarType): Ir.LocalId {
    return this.addLocal(scalarLocal(type));
  }

  /** The address of fresh storage in the frame. */
  block(size: number): Expression {
    return local(this.addLocal({ size, alignment: 2 }));
  }

  temporary(type: ScalarType, initial?: Expression): Temporary {
    const address = local(this.addScalar(type));
    const set = (value: Expression) => this.emit(store(type, address, value));
    if (initial) set(initial);
    return { value: load(type, address), set };
  }

  /** Evaluates the expression now, so that it can be used later, or more than once. */
  pin(expression: Expression, type: ScalarType = 'i32'): Expression {
    if (this.isFixed(expression)) return expression;
    const { value } = this.temporary(type, expression);
    this.pinned.add(value);
    return value;
  }

  private isFixed(expression: Expression): boolean {
    if (expression.op === 'binary' && expression.operator === 'add' && expression.right.op === 'integer') {
      return this.isFixed(expression.left);
    }
    return ['integer', 'real', 'symbol', 'local'].includes(expression.op) || this.pinned.has(expression);
  }

  newLabel(): Ir.Label {
    return this.labelCount++;
  }

  labelFor(label: Label): Ir.Label {
    const known = this.labels.get(label) ?? this.newLabel();
    this.labels.set(label, known);
    return known;
  }

  mark(label: Ir.Label): void {
    this.emit({ op: 'label', label });
  }

  jump(label: Ir.Label): void {
    this.emit({ op: 'jump', label });
  }

  branch(condition: Expression, ifTrue: Ir.Label, ifFalse: Ir.Label): void {
    if (condition.op === 'integer') this.jump(condition.value ? ifTrue : ifFalse);
    else this.emit({ op: 'branch', condition, ifTrue, ifFalse });
  }

  /** Goes on with the next statement when the condition is false. */
  jumpIf(condition: Expression, label: Ir.Label): void {
    const next = this.newLabel();
    this.branch(condition, label, next);
    this.mark(next);
  }

  when(condition: Expression, body: () => void): void {
    const [start, end] = [this.newLabel(), this.newLabel()];
    this.branch(condition, start, end);
    this.mark(start);
    body();
    this.mark(end);
  }

  /** The condition is evaluated afresh for each round. */
  loopWhile(condition: Expression, body: (exit: Ir.Label) => void): void {
    const [start, exit] = [this.newLabel(), this.newLabel()];
    this.branch(condition, start, exit);
    this.mark(start);
    body(exit);
    this.branch(condition, start, exit);
    this.mark(exit);
  }

  /** Runs `body` with each number from 0 up to, but without, `count`. */
  countTo(count: Expression, body: (index: Expression, exit: Ir.Label) => void): void {
    const index = this.temporary('i32', integer(0));
    this.loopWhile(compare('<', 'signed', index.value, this.pin(count)), (exit) => {
      body(index.value, exit);
      index.set(add(index.value, integer(1)));
    });
  }

  builderOf(routine: Routine): RoutineBuilder {
    const builder = this.unit.builders.get(routine);
    if (!builder) throw new Error(`${routine.name} is lowered after a routine inside it.`);
    return builder;
  }

  /** The frame of this routine, or of one that it is nested in. */
  frameOf(owner: Routine): Expression {
    let frame: Expression = { op: 'frame' };
    for (let inner: RoutineBuilder = this; inner.routine !== owner; ) {
      const { parent } = inner.routine;
      if (!parent || inner.ir.staticLink === undefined) throw new Error(`${owner.name} is not around this routine.`);
      frame = load('pointer', this.localIn(inner, inner.ir.staticLink, frame));
      inner = this.builderOf(parent);
    }
    return frame;
  }

  /** The address of a parameter or a local variable. */
  addressInFrame(variable: Variable, owner: Routine): Expression {
    const builder = this.builderOf(owner);
    const slot = builder.variables.get(variable);
    if (!slot) throw new Error(`${variable.name} has no place in the frame of ${owner.name}.`);
    const address = this.localIn(builder, slot.id, this.frameOf(owner));
    return slot.indirect ? load('pointer', address) : address;
  }

  private localIn(owner: RoutineBuilder, id: Ir.LocalId, frame: Expression): Expression {
    if (owner === this) return local(id);
    owner.ir.locals[id].captured = true;
    return { op: 'outerLocal', routine: owner.ir.name, id, frame };
  }
}
