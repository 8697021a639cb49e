// A declared system call's arguments, looked at without touching them.
import type { CallHeading } from '../../../os/calls/define-call.ts';
import type { KernelEvents } from '../../../os/kernel-events.ts';

export type CallEvent = KernelEvents['callFinished'];

export const isGpioCall = ({ routine }: CallEvent): boolean => /^pbu2?_\$/.test(routine.name);

/** The name without `pbu_$` or `pbu2_$`. */
export const gpioVerb = ({ routine }: CallEvent): string => routine.name.replace(/^pbu2?_\$/, '');

export function argumentAddress({ routine, call }: CallEvent, name: string): number | undefined {
  const index = (routine as Partial<CallHeading>).parameters?.findIndex((parameter) => parameter.name === name) ?? -1;
  return index < 0 ? undefined : call.memory.peekLong(call.argumentsAddress + 4 * index);
}

/** Of an unsigned scalar. */
export function argumentValue(event: CallEvent, name: string): number | undefined {
  const size = (event.routine as Partial<CallHeading>).parameters?.find((each) => each.name === name)?.type.size;
  const address = argumentAddress(event, name);
  if (address === undefined || size === undefined) return undefined;
  return event.call.memory.peek(address, size)?.reduce((value, byte) => value * 256 + byte, 0);
}

/** The system goes by a boolean's top bit. Nothing if the call has no such argument. */
export function argumentIsTrue(event: CallEvent, name: string): boolean | undefined {
  const value = argumentValue(event, name);
  return value === undefined ? undefined : value >= 0x80;
}
