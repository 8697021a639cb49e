// A routine in static single assignment form: blocks of values, each computed once from earlier ones.
// Constants belong to no block and are shared, so equal constants are the same object.
import type { IntegerOperator, RealFunction, RealOperator, Relation, ScalarType, SourcePosition } from '../ir.ts';

export type Operation =
  // Constants. `frame` is the address A6 + `constant`; `symbol` is the address `symbol` + `constant`.
  | 'integer'
  | 'real'
  | 'symbol'
  | 'frame'
  // Arithmetic. The real operations name theirs in `operator`; `narrow` has a `type`.
  | IntegerOperator
  | 'rotateLeft'
  | 'negate'
  | 'not'
  | 'narrow'
  | 'compare'
  | 'realBinary'
  | 'realUnary'
  | 'toReal'
  | 'toInteger'
  | 'toSingleBits'
  | 'fromSingleBits'
  // Memory. The operands begin with a base and an index; the address is
  // `symbol` + `constant` + base + index * `scale`. Until addressing modes are chosen, it is just the base.
  | 'load'
  | 'store' // then the value
  | 'update' // then the value that `operator` combines with memory
  | 'loadBits' // then the bit offset
  | 'storeBits' // then the bit offset and the value
  | 'copy' // to, from, size
  | 'fill' // to, a pattern of four equal bytes, size
  | 'call' // target, static link, arguments
  | 'check' // traps unless 0 <= first <= second
  | 'readStatus'
  | 'writeStatus'
  | 'staticLink'
  | 'phi' // one operand for each predecessor
  | 'variable' // what a variable holds on entry to the block, until promotion finds out
  | 'note' // for the debugger: local number `constant` now has the value `subject`
  // One of these ends each block.
  | 'jump'
  | 'branch' // to the first successor if `relation` holds
  | 'table' // to the successor `table[operand]`
  | 'return'
  | 'jumpOut'; // to `symbol`, with the operand as the frame

export interface CallShape {
  /** The type of each argument, or its size if the operand is the address of a block. */
  slots: (ScalarType | number)[];
  passesLink: boolean;
  resultInA0: boolean;
  /** Which of the registers that calls normally preserve are lost. */
  destroys: 'none' | 'all' | 'all but A5';
}

export const LOWEST = -(2 ** 31);
export const HIGHEST = 2 ** 31 - 1;

/** One shape for every operation keeps the passes fast; each operation uses a few of the fields. */
export class Value {
  block: Block | undefined = undefined;
  /** Set when the value has been found equal to another. */
  replacement: Value | undefined = undefined;
  type: ScalarType = 'i32';
  constant = 0;
  symbol: string | undefined = undefined;
  scale = 1;
  /** Only the low word of the index counts. */
  shortIndex = false;
  volatile = false;
  operator: IntegerOperator | RealOperator | RealFunction = 'add';
  relation: Relation = '!=';
  as: 'signed' | 'unsigned' | 'real' = 'signed';
  field: { width: number; signed: boolean } | undefined = undefined;
  call: CallShape | undefined = undefined;
  table: number[] | undefined = undefined;
  subject: Value | undefined = undefined;
  /** Bounds on an integer's signed value. */
  low = LOWEST;
  high = HIGHEST;
  uses = 0;
  /** It becomes a variable's next value, so its operand had better not outlive it. */
  feedsPhi = false;
  /** It is the base of an indexed address, for which only an address register will do. */
  isBase = false;
  /** Its place in the pass that last numbered the values. */
  serial = 0;
  /** How many of its low bytes anything reads. */
  width = 0;
  /** Computed as part of its only user. */
  folded = false;

  constructor(
    readonly id: number,
    public op: Operation,
    public operands: Value[],
    public position: SourcePosition,
  ) {}
}

export interface Loop {
  header: Block;
  parent?: Loop;
  depth: number;
}

export class Block {
  phis: Value[] = [];
  /** The last one ends the block. */
  values: Value[] = [];
  /** No block appears twice in either list. */
  successors: Block[] = [];
  predecessors: Block[] = [];
  /** Its index in `Graph.order`, or -1 if it cannot be reached. */
  order = -1;
  dominator: Block | undefined = undefined;
  /** The blocks that it dominates have a `treeStart` from its own up to, but not including, its `treeEnd`. */
  treeStart = 0;
  treeEnd = 0;
  /** The innermost loop that it is in. */
  loop: Loop | undefined = undefined;
  /** The symbol by which nested routines jump here. */
  outerLabel: string | undefined = undefined;

  get exit(): Value {
    return this.values[this.values.length - 1];
  }

  get depth(): number {
    return this.loop?.depth ?? 0;
  }
}

const NO_OPERANDS: Value[] = [];

export class Graph {
  /** In source order, which is how they are laid out. The first is the entry, and has no predecessor. */
  blocks: Block[] = [];
  /** In reverse postorder: a block comes after those that dominate it. */
  order: Block[] = [];
  valueCount = 0;
  private readonly integers = new Map<number, Value>();
  private readonly addresses = new Map<string | number, Value>();

  constructor(readonly position: SourcePosition) {}

  create(op: Operation, operands: Value[], position: SourcePosition): Value {
    return new Value(this.valueCount++, op, operands, position);
  }

  integer(constant: number): Value {
    const number = constant | 0;
    let value = this.integers.get(number);
    if (!value) {
      value = this.createConstant('integer', number);
      value.low = number;
      value.high = number;
      this.integers.set(number, value);
    }
    return value;
  }

  real(constant: number): Value {
    return this.createConstant('real', constant);
  }

  /** The address of a symbol plus an offset; with no symbol, an address in the frame. */
  address(symbol: string | undefined, offset: number): Value {
    const key = symbol === undefined ? offset | 0 : `${offset | 0} ${symbol}`;
    let value = this.addresses.get(key);
    if (!value) {
      value = this.createConstant(symbol === undefined ? 'frame' : 'symbol', offset | 0);
      value.symbol = symbol;
      this.addresses.set(key, value);
    }
    return value;
  }

  private createConstant(op: Operation, constant: number): Value {
    const value = this.create(op, NO_OPERANDS, this.position);
    value.constant = constant;
    return value;
  }
}

/** The value that stands for this one now. */
export function resolve(value: Value): Value {
  let found = value;
  while (found.replacement) found = found.replacement;
  for (let step = value; step.replacement && step.replacement !== found; ) {
    const next: Value = step.replacement;
    step.replacement = found;
    step = next;
  }
  return found;
}

export function resolveOperands({ operands }: Value): void {
  for (let index = 0; index < operands.length; index++) {
    if (operands[index].replacement) operands[index] = resolve(operands[index]);
  }
}
