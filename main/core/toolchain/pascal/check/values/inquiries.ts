// The predeclared functions that ask about a type or a place, and read no value: sizeof, firstof, lastof and addr.
import { sameFamily } from '../../model/compatibility.ts';
import { variantSize } from '../../model/layout.ts';
import { hasAddress, isVariable, rootVariable, type Value } from '../../model/program.ts';
import { describeType, isInteger, isText, subrangeType, type Type, UNIVERSAL_POINTER } from '../../model/types.ts';
import { Code } from '../../reporter.ts';
import type { Expression } from '../../syntax/tree.ts';
import { BROKEN, type Checker, constant, isBroken, shown } from '../context.ts';
import { integerConstant } from './conversions.ts';
import { checkPlace, noteMayChange } from './designators.ts';
import { checkOrdinalConstant } from './expressions.ts';

/** The type that a name stands for, or else the type of an expression, which is not evaluated. */
function typeMeant(checker: Checker, written: Expression): Type {
  const meaning = written.kind === 'name' ? checker.lookUp(written.name) : undefined;
  return meaning?.kind === 'type' ? meaning.type : checkPlace(checker, written).type;
}

/** The size of the variant that the tags choose, one tag for each level. */
export function checkVariantSize(checker: Checker, type: Type, tags: readonly Expression[]): number {
  let { size } = type;
  let part = type.kind === 'record' ? type.variantPart : undefined;
  for (const written of tags) {
    const tag = checkOrdinalConstant(checker, written);
    if (!tag || type.kind === 'error') break;
    if (!part || !sameFamily(tag.type, part.tagType)) {
      checker.refuse(written.at, `${describeType(type)} has no variant part that this tag could choose from.`);
      break;
    }
    const variant = part.variants.find(({ labels }) =>
      labels.some(({ low, high }) => tag.value >= low && tag.value <= high),
    );
    if (variant) size = variantSize(variant.endBit);
    part = variant?.inner;
  }
  return Math.min(size, type.size);
}

export function checkSizeOf(checker: Checker, [written, ...tags]: readonly Expression[]): Value {
  const type = typeMeant(checker, written);
  return type.kind === 'error' ? BROKEN : integerConstant(checkVariantSize(checker, type, tags));
}

export function checkBound(checker: Checker, written: Expression, which: 'low' | 'high'): Value {
  let type = typeMeant(checker, written);
  if (type.kind === 'error') return BROKEN;
  if (type.kind === 'array') type = type.index;
  if (type.kind === 'varying') type = subrangeType('integer', 1, type.maximum);
  if (type.kind !== 'ordinal') return checker.refuse(written.at, `${describeType(type)} has no bounds.`);
  if (!isInteger(type)) return constant(type, type[which]);
  // The manual gives the integer types a symmetrical range.
  return integerConstant(which === 'low' && !type.isSubrange ? -type.high : type[which]);
}

export function checkAddress(checker: Checker, written: Expression): Value {
  const meaning = written.kind === 'name' ? checker.lookUp(written.name) : undefined;
  if (meaning?.kind === 'routine') {
    const { routine } = meaning;
    if (routine.linkage !== 'internal') return { op: 'routine', type: UNIVERSAL_POINTER, routine };
    const message = `ADDR needs a global routine, at the top level of a module; ${shown(routine.name)} is internal.`;
    return checker.refuse(written.at, message, Code.addressOfInternal);
  }
  const operand = checkPlace(checker, written);
  if (isBroken(operand)) return BROKEN;
  if (!isVariable(operand) && !(operand.op === 'constant' && isText(operand.type))) {
    return checker.refuse(written.at, 'ADDR needs a variable, a string constant or a routine.');
  }
  if (!hasAddress(operand)) return checker.refuse(written.at, 'A bit field has no address.');
  noteMayChange(checker, operand);
  const variable = rootVariable(operand);
  if (variable) variable.addressTaken = true;
  return { op: 'address', type: UNIVERSAL_POINTER, operand };
}
