// Calls of the run-time library, whose entries are named `pas_$...` or `ucsd_$...` and take every argument by value.
import { load, local, symbol } from '../../ir/build.ts';
import type { Argument, Expression } from '../../ir/ir.ts';
import type { RoutineBuilder } from './routine-builder.ts';

export const pointerArgument = (value: Expression): Argument => ({ type: 'pointer', value });
export const longArgument = (value: Expression): Argument => ({ type: 'i32', value });

export const runTimeEntry = ({ isUcsd }: RoutineBuilder, name: string): Expression =>
  symbol(`${isUcsd ? 'ucsd' : 'pas'}_$${name}`);

export function callRunTime(builder: RoutineBuilder, name: string, ...list: Argument[]): void {
  builder.emit({ op: 'call', target: runTimeEntry(builder, name), arguments: list });
}

/** For an entry that gives a long word, or an address, in D0. */
export function callForInteger(builder: RoutineBuilder, name: string, ...list: Argument[]): Expression {
  const id = builder.addScalar('i32');
  builder.emit({
    op: 'call',
    target: runTimeEntry(builder, name),
    arguments: list,
    result: { type: 'i32', local: id },
  });
  return load('i32', local(id));
}

/** `f^`, which the library first fills if the file is being read. */
export const bufferAddress = (builder: RoutineBuilder, file: Expression): Expression =>
  callForInteger(builder, 'buffer', pointerArgument(file));
