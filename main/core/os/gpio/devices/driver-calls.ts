// For tasks that call a driver's own routines. Those take every argument by address, and may do anything meanwhile.
import { viewOf } from '../../../support/bytes.ts';
import type { Kernel } from '../../kernel.ts';
import type { GuestArgument, GuestResult } from '../../process/guest-call.ts';
import { type Device, gpioState } from '../state.ts';

/** Names one acquisition, which may be over by the time that it is looked up. */
export interface Ticket {
  unit: number;
  serial: number;
}

export function findDevice(kernel: Kernel, { unit, serial }: Ticket): Device | undefined {
  const device = gpioState(kernel).devices[unit];
  return device?.serial === serial ? device : undefined;
}

export const wordArgument = (value: number): GuestArgument => ({ byAddress: Uint8Array.of(value >> 8, value) });

export const longArgument = (value: number): GuestArgument => ({
  byAddress: Uint8Array.of(value >> 24, value >> 16, value >> 8, value),
});

export const booleanArgument = (value: boolean): GuestArgument => ({ byAddress: Uint8Array.of(value ? 0xff : 0) });

/** Starts as success. */
export const statusArgument = (): GuestArgument => longArgument(0);

/** A long that the routine was given by address, as it left it; `place` counts from the last such argument. */
export function longResult({ copies }: GuestResult, place = -1): number {
  return viewOf(copies[copies.length + place]).getUint32(0);
}
