// Chooses addressing modes: takes each address apart into a symbol, a displacement, a base and a scaled index.
import { constantOf } from '../../ir/optimise/algebra.ts';
import { fits } from '../../ir/optimise/ranges.ts';
import type { Graph, Value } from '../../ir/ssa/graph.ts';
import { accessesMemory, isConstant } from '../../ir/ssa/properties.ts';

interface Mode {
  symbol: string | undefined;
  offset: number;
  /** At most two, and only one of them scaled. */
  terms: { value: Value; scale: number }[];
}

const DEEPEST_MATCH = 5;
const LARGEST_SCALE = 8;

function withTerm(mode: Mode, value: Value, scale: number): Mode | undefined {
  const { terms } = mode;
  if (terms.length === 2 || (scale > 1 && terms[0]?.scale > 1)) return undefined;
  return { ...mode, terms: [...terms, { value, scale }] };
}

class Matcher {
  constructor(
    private readonly graph: Graph,
    private readonly access: Value,
  ) {}

  /** The mode with `value` * `scale` added to it, if one mode can hold all that. */
  include(mode: Mode, value: Value, scale: number, depth: number): Mode | undefined {
    if (isConstant(value) && (value.op === 'integer' || (scale === 1 && mode.symbol === undefined))) {
      const offset = (mode.offset + Math.imul(value.constant, scale)) | 0;
      const moved = { symbol: value.symbol ?? mode.symbol, offset, terms: mode.terms };
      return value.op === 'frame' ? withTerm(moved, this.graph.address(undefined, 0), 1) : moved;
    }
    const opened = depth < DEEPEST_MATCH && !value.feedsPhi ? this.open(mode, value, scale, depth + 1) : undefined;
    return opened ?? withTerm(mode, value, scale);
  }

  private open(mode: Mode, value: Value, scale: number, depth: number): Mode | undefined {
    const [left, right] = value.operands;
    const shift = constantOf(value, 'shiftLeft');
    if (shift !== undefined && scale * 2 ** shift <= LARGEST_SCALE) {
      return this.include(mode, left, scale << shift, depth);
    }
    // A sum of two registers from another block is better kept than done again with both held.
    if (value.op !== 'add' || !(isConstant(right) || value.block === this.access.block)) return undefined;
    const withRight = this.include(mode, right, scale, depth);
    const whole = withRight && this.include(withRight, left, scale, depth);
    if (whole || isConstant(right)) return whole;
    const withLeft = withTerm(mode, left, scale);
    return withLeft && withTerm(withLeft, right, scale);
  }
}

/** Higher for a term that is more suited to be the base. */
function baseRank({ value, scale }: Mode['terms'][number]): number {
  if (scale > 1) return 0;
  if (value.op === 'frame') return 4;
  if (value.type === 'pointer') return 3;
  return fits(value, 'i16') ? 1 : 2;
}

function chooseMode(graph: Graph, access: Value): void {
  const empty: Mode = { symbol: undefined, offset: 0, terms: [] };
  const mode = new Matcher(graph, access).include(empty, access.operands[0], 1, 0);
  if (!mode) return;
  const terms = mode.terms.sort((left, right) => baseRank(right) - baseRank(left));
  // A lone term beside a symbol is a subscript, and most likely in a data register.
  const isLoneIndex = terms.length === 1 && baseRank(terms[0]) < (mode.symbol === undefined ? 1 : 3);
  const base = isLoneIndex ? undefined : terms.shift();
  const index = terms.at(0);
  access.operands[0] = base?.value ?? graph.integer(0);
  access.operands[1] = index?.value ?? graph.integer(0);
  if (base && index) base.value.isBase = true;
  access.scale = index?.scale ?? 1;
  access.shortIndex = index !== undefined && fits(index.value, 'i16');
  access.symbol = mode.symbol;
  access.constant = mode.offset;
}

export function chooseAddressingModes(graph: Graph): void {
  for (const block of graph.order) {
    for (const value of block.values) {
      if (accessesMemory(value)) chooseMode(graph, value);
    }
  }
}
