// The files that gdb may fetch: a linked copy of each loaded image, which it is told is a shared library, and an
// empty main program. Nothing else can be opened, on the node or on the host.
import type { Kernel } from '../../os/kernel.ts';
import { RETURN_ADDRESS, STUB_SIZE } from '../../os/loader/linkage.ts';
import { GuestMemory } from '../../os/memory/guest-memory.ts';
import { viewOf } from '../../support/bytes.ts';
import { LIMITS } from '../../support/limits.ts';
import { decodeBytes, decodeLatin1, hex } from '../../support/text.ts';
import { emptyExecutable, linkedCopy, loadedSections, namesFile } from './linked-copy.ts';
import { escapeBinary, fromHex } from './packets.ts';

export const MAIN_FILE = '/backplane';

const Failure = { notFound: 'F-1,2', badDescriptor: 'F-1,9', tooManyOpen: 'F-1,18' } as const;
const MOST_OPEN_FILES = 1000;
/** The File-I/O protocol's `struct stat`. */
const STAT = { size: 64, modeAt: 8, lengthAt: 32, readableFile: 0o100444 };

const withAttachment = (bytes: Uint8Array) => `F${hex(bytes.length)};${escapeBinary(decodeLatin1(bytes))}`;

function systemRoutines(kernel: Kernel): { name: string; address: number; size: number }[] {
  const names = ['return_to_system', ...kernel.state.links.map(({ name }) => name)];
  return names.map((name, index) => ({ name, address: RETURN_ADDRESS + index * STUB_SIZE, size: STUB_SIZE }));
}

export class LibraryFiles {
  private readonly files = new Map([[MAIN_FILE, emptyExecutable()]]);
  private readonly opened = new Map<number, Uint8Array>();
  private nextDescriptor = 1;

  constructor(private readonly kernel: Kernel) {}

  /** The address is part of each name, since gdb takes a library of a name that it knows to be where it was. */
  list(process: number | undefined): string {
    const images = this.kernel.findProcess(process)?.images.filter((image) => loadedSections(image).length > 0) ?? [];
    const libraries = images.map((image) => {
      const name = `${image.path.replace(/[^\w./$+-]/g, '_')}@${hex(image.code.start)}`;
      const copy = linkedCopy(image, new GuestMemory(this.kernel, process ?? 0));
      return this.offer(name, copy, image.sectionAddresses[loadedSections(image)[0]]);
    });
    // Without names for the system's routines, gdb could not step over a call of one, nor find its caller.
    const routines = systemRoutines(this.kernel);
    const system = this.offer(`/system@${routines.length}`, namesFile(routines), RETURN_ADDRESS);
    return `<library-list>${system}${libraries.join('')}</library-list>`;
  }

  private offer(name: string, file: Uint8Array, address: number): string {
    this.files.set(name, file);
    return `<library name="${name}"><segment address="0x${hex(address)}"/></library>`;
  }

  /** Answers `vFile:OPERATION:FIELDS`. */
  serve(operation: string, fields: string[]): string {
    if (operation === 'setfs') return 'F0';
    if (operation === 'open') return this.open(decodeBytes(fromHex(fields[0])));
    if (!['pread', 'fstat', 'close'].includes(operation)) return '';
    const [descriptor, count, offset] = fields.map((field) => Number.parseInt(field, 16));
    const file = this.opened.get(descriptor);
    if (!file) return Failure.badDescriptor;
    if (operation === 'pread')
      return withAttachment(file.subarray(offset, offset + Math.min(count, LIMITS.gdbPacket / 2 - 16)));
    if (operation === 'close') return this.opened.delete(descriptor) ? 'F0' : Failure.badDescriptor;
    const stat = new Uint8Array(STAT.size);
    viewOf(stat).setUint32(STAT.modeAt, STAT.readableFile);
    viewOf(stat).setUint32(STAT.lengthAt, file.length);
    return withAttachment(stat);
  }

  private open(name: string): string {
    const file = this.files.get(name);
    if (!file) return Failure.notFound;
    if (this.opened.size >= MOST_OPEN_FILES) return Failure.tooManyOpen;
    this.opened.set(this.nextDescriptor, file);
    return `F${hex(this.nextDescriptor++)}`;
  }
}
