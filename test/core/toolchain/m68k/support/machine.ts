// Places a compiled module on a bare processor and calls its routines.
import { A7 } from '../../../../../main/core/cpu/processor.ts';
import { readDebugInfo } from '../../../../../main/core/toolchain/dwarf/debug-info.ts';
import { relocateSection } from '../../../../../main/core/toolchain/elf/relocate.ts';
import { Rig, wordBytes } from '../../../cpu/support/rig.ts';
import { compile } from './modules.ts';

export const DEVICE = 0x7000;
export const LEVELS = [0, 3];
const FIRST_SECTION = 0x10000;
const STACK_TOP = 0x800000;
const STACK_SIZE = 0x40000;
const RETURN_ADDRESS = 0x6000;
const PRESERVED = [2, 3, 4, 5, 6, 7, 10, 11, 12, 13, 14];

export class Machine {
  rig = new Rig({}, 2 << 20);
  processor = this.rig.processor;

  constructor(module, options) {
    const { object } = compile(module, options);
    const addresses = object.sections.map((_, index) => FIRST_SECTION + index * 0x100000);
    const addressOf = ({ section, value }) => {
      if (section === 'undefined') return DEVICE;
      return value + (object.sections[section].kind === 'debug' ? 0 : addresses[section]);
    };
    object.sections.forEach(({ kind }, index) => {
      if (kind === 'debug') return;
      const symbolAt = (number) => addressOf(object.symbols[number]);
      this.rig.poke(
        addresses[index],
        relocateSection(object, index, (number) => addresses[number], symbolAt),
      );
    });
    this.addressOf = (name) => addressOf(object.symbols.find((symbol) => symbol.name === name));
    this.debugInfo = readDebugInfo(object, addresses);
    this.rig.map(STACK_TOP - STACK_SIZE, STACK_SIZE);
    this.rig.map(DEVICE, 64);
    this.rig.uncached.add(DEVICE);
    this.rig.map(RETURN_ADDRESS, 2);
    this.processor.setBreakpoints([RETURN_ADDRESS]);
  }

  /** Sets up a call, with the argument area given as 16-bit words and a mark in each preserved register. */
  enter(name, words = []) {
    const { processor } = this;
    const frame = wordBytes([RETURN_ADDRESS >> 16, RETURN_ADDRESS, ...words]);
    this.stack = STACK_TOP - 64;
    this.rig.poke(this.stack, frame);
    for (const register of PRESERVED) processor.general[register] = 0x1111_0000 + register;
    processor.float.set([2, 3, 4, 5, 6, 7], 2);
    processor.general[A7] = this.stack;
    processor.pc = this.addressOf(name);
  }

  /** Returns D0, or how it stopped if it did not return. Throws if it broke the caller's registers. */
  call(name, words) {
    const { processor } = this;
    this.enter(name, words);
    const stop = processor.run(processor.instructionCount + 5_000_000);
    if (stop.kind !== 'breakpoint') return stop;
    if (!this.isCallerState(processor.general) || processor.float.slice(2).join() !== '2,3,4,5,6,7') {
      throw new Error(`${name} did not preserve its caller's registers`);
    }
    return processor.general[0];
  }

  isCallerState(registers) {
    return registers[A7] === this.stack + 4 && PRESERVED.every((index) => registers[index] === 0x1111_0000 + index);
  }

  /** `routine:line` for each active call, innermost first, and the registers that unwinding gives the first caller. */
  traceback(start = this.processor.pc) {
    const readLong = (address) => this.rig.peek(address, 4).readUInt32BE();
    const calls = [];
    let registers = this.processor.general.slice();
    for (let address = start; address !== RETURN_ADDRESS - 1; ) {
      const places = [this.debugInfo.locate(address), ...this.debugInfo.inlinedCalls(address)];
      calls.push(...places.map(({ routine, line }) => `${routine}:${line}`));
      const caller = this.debugInfo.unwind(address, registers, readLong);
      registers = caller.registers;
      address = caller.returnAddress - 1;
    }
    return { calls, registers };
  }
}

/** 32-bit arguments as words. */
export const longs = (...values) => values.flatMap((value) => [value >> 16, value]);
