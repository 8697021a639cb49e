// Turns a routine's statements into a graph in SSA form. Values are appended in the order of evaluation, which is
// what keeps volatile accesses in order from here on.
import type { Call, Expression, Label, LocalId, Routine, ScalarType, Statement } from '../ir.ts';
import { destinationsOf } from '../walk.ts';
import { GraphBuilder, linkBlocks, type Variable } from './builder.ts';
import { analyseFlow } from './flow.ts';
import { Block, type CallShape, type Graph, HIGHEST, LOWEST, type Value } from './graph.ts';
import { copyBlock, type FieldAccess, fillBlock, loadField, piecesOf, storeField } from './lower-memory.ts';
import { lowerSwitch } from './lower-switch.ts';
import { promoteVariables } from './promote.ts';
import type { Storage } from './storage.ts';

export interface LoweringContext {
  storage: Storage;
  /** Where a captured local lies in its routine's frame. */
  outerOffset(routine: string, id: LocalId): number;
  /** Whether to leave notes from which the debugger can find variables in registers. */
  noteVariables: boolean;
}

const MOVE_IMMEDIATE_TO_A1 = 0x227c;
const JUMP_ABSOLUTE = 0x4ef9;

const outerLabelName = (routine: string, label: Label): string => `.L${routine} label ${label}`;

class Lowering {
  private readonly builder: GraphBuilder;
  private readonly graph: Graph;
  private readonly variables: (Variable | undefined)[];
  /** Only labels that something goes to start a block. */
  private readonly labelled = new Map<Label, Block>();

  constructor(
    private readonly routine: Routine,
    private readonly context: LoweringContext,
  ) {
    this.builder = new GraphBuilder(routine.position);
    this.graph = this.builder.graph;
    this.variables = context.storage.promoted.map((type, id) => {
      const noted = context.noteVariables && routine.locals[id].info !== undefined;
      return type && { id, type, noted, reads: [], writes: [] };
    });
  }

  run(): Graph {
    const { builder, routine } = this;
    for (const statement of routine.body) {
      for (const label of destinationsOf(statement)) this.blockAt(label);
    }
    this.enter();
    for (const statement of routine.body) {
      if (statement.op === 'line') builder.position = statement.position;
      else if (statement.op === 'label') this.place(this.labelled.get(statement.label));
      else if (builder.isOpen) this.statement(statement);
    }
    if (builder.isOpen) builder.finish('return', [], []);
    analyseFlow(this.graph);
    promoteVariables(this.graph, this.variables, this.context.storage);
    return this.graph;
  }

  private enter(): void {
    const { builder, routine } = this;
    if (routine.staticLink !== undefined) this.setLocal(routine.staticLink, 'pointer', builder.add('staticLink'));
    for (const id of routine.parameters) {
      const variable = this.variables[id];
      if (variable) builder.write(variable, builder.access('load', variable.type, this.addressOf(id)));
    }
    // A label that nested routines jump to counts as a further successor of the entry, so that it stays reachable.
    const outerTargets = routine.body.flatMap((item) => (item.op === 'label' && item.outerTarget ? [item.label] : []));
    if (outerTargets.length === 0) return;
    const entry = builder.block;
    this.place(new Block());
    for (const label of outerTargets) {
      this.blockAt(label).outerLabel = outerLabelName(routine.name, label);
      linkBlocks(entry, this.blockAt(label));
    }
  }

  private blockAt(label: Label): Block {
    const block = this.labelled.get(label) ?? new Block();
    this.labelled.set(label, block);
    return block;
  }

  private place(block: Block | undefined): void {
    if (!block) return;
    if (this.builder.isOpen) this.builder.jump(block);
    this.builder.start(block);
  }

  private addressOf(id: LocalId): Value {
    return this.graph.address(undefined, this.context.storage.offsets[id] ?? 0);
  }

  private setLocal(id: LocalId, type: ScalarType, value: Value): void {
    const variable = this.variables[id];
    if (variable) this.builder.write(variable, this.builder.convert(variable.type, value));
    else this.builder.access('store', type, this.addressOf(id), false, value);
  }

