// The kinds of argument that UCSD's intrinsics take: what each must be, and how it reaches the run-time library.
import { sameFamily, sameType } from '../../model/compatibility.ts';
import { hasAddress, type LibraryArgument } from '../../model/program.ts';
import { DOUBLE, describeType, isInteger, isNumeric, isText, type Type } from '../../model/types.ts';
import { isLong, isShortString, PROCESS_ID, SEMAPHORE } from '../../model/ucsd-types.ts';
import { Code } from '../../reporter.ts';
import type { Expression } from '../../syntax/tree.ts';
import { type Checker, isBroken } from '../context.ts';
import { asReal } from '../values/conversions.ts';
import { checkTarget } from '../values/designators.ts';
import { checkValue } from '../values/expressions.ts';
import { asLong } from './operators.ts';

interface OperandRule {
  accepts(type: Type): boolean;
  description: string;
  as: LibraryArgument['as'];
  isVariable?: boolean;
}

const isPointer = ({ kind }: Type) => kind === 'pointer';
const variable = (description: string, accepts: OperandRule['accepts']): OperandRule => ({
  accepts,
  description,
  as: 'address',
  isVariable: true,
});

const RULES = {
  integer: { accepts: isInteger, description: 'an integer', as: 'long' },
  ordinal: { accepts: ({ kind }) => kind === 'ordinal', description: 'a character', as: 'long' },
  real: { accepts: isNumeric, description: 'a number', as: 'real' },
  long: { accepts: (type) => isInteger(type) || isLong(type), description: 'an integer', as: 'address' },
  pointer: { accepts: isPointer, description: 'a pointer', as: 'long' },
  event: { accepts: (type) => isPointer(type) || isInteger(type), description: 'an eventcount pointer', as: 'long' },
  text: { accepts: isText, description: 'a string', as: 'text' },
  /** Whatever lies at its address, however far that reaches. */
  bytes: { accepts: () => true, description: 'a variable', as: 'address' },
  buffer: variable('a variable', () => true),
  string: { ...variable('a string variable', isShortString), as: 'string' },
  word: variable('an INTEGER variable', (type) => isInteger(type) && type.size === 2),
  pointerVariable: variable('a pointer variable', isPointer),
  file: variable('a file', ({ kind }) => kind === 'file'),
  recordFile: variable('a file of records', (type) => type.kind === 'file' && !type.isText && !type.isUntyped),
  untypedFile: variable('a FILE with no type', (type) => type.kind === 'file' && type.isUntyped === true),
  semaphore: variable(
    'a SEMAPHORE',
    (type) => sameType(type, SEMAPHORE) && type.kind === 'record' && type.fields === SEMAPHORE.fields,
  ),
  processId: variable('a PROCESSID variable', (type) => sameFamily(type, PROCESS_ID)),
} satisfies Record<string, OperandRule>;

export type OperandKind = keyof typeof RULES;

export function checkOperand(checker: Checker, written: Expression, kind: OperandKind): LibraryArgument {
  const { accepts, description, as, isVariable }: OperandRule = RULES[kind];
  const refusal = `Expected ${description} here`;
  let value = isVariable
    ? checkTarget(checker, written, `${refusal}.`, Code.expressionForReference)
    : checkValue(checker, written);
  if (isBroken(value)) return { as, value };
  if (!accepts(value.type))
    value = checker.refuse(written.at, `${refusal}, not ${describeType(value.type)}.`, Code.argumentType);
  else if (isVariable && kind !== 'buffer' && !hasAddress(value))
    value = checker.refuse(written.at, 'A bit field has no address.');
  else if (kind === 'real') value = asReal(value, DOUBLE);
  else if (kind === 'long') value = asLong(value) ?? value;
  return { as, value };
}
