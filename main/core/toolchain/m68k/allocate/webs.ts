// Coalescing: virtual registers joined by a move become one web, and so share a real register, whenever they are
// never live at the same time. Moves in inner loops go first.
import {
  FIRST_VIRTUAL,
  isRegisterCopy,
  NO_REGISTER,
  type Register,
  type RegisterSet,
  type RoutineCode,
  registerOf,
} from '../instructions.ts';
import { frequencyAt, type Liveness, type Ranges, rangeAfter } from './live-ranges.ts';

export interface Web {
  /** The virtual register that names it. */
  id: Register;
  ranges: Ranges;
  allowed: RegisterSet;
  weight: number;
  /** Real registers that it is moved to or from. */
  preferred: RegisterSet;
  /** Its real register, or NO_REGISTER if it lives in the frame. */
  register: Register;
  /** Its place in the frame, once it has one. */
  slot: number | undefined;
}

function overlap(few: Ranges, many: Ranges): boolean {
  for (let index = 0; index < few.length; index += 2) {
    const at = rangeAfter(many, few[index]);
    if (at < many.length && many[at] < few[index + 1]) return true;
  }
  return false;
}

function addRanges(few: Ranges, many: Ranges): void {
  for (let index = 0; index < few.length; index += 2) {
    const start = few[index];
    const end = few[index + 1];
    const at = rangeAfter(many, start);
    const followsOne = at > 0 && many[at - 1] === start;
    const precedesOne = at < many.length && many[at] === end;
    if (followsOne && precedesOne) many.splice(at - 1, 2);
    else if (followsOne) many[at - 1] = end;
    else if (precedesOne) many[at] = start;
    else many.splice(at, 0, start, end);
  }
}

/** Returns the web of each register. A real register is a web of its own, already placed. */
export function coalesce({ blocks, allowed, homes }: RoutineCode, { ranges, weights }: Liveness): Web[] {
  const webs: Web[] = allowed.map((set, id) => ({
    id,
    ranges: ranges[id],
    allowed: set,
    weight: weights[id],
    preferred: 0,
    register: id < FIRST_VIRTUAL ? id : NO_REGISTER,
    slot: homes.get(id),
  }));
  const parents = Int32Array.from(allowed.keys());
  const find = (register: Register): Web => {
    let root = register;
    while (parents[root] !== root) {
      parents[root] = parents[parents[root]];
      root = parents[root];
    }
    return webs[root];
  };
  const join = (one: Web, other: Web, frequency: number) => {
    if (one.id < FIRST_VIRTUAL || other.id < FIRST_VIRTUAL) {
      if (other.id < FIRST_VIRTUAL) one.preferred |= other.allowed;
      else other.preferred |= one.allowed;
      return;
    }
    const [small, large] = one.ranges.length < other.ranges.length ? [one, other] : [other, one];
    if (small === large || (small.allowed & large.allowed) === 0 || overlap(small.ranges, large.ranges)) return;
    addRanges(small.ranges, large.ranges);
    parents[small.id] = large.id;
    large.allowed &= small.allowed;
    large.preferred |= small.preferred;
    large.weight += small.weight - 2 * frequency;
    large.slot ??= small.slot;
  };

  for (const { instructions, depth } of [...blocks].sort((left, right) => right.depth - left.depth)) {
    for (const instruction of instructions) {
      if (!isRegisterCopy(instruction)) continue;
      join(find(registerOf(instruction.source)), find(registerOf(instruction.target)), frequencyAt(depth));
    }
  }
  return webs.map(({ id }) => find(id));
}
