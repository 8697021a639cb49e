// A library function that returns `double` stores it through its first argument. Called as if it returned `int`, it
// would write over whatever that argument seemed to point at, so such calls get special care.
import type { Reporter } from '../reporter.ts';
import type { Entity, Expression } from '../tree.ts';
import { DOUBLE, functionReturning } from '../types/types.ts';
import { entityReference } from './objects.ts';

const MATHEMATICAL = 'acos asin atan atan2 cos sin tan cosh sinh tanh exp log log10 pow sqrt hypot';
const ROUNDING = 'ceil floor fabs fmod frexp ldexp modf';

const HEADERS = new Map([
  ...`${MATHEMATICAL} ${ROUNDING}`.split(' ').map((name) => [name, 'math.h'] as const),
  ['atof', 'stdlib.h'],
  ['strtod', 'stdlib.h'],
  ['difftime', 'time.h'],
]);

const advice = (name: string): string => `The library's '${name}' returns 'double': include <${HEADERS.get(name)}>.`;

/** The callee, declared as the library has it if the arguments show that the library's function is meant. */
export function recogniseLibraryCall(reporter: Reporter, callee: Expression, actuals: Expression[]): Expression {
  if (callee.kind !== 'entity' || !callee.entity.implicit) return callee;
  const { entity, at } = callee;
  const header = HEADERS.get(entity.name);
  // Many programs have a `log` of their own.
  if (!header || (header === 'math.h' && !actuals.some(({ type }) => type.kind === 'real'))) return callee;
  reporter.warning(at, advice(entity.name));
  Object.assign(entity, { type: functionReturning(DOUBLE), implicit: false });
  return entityReference(entity, at);
}

/** For the end of the file, when it is known that the program has not declared the function later. */
export function checkImplicitFunction(reporter: Reporter, { implicit, name, at }: Entity): void {
  if (implicit && HEADERS.has(name)) reporter.warning(at, `This call expects an 'int'. ${advice(name)}`);
}
