// Types a call. Each argument leaves here as the value to push: converted, promoted, or made into an address.
import { counted } from '../../../support/wording.ts';
import type { Token } from '../preprocess/token.ts';
import type { Reporter } from '../reporter.ts';
import type { Expression } from '../tree.ts';
import { compatible, differOnlyInSign } from '../types/compatibility.ts';
import { describeType } from '../types/describe.ts';
import { type FunctionType, isComplete, pointerTo, promotedArgument, type Type, unqualified } from '../types/types.ts';
import { convert, convertForAssignment, promote, readValue } from './conversions.ts';
import { recogniseLibraryCall } from './implicit-functions.ts';
import { addressNode, bitsOf, isAddressable, node } from './nodes.ts';

const addressOfObject = (object: Expression): Expression => addressNode(object, pointerTo(object.type));

const addressOfCopy = (value: Expression): Expression =>
  addressOfObject(node({ kind: 'temporary', value }, unqualified(value.type), value.at, [value]));

/** `std_$call` passes everything by address, and widens nothing. */
function standardArgument(reporter: Reporter, argument: Expression): Expression {
  // A function's name is a routine pointer, as the system's calls take; `*name` is Pascal's procedure parameter.
  const namesFunction = argument.kind === 'entity' && argument.type.kind === 'function';
  if ((isAddressable(argument) && !namesFunction) || argument.type.kind === 'array') return addressOfObject(argument);
  const value = readValue(reporter, argument);
  if (bitsOf(argument)) return addressOfCopy(convert(value, argument.type));
  return addressOfCopy(convert(value, (argument.kind === 'constant' && argument.narrowest) || value.type));
}

/** `void &` is Pascal's UNIV. */
function universalArgument(reporter: Reporter, argument: Expression): Expression {
  const { kind } = argument.type;
  if (kind === 'pointer' || kind === 'array' || kind === 'function') return readValue(reporter, argument);
  return isAddressable(argument) ? addressOfObject(argument) : addressOfCopy(promote(readValue(reporter, argument)));
}

const sameRepresentation = (first: Type, second: Type): boolean =>
  compatible(first, second) || differOnlyInSign(first, second);

/** The address that a reference to `referent` takes from `source`. */
export function bindReference(reporter: Reporter, source: Expression, referent: Type, context: string): Expression {
  if (referent.kind === 'void') return universalArgument(reporter, source);
  const { type } = source;
  if (isAddressable(source) && sameRepresentation(type, referent)) return addressOfObject(source);
  // A buffer stands for its first element: a string for `char &`, or a `char *` for a reference to an array of char.
  if (referent.kind === 'array') return convertForAssignment(reporter, source, pointerTo(referent.element), context);
  if (type.kind === 'array' && sameRepresentation(type.element, referent)) return addressOfObject(source);
  if (type.kind === 'pointer' && referent.kind !== 'pointer' && sameRepresentation(type.target, referent)) {
    reporter.warning(source.at, `${context} is a pointer where a reference is declared; what it points to is passed.`);
    return readValue(reporter, source);
  }
  return addressOfCopy(convertForAssignment(reporter, source, referent, context));
}

function checkArguments(reporter: Reporter, signature: FunctionType, name: string, actuals: Expression[], at: Token) {
  if (signature.options.standardCall) return actuals.map((argument) => standardArgument(reporter, argument));
  const { parameters, variadic } = signature;
  if (parameters && (actuals.length < parameters.length || (actuals.length > parameters.length && !variadic))) {
    const expected = `${variadic ? 'at least ' : ''}${counted(parameters.length, 'argument')}`;
    reporter.fail(at, `The call of ${name} needs ${expected}, not ${actuals.length}.`);
  }
  return actuals.map((argument, index) => {
    const parameter = parameters?.[index];
    const context = `Argument ${index + 1} of ${name}`;
    if (parameter?.kind === 'reference') return bindReference(reporter, argument, parameter.target, context);
    if (parameter) return convertForAssignment(reporter, argument, parameter, context);
    const value = readValue(reporter, argument);
    return convert(value, promotedArgument(value.type));
  });
}

export function call(reporter: Reporter, operand: Expression, actuals: Expression[]): Expression {
  const { at } = operand;
  const name = operand.kind === 'entity' ? `'${operand.entity.name}'` : 'this function';
  const callee = readValue(reporter, recogniseLibraryCall(reporter, operand, actuals));
  const signature = callee.type.kind === 'pointer' ? callee.type.target : callee.type;
  if (signature.kind !== 'function') {
    const subject = operand.kind === 'entity' ? name : 'This';
    reporter.fail(at, `${subject} is ${describeType(operand.type)}, not a function, so it cannot be called.`);
  }
  const { result } = signature;
  if (result.kind === 'record' && !isComplete(result)) {
    reporter.fail(at, `The result of ${name} is ${describeType(result)}, which has not been defined.`);
  }
  const passed = checkArguments(reporter, signature, name, actuals, at);
  return node({ kind: 'call', callee, signature, arguments: passed }, unqualified(result), at, [callee, ...passed]);
}
