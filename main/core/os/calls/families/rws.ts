// rws_$: read/write storage, from pools that last as long as the program, the process or the node.
import { GLOBAL_SPACE } from '../../../machine/mmu.ts';
import { createHeapState, Heap } from '../../memory/heap.ts';
import { defineData } from '../../process/process.ts';
import { StorageStatus } from '../../status/codes.ts';
import { StatusError } from '../../status/status.ts';
import { defineCall, input, output, statusOutput } from '../define-call.ts';
import { type Family, statusConstants } from '../family.ts';
import type { CallContext } from '../routine.ts';
import { enumeration, integer32, univPointer } from '../types.ts';

const STANDARD_POOL = 0;
const poolType = enumeration('rws_$pool_t', ['rws_$std_pool', 'rws_$stream_tm_pool', 'rws_$global_pool']);
const globalHeap = defineData('global-heap', () => createHeapState(GLOBAL_SPACE));

const size = input('nbytes', integer32);
const pool = input('alloc_pool', poolType);
const pointer = input('storage_ptr', univPointer);

/** By pool; the first of a pool's heaps is the one to allocate from. */
function pools({ kernel, process }: CallContext<unknown>): Heap[][] {
  const [ofProcess, ...ofPrograms] = process.programs.map(({ heap }) => new Heap(kernel, heap));
  return [ofPrograms.reverse(), [ofProcess], [new Heap(kernel, globalHeap.of(kernel.state))]];
}

const allocate = (call: CallContext<unknown>, from: number, bytes: number) =>
  pools(call)[from]?.[0]?.allocate(bytes) ?? 0;

function release(call: CallContext<unknown>, from: number, address: number): void {
  const all = pools(call);
  if (!all[from]) throw new StatusError(StorageStatus.badPool);
  if (all[from].some((heap) => heap.release(address))) return;
  const elsewhere = all.flat().some((heap) => heap.sizeOf(address) !== undefined);
  throw new StatusError(elsewhere ? StorageStatus.wrongPool : StorageStatus.notHeapEntry);
}

const allocators = (kind: string, what: string) => [
  defineCall({
    name: `rws_$alloc_${kind}_pool`,
    summary: `Returns ${what} from a pool, or nil.`,
    description:
      'The standard pool lasts as long as the program, the stream pool as the process, the global pool as the node.',
    parameters: [pool, size],
    result: univPointer,
    run: ({ alloc_pool, nbytes }, call) => allocate(call, alloc_pool, nbytes),
  }),
  defineCall({
    name: `rws_$alloc_${kind}`,
    summary: `Returns ${what} from the standard pool, or nil.`,
    parameters: [size],
    result: univPointer,
    run: ({ nbytes }, call) => allocate(call, STANDARD_POOL, nbytes),
  }),
];

export const rwsFamily: Family = {
  name: 'rws',
  summary: 'Storage allocated at run time.',
  constants: statusConstants(StorageStatus),
  types: [poolType],
  calls: [
    ...allocators('heap', 'storage that can be released'),
    ...allocators('rw', 'storage to keep'),
    defineCall({
      name: 'rws_$alloc',
      summary: 'Gives storage to keep from the standard pool, or nil.',
      parameters: [size, output('p', univPointer)],
      run: ({ nbytes, p }, call) => p.set(allocate(call, STANDARD_POOL, nbytes)),
    }),
    defineCall({
      name: 'rws_$release_heap_pool',
      summary: 'Returns storage to its pool.',
      statuses: [StorageStatus.badPool, StorageStatus.wrongPool, StorageStatus.notHeapEntry],
      parameters: [pointer, pool, statusOutput],
      run: ({ storage_ptr, alloc_pool }, call) => release(call, alloc_pool, storage_ptr),
    }),
    defineCall({
      name: 'rws_$release_heap',
      summary: 'Returns storage to the standard pool.',
      statuses: [StorageStatus.wrongPool, StorageStatus.notHeapEntry],
      parameters: [pointer, statusOutput],
      run: ({ storage_ptr }, call) => release(call, STANDARD_POOL, storage_ptr),
    }),
  ],
};
