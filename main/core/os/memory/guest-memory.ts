// A process's memory as system calls reach it. Access pages memory in, and faults the caller as its own code would.
import { type Access, type AccessSize, BUS_TIMEOUT, PAGE_SHIFT, PAGE_SIZE } from '../../cpu/processor.ts';
import { MODIFIED, offsetInPage, pageOf, REFERENCED, spaceOf } from '../../machine/mmu.ts';
import { concatBytes, copyBytes, SHORT_LENGTH, viewOf } from '../../support/bytes.ts';
import { decodeBytes } from '../../support/text.ts';
import type { Kernel } from '../kernel.ts';
import { accessFault, FaultError } from '../process/fault.ts';
import { FaultStatus } from '../status/codes.ts';

/** No region is longer, so a longer read must fault, and need not allocate first. */
const LONGEST_READ = 0x10000000;
const ON_BUS = -1;

const realBytes = new Uint8Array(8);
const realView = viewOf(realBytes);

export class GuestMemory {
  constructor(
    private readonly kernel: Kernel,
    readonly space: number,
  ) {}

  /** Unsigned. */
  read(address: number, size: AccessSize): number {
    if (offsetInPage(address) + size > PAGE_SIZE) {
      return this.readBytes(address, size).reduce((value, byte) => value * 256 + byte, 0);
    }
    const { machine } = this.kernel;
    const offset = this.reach(address >>> 0, size, 'read');
    if (offset !== ON_BUS) return numberAt(machine.processor.ram, offset, size);
    return this.answered(machine.readDevice(this.deviceAddress(address), size), address, 'read');
  }

  readSigned(address: number, size: AccessSize): number {
    const spare = 32 - size * 8;
    return (this.read(address, size) << spare) >> spare;
  }

  write(address: number, size: AccessSize, value: number): void {
    const byteAt = (index: number) => value >>> (8 * (size - 1 - index));
    if (offsetInPage(address) + size > PAGE_SIZE) {
      for (let index = 0; index < size; index++) this.write(address + index, 1, byteAt(index));
      return;
    }
    const { machine } = this.kernel;
    const offset = this.reach(address >>> 0, size, 'write');
    if (offset === ON_BUS) {
      const bits = (value << (32 - size * 8)) >>> (32 - size * 8);
      this.answered(machine.writeDevice(this.deviceAddress(address), size, bits) ? 0 : BUS_TIMEOUT, address, 'write');
      return;
    }
    for (let index = 0; index < size; index++) machine.processor.ram[offset + index] = byteAt(index);
    machine.processor.noteWrite(offset, size);
  }

  readReal(address: number, size: 4 | 8): number {
    realBytes.set(this.readBytes(address, size));
    return size === 4 ? realView.getFloat32(0) : realView.getFloat64(0);
  }

  writeReal(address: number, size: 4 | 8, value: number): void {
    if (size === 4) realView.setFloat32(0, value);
    else realView.setFloat64(0, value);
    this.writeBytes(address, realBytes.slice(0, size));
  }

  /** A negative length reads nothing. */
  readBytes(address: number, length: number): Uint8Array {
    if (length > LONGEST_READ) throw new FaultError(accessFault(address + LONGEST_READ, 'read'));
    const bytes = new Uint8Array(Math.max(0, length));
    const { ram } = this.kernel.machine.processor;
    forEachPiece(address, length, (at, done, count) => {
      const offset = this.reach(at, count, 'read');
      if (offset !== ON_BUS) copyBytes(ram, offset, bytes, done, count);
      else for (let index = 0; index < count; index++) bytes[done + index] = this.read(at + index, 1);
    });
    return bytes;
  }

  writeBytes(address: number, bytes: Uint8Array): void {
    const { processor } = this.kernel.machine;
    forEachPiece(address, bytes.length, (at, done, count) => {
      const offset = this.reach(at, count, 'write');
      if (offset === ON_BUS) {
        for (let index = 0; index < count; index++) this.write(at + index, 1, bytes[done + index]);
      } else {
        copyBytes(bytes, done, processor.ram, offset, count);
        processor.noteWrite(offset, count);
      }
    });
  }

  /** Characters with a separate length, as Domain calls pass names. */
  readText(address: number, length: number): string {
    return decodeBytes(this.readBytes(address, length));
  }

  /** The bytes before the first NUL, at most `limit`. Touches nothing past the NUL. */
  readCString(address: number, limit = LONGEST_READ): Uint8Array {
    let bytes: Uint8Array = new Uint8Array(SHORT_LENGTH);
    let length = 0;
    this.search(address, limit, (byte) => {
      if (byte === 0) return true;
      if (length === bytes.length) bytes = concatBytes([bytes, bytes]);
      bytes[length++] = byte;
      return false;
    });
    return bytes.slice(0, length);
  }

