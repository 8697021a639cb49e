import { FAULT_KINDS } from '../../../main/core/debug/faults/plan.ts';
import { code, table } from '../markdown.js';

export default function faults() {
  return table(
    ['Fault', 'Effect'],
    Object.entries(FAULT_KINDS).map(([kind, effect]) => [code(kind), effect]),
  );
}
