// A node to the bytes of a `.dnode` file, and back. docs/images.md describes the format.
import * as z from 'zod/mini';
import { configure } from '../machine/configuration.ts';
import type { MachineState } from '../machine/machine.ts';
import { bytesOf } from '../os/files/content.ts';
import type { DiskDirectory } from '../os/files/disk.ts';
import type { KernelState } from '../os/kernel.ts';
import { NO_BYTES } from '../support/bytes.ts';
import { type Entries, isSafeLeaf, packArchive, unpackArchive } from './archive.ts';
import { damaged, ImageError } from './image-error.ts';
import { parseJson, toJson } from './json.ts';
import { LARGEST_WINDOW_STATE } from './outline.ts';
import { checkDiskEntry, checkTables } from './soundness.ts';
import { ARRAYS_NAME, ArrayReader, ArrayWriter, isZero } from './typed-arrays.ts';
import { decodeValue, encodeValue } from './values.ts';

const STATE_NAME = 'state.json';
const WINDOW_NAME = 'window.json';
/** A plain zip holds 65,535 entries. The bytes of any more files go with the other arrays. */
const MOST_FILE_ENTRIES = 65_000;
/** Enough for every pathname that a node accepts, and no more. */
const DEEPEST_DIRECTORY = 1024;

export interface NodeImage {
  state: { machine: MachineState; kernel: KernelState; ram: Uint8Array; instructionCount: number };
  /** Named texts that mean nothing to the core: transcripts, windows, unsaved pads. */
  window: Record<string, string>;
}

const stateOutline = z.object({
  machine: z.object({ configuration: z.object({ model: z.string(), memoryBytes: z.int() }) }),
  kernel: z.object({ processes: z.array(z.object({})), terminals: z.object({}), disk: z.object({}) }),
  ram: z.instanceof(Uint8Array),
  instructionCount: z.number(),
});

export function encodeImage({ state, window }: NodeImage): Uint8Array {
  const files: Entries = new Map();
  const inFiles = new Map<ArrayBufferView, { entry: string; length: number }>();
  const addDirectory = ({ entries }: DiskDirectory, prefix: string) => {
    for (const [leaf, entry] of Object.entries(entries)) {
      if (files.size >= MOST_FILE_ENTRIES) return;
      const name = prefix + leaf;
      // A zip's names are UTF-8, which has no lone surrogates.
      if (/\p{Surrogate}/u.test(leaf)) continue;
      if (entry.kind === 'directory') {
        files.set(`${name}/`, NO_BYTES);
        addDirectory(entry, `${name}/`);
      } else if (entry.kind === 'file') {
        const { bytes, length } = entry.content;
        files.set(name, bytesOf(entry.content));
        if (isZero(bytes, length, bytes.length)) inFiles.set(bytes, { entry: name, length });
      }
    }
  };
  addDirectory(state.kernel.disk.root, 'files/');
  checkWindowState(window);

  const arrays = new ArrayWriter(inFiles);
  const encoded = toJson(encodeValue(state, arrays));
  return packArchive(
    new Map([[STATE_NAME, encoded], [ARRAYS_NAME, arrays.finish()], [WINDOW_NAME, toJson(window)], ...files]),
  );
}

/** Throws an ImageError, and nothing else, for bytes that it cannot take. */
export function decodeImage(bytes: Uint8Array): NodeImage {
  const entries = unpackArchive(bytes);
  try {
    const window = z.parse(z.record(z.string(), z.string()), parseJson(WINDOW_NAME, entries.get(WINDOW_NAME)));
    checkWindowState(window);
    const state = decodeValue(parseJson(STATE_NAME, entries.get(STATE_NAME)), new ArrayReader(entries));
    checkState(state);
    return { state, window };
  } catch (error) {
    throw error instanceof ImageError ? error : damaged('what it holds is not a node');
  }
}

function checkWindowState(window: Record<string, string>): void {
  const length = Object.entries(window).reduce((total, [key, text]) => total + key.length + text.length, 0);
  if (length > LARGEST_WINDOW_STATE) {
    throw new ImageError(`the transcripts and pads are too large (the limit is ${LARGEST_WINDOW_STATE >> 20} MB)`);
  }
}

function checkState(state: unknown): asserts state is NodeImage['state'] {
  const { machine, ram } = z.parse(stateOutline, state);
  const { model, memoryBytes } = machine.configuration;
  configure({ model, memoryMegabytes: memoryBytes / 2 ** 20 });
  if (ram.length !== memoryBytes) throw damaged('its memory is of the wrong size');
  checkTables(state as NodeImage['state']);
  checkNames((state as NodeImage['state']).kernel.disk.root, 0);
}

/** An export joins these names to a folder of the host. */
function checkNames(directory: DiskDirectory, depth: number): void {
  if (depth > DEEPEST_DIRECTORY) throw damaged('its directories are nested too deeply');
  for (const [leaf, entry] of Object.entries(directory.entries)) {
    checkDiskEntry(entry);
    if (!isSafeLeaf(leaf)) throw damaged(`the name ${JSON.stringify(leaf)} leads outside its directory`);
    // A real disk shares only contents. Shared directories could make a small file unfold without end.
    if (Object.isFrozen(entry) || (entry.kind === 'directory' && Object.isFrozen(entry.entries))) {
      throw damaged('a directory entry is shared');
    }
    if (entry.kind === 'directory') checkNames(entry, depth + 1);
  }
}