  /**
   * The offset of the first byte that `stops`, or `limit` if none of that many does. With `other`, the test also gets
   * the byte at the same offset from there. Touches nothing past that byte.
   */
  search(address: number, limit: number, stops: (byte: number, otherByte: number) => boolean, other?: number): number {
    const { ram } = this.kernel.machine.processor;
    for (let done = 0; done < limit; ) {
      const at = (address + done) >>> 0;
      const otherAt = other === undefined ? at : (other + done) >>> 0;
      const offset = this.residentOffset(at);
      const otherOffset = other === undefined ? offset : this.residentOffset(otherAt);
      if (offset === undefined || otherOffset === undefined) {
        // This pages it in, or faults, or is a cycle on a bus.
        if (stops(this.read(at, 1), other === undefined ? 0 : this.read(otherAt, 1))) return done;
        done++;
        continue;
      }
      const room = Math.min(limit - done, PAGE_SIZE - Math.max(offsetInPage(at), offsetInPage(otherAt)));
      let passed = 0;
      while (passed < room && !stops(ram[offset + passed], ram[otherOffset + passed])) passed++;
      this.reach(at, Math.min(passed + 1, room), 'read');
      if (other !== undefined) this.reach(otherAt, Math.min(passed + 1, room), 'read');
      done += passed;
      if (passed < room) return done;
    }
    return Math.max(0, limit);
  }

  /** Looks without paging or touching anything. Nothing comes back if any byte is not memory. */
  peek(address: number, length: number): Uint8Array | undefined {
    const { pager, machine } = this.kernel;
    const bytes = new Uint8Array(length);
    let whole = true;
    forEachPiece(address, length, (at, done, count) => {
      const offset = this.residentOffset(at);
      const start = offsetInPage(at);
      if (offset !== undefined) {
        copyBytes(machine.processor.ram, offset, bytes, done, count);
      } else if ((pager.regionAt(this.space, at)?.access ?? 'device') === 'device') {
        whole = false;
      } else {
        const stored = pager.state.spaces[spaceOf(this.space, at)].stored[pageOf(at)];
        if (stored) bytes.set(stored.bytes.subarray(start, start + count), done);
      }
    });
    return whole ? bytes : undefined;
  }

  /** Unsigned. */
  peekNumber(address: number, size: number): number | undefined {
    const offset = offsetInPage(address) + size > PAGE_SIZE ? undefined : this.residentOffset(address >>> 0);
    if (offset !== undefined) return numberAt(this.kernel.machine.processor.ram, offset, size);
    const bytes = this.peek(address, size);
    return bytes && numberAt(bytes, 0, size);
  }

  peekLong(address: number): number | undefined {
    return this.peekNumber(address, 4);
  }

  private residentOffset(address: number): number | undefined {
    const frame = this.kernel.pager.residentFrame(this.space, address);
    return frame === undefined ? undefined : (frame << PAGE_SHIFT) + offsetInPage(address);
  }

  /** Touches bytes within one page. Gives their offset in main memory, or ON_BUS. */
  private reach(address: number, length: number, access: 'read' | 'write'): number {
    const { machine, pager, events } = this.kernel;
    const { space } = this;
    let entry = machine.mmu.entryAt(space, address);
    if (!entry && pager.frameFor(space, address) !== undefined) entry = machine.mmu.entryAt(space, address);
    if (entry && entry.frame === undefined) return ON_BUS;
    if (!entry || (access === 'write' && !entry.writable)) throw new FaultError(accessFault(address, access));
    machine.state.mmu.frameFlags[entry.frame] |= access === 'write' ? REFERENCED | MODIFIED : REFERENCED;
    events.emit('systemAccess', { space, address, length, access });
    return (entry.frame << PAGE_SHIFT) + offsetInPage(address);
  }

  private deviceAddress(address: number): number {
    return this.kernel.machine.mmu.deviceAddressOf(this.space, address >>> 0);
  }

  private answered(value: number, address: number, access: Access): number {
    if (value === BUS_TIMEOUT) throw new FaultError(accessFault(address, access, FaultStatus.busTimeout));
    return value;
  }
}

function forEachPiece(address: number, length: number, visit: (at: number, done: number, count: number) => void): void {
  for (let done = 0; done < length; ) {
    const at = (address + done) >>> 0;
    const count = Math.min(length - done, PAGE_SIZE - offsetInPage(at));
    visit(at, done, count);
    done += count;
  }
}

function numberAt(bytes: Uint8Array, offset: number, size: number): number {
  let value = 0;
  for (let index = 0; index < size; index++) value = value * 256 + bytes[offset + index];
  return value;
}