  private fieldAccess(item: Extract<Expression | Statement, { op: 'loadBits' | 'storeBits' }>): FieldAccess {
    const { field, volatile } = item;
    return { address: this.value(item.address), offset: this.value(field.offset), field, volatile };
  }

  private value(expression: Expression): Value {
    const { builder, graph } = this;
    switch (expression.op) {
      case 'integer':
        return graph.integer(expression.value);
      case 'real':
        return graph.real(expression.value);
      case 'symbol':
        return graph.address(expression.name, expression.offset);
      case 'local':
        return this.addressOf(expression.id);
      case 'frame':
        return graph.address(undefined, 0);
      case 'moreArguments':
        return graph.address(undefined, this.context.storage.argumentsEnd);
      case 'outerLocal': {
        const offset = this.context.outerOffset(expression.routine, expression.id);
        return builder.addWithConstant('add', this.value(expression.frame), offset);
      }
      case 'load': {
        const { type, address, volatile } = expression;
        const variable = address.op === 'local' ? this.variables[address.id] : undefined;
        if (!variable) return builder.access('load', type, this.value(address), volatile);
        return type === variable.type ? builder.read(variable) : builder.convert(type, builder.read(variable));
      }
      case 'loadBits':
        return loadField(builder, this.fieldAccess(expression));
      case 'binary':
        return builder.add(expression.operator, this.value(expression.left), this.value(expression.right));
      case 'unary':
        return builder.add(expression.operator, this.value(expression.operand));
      case 'narrow':
        return builder.convert(expression.type, this.value(expression.operand));
      case 'compare': {
        const { relation, as, left, right } = expression;
        return builder.compare(relation, as, this.value(left), this.value(right));
      }
      case 'realBinary':
        return builder.real(expression.operator, this.value(expression.left), this.value(expression.right));
      case 'realUnary':
        return builder.real(expression.operator, this.value(expression.operand));
      case 'toReal':
        return this.toReal(this.value(expression.operand), expression.unsigned);
      case 'toInteger':
        return this.toInteger(this.value(expression.operand), expression.unsigned);
    }
  }

  /** The 68881 converts only signed integers, so an unsigned one is shifted by 2^31 on the way. */
  private toReal(operand: Value, unsigned: boolean): Value {
    const { builder } = this;
    if (!unsigned) return builder.add('toReal', operand);
    const shifted = builder.add('toReal', builder.addWithConstant('xor', operand, LOWEST));
    return builder.real('add', shifted, this.graph.real(2 ** 31));
  }

  private toInteger(operand: Value, unsigned: boolean): Value {
    const value = this.builder.add('toInteger', operand);
    value.as = unsigned ? 'unsigned' : 'signed';
    return value;
  }

  private statement(statement: Statement): void {
    const { builder, graph } = this;
    switch (statement.op) {
      case 'jump':
        builder.jump(this.blockAt(statement.label));
        break;
      case 'branch':
        this.branch(statement.condition, this.blockAt(statement.ifTrue), this.blockAt(statement.ifFalse));
        break;
      case 'switch': {
        const cases = statement.cases.map(({ value, label }) => ({ value: value | 0, block: this.blockAt(label) }));
        cases.sort((left, right) => left.value - right.value);
        lowerSwitch(builder, this.value(statement.value), cases, this.blockAt(statement.otherwise));
        break;
      }
      case 'store': {
        const { type, address, value, volatile } = statement;
        if (address.op === 'local' && !volatile) this.setLocal(address.id, type, this.value(value));
        else builder.access('store', type, this.value(address), volatile, this.value(value));
        break;
      }
      case 'storeBits':
        storeField(builder, this.fieldAccess(statement), this.value(statement.value));
        break;
      case 'atomicUpdate': {
        const { type, address, value, operator } = statement;
        builder.access('update', type, this.value(address), true, this.value(value)).operator = operator;
        break;
      }
      case 'copy':
        copyBlock(builder, this.value(statement.to), this.value(statement.from), this.value(statement.size));
        break;
      case 'fill':
        fillBlock(builder, this.value(statement.to), this.value(statement.byte), this.value(statement.size));
        break;
      case 'evaluate':
        this.value(statement.value);
        break;
      case 'call':
        this.call(statement);
        break;
      case 'return':
        builder.finish('return', statement.value ? [this.result(this.value(statement.value))] : [], []);
        break;
      case 'jumpOut': {
        const label = outerLabelName(statement.routine, statement.label);
        builder.finish('jumpOut', [this.value(statement.frame)], []).symbol = label;
        break;
      }
      case 'makeClosure':
        this.makeClosure(this.value(statement.address), this.value(statement.staticLink), statement.routine);
        break;
      case 'checkRange':
        this.checkRange(this.value(statement.value), this.value(statement.low), this.value(statement.high));
        break;
      case 'changeStatusRegister': {
        const set = this.value(statement.set);
        const old = builder.convert('u16', builder.add('readStatus'));
        builder.add('writeStatus', builder.add('or', builder.add('and', old, graph.integer(statement.keep)), set));
        const { old: id } = statement;
        if (id !== undefined) this.setLocal(id, this.routine.locals[id].type ?? 'u16', old);
        break;
      }
    }
  }

