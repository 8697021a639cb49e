// UCSD strings, in inline code: a length byte and then the characters.
import { add, compare, integer, load, offsetBy, store, subtract } from '../../../ir/build.ts';
import type { Expression } from '../../../ir/ir.ts';
import type { Value, ValueOf } from '../../model/program.ts';
import { CHAR, textCapacity } from '../../model/types.ts';
import { RunTimeError } from '../../model/ucsd-types.ts';
import { placeOf } from '../places.ts';
import type { RoutineBuilder } from '../routine-builder.ts';
import { scalarOf } from '../scalars.ts';
import { type Place, pinPlace, placeAt } from '../storage.ts';
import { textOf } from '../strings.ts';
import { failWhen, guardPlace } from './checks.ts';

export const capacityOf = (place: Place): Expression => place.capacity ?? integer(textCapacity(place.type));

/** After a string overflow the program may go on, with as much as fits. */
export function storeShortString(builder: RoutineBuilder, place: Place, value: Value): void {
  const text = textOf(builder, value);
  const capacity = capacityOf(place);
  const length = builder.temporary('i32', text.length);
  failWhen(builder, compare('>', 'signed', text.length, capacity), RunTimeError.stringOverflow, () =>
    length.set(capacity),
  );
  builder.emit({ op: 'copy', to: offsetBy(place.address, 1), from: text.address, size: length.value });
  builder.emit(store('u8', place.address, length.value));
}

/** An index must lie within the present length. Only the constant 0, for the length byte itself, is let through. */
export function characterPlace(builder: RoutineBuilder, { array, index }: ValueOf<'element'>): Place {
  const { address, volatile } = pinPlace(builder, placeOf(builder, array));
  const position = builder.pin(scalarOf(builder, index));
  const place = { ...placeAt(add(address, position), CHAR), volatile };
  if (!builder.checksRanges || (position.op === 'integer' && position.value === 0)) return place;
  const isBad = compare('>=', 'unsigned', subtract(position, integer(1)), load('u8', address));
  return guardPlace(builder, place, isBad, RunTimeError.valueRange);
}
