// Instruction selection: turns a graph into blocks of 68020 instructions on virtual registers.
import { type Routine, SCALAR_SIZE } from '../../ir/ir.ts';
import { type Block, type Graph, resolve, type Value } from '../../ir/ssa/graph.ts';
import { isReal } from '../../ir/ssa/properties.ts';
import { FIRST_ARGUMENT, type Storage } from '../../ir/ssa/storage.ts';
import {
  A1,
  A6,
  ADDRESS,
  CodeBlock,
  DATA,
  FLOAT,
  FMOVE,
  GENERAL,
  type InRegister,
  immediate,
  inRegister,
  memoryAt,
  memoryAtSymbol,
  type Operand,
  type Register,
  type RoutineCode,
} from '../instructions.ts';
import { selectArithmetic } from './arithmetic.ts';
import { selectCall, selectReturn } from './calls.ts';
import { selectTest } from './conditions.ts';
import { selectBitField, selectCopyOrFill, selectUpdate, storeTo } from './memory.ts';
import { Selection } from './selection.ts';

class RoutineSelector {
  private readonly selection: Selection;
  /** By `Block.order`: the first code block of each. */
  private readonly entries: CodeBlock[];
  /** For a block with phis, which of their operands belongs to each predecessor. */
  private readonly edgeNumbers = new Map<Block, Map<Block, number>>();
  private readonly homes = new Map<Register, number>();
  /** True if nothing but the loads on entry can reach the argument slots. */
  private readonly ownsArguments: boolean;

  constructor(
    private readonly graph: Graph,
    private readonly routine: Routine,
    private readonly storage: Storage,
  ) {
    this.selection = new Selection(graph);
    this.entries = graph.order.map((block) => new CodeBlock(block.depth, block.exit.position));
    this.ownsArguments = routine.parameters.every((id) => storage.promoted[id]);
  }

  run(): RoutineCode {
    const { selection, graph } = this;
    // Dominators first, so that a value has its register before any use asks for it.
    const pieces = graph.order.map((block) => {
      selection.pieces = [this.entries[block.order]];
      this.selectBlock(block);
      return selection.pieces;
    });
    const blocks = graph.blocks.flatMap((block) => pieces[block.order]);
    return { blocks, allowed: selection.allowed, homes: this.homes, frameSize: this.storage.size };
  }

  private selectBlock(block: Block): void {
    const { selection } = this;
    if (block.outerLabel) {
      selection.position = block.values[0].position;
      selection.block.outerLabel = block.outerLabel;
      // The routines that were abandoned never restored the registers of this routine's caller.
      selection.emit('resetStack', 4).destroys = GENERAL | FLOAT;
    }
    for (const value of block.values) {
      if (value.folded) continue;
      selection.position = value.position;
      if (value === block.exit) this.selectExit(block, value);
      else selection.define(value, this.selectValue(value));
    }
  }

  private isArgumentLoad({ op, operands, constant, block }: Value): boolean {
    if (op !== 'load' || !this.ownsArguments || block !== this.graph.blocks[0]) return false;
    const isInFrame = operands[0].op === 'frame' && operands[1].op === 'integer';
    return isInFrame && constant >= FIRST_ARGUMENT && constant < this.storage.argumentsEnd;
  }

  private selectValue(value: Value): InRegister | undefined {
    const { selection } = this;
    const [first, second, third] = value.operands;
    if (value.call) return selectCall(selection, value, value.call);
    switch (value.op) {
      case 'load': {
        const result = selection.load(value);
        const isLong = value.type === 'i32' || value.type === 'pointer';
        if (isLong && this.isArgumentLoad(value)) this.homes.set(result.register, value.constant);
        return result;
      }
      case 'loadBits':
      case 'storeBits':
        return selectBitField(selection, value);
      case 'staticLink':
        return selection.moved(inRegister(A1), 4, GENERAL);
      case 'readStatus': {
        const result = selection.fresh(DATA);
        selection.emit('fromStatus', 2, undefined, result);
        return result;
      }
      case 'writeStatus':
        selection.emit('toStatus', 2, selection.operand(first, 2, DATA));
        return undefined;
      case 'store':
        storeTo(selection, selection.memory(value), value.type, third);
        return undefined;
      case 'update':
        selectUpdate(selection, value);
        return undefined;
      case 'copy':
      case 'fill':
        selectCopyOrFill(selection, value);
        return undefined;
      case 'check':
        selection.emit('chk', 4, immediate(second.constant), selection.register(first, DATA));
        return undefined;
      case 'note':
        selection.emit('note', Math.min(4, SCALAR_SIZE[value.type]), this.whereNoted(value)).code = value.constant;
        return undefined;
      default:
        return selectArithmetic(selection, value);
    }
  }

