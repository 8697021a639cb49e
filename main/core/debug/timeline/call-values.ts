// A system call's arguments and results, taken as numbers when it is made and put into words when somebody asks.
// Both go by the call's declaration. Memory is only peeked at, so an argument at a bad address is just unknown.
import { D0 } from '../../cpu/processor.ts';
import type { Parameter, SystemCall } from '../../os/calls/define-call.ts';
import type { CallContext } from '../../os/calls/routine.ts';
import type { GuestType, ScalarType } from '../../os/calls/types.ts';
import type { Kernel } from '../../os/kernel.ts';
import { statusNames } from '../../os/status/status.ts';
import { decodeBytes, hex } from '../../support/text.ts';
import type { LoggedEvent } from './event-log.ts';

/** A call's first values say whose it is, and a return's how it went. Then comes a bit for each unknown argument. */
export const CallValue = { process: 0, stack: 1, result: 0, status: 1, unknown: 2, arguments: 3 } as const;
const LONGEST_PATHNAME = 256;

const isScalar = ({ type, univ }: Parameter): boolean => !univ && 'decode' in type && type.shape.kind !== 'record';

/** The bit mask of those that are unknown, then each argument: a scalar's value, or anything else's address. */
function peekArguments({ parameters }: SystemCall, call: CallContext, skipped: Parameter['mode']): number[] {
  const values = [0];
  for (const [index, parameter] of parameters.entries()) {
    let value = parameter.mode === skipped ? 0 : call.memory.peekLong(call.argumentsAddress + 4 * index);
    if (value !== undefined && parameter.mode !== skipped && isScalar(parameter)) {
      value = call.memory.peekNumber(value, parameter.type.size);
    }
    if (value === undefined) values[0] |= 1 << index;
    values.push(value ?? 0);
  }
  return values;
}

export function captureCall(routine: SystemCall, call: CallContext): Pick<LoggedEvent, 'values' | 'note'> {
  const values = [call.process.id, call.argumentsAddress, ...peekArguments(routine, call, 'out')];
  const place = routine.parameters.findIndex(({ name }) => name === 'pathname');
  if (place < 0) return { values };
  const [address, length] = values.slice(CallValue.arguments + place);
  const bytes = call.memory.peek(address, Math.min(length, LONGEST_PATHNAME));
  return { values, note: bytes && decodeBytes(bytes) };
}

export const captureReturn = (routine: SystemCall, call: CallContext): number[] => [
  call.registers.general[D0],
  call.status ?? 0,
  ...peekArguments(routine, call, 'in'),
];

function membersOf({ shape }: GuestType, bits: number): string[] {
  const ordinals = Array.from({ length: 16 }, (_, ordinal) => ordinal).filter((ordinal) => bits & (1 << ordinal));
  return ordinals.map((ordinal) => (shape.kind === 'enumeration' && shape.members[ordinal]) || String(ordinal));
}

/** Addresses are hexadecimal, with Pascal's prefix, and other numbers decimal. */
function formatScalar(type: ScalarType<unknown>, bits: number): string {
  const { shape, name, size } = type;
  const own = size === 4 ? bits : bits % 2 ** (8 * size);
  if (shape.kind === 'set') return `[${membersOf(shape.element, own).join(', ')}]`;
  if (shape.kind === 'enumeration') return shape.members[own] ?? String(own);
  const isAddress = shape.kind === 'pointer' || shape.kind === 'routine' || /iova|_ptr/.test(name);
  return isAddress ? `16#${hex(own)}` : String(type.decode(own));
}

function formatArgument({ values, note }: LoggedEvent, parameter: Parameter, index: number): string {
  const bits = values[CallValue.arguments + index];
  let text = isScalar(parameter) ? formatScalar(parameter.type as ScalarType, bits) : `16#${hex(bits)}`;
  if (parameter.name === 'pathname' && note !== undefined) text = `'${note}'`;
  return `${parameter.name}=${values[CallValue.unknown] & (1 << index) ? '?' : text}`;
}

const declarationOf = ({ name }: LoggedEvent, { catalogue }: Kernel) => catalogue.routines.get(name) as SystemCall;

export function describeArguments(event: LoggedEvent, kernel: Kernel): string {
  const shown = declarationOf(event, kernel).parameters.flatMap((parameter, index) =>
    parameter.mode === 'out' ? [] : formatArgument(event, parameter, index),
  );
  return `${event.name}(${shown.join(', ')})`;
}

function describeCallStatus(status: number, { messages }: Kernel): string {
  if (status === 0) return 'ok';
  const { symbol, text } = statusNames(status, messages);
  return [`status ${hex(status, 8)}`, symbol, text && `(${text})`].filter(Boolean).join(' ');
}

/** A call that failed has given nothing but its status. */
export function describeResults(event: LoggedEvent, kernel: Kernel): string {
  const { parameters, result } = declarationOf(event, kernel);
  const status = event.values[CallValue.status];
  const outputs = parameters.flatMap((parameter, index) =>
    parameter.mode !== 'in' && isScalar(parameter) && status === 0 ? formatArgument(event, parameter, index) : [],
  );
  const parts = [
    ...(result ? [formatScalar(result as ScalarType, event.values[CallValue.result])] : []),
    ...outputs,
    ...(parameters.some(({ role }) => role === 'status') ? [describeCallStatus(status, kernel)] : []),
  ];
  return parts.join(', ') || 'returned';
}
