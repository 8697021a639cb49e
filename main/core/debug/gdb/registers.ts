// The processor's registers as gdb numbers, describes and transfers them.
import type { Registers } from '../../cpu/processor.ts';
import { Slot } from '../../cpu/state.ts';
import { bytesOfNumber, bytesOfReal, numberOf, realOf } from '../source/values/storage.ts';

interface GdbRegister {
  name: string;
  /** What a poke calls it, if that is different. */
  ours?: string;
  type: string;
  read(registers: Registers): number;
}

/** gdb takes a `float` of 96 bits for the 68881's extended format. */
const EXTENDED = 'float';
const GDB_NAMES: Partial<Record<string, string>> = { a6: 'fp', a7: 'sp' };

const control = (name: string, slot: number): GdbRegister => ({
  name,
  type: 'int',
  read: (registers) => registers.control[slot - Slot.floatCondition],
});

const CORE: GdbRegister[] = [
  ...Array.from({ length: 16 }, (_, index): GdbRegister => {
    const ours = `${index < 8 ? 'd' : 'a'}${index & 7}`;
    return {
      name: GDB_NAMES[ours] ?? ours,
      ours,
      type: index < 8 ? 'int' : 'data_ptr',
      read: ({ general }) => general[index],
    };
  }),
  { name: 'ps', ours: 'sr', type: 'int', read: ({ sr }) => sr },
  { name: 'pc', type: 'code_ptr', read: ({ pc }) => pc },
];

const FLOAT: GdbRegister[] = [
  ...Array.from(
    { length: 8 },
    (_, index): GdbRegister => ({ name: `fp${index}`, type: EXTENDED, read: ({ float }) => float[index] }),
  ),
  control('fpcontrol', Slot.fpcr),
  control('fpstatus', Slot.fpsr),
  control('fpiaddr', Slot.fpiar),
];

export const GDB_REGISTERS = [...CORE, ...FLOAT];

const sizeOf = ({ type }: GdbRegister) => (type === EXTENDED ? 12 : 4);

/** Between two programs a process has no registers, and they read as zero. */
export function registerBytes(register: GdbRegister, registers: Registers | undefined): Uint8Array {
  const value = registers ? register.read(registers) : 0;
  return register.type === EXTENDED
    ? bytesOfReal(value, sizeOf(register))
    : bytesOfNumber(BigInt(value), sizeOf(register));
}

export const registerValue = ({ type }: GdbRegister, bytes: Uint8Array): number =>
  type === EXTENDED ? realOf(bytes) : Number(numberOf(bytes));

function feature(name: string, registers: GdbRegister[]): string {
  const lines = registers.map((each) => `<reg name="${each.name}" bitsize="${8 * sizeOf(each)}" type="${each.type}"/>`);
  return `<feature name="${name}">${lines.join('')}</feature>`;
}

/** With no operating system named, gdb takes the list of libraries from us rather than look for a dynamic linker. */
export const targetDescription = (): string =>
  '<?xml version="1.0"?><target version="1.0"><architecture>m68k:68020</architecture><osabi>none</osabi>' +
  `${feature('org.gnu.gdb.m68k.core', CORE)}${feature('org.gnu.gdb.coldfire.fp', FLOAT)}</target>`;
