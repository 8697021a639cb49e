// Appends values and blocks to a graph, and records where each promoted variable is read and written.
import { isRealType, type LocalId, type Relation, SCALAR_SIZE, type ScalarType, type SourcePosition } from '../ir.ts';
import { Block, Graph, type Operation, type Value } from './graph.ts';

export interface Variable {
  id: LocalId;
  type: ScalarType;
  /** Whether the debugger is told of each new value. */
  noted: boolean;
  /** A `variable` value for each block that reads it before writing it. */
  reads: Value[];
  /** The last value that each block gives it. */
  writes: { block: Block; value: Value }[];
}

export class GraphBuilder {
  readonly graph: Graph;
  block = new Block();
  /** False from the end of a block until another is started, when no statement can be reached. */
  isOpen = true;

  constructor(public position: SourcePosition) {
    this.graph = new Graph(position);
    this.graph.blocks.push(this.block);
  }

  add(op: Operation, ...operands: Value[]): Value {
    const value = this.graph.create(op, operands, this.position);
    value.block = this.block;
    this.block.values.push(value);
    return value;
  }

  addWithConstant(op: Operation, left: Value, right: number): Value {
    return this.add(op, left, this.graph.integer(right));
  }

  access(op: Operation, type: ScalarType, address: Value, volatile = false, ...rest: Value[]): Value {
    const value = this.add(op, address, this.graph.integer(0), ...rest);
    value.type = type;
    value.volatile = volatile;
    return value;
  }

  compare(relation: Relation, as: Value['as'], left: Value, right: Value): Value {
    const value = this.add('compare', left, right);
    value.relation = relation;
    value.as = as;
    return value;
  }

  real(operator: Value['operator'], ...operands: Value[]): Value {
    const value = this.add(operands.length === 2 ? 'realBinary' : 'realUnary', ...operands);
    value.operator = operator;
    return value;
  }

  /** What storing the value as `type` and loading it again would give. */
  convert(type: ScalarType, operand: Value): Value {
    if (type === 'f32') return this.real('toSingle', operand);
    if (isRealType(type) || SCALAR_SIZE[type] === 4) return operand;
    const value = this.add('narrow', operand);
    value.type = type;
    return value;
  }

  read(variable: Variable): Value {
    const written = variable.writes.at(-1);
    if (written?.block === this.block) return written.value;
    const earlier = variable.reads.at(-1);
    if (earlier?.block === this.block) return earlier;
    const value = this.graph.create('variable', [], this.position);
    value.block = this.block;
    variable.reads.push(value);
    return value;
  }

  write(variable: Variable, value: Value): void {
    const written = variable.writes.at(-1);
    if (written?.block === this.block) written.value = value;
    else variable.writes.push({ block: this.block, value });
    if (variable.noted) this.block.values.push(createNote(this.graph, variable, value, this.position));
  }

  start(block: Block): void {
    this.block = block;
    this.isOpen = true;
    this.graph.blocks.push(block);
  }

  finish(op: Operation, operands: Value[], successors: Block[]): Value {
    const exit = this.add(op, ...operands);
    for (const successor of successors) linkBlocks(this.block, successor);
    this.isOpen = false;
    return exit;
  }

  jump(to: Block): void {
    this.finish('jump', [], [to]);
  }

  branch(relation: Relation, as: Value['as'], operands: Value[], ifTrue: Block, ifFalse: Block): void {
    if (ifTrue === ifFalse) {
      this.jump(ifTrue);
      return;
    }
    const exit = this.finish('branch', operands, [ifTrue, ifFalse]);
    exit.relation = relation;
    exit.as = as;
  }
}

export function linkBlocks(from: Block, to: Block): void {
  from.successors.push(to);
  to.predecessors.push(from);
}

export function createNote(graph: Graph, variable: Variable, subject: Value, position: SourcePosition): Value {
  const note = graph.create('note', [], position);
  note.constant = variable.id;
  note.type = variable.type;
  note.subject = subject;
  return note;
}
