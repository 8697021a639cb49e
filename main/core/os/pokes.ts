// Changes that a person makes to a stopped node. Each is an input, so that the door logs it and a replay repeats it.
// None takes emulated time, and none pages anything in.
import { PAGE_SHIFT, PAGE_SIZE, type Registers } from '../cpu/processor.ts';
import { writeRegisters } from '../machine/controller/register-cycles.ts';
import { MODIFIED, offsetInPage, pageOf, spaceOf } from '../machine/mmu.ts';
import { getEntry } from '../support/plain-data.ts';
import { hex } from '../support/text.ts';
import { cardNamed } from './gpio/card-inputs.ts';
import type { Kernel } from './kernel.ts';
import { guestStates } from './process/guest-call.ts';
import type { Process } from './process/process.ts';
import { Severity } from './status/severity.ts';
import { complaint } from './status/status.ts';
import { prepareInteraction } from './ucsd/interaction.ts';

export type Poke =
  /** On a page of a bus, it is one write cycle of 1, 2 or 4 bytes. */
  | { target: 'memory'; space: number; address: number; bytes: Uint8Array }
  | { target: 'physical'; address: number; bytes: Uint8Array }
  /** Of the process's innermost guest code, which is its interrupt routine while one is in service. */
  | { target: 'register'; process: number; register: string; value: number }
  /** The card acts as if the processor had written the whole register. */
  | { target: 'card-register'; card: string; register: string; value: number }
  | { target: 'card-bytes'; card: string; store: 'storage' | 'memory'; offset: number; bytes: Uint8Array }
  /** The process's running program exits at its next step. */
  | { target: 'end-program'; process: number }
  /** The process's UCSD program runs its interaction procedure next. */
  | { target: 'interaction'; process: number };

export type PokeInput = { kind: 'poke' } & Poke;

const CONDITION_CODES = 0x1f;

/** Checks a poke, and gives the action that carries it out. So one that is refused need never pass the door. */
export function preparePoke(kernel: Kernel, poke: Poke): () => void {
  switch (poke.target) {
    case 'memory':
      return prepareMemory(kernel, poke);
    case 'physical':
      if (poke.address + poke.bytes.length > kernel.machine.processor.ram.length) {
        throw complaint(`there is no memory at physical address ${hex(poke.address + poke.bytes.length - 1)}`);
      }
      return () => writePhysical(kernel, poke.address, poke.bytes);
    case 'register':
      return prepareRegister(innermostRegisters(kernel, processNumbered(kernel, poke.process)), poke);
    case 'card-register':
      return prepareCardRegister(kernel, poke);
    case 'card-bytes': {
      const card = cardNamed(kernel, poke.card);
      return () => {
        card[poke.store].write(poke.offset, poke.bytes);
        if (poke.store === 'storage') card.state.medium.modified = true;
      };
    }
    case 'interaction':
      return prepareInteraction(processNumbered(kernel, poke.process));
    case 'end-program': {
      const process = processNumbered(kernel, poke.process);
      return () => {
        process.pendingFault = { kind: 'exit', status: Severity.ok, insistent: true };
        process.wait = undefined;
      };
    }
  }
}

function processNumbered(kernel: Kernel, id: number): Process {
  const process = kernel.findProcess(id);
  if (!process) throw complaint(`there is no process ${id}`);
  return process;
}

export function innermostRegisters({ state }: Kernel, process: Process): Registers | undefined {
  return (state.interrupt?.process === process.id ? state.interrupt : guestStates(process).at(-1))?.registers;
}

function prepareRegister(registers: Registers | undefined, { register, value }: Poke & { target: 'register' }) {
  if (!registers) throw complaint('the process is running no program');
  const [, bank, digit] = /^(d|a|fp)([0-7])$/.exec(register) ?? [];
  if (!bank && register !== 'pc' && register !== 'sr') throw complaint(`the register ${register} cannot be changed`);
  return () => {
    if (bank === 'fp') registers.float[Number(digit)] = value;
    else if (bank) registers.general[Number(digit) + (bank === 'a' ? 8 : 0)] = value;
    else if (register === 'pc') registers.pc = value >>> 0;
    else registers.sr = (registers.sr & ~CONDITION_CODES) | (value & CONDITION_CODES);
  };
}

function prepareCardRegister(kernel: Kernel, poke: Poke & { target: 'card-register' }): () => void {
  const card = cardNamed(kernel, poke.card);
  const { registers, behaviour, bus } = card.controller;
  const register = getEntry(registers, poke.register);
  if (!register) throw complaint(`${card.name} has no register ${poke.register}`);
  const { offset, size, mode, bank } = register;
  if (mode === 'read-only') throw complaint(`${card.name}'s ${poke.register} register is read-only`);
  if (bank !== undefined && bank !== behaviour.bank?.(card.view)) {
    throw complaint(`${card.name}'s ${poke.register} register is in a bank that is not selected`);
  }
  const lowByteFirst = Array.from({ length: size }, (_, index) => (poke.value >>> (8 * index)) & 0xff);
  const onBus = (bus === 'at' ? lowByteFirst : lowByteFirst.reverse()).reduce((total, byte) => total * 256 + byte, 0);
  return () => void writeRegisters(card, offset, size, onBus);
}

function writePhysical({ machine }: Kernel, address: number, bytes: Uint8Array): void {
  machine.processor.ram.set(bytes, address);
  machine.processor.noteWrite(address, bytes.length);
  for (let frame = pageOf(address); frame <= pageOf(address + bytes.length - 1); frame++) {
    machine.state.mmu.frameFlags[frame] |= MODIFIED;
  }
}

function prepareMemory(kernel: Kernel, { space, address, bytes }: Poke & { target: 'memory' }): () => void {
  const { machine, pager } = kernel;
  const entry = machine.mmu.entryAt(space, address);
  if (entry && entry.frame === undefined) {
    const size = bytes.length;
    if (size !== 1 && size !== 2 && size !== 4) throw complaint('a device takes 1, 2 or 4 bytes at a time');
    const value = bytes.reduce((total, byte) => total * 256 + byte, 0);
    return () => void machine.writeDevice(entry.device + offsetInPage(address), size, value);
  }
  const pieces: [number, Uint8Array][] = [];
  for (let done = 0; done < bytes.length; ) {
    const at = address + done;
    if ((pager.regionAt(space, at)?.access ?? 'device') === 'device')
      throw complaint(`there is no memory at ${hex(at)}`);
    const piece = bytes.subarray(done, done + PAGE_SIZE - offsetInPage(at));
    pieces.push([at, piece]);
    done += piece.length;
  }
  return () => {
    for (const [at, piece] of pieces) writeInPage(kernel, space, at, piece);
  };
}

function writeInPage(kernel: Kernel, space: number, address: number, bytes: Uint8Array): void {
  const frame = kernel.pager.residentFrame(space, address);
  if (frame !== undefined) {
    writePhysical(kernel, (frame << PAGE_SHIFT) + offsetInPage(address), bytes);
    return;
  }
  const { stored } = kernel.pager.state.spaces[spaceOf(space, address)];
  const page = new Uint8Array(PAGE_SIZE);
  page.set(stored[pageOf(address)]?.bytes ?? []);
  page.set(bytes, offsetInPage(address));
  kernel.pager.fill(space, address - offsetInPage(address), page);
}
