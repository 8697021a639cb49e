// read, readln, write and writeln, whose first argument may be a file.
import type { Statement, Value, WriteItem } from '../../model/program.ts';
import { describeType, type FileType, isInteger, isText, TEXT, type Type } from '../../model/types.ts';
import { isLong } from '../../model/ucsd-types.ts';
import { Code } from '../../reporter.ts';
import type { Argument, Expression, Name } from '../../syntax/tree.ts';
import { type Checker, isBroken, shown } from '../context.ts';
import { longAsText } from '../ucsd/operators.ts';
import { convertForAssignment } from '../values/conversions.ts';
import { checkPlace, checkStoreTarget, variableValue } from '../values/designators.ts';
import { checkValue, checkValueOf } from '../values/expressions.ts';

const hasTextForm = (type: Type): boolean =>
  ['ordinal', 'real', 'error'].includes(type.kind) || isText(type) || isLong(type);

function typeOfFile(checker: Checker, at: Name, { type }: Value, endsLine: boolean): FileType {
  if (type.kind !== 'file') return TEXT;
  if (type.isUntyped) checker.refuse(at, 'A FILE with no type takes only BLOCKREAD and BLOCKWRITE.', Code.argumentType);
  if (endsLine && !type.isText) checker.refuse(at, `${shown(at)} needs a TEXT file.`, Code.argumentType);
  return type;
}

export function checkRead(checker: Checker, at: Name, list: readonly Expression[], endsLine: boolean): Statement {
  const first = list[0] && checkPlace(checker, list[0]);
  // A first argument that drew an error may have been the file.
  const isNamed = first !== undefined && (first.type.kind === 'file' || isBroken(first));
  const file = isNamed ? first : variableValue(checker.standardFiles.input);
  const { isText, element } = typeOfFile(checker, at, file, endsLine);
  const targets = list.slice(Number(isNamed)).map((written) => {
    const target = checkStoreTarget(checker, written);
    const buffer: Value = { op: 'buffer', type: element, file };
    if (isBroken(file) || (isText ? hasTextForm(target.type) : convertForAssignment(buffer, target.type)))
      return target;
    const source = isText ? 'a TEXT file' : `a file of ${describeType(element)}`;
    return checker.refuse(written.at, `Cannot read ${describeType(target.type)} from ${source}.`, Code.argumentType);
  });
  return { op: 'read', at, file, targets, endsLine };
}

export function checkWrite(checker: Checker, at: Name, list: readonly Argument[], endsLine: boolean): Statement {
  const values = list.map(({ value }) => checkValue(checker, value));
  const isNamed = values.length > 0 && (values[0].type.kind === 'file' || isBroken(values[0]));
  const file = isNamed ? values[0] : variableValue(checker.standardFiles.output);
  const type = typeOfFile(checker, at, file, endsLine);
  if (list.length === 0 && !endsLine) checker.refuse(at, 'WRITE needs something to write.', Code.tooFewArguments);
  const items = list.flatMap((argument, index) =>
    isBroken(file) || (isNamed && index === 0) ? [] : checkItem(checker, argument, values[index], type),
  );
  return { op: 'write', at, file, items, endsLine };
}

function checkItem(checker: Checker, argument: Argument, value: Value, { isText, element }: FileType): WriteItem {
  const { at } = argument.value;
  const given = describeType(value.type);
  const [width, decimals] = [argument.width, argument.decimals].map(
    (written) => written && checkValueOf(checker, written, isInteger, 'an integer'),
  );
  if (!isText) {
    if (width) checker.refuse(at, 'Only a TEXT file takes a width.');
    const problem = `Cannot write ${given} to a file of ${describeType(element)}.`;
    return { value: convertForAssignment(value, element) ?? checker.refuse(at, problem, Code.argumentType) };
  }
  if (!hasTextForm(value.type)) {
    const hint = value.type.kind === 'pointer' ? '; write INTEGER32 of it' : '';
    checker.refuse(at, `Cannot write ${given} as text${hint}.`, Code.argumentType);
  } else if (decimals && value.type.kind !== 'real' && !isBroken(value)) {
    checker.refuse(at, `Only a real takes a number of decimals, and this is ${given}.`);
  }
  return { value: isLong(value.type) ? longAsText(value) : value, width, decimals };
}
