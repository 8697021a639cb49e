// Writing text. Each item goes straight to its stream, so none is lost to a fault or overtaken by `vfmt_$` output.
import { decodeLatin1, encodeLatin1 } from '../../support/text.ts';
import type { CallContext } from '../calls/routine.ts';
import { StatusError } from '../status/status.ts';
import { fileRoutine } from './file-table.ts';
import { PascalStatus } from './statuses.ts';
import { takeNames } from './text-input.ts';

const WIDEST_FIELD = 65535;
/** The most digits that JavaScript will give; a double has no more that matter. */
const MOST_DIGITS = 100;
/** The sign, the first digit, the point, and E with its sign and two digits. */
const EXPONENT_FORM_OVERHEAD = 7;

export function takeWidth(call: CallContext): number {
  const width = call.takeLong();
  if (width <= WIDEST_FIELD) return width;
  throw new StatusError(PascalStatus.invalidWriteData, { detail: `a width of ${width} is above ${WIDEST_FIELD}` });
}

const nonFinite = (value: number): string => (Number.isNaN(value) ? 'NaN' : `${value < 0 ? '-' : ''}Infinity`);

function exponentForm(value: number, width: number): string {
  if (!Number.isFinite(value)) return nonFinite(value).padStart(width);
  const digits = Math.max(width - EXPONENT_FORM_OVERHEAD, 1);
  const [mantissa, exponent] = Math.abs(value).toExponential(Math.min(digits, MOST_DIGITS)).split('e');
  return `${value < 0 ? '-' : ' '}${mantissa.padEnd(digits + 2, '0')}E${exponent[0]}${exponent.slice(1).padStart(2, '0')}`;
}

export function fixedForm(value: number, width: number, decimals: number): string {
  if (!Number.isFinite(value) || decimals < 0) return exponentForm(value, width);
  const size = Math.abs(value);
  const [whole, fraction = ''] = (
    size < 1e21 ? size.toFixed(Math.min(decimals, MOST_DIGITS)) : `${BigInt(size)}`
  ).split('.');
  return `${value < 0 ? '-' : ''}${whole}.${fraction.padEnd(decimals, '0')}`.padStart(width);
}

/** A negative width drops the trailing blanks. */
function stringForm(text: string, width: number): string {
  if (width >= 0) return text.slice(0, width).padStart(width);
  let end = text.length;
  while (text[end - 1] === ' ') end--;
  return text.slice(0, end);
}

const writer = (name: string, format: (call: CallContext) => string) =>
  fileRoutine(name, (variable, call) => {
    call.streams.write(variable.ready('writing').stream, encodeLatin1(format(call)));
    return undefined;
  });

export const TEXT_OUTPUT_ROUTINES = [
  writer('write_integer', (call) => String(call.takeLong()).padStart(takeWidth(call))),
  writer('write_unsigned', (call) => String(call.takeLong() >>> 0).padStart(takeWidth(call))),
  writer('write_char', (call) => String.fromCharCode(call.takeLong() & 0xff).padStart(takeWidth(call))),
  writer('write_string', (call) => {
    const text = decodeLatin1(call.memory.readBytes(call.takeAddress(), call.takeLong()));
    return stringForm(text, text.length > WIDEST_FIELD ? Math.min(call.takeLong(), text.length) : takeWidth(call));
  }),
  writer('write_name', (call) => {
    const ordinal = call.takeLong();
    const name: string | undefined = takeNames(call)[ordinal];
    if (name !== undefined) return name.padStart(takeWidth(call));
    throw new StatusError(PascalStatus.invalidWriteData, { detail: `the enumeration has no value ${ordinal}` });
  }),
  writer('write_real', (call) => exponentForm(call.takeDouble(), takeWidth(call))),
  writer('write_fixed', (call) => fixedForm(call.takeDouble(), takeWidth(call), takeWidth(call))),
  writer('writeln', () => '\n'),
  writer('page', () => '\f'),
];
