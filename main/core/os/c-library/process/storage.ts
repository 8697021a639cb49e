// `malloc` and its kin, on the running program's heap.
import { hex } from '../../../support/text.ts';
import type { CallContext } from '../../calls/routine.ts';
import { FaultError, fault } from '../../process/fault.ts';
import { define, type LibraryPart, NULL, readString, spendTimeOn, takeSize, writeString } from '../calling.ts';
import { Errno, failWith } from '../errors.ts';
import { HeapStatus } from '../statuses.ts';

const allocate = (call: CallContext, size: number) => call.heap.allocate(size) || failWith(call, Errno.noMemory, NULL);

/** Faults the caller unless the address is a live block. A driver's blocks may belong to an outer program. */
function blockSize({ process }: CallContext, routine: string, address: number): number {
  const heaps = process.programs.map(({ heap }) => heap);
  const owner = heaps.find(({ blocks }) => address in blocks);
  if (owner) return owner.blocks[address];
  const subject = `${routine} of address ${hex(address)}`;
  const wasFreed = heaps.some(({ free }) => Object.values(free).some((list) => list.includes(address)));
  if (wasFreed) throw new FaultError(fault(HeapStatus.alreadyReleased, `${subject}, which is already free`));
  throw new FaultError(fault(HeapStatus.badBlock, `${subject}, which is not a block from malloc`));
}

function reallocate(call: CallContext): number {
  const [old, size] = [call.takeAddress(), takeSize(call)];
  if (old === NULL) return allocate(call, size);
  const kept = Math.min(size, blockSize(call, 'realloc', old));
  const address = size > 0 ? allocate(call, size) : NULL;
  if (address === NULL && size > 0) return NULL;
  call.memory.writeBytes(address, call.memory.readBytes(old, kept));
  spendTimeOn(call, kept);
  call.releaseStorage(old);
  return address;
}

function duplicate(call: CallContext, text: string): number {
  const address = allocate(call, text.length + 1);
  return address && writeString(call, address, text);
}

export const storage: LibraryPart = {
  routines: [
    define('malloc', (call) => allocate(call, takeSize(call))),
    define('calloc', (call) => {
      const size = takeSize(call) * takeSize(call);
      const address = allocate(call, size);
      if (address === NULL) return NULL;
      call.memory.writeBytes(address, new Uint8Array(size));
      spendTimeOn(call, size);
      return address;
    }),
    define('realloc', reallocate),
    define('free cfree', (call) => {
      const address = call.takeAddress();
      return address === NULL || call.releaseStorage(address) ? 0 : blockSize(call, 'free', address);
    }),
    define('strdup', (call) => duplicate(call, readString(call, call.takeAddress()))),
    define('strndup', (call) => duplicate(call, readString(call, call.takeAddress(), takeSize(call)))),
  ],
};
