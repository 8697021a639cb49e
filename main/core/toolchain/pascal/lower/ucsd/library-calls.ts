// Calls of UCSD's run-time library, and the two statements that need its help: exit and start.
import { roundUp } from '../../../../support/bytes.ts';
import { integer } from '../../../ir/build.ts';
import type { Argument, Expression } from '../../../ir/ir.ts';
import { SCALAR_SIZE } from '../../../ir/ir.ts';
import type { LibraryArgument, StatementOf, Value, ValueOf } from '../../model/program.ts';
import { argumentsOf, registerResult, routineAddress } from '../calls.ts';
import { placeOf } from '../places.ts';
import { RETURN_LABEL, type RoutineBuilder } from '../routine-builder.ts';
import { callForInteger, callRunTime, longArgument, pointerArgument, runTimeEntry } from '../run-time.ts';
import { scalarOf } from '../scalars.ts';
import { addressOf, type Place, temporaryPlace } from '../storage.ts';
import { textOf } from '../strings.ts';
import { capacityOf } from './strings.ts';

/** The byte intrinsics are meant to reach past any bound, so their addresses are not checked. */
const UNCHECKED = /^(move(left|right)|fillchar|scan|block(read|write)|unit(read|write))$/;

function uncheckedPlace(builder: RoutineBuilder, value: Value): Place {
  const { checksRanges } = builder;
  builder.checksRanges = false;
  const place = placeOf(builder, value);
  builder.checksRanges = checksRanges;
  return place;
}

function lowerArguments(builder: RoutineBuilder, list: readonly LibraryArgument[], isChecked = true): Argument[] {
  const pointer = (address: Expression) => pointerArgument(builder.pin(address, 'pointer'));
  return list.flatMap(({ as, value }): Argument[] => {
    if (as === 'long') return [longArgument(builder.pin(scalarOf(builder, value)))];
    if (as === 'real') return [{ type: 'f64', value: builder.pin(scalarOf(builder, value), 'f64') }];
    if (as === 'text') {
      const { address, length } = textOf(builder, value);
      return [pointer(address), longArgument(length)];
    }
    const place = (isChecked ? placeOf : uncheckedPlace)(builder, value);
    return as === 'string' ? [pointer(place.address), longArgument(capacityOf(place))] : [pointer(addressOf(place))];
  });
}

/** Ends a statement that did input or output: `ioresult` takes its outcome, and under {$I+} a failure is an error. */
export function endIo(builder: RoutineBuilder): void {
  if (builder.isUcsd) callRunTime(builder, 'end_io', longArgument(integer(Number(builder.checksIo))));
}

/** Gives the temporary that holds the result. */
export function callLibrary(
  builder: RoutineBuilder,
  { name, type, arguments: given, isIo }: ValueOf<'library'>,
): Place {
  const list = lowerArguments(builder, given, !UNCHECKED.test(name));
  const place = temporaryPlace(builder, type);
  const inRegister = registerResult({ parameters: [], result: type, options: new Set() });
  builder.emit({
    op: 'call',
    target: runTimeEntry(builder, name),
    arguments: inRegister ? list : [pointerArgument(place.address), ...list],
    result: inRegister && place.address.op === 'local' ? { ...inRegister, local: place.address.id } : undefined,
  });
  if (isIo) endIo(builder);
  return place;
}

/** The library finds the routine's newest frame, since it need not be one that this routine is nested in. */
export function lowerLeave(builder: RoutineBuilder, { routine }: StatementOf<'leave'>): void {
  if (routine === builder.routine) {
    builder.jump(RETURN_LABEL);
    return;
  }
  const frame = callForInteger(builder, 'frame_of', pointerArgument(routineAddress(builder, routine)));
  builder.when(frame, () =>
    builder.emit({ op: 'jumpOut', routine: builder.unit.symbolOf(routine), frame, label: RETURN_LABEL }),
  );
}

/** The process's own arguments come last, and the library copies them to its stack. */
export function lowerStart(builder: RoutineBuilder, { process, settings }: StatementOf<'start'>): void {
  const own = lowerArguments(builder, settings);
  const passed = argumentsOf(builder, process, []);
  const size = passed.reduce(
    (total, each) => total + roundUp(each.type === 'block' ? each.size : SCALAR_SIZE[each.type], 2),
    0,
  );
  callRunTime(
    builder,
    'start',
    pointerArgument(scalarOf(builder, process.callee)),
    ...own,
    longArgument(integer(size)),
    ...passed,
  );
}
