// Loop inversion: a jump back to a short test becomes a copy of the test, so each turn runs one branch, not two.
import type { Label, Routine, Statement } from '../ir.ts';
import { expressionsOf, forEachWithin } from '../walk.ts';

/** In statements and expression nodes. */
const LARGEST_TEST = 40;

/** The statements from `start` to a branch, if they are few and have no other way in or out. */
function testAt(body: readonly Statement[], start: number): Statement[] | undefined {
  const test: Statement[] = [];
  let size = 0;
  for (let index = start; index < body.length && size++ <= LARGEST_TEST; index++) {
    const statement = body[index];
    if (statement.op === 'label') continue;
    if (!['line', 'store', 'checkRange', 'branch'].includes(statement.op)) return undefined;
    for (const expression of expressionsOf(statement)) forEachWithin(expression, () => size++);
    test.push(statement);
    if (statement.op === 'branch') return size <= LARGEST_TEST ? test : undefined;
  }
  return undefined;
}

export function invertLoops(routine: Routine): Routine {
  /** Each label so far: where it is, and the line in force there. */
  const earlier = new Map<Label, { index: number; line: Statement }>();
  const body: Statement[] = [];
  let line: Statement = { op: 'line', position: routine.position };
  routine.body.forEach((statement, index) => {
    if (statement.op === 'line') line = statement;
    if (statement.op === 'label') earlier.set(statement.label, { index, line });
    const top = statement.op === 'jump' ? earlier.get(statement.label) : undefined;
    const test = top && testAt(routine.body, top.index);
    if (top && test) body.push(top.line, ...test, line);
    else body.push(statement);
  });
  return { ...routine, body };
}