  private branch(condition: Expression, ifTrue: Block, ifFalse: Block): void {
    if (condition.op === 'compare') {
      const operands = [this.value(condition.left), this.value(condition.right)];
      this.builder.branch(condition.relation, condition.as, operands, ifTrue, ifFalse);
    } else {
      this.builder.branch('!=', 'signed', [this.value(condition), this.graph.integer(0)], ifTrue, ifFalse);
    }
  }

  /** A narrow result is extended, which callers compiled by GCC rely on. */
  private result(value: Value): Value {
    const type = this.routine.result?.type ?? 'i32';
    return type === 'f32' ? this.builder.add('toSingleBits', value) : this.builder.convert(type, value);
  }

  private call({ target, arguments: passed, staticLink, result, abnormal, nosave }: Call): void {
    const { builder, graph } = this;
    const operands = [this.value(target), staticLink ? this.value(staticLink) : graph.integer(0)];
    const slots: CallShape['slots'] = [];
    for (const argument of passed) {
      const value = this.value(argument.type === 'block' ? argument.address : argument.value);
      const pieces = argument.type === 'block' ? piecesOf(graph.integer(argument.size)) : undefined;
      if (!pieces) {
        operands.push(value);
        slots.push(argument.type === 'block' ? argument.size : argument.type);
      }
      for (const { at, type } of pieces ?? []) {
        operands.push(builder.access('load', type, builder.addWithConstant('add', value, at)));
        slots.push(type);
      }
    }
    const call = builder.add('call');
    const destroys = abnormal ? 'all' : nosave ? 'all but A5' : 'none';
    call.operands = operands;
    call.call = { slots, passesLink: staticLink !== undefined, resultInA0: result?.inA0 ?? false, destroys };
    if (!result) return;
    this.setLocal(result.local, result.type, result.type === 'f32' ? builder.add('fromSingleBits', call) : call);
  }

  private makeClosure(address: Value, staticLink: Value, routine: string): void {
    const { builder, graph } = this;
    const put = (at: number, type: ScalarType, value: Value) =>
      builder.access('store', type, builder.addWithConstant('add', address, at), false, value);
    put(0, 'u16', graph.integer(MOVE_IMMEDIATE_TO_A1));
    put(2, 'pointer', staticLink);
    put(6, 'u16', graph.integer(JUMP_ABSOLUTE));
    put(8, 'pointer', graph.address(routine, 0));
  }

  private checkRange(value: Value, low: Value, high: Value): void {
    const { builder } = this;
    const span = low.op === 'integer' && high.op === 'integer' ? high.constant - low.constant : -1;
    if (span >= 0 && span <= HIGHEST) {
      builder.addWithConstant('check', builder.add('subtract', value, low), span);
      return;
    }
    const below = builder.compare('<', 'signed', value, low);
    const above = builder.compare('>', 'signed', value, high);
    builder.addWithConstant('check', builder.add('or', below, above), 0);
  }
}

export const lowerRoutine = (routine: Routine, context: LoweringContext): Graph => new Lowering(routine, context).run();
