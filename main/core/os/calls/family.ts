// A family is one insert file's worth of the system's interface: /sys/ins/NAME.ins.pas, NAME.ins.c and <apollo/NAME.h>.
import { allStatuses } from '../status/status.ts';
import type { SystemCall } from './define-call.ts';
import type { SystemVariable } from './routine.ts';
import type { GuestType } from './types.ts';

export interface Constant {
  name: string;
  value: number;
  /** Written in hexadecimal. */
  hex?: boolean;
  summary?: string;
}

export interface Family {
  name: string;
  summary: string;
  /** Families, other than `base`, whose types it uses. */
  requires?: string[];
  constants?: Constant[];
  /** Each after those that it is made of. */
  types?: GuestType[];
  variables?: (SystemVariable & { type: GuestType })[];
  calls: SystemCall[];
}

export const requiredFamilies = ({ name, requires = [] }: Family): string[] =>
  name === 'base' ? [] : ['base', ...requires];

/** The named statuses of a module, as constants. */
export function statusConstants(module: Record<string, number>): Constant[] {
  const values = Object.values(module);
  return allStatuses().flatMap(({ status, symbol, text }) =>
    symbol && values.includes(status) ? { name: symbol, value: status, hex: true, summary: text } : [],
  );
}
