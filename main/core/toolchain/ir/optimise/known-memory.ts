// What memory is known to hold at a point, so that a load can reuse an earlier load or store. Knowledge never
// passes a join, a call or a volatile access: a loop that polls a plain variable reads it every time round.
import { SCALAR_SIZE } from '../ir.ts';
import type { Value } from '../ssa/graph.ts';
import { hasEffect, isAddressConstant, isReal } from '../ssa/properties.ts';
import { constantOf } from './algebra.ts';
import { fits } from './ranges.ts';

const MOST_FACTS = 12;

interface Fact {
  /** The value that the address is an offset from, or the name of a symbol, or '' for the frame. */
  root: Value | string;
  offset: number;
  /** The load or store that showed it. */
  access: Value;
}

export type KnownMemory = readonly Fact[];

export const NOTHING_KNOWN: KnownMemory = [];

function factOf(access: Value): Fact {
  const address = access.operands[0];
  if (isAddressConstant(address)) return { root: address.symbol ?? '', offset: address.constant, access };
  const offset = constantOf(address, 'add');
  return { root: offset === undefined ? address : address.operands[0], offset: offset ?? 0, access };
}

function areDisjoint(one: Fact, other: Fact): boolean {
  if (one.root !== other.root) return typeof one.root === 'string' && typeof other.root === 'string';
  const distance = (other.offset - one.offset) | 0;
  return distance >= SCALAR_SIZE[one.access.type] || -distance >= SCALAR_SIZE[other.access.type];
}

/** The value that a plain load would give, if it is known. */
export function recall(known: KnownMemory, load: Value): Value | undefined {
  if (known.length === 0) return undefined;
  const { root, offset } = factOf(load);
  const access = known.find((fact) => fact.root === root && fact.offset === offset)?.access;
  if (access?.type !== load.type) return undefined;
  if (access.op === 'load') return access;
  const stored = access.operands[2];
  const isUnchanged = isReal(stored) ? load.type === 'f64' : fits(stored, load.type);
  return isUnchanged ? stored : undefined;
}

/** What is known once the value has been computed. */
export function learn(known: KnownMemory, value: Value): KnownMemory {
  if (value.volatile) return NOTHING_KNOWN;
  if (value.op === 'load') return [factOf(value), ...known.slice(0, MOST_FACTS)];
  if (value.op === 'store') {
    const fact = factOf(value);
    return [fact, ...known.slice(0, MOST_FACTS).filter((other) => areDisjoint(fact, other))];
  }
  const leavesMemory = value.op === 'branch' || value.op === 'jump' || value.op === 'table' || value.op === 'check';
  return leavesMemory || !hasEffect(value) ? known : NOTHING_KNOWN;
}
