// The state of instruction selection for one routine: the code so far, and the operand that stands for each value.
// Each virtual register carries the set of real ones that would do for it, and a use narrows the set if it can.
import { isRealType, SCALAR_SIZE, type ScalarType, type SourcePosition } from '../../ir/ir.ts';
import type { Graph, Value } from '../../ir/ssa/graph.ts';
import { isInteger, isReal } from '../../ir/ssa/properties.ts';
import {
  A6,
  ADDRESS,
  CodeBlock,
  DATA,
  FIRST_VIRTUAL,
  FLOAT,
  FMOVE,
  Format,
  GENERAL,
  type InRegister,
  Instruction,
  immediate,
  inRegister,
  type Memory,
  type Mnemonic,
  memoryAt,
  NO_REGISTER,
  type Operand,
  type RegisterSet,
} from '../instructions.ts';

export interface RealOperand {
  operand: Operand;
  format: number;
}

export const formatOf = (type: ScalarType): number => (type === 'f32' ? Format.single : Format.double);

/** Address registers do no byte operations, and extend word ones. */
export const registersFor = (size: number): RegisterSet => (size === 4 ? GENERAL : DATA);

export class Selection {
  readonly allowed: RegisterSet[] = Array.from({ length: FIRST_VIRTUAL }, (_, register) => 1 << register);
  /** By value id. */
  readonly results: (InRegister | undefined)[];
  /** The code blocks made so far for the graph block in hand; the last is being filled. */
  pieces: CodeBlock[] = [];
  position: SourcePosition;

  constructor(graph: Graph) {
    this.results = new Array(graph.valueCount).fill(undefined);
    this.position = graph.position;
  }

  get block(): CodeBlock {
    return this.pieces[this.pieces.length - 1];
  }

  newBlock(depth: number): CodeBlock {
    return new CodeBlock(depth, this.position);
  }

  /** Ends the block in hand. With a condition, the first successor is taken when it holds. */
  leave(successors: CodeBlock[], condition?: number): void {
    this.block.successors = successors;
    this.block.condition = condition;
    this.block.exitPosition = this.position;
  }

  emit(op: Mnemonic, size: number, source?: Operand, target?: Operand): Instruction {
    const instruction = new Instruction(op, size, source, target, this.position);
    this.block.instructions.push(instruction);
    return instruction;
  }

  emitReal(op: Mnemonic, code: number, { operand, format }: RealOperand, target: Operand): void {
    const instruction = this.emit(op, 4, operand, target);
    instruction.code = code;
    instruction.format = format;
  }

  fresh(allowed: RegisterSet): InRegister {
    return inRegister(this.allowed.push(allowed) - 1);
  }

  define(value: Value, result: InRegister | undefined): void {
    // A base moves to an address register now, and not at each use, which may be in a loop.
    const isMisplaced = result && value.isBase && (this.allowed[result.register] & ADDRESS) === 0;
    this.results[value.id] = isMisplaced ? this.moved(result, 4, ADDRESS) : result;
  }

  /** A new register that holds the operand's low `size` bytes. */
  moved(source: Operand, size: number, allowed: RegisterSet): InRegister {
    const target = this.fresh(allowed);
    this.emit('move', source.kind === 'memory' ? size : 4, source, target);
    return target;
  }

  /** A new register with the value, for a two-address instruction to change. */
  copyOf(value: Value, size: number, allowed: RegisterSet): InRegister {
    const source = this.results[value.id] ?? this.operand(value, size, GENERAL);
    return this.moved(source, size, allowed);
  }

  register(value: Value, allowed: RegisterSet): InRegister {
    if (value.op === 'integer' || value.op === 'symbol') {
      return this.moved(immediate(value.constant, value.symbol), 4, allowed);
    }
    const held = this.holder(value);
    if ((this.allowed[held.register] & allowed) === 0) return this.moved(held, 4, allowed);
    this.allowed[held.register] &= allowed;
    return held;
  }

  /** The value's low `size` bytes as a source operand. A volatile load is an operand only at its own width. */
  operand(value: Value, size: number, allowed: RegisterSet): Operand {
    if (value.op === 'integer' || (value.op === 'symbol' && size === 4)) return immediate(value.constant, value.symbol);
    if (value.folded) {
      const spare = SCALAR_SIZE[value.type] - size;
      if (spare === 0 || (spare > 0 && !value.volatile)) return this.memory(value, spare);
    }
    return this.register(value, allowed & registersFor(size));
  }

  /** For the instructions that take no memory source. */
  dataOrConstant(value: Value): Operand {
    return value.op === 'integer' ? immediate(value.constant) : this.register(value, DATA);
  }

  realOperand(value: Value): RealOperand {
    if (value.op === 'real') return { operand: { kind: 'real', value: value.constant }, format: Format.double };
    if (value.folded) return { operand: this.memory(value), format: formatOf(value.type) };
    return { operand: this.holder(value), format: Format.double };
  }

  /** A new register with the result of a monadic operation, by default a plain move. */
  realResult(source: RealOperand, code = FMOVE): InRegister {
    const target = this.fresh(FLOAT);
    this.emitReal('fmonadic', code, source, target);
    return target;
  }

  realRegister(value: Value): InRegister {
    return this.results[value.id] ?? this.realResult(this.realOperand(value));
  }

  /** The operand for the place that a load or store names, `skip` bytes in. */
  memory(access: Value, skip = 0): Memory {
    const [base, index] = access.operands;
    const memory = memoryAt(NO_REGISTER, (access.constant + skip) | 0);
    memory.symbol = access.symbol;
    memory.volatile = access.volatile;
    if (!isInteger(index, 0)) {
      memory.index = this.register(index, GENERAL).register;
      memory.scale = access.scale;
      memory.shortIndex = access.shortIndex;
    }
    if (base.op === 'frame' && base.constant === 0) {
      memory.base = A6;
    } else if (!isInteger(base, 0)) {
      // A pointer that must be in a data register can serve as an index with no base.
      const held = this.register(base, GENERAL).register;
      const isIndex = memory.index === NO_REGISTER && (this.allowed[held] & ADDRESS) === 0;
      if (isIndex) memory.index = held;
      else memory.base = this.allowed[held] & ADDRESS ? held : this.moved(inRegister(held), 4, ADDRESS).register;
      if (memory.base === held) this.allowed[held] &= ADDRESS;
    }
    return memory;
  }

  /** One access of the declared width, then as much extension as the users need. */
  load(value: Value): InRegister {
    const { type, width } = value;
    const source = this.memory(value);
    if (isRealType(type)) return this.realResult({ operand: source, format: formatOf(type) });
    const size = SCALAR_SIZE[type];
    if (width <= size) return this.moved(source, size, registersFor(size));
    if (type === 'i8' || type === 'i16') return this.extendSign(this.moved(source, size, DATA), size);
    const target = this.moved(immediate(0), 4, DATA);
    this.emit('merge', size, source, target);
    return target;
  }

  extendSign(target: InRegister, fromSize: number): InRegister {
    this.emit(fromSize === 1 ? 'extb' : 'ext', 4, undefined, target);
    return target;
  }

  /** The register of a value that has been computed, or of a phi; a folded load or a frame address is made now. */
  holder(value: Value): InRegister {
    if (value.op === 'frame') {
      const target = this.fresh(ADDRESS);
      this.emit('lea', 4, memoryAt(A6, value.constant), target);
      return target;
    }
    if (value.folded) return this.load(value);
    const held = this.results[value.id] ?? this.fresh(isReal(value) ? FLOAT : GENERAL);
    this.results[value.id] = held;
    return held;
  }
}