  /** Where a variable's new value is, unless the optimiser has done without it, or without part of it. */
  private whereNoted({ subject, type, constant: id }: Value): Operand | undefined {
    if (!subject) return undefined;
    const value = resolve(subject);
    if (value.op === 'integer') return immediate(value.constant);
    const held = value.op === 'phi' && value.uses > 0 ? this.selection.holder(value) : this.selection.results[value.id];
    if (held) return isReal(value) || value.width >= SCALAR_SIZE[type] ? held : undefined;
    // A parameter that was never loaded into a register of its own is still in its slot.
    const [base] = value.operands;
    const slot = value.op === 'load' && base.op === 'frame' ? base.constant + value.constant : undefined;
    return slot !== undefined && slot === this.storage.offsets[id] ? memoryAt(A6, slot) : undefined;
  }

  private selectExit(block: Block, exit: Value): void {
    const { selection } = this;
    const first = exit.operands[0];
    switch (exit.op) {
      case 'jump':
        this.copyToPhis(block, block.successors[0]);
        selection.leave(block.successors.map(({ order }) => this.entries[order]));
        break;
      case 'branch': {
        const condition = selectTest(selection, exit);
        this.leaveByEdges(block).condition = condition;
        break;
      }
      case 'table': {
        const symbol = `.L${this.routine.name} table ${block.order}`;
        const index = selection.register(first, GENERAL).register;
        const address = selection.moved({ ...memoryAtSymbol(symbol), index, scale: 4 }, 4, ADDRESS);
        selection.emit('jmp', 4, memoryAt(address.register));
        const from = this.leaveByEdges(block);
        from.table = { symbol, entries: (exit.table ?? []).map((number) => from.successors[number]) };
        break;
      }
      case 'jumpOut':
        selection.emit('move', 4, selection.operand(first, 4, GENERAL), inRegister(A6));
        selection.emit('jmp', 4, memoryAtSymbol(exit.symbol));
        break;
      default:
        selectReturn(selection, first, this.routine.result);
    }
  }

  /** Ends a block that has a choice of successors. Copies to phis get a block on their edge. Returns the block. */
  private leaveByEdges(block: Block): CodeBlock {
    const { selection } = this;
    const from = selection.block;
    from.exitPosition = selection.position;
    from.successors = block.successors.map((to) => {
      if (to.phis.length === 0) return this.entries[to.order];
      selection.pieces.push(selection.newBlock(Math.min(block.depth, to.depth)));
      this.copyToPhis(block, to);
      selection.leave([this.entries[to.order]]);
      return selection.block;
    });
    return from;
  }

  /** All of a block's phis change at once, so one that feeds another is first copied aside. */
  private copyToPhis(from: Block, to: Block): void {
    if (to.phis.length === 0) return;
    const { selection } = this;
    const numbers = this.edgeNumbers.get(to) ?? new Map(to.predecessors.map((block, number) => [block, number]));
    this.edgeNumbers.set(to, numbers);
    const edge = numbers.get(from) ?? 0;
    const copy = (value: Value, target: InRegister) => {
      if (isReal(value)) selection.emitReal('fmonadic', FMOVE, selection.realOperand(value), target);
      else selection.emit('move', 4, selection.operand(value, 4, GENERAL), target);
      return target;
    };
    const changed = to.phis.filter((phi) => phi.operands[edge] !== phi);
    const sources = changed.map(({ operands }) => {
      const source = operands[edge];
      if (source.op !== 'phi' || source.block !== to) return source;
      const aside = this.graph.create('phi', [], source.position);
      aside.type = source.type;
      copy(source, selection.holder(aside));
      return aside;
    });
    for (const [index, phi] of changed.entries()) copy(sources[index], selection.holder(phi));
  }
}

export const selectInstructions = (graph: Graph, routine: Routine, storage: Storage): RoutineCode =>
  new RoutineSelector(graph, routine, storage).run();
