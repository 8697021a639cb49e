// How guest code reaches the system. The loader binds each system routine to a stub, `trap #0; rts`, in global
// space; the node records which name each stub stands for, so no number is ever part of an object file or an image.
import { GLOBAL_SPACE } from '../../machine/mmu.ts';
import { getEntry, setEntry } from '../../support/plain-data.ts';
import type { Kernel } from '../kernel.ts';
import type { ProcessContext } from '../process/context.ts';
import { LoaderStatus } from '../status/codes.ts';
import { StatusError } from '../status/status.ts';

export const SYSTEM_CALL_TRAP = 0;
const STUB = [0x4e, 0x40 + SYSTEM_CALL_TRAP, 0x4e, 0x75];
export const STUB_SIZE = STUB.length;
const STUB_COUNT = 4096;
/** The first region of global space. */
const STUBS_START = 0x10000;
/** A routine that the system called returns to this stub. The others follow it. */
export const RETURN_ADDRESS = STUBS_START;

export interface Link {
  name: string;
  gnuConvention: boolean;
}

export function installStubs({ pager }: Kernel): void {
  const bytes = new Uint8Array(STUB_COUNT * STUB_SIZE);
  bytes.set(STUB);
  for (let filled = STUB_SIZE; filled < bytes.length; filled *= 2) bytes.copyWithin(filled, 0, filled);
  const start = pager.allocate(GLOBAL_SPACE, bytes.length, 'system libraries', 'read');
  if (start !== STUBS_START) throw new Error('The stubs must be the first region of global space.');
  pager.fill(GLOBAL_SPACE, start, bytes);
  pager.wireForSystem(GLOBAL_SPACE, start, bytes.length);
}

export const isStub = (address: number): boolean =>
  address >= STUBS_START && address < STUBS_START + STUB_COUNT * STUB_SIZE;

export function linkAt({ state }: Kernel, address: number): Link | undefined {
  return isStub(address) ? state.links[Math.floor((address - STUBS_START) / STUB_SIZE) - 1] : undefined;
}

/** A name that is no system routine is looked up among the process's libraries each time its stub is called. */
export function stubFor({ state: { links } }: Kernel, name: string, gnuConvention = false): number {
  let index = links.findIndex((link) => link.name === name && link.gnuConvention === gnuConvention);
  if (index < 0) {
    if (links.length === STUB_COUNT - 1) throw new StatusError(LoaderStatus.tooManyUndefined);
    index = links.push({ name, gnuConvention }) - 1;
  }
  return STUBS_START + (index + 1) * STUB_SIZE;
}

/** Where a system variable lies in this process. It is created at the first request. */
export function variableAddress(context: ProcessContext, name: string): number {
  const { kernel, process, memory } = context;
  const variable = kernel.catalogue.variables.get(name);
  if (!variable) throw new Error(`There is no system variable "${name}".`);
  const known = getEntry(process.variables, variable.name);
  if (known !== undefined) return known;
  const address = kernel.pager.allocate(process.id, variable.size, variable.name, 'write');
  setEntry(process.variables, variable.name, address);
  const initial = variable.initial?.(context, address);
  if (initial) memory.writeBytes(address, initial);
  return address;
}
