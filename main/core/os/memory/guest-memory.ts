// A process's memory as system calls reach it. Access pages memory in, and faults the caller as its own code would.
import { type Access, type AccessSize, BUS_TIMEOUT, PAGE_SHIFT, PAGE_SIZE } from '../../cpu/processor.ts';
import { MODIFIED, offsetInPage, pageOf, REFERENCED, spaceOf } from '../../machine/mmu.ts';
import { concatBytes, viewOf } from '../../support/bytes.ts';
import { decodeBytes } from '../../support/text.ts';
import type { Kernel } from '../kernel.ts';
import { accessFault, FaultError } from '../process/fault.ts';
import { FaultStatus } from '../status/codes.ts';

/** No region is longer, so a longer read must fault, and need not allocate first. */
const LONGEST_READ = 0x10000000;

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
    const { offset, device } = this.reach(address >>> 0, size, 'read');
    if (offset === undefined) return this.answered(this.kernel.machine.readDevice(device, size), address, 'read');
    const { ram } = this.kernel.machine.processor;
    let value = 0;
    for (let index = 0; index < size; index++) value = value * 256 + ram[offset + index];
    return value;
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
    const { offset, device } = this.reach(address >>> 0, size, 'write');
    if (offset === undefined) {
      const bits = (value << (32 - size * 8)) >>> (32 - size * 8);
      this.answered(machine.writeDevice(device, size, bits) ? 0 : BUS_TIMEOUT, address, 'write');
      return;
    }
    for (let index = 0; index < size; index++) machine.processor.ram[offset + index] = byteAt(index);
    machine.processor.noteWrite(offset, size);
  }

  readReal(address: number, size: 4 | 8): number {
    const view = viewOf(this.readBytes(address, size));
    return size === 4 ? view.getFloat32(0) : view.getFloat64(0);
  }

  writeReal(address: number, size: 4 | 8, value: number): void {
    const bytes = new Uint8Array(size);
    if (size === 4) viewOf(bytes).setFloat32(0, value);
    else viewOf(bytes).setFloat64(0, value);
    this.writeBytes(address, bytes);
  }

  /** A negative length reads nothing. */
  readBytes(address: number, length: number): Uint8Array {
    if (length > LONGEST_READ) throw new FaultError(accessFault(address + LONGEST_READ, 'read'));
    const bytes = new Uint8Array(Math.max(0, length));
    const { ram } = this.kernel.machine.processor;
    forEachPiece(address, length, (at, done, count) => {
      const { offset } = this.reach(at, count, 'read');
      if (offset !== undefined) bytes.set(ram.subarray(offset, offset + count), done);
      else for (let index = 0; index < count; index++) bytes[done + index] = this.read(at + index, 1);
    });
    return bytes;
  }

  writeBytes(address: number, bytes: Uint8Array): void {
    const { processor } = this.kernel.machine;
    forEachPiece(address, bytes.length, (at, done, count) => {
      const { offset } = this.reach(at, count, 'write');
      if (offset === undefined) {
        for (let index = 0; index < count; index++) this.write(at + index, 1, bytes[done + index]);
      } else {
        processor.ram.set(bytes.subarray(done, done + count), offset);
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
    const pieces: Uint8Array[] = [];
    for (let done = 0; done < limit; ) {
      const at = (address + done) >>> 0;
      const room = Math.min(limit - done, PAGE_SIZE - offsetInPage(at));
      const { offset } = this.reach(at, 1, 'read');
      const page = offset === undefined ? undefined : this.kernel.machine.processor.ram.subarray(offset, offset + room);
      const end = page ? page.indexOf(0) : -1;
      const piece = this.readBytes(at, page ? (end < 0 ? room : end + 1) : 1);
      const ended = piece.at(-1) === 0;
      pieces.push(ended ? piece.subarray(0, -1) : piece);
      if (ended) break;
      done += piece.length;
    }
    return pieces.length === 1 ? pieces[0] : concatBytes(pieces);
  }

  /** Looks without paging or touching anything. Nothing comes back if any byte is not memory. */
  peek(address: number, length: number): Uint8Array | undefined {
    const { pager, machine } = this.kernel;
    const bytes = new Uint8Array(length);
    let whole = true;
    forEachPiece(address, length, (at, done, count) => {
      const frame = pager.residentFrame(this.space, at);
      const start = offsetInPage(at);
      if (frame !== undefined) {
        const offset = (frame << PAGE_SHIFT) + start;
        bytes.set(machine.processor.ram.subarray(offset, offset + count), done);
      } else if ((pager.regionAt(this.space, at)?.access ?? 'device') === 'device') {
        whole = false;
      } else {
        const stored = pager.state.spaces[spaceOf(this.space, at)].stored[pageOf(at)];
        if (stored) bytes.set(stored.bytes.subarray(start, start + count), done);
      }
    });
    return whole ? bytes : undefined;
  }

  peekLong(address: number): number | undefined {
    const bytes = this.peek(address, 4);
    return bytes && viewOf(bytes).getUint32(0);
  }

  /** Where bytes within one page are: at an `offset` in main memory, or else on a bus. */
  private reach(address: number, length: number, access: 'read' | 'write'): { offset?: number; device: number } {
    const { machine, pager, events } = this.kernel;
    const { space } = this;
    pager.frameFor(space, address);
    const entry = machine.mmu.entryAt(space, address);
    if (entry && entry.frame === undefined) return { device: entry.device + offsetInPage(address) };
    if (!entry || (access === 'write' && !entry.writable)) throw new FaultError(accessFault(address, access));
    machine.state.mmu.frameFlags[entry.frame] |= access === 'write' ? REFERENCED | MODIFIED : REFERENCED;
    events.emit('systemAccess', { space, address, length, access });
    return { offset: (entry.frame << PAGE_SHIFT) + offsetInPage(address), device: 0 };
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
