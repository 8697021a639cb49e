// Finds how many low bytes of each value are ever read. The IR computes in 32 bits, but where only a word is read
// a word instruction will do, and an extension that nobody sees can go. This is what makes 16-bit code compact.
import { SCALAR_SIZE, type ScalarType } from '../../ir/ir.ts';
import { fits, inferRange } from '../../ir/optimise/ranges.ts';
import type { Graph, Value } from '../../ir/ssa/graph.ts';
import { accessesMemory, isArithmetic, mayFault } from '../../ir/ssa/properties.ts';

const NARROW_TYPES = ['i8', 'u8', 'i16', 'u16'] as const;

/** The narrowest type in which a comparison, product or right shift can take its operands. */
function operandType({ op, as, width, operands: [left, right] }: Value): ScalarType {
  if (op === 'multiply') return width <= 2 || (fits(left, 'i16') && fits(right, 'i16')) ? 'i16' : 'i32';
  if (op === 'compare' || op === 'branch') {
    return (as !== 'real' && NARROW_TYPES.find((type) => fits(left, type) && fits(right, type))) || 'i32';
  }
  if (width > 2) return 'i32';
  if (fits(left, 'u16')) return 'u16';
  return op === 'shiftRight' && fits(left, 'i16') ? 'i16' : 'i32';
}

const hasOperandType = ({ op }: Value): boolean =>
  op === 'multiply' || op === 'compare' || op === 'branch' || op === 'shiftRight' || op === 'shiftRightUnsigned';

/** How many bytes of one of its operands the value reads. */
function widthRead(value: Value, index: number): number {
  if (accessesMemory(value) && index < 2) return index === 1 && value.shortIndex ? 2 : 4;
  switch (value.op) {
    case 'phi':
    case 'add':
    case 'subtract':
    case 'or':
    case 'xor':
    case 'negate':
    case 'not':
      return value.width;
    case 'and': {
      const mask = value.operands[1];
      if (mask.op !== 'integer') return value.width;
      return Math.min(value.width, fits(mask, 'u8') ? 1 : fits(mask, 'u16') ? 2 : 4);
    }
    case 'shiftLeft':
      return index === 0 ? value.width : 1;
    case 'shiftRight':
    case 'shiftRightUnsigned':
      return index === 0 ? SCALAR_SIZE[operandType(value)] : 1;
    case 'multiply':
    case 'compare':
    case 'branch':
      return SCALAR_SIZE[operandType(value)];
    case 'narrow':
      return Math.min(value.width, SCALAR_SIZE[value.type]);
    case 'store':
    case 'update':
      return Math.min(4, SCALAR_SIZE[value.type]);
    case 'call': {
      const slot = value.call?.slots[index - 2];
      return typeof slot === 'string' ? Math.min(4, SCALAR_SIZE[slot]) : 4;
    }
    default:
      return 4;
  }
}

/**
 * Gives code outside a loop its own extension of a narrow variable, so that the loop need not extend it on every
 * turn. Where the user reads only the narrow part, `narrowValues` takes the extension away again.
 */
export function extendAfterLoops(graph: Graph): void {
  for (const block of graph.order) {
    const isFromLoop = ({ op, type, block: home }: Value) =>
      (op === 'phi' || op === 'narrow') && SCALAR_SIZE[type] < 4 && home !== undefined && home.depth > block.depth;
    if (!block.values.some(({ operands }) => operands.some(isFromLoop))) continue;
    const values: Value[] = [];
    for (const user of block.values) {
      user.operands = user.operands.map((operand) => {
        if (!isFromLoop(operand)) return operand;
        const extension = graph.create('narrow', [operand], user.position);
        extension.type = operand.type;
        extension.block = block;
        extension.uses = 1;
        inferRange(extension);
        values.push(extension);
        return extension;
      });
      values.push(user);
    }
    block.values = values;
  }
}

/** Sets each value's `width`, and the `type` of those that can take narrow operands. Says if any extension went. */
export function narrowValues(graph: Graph): boolean {
  const pending: Value[] = [];
  for (const block of graph.order) {
    for (const value of block.values) {
      if (isArithmetic(value) && !mayFault(value)) continue;
      value.width = 1;
      pending.push(value);
    }
  }
  for (let value = pending.pop(); value; value = pending.pop()) {
    for (let index = 0; index < value.operands.length; index++) {
      const operand = value.operands[index];
      const width = widthRead(value, index);
      if (width <= operand.width) continue;
      operand.width = width;
      pending.push(operand);
    }
  }
  let replacedAny = false;
  for (const block of graph.order) {
    for (const value of block.values) {
      if (hasOperandType(value)) value.type = operandType(value);
      if (value.op !== 'narrow' || value.width > SCALAR_SIZE[value.type]) continue;
      value.replacement = value.operands[0];
      value.replacement.feedsPhi ||= value.feedsPhi;
      replacedAny = true;
    }
  }
  return replacedAny;
}
