// The relational operators.
import { foldRelation } from '../../../ir/fold.ts';
import type { Relation } from '../../../ir/ir.ts';
import { sameFamily, sameType, setsMix } from '../../model/compatibility.ts';
import { constantText } from '../../model/constant-bytes.ts';
import { type ComparisonKind, isVariable, type Value, type ValueOf } from '../../model/program.ts';
import { BOOLEAN, holdsFile, isInteger, isNumeric, isText, isUnsigned } from '../../model/types.ts';
import { Code, type Location } from '../../reporter.ts';
import type { Relational } from '../../syntax/tree.ts';
import { type Checker, constant } from '../context.ts';
import { areUnsigned, asReal, intrinsic, numberIn, realResultType } from './conversions.ts';

const RELATIONS: Record<Relational, Relation> = { '=': '==', '<>': '!=', '<': '<', '<=': '<=', '>': '>', '>=': '>=' };

function kindOfComparison(relation: Relation, left: Value, right: Value): ComparisonKind | undefined {
  const [a, b] = [left.type, right.type];
  if (sameFamily(a, b)) return areUnsigned(left, right) ? 'unsigned' : 'signed';
  if (isNumeric(a) && isNumeric(b)) return 'real';
  if (isText(a) && isText(b)) return 'text';
  if (setsMix(a, b)) return relation === '<' || relation === '>' ? undefined : 'set';
  if (!sameType(a, b) || holdsFile(a)) return undefined;
  if (a.kind === 'pointer') return 'unsigned';
  return relation === '==' || relation === '!=' ? 'bytes' : undefined;
}

/** Nothing if the operands cannot be compared so. */
export function comparison(
  checker: Checker,
  at: Location,
  operator: Relational,
  left: Value,
  right: Value,
): Value | undefined {
  const relation = RELATIONS[operator];
  let as = kindOfComparison(relation, left, right);
  if (!as) return undefined;
  // UCSD's strings are not padded with blanks, as arrays of characters are.
  const isArray = ({ op, type }: Value) => op !== 'constant' && type.kind === 'array';
  if (as === 'text' && checker.options.ucsd && !isArray(left) && !isArray(right)) as = 'string';
  if (as === 'bytes') checker.reporter.extension(at, 'Comparing records or arrays');
  const operands = as === 'real' ? realOperands(left, right) : [left, right];
  const [a, b] = operands;
  if (a.op === 'constant' && b.op === 'constant') return constant(BOOLEAN, Number(foldComparison(relation, as, a, b)));

  const variable = operands.find((value) => isVariable(value) && isInteger(value.type) && isUnsigned(value.type));
  const exceedsSigned = variable?.type.kind === 'ordinal' && variable.type.high > 0x7fffffff;
  if (as !== 'signed' || !variable || !operands.some((value) => (numberIn(value) ?? 0) < 0)) {
    return { op: 'compare', type: BOOLEAN, relation, as, left: a, right: b };
  }
  if (exceedsSigned) return { op: 'compare', type: BOOLEAN, relation, as: 'unsigned', left: a, right: b };
  const outcome = foldRelation(relation, numberIn(a) ?? 0, numberIn(b) ?? 0);
  const message = `An unsigned variable is never negative, so this comparison is always ${outcome}.`;
  checker.reporter.warning(at, message, Code.unsignedWithNegative);
  // It is still read, in case it is a device.
  const reading: Value = { op: 'compare', type: BOOLEAN, relation, as, left: a, right: b };
  const fixed = constant(BOOLEAN, Number(outcome));
  return {
    op: 'logical',
    type: BOOLEAN,
    operator: outcome ? 'or' : 'and',
    shortCircuit: false,
    left: reading,
    right: fixed,
  };
}

/** A quotient of integers is kept in double precision, but must equal the single that it was stored in. */
function realOperands(left: Value, right: Value): Value[] {
  const type = realResultType(left, right);
  return [left, right].map((value) => (value.op === 'real' ? intrinsic('convert', type, value) : asReal(value, type)));
}

function foldComparison(relation: Relation, as: ComparisonKind, left: ValueOf<'constant'>, right: ValueOf<'constant'>) {
  if (as === 'text' || as === 'string') {
    const [a, b] = [constantText(left), constantText(right)];
    const [x, y] = as === 'text' ? [a.padEnd(b.length), b.padEnd(a.length)] : [a, b];
    return foldRelation(relation, Number(x > y), Number(x < y));
  }
  if (as === 'set') {
    const [a, b] = [BigInt(left.value), BigInt(right.value)];
    if (relation === '<=' || relation === '>=') return (relation === '<=' ? a & ~b : b & ~a) === 0n;
    return (a === b) === (relation === '==');
  }
  const read = ({ value }: ValueOf<'constant'>) => (as === 'unsigned' ? Number(value) >>> 0 : Number(value));
  return foldRelation(relation, read(left), read(right));
}
