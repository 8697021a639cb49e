// Lowers statements to labels and jumps.
import { integer, offsetBy, symbol } from '../../ir/build.ts';
import type { Label } from '../../ir/ir.ts';
import { type Place, positionOf } from '../reporter.ts';
import type { Entity, Expression, InitialValue, JumpTarget, Statement } from '../tree.ts';
import { isAggregate, sizeOf } from '../types/types.ts';
import type { RoutineBuilder } from './builder.ts';
import { extentOf } from './constants.ts';
import { addressOfEntity, lowerBranch, lowerEffects, lowerValue } from './expressions.ts';
import { write } from './memory.ts';

type StatementOf<Kind extends Statement['kind']> = Extract<Statement, { kind: Kind }>;

/** Where `break` and `continue` go. */
type Exits = Partial<Record<'break' | 'continue', Label>>;

export class StatementLowering {
  private readonly labels = new Map<JumpTarget, Label>();

  constructor(
    private readonly builder: RoutineBuilder,
    private readonly lowerReturn: (value: Expression | undefined) => void,
  ) {}

  /** Begins code that the debugger can stop at. No temporary lives across such a point. */
  startLine(place: Place): void {
    this.builder.releaseTemporaries();
    this.builder.emit({ op: 'line', position: positionOf(place) });
  }

  lower(statement: Statement, exits: Exits): void {
    const { builder } = this;
    if (statement.kind !== 'block' && statement.kind !== 'label' && statement.kind !== 'if')
      this.startLine(statement.at);
    switch (statement.kind) {
      case 'block':
        for (const inner of statement.body) this.lower(inner, exits);
        break;
      case 'expression':
        lowerEffects(builder, statement.expression);
        break;
      case 'initialise':
        this.initialise(statement.variable, statement.values);
        break;
      case 'if':
        this.lowerIf(statement, exits);
        break;
      case 'loop':
        this.lowerLoop(statement);
        break;
      case 'switch':
        this.lowerSwitch(statement, exits);
        break;
      case 'label':
        builder.place(this.labelOf(statement.target));
        break;
      case 'goto':
        builder.jump(this.labelOf(statement.target));
        break;
      case 'break':
      case 'continue': {
        const exit = exits[statement.kind];
        if (exit !== undefined) builder.jump(exit);
        break;
      }
      case 'return':
        this.lowerReturn(statement.value);
        break;
    }
  }

  private labelOf(target: JumpTarget): Label {
    const label = this.labels.get(target) ?? this.builder.newLabel();
    this.labels.set(target, label);
    return label;
  }

  private initialise(variable: Entity, values: readonly InitialValue[]): void {
    const { builder } = this;
    const base = addressOfEntity(builder, variable);
    const size = sizeOf(variable.type);
    const covered = values.reduce((total, part) => total + (part.bits ? 0 : extentOf(part)), 0);
    if (isAggregate(variable.type) && covered < size) {
      builder.emit({ op: 'fill', to: base, byte: integer(0), size: integer(size) });
    }
    for (const part of values) {
      const { offset, type, bits, value } = part;
      const address = offsetBy(base, offset);
      if (value.kind === 'string') {
        value.literal.used = true;
        builder.emit({ op: 'copy', to: address, from: symbol(value.literal.symbol), size: integer(extentOf(part)) });
      } else {
        write(builder, { address, type, bits }, lowerValue(builder, value));
      }
      builder.releaseTemporaries();
    }
  }

  private lowerIf({ arms, otherwise }: StatementOf<'if'>, exits: Exits): void {
    const { builder } = this;
    const done = builder.newLabel();
    for (const [index, { at, test, body }] of arms.entries()) {
      const [taken, next] = [builder.newLabel(), builder.newLabel()];
      this.startLine(at);
      lowerBranch(builder, test, taken, next);
      builder.place(taken);
      this.lower(body, exits);
      if (otherwise || index < arms.length - 1) builder.jump(done);
      builder.place(next);
    }
    if (otherwise) this.lower(otherwise, exits);
    builder.place(done);
  }

  /** The test is at the bottom, so that each turn takes one branch. */
  private lowerLoop({ at, test, testsFirst, step, body }: StatementOf<'loop'>): void {
    const { builder } = this;
    const [top, next, check, done] = [builder.newLabel(), builder.newLabel(), builder.newLabel(), builder.newLabel()];
    if (test && testsFirst) builder.jump(check);
    builder.place(top);
    this.lower(body, { break: done, continue: next });
    builder.place(next);
    if (step) {
      this.startLine(step.at);
      lowerEffects(builder, step);
    }
    builder.place(check);
    this.startLine(test?.at ?? at);
    if (test) lowerBranch(builder, test, top, done);
    else builder.jump(top);
    builder.place(done);
  }

  private lowerSwitch({ value, cases, body }: StatementOf<'switch'>, exits: Exits): void {
    const { builder } = this;
    const done = builder.newLabel();
    builder.emit({
      op: 'switch',
      value: lowerValue(builder, value),
      cases: Array.from(cases.values, ([number, target]) => ({ value: number, label: this.labelOf(target) })),
      otherwise: cases.otherwise ? this.labelOf(cases.otherwise) : done,
    });
    this.lower(body, { ...exits, break: done });
    builder.place(done);
  }
}
