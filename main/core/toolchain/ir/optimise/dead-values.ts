// Drops values that nothing needs, and counts the uses of the rest. A load or a division that may fault is kept
// even if its result is not used, so that a wrong program faults the same way at every level.
import { type Graph, resolveOperands, type Value } from '../ssa/graph.ts';
import { hasEffect, mayFault } from '../ssa/properties.ts';

export function removeDeadValues(graph: Graph): void {
  const needed = new Uint8Array(graph.valueCount);
  const pending: Value[] = [];
  const need = (value: Value) => {
    if (needed[value.id]) return;
    needed[value.id] = 1;
    value.uses = 0;
    pending.push(value);
  };
  for (const block of graph.order) {
    for (const value of block.values) {
      resolveOperands(value);
      if (!value.replacement && (value.op === 'note' || hasEffect(value) || mayFault(value))) need(value);
    }
  }
  for (let value = pending.pop(); value; value = pending.pop()) {
    if (value.op === 'phi') resolveOperands(value);
    for (const operand of value.operands) {
      need(operand);
      operand.uses++;
    }
  }
  const isNeeded = (value: Value) => needed[value.id] === 1;
  for (const block of graph.order) {
    if (!block.phis.every(isNeeded)) block.phis = block.phis.filter(isNeeded);
    if (!block.values.every(isNeeded)) block.values = block.values.filter(isNeeded);
  }
}
