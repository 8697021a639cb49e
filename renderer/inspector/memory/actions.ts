// What can be done with selected bytes. The debugger does it, at the place where their page really is.
import { type MemorySpace, PAGE_SIZE, type PageView } from '../../../preload/contract/areas/inspector.ts';
import { host } from '../../connection/host.ts';
import { debuggerWindow } from '../../debugger/DebuggerWindow.tsx';
import { hex, mistyped } from '../../format.ts';
import { ask, inform } from '../../store.ts';
import { findAddress, parseBytes } from './typed-input.ts';

/** The most bytes that are offered for editing. */
const MOST_SUGGESTED = 16;

export interface Selection {
  space: MemorySpace;
  address: number;
  length: number;
}

/** A selection's share of each page. Neighbouring pages of a bus may lie in frames far apart. */
async function piecesOf({ space, address, length }: Selection) {
  const pieces: { home: NonNullable<PageView['home']>; offset: number; bytes: Uint8Array }[] = [];
  for (let done = 0; done < length; ) {
    const [page] =
      address + done < 2 ** 32 ? await host.call.readPages({ space, address: address + done, count: 1 }) : [];
    if (!page?.home || !page.bytes) throw new Error(`There is no memory at ${hex(address + done)}.`);
    const offset = (address + done) % PAGE_SIZE;
    const bytes = page.bytes.subarray(offset, offset + length - done);
    pieces.push({ home: page.home, offset, bytes });
    done += bytes.length;
  }
  return pieces;
}

/** The selection in the debugger's terms, as few ranges as it can be. */
async function rangesOf(selection: Selection) {
  const { space, address, length } = selection;
  if (space.kind === 'process') return [{ space: space.process, address, length }];
  if (space.kind === 'physical') return [{ space: 'physical' as const, address, length }];
  return (await piecesOf(selection)).map(({ home, offset, bytes }) => {
    if ('card' in home) throw new Error("Only main memory can be watched. Stop on the card's DMA instead.");
    return { space: home.space, address: home.address + offset, length: bytes.length };
  });
}

export async function editBytes(selection: Selection): Promise<void> {
  const shown = await piecesOf({ ...selection, length: Math.min(selection.length, MOST_SUGGESTED) });
  const suggestion = shown.flatMap(({ bytes }) => Array.from(bytes, (byte) => hex(byte, 2))).join(' ');
  const text = await ask({
    kind: 'text',
    title: `Write at ${hex(selection.address)}: hexadecimal bytes, or 'text'`,
    suggestion,
  });
  if (text === undefined) return;
  let rest = parseBytes(text);
  for (const { home, offset, bytes: old } of await piecesOf({ ...selection, length: rest.length })) {
    const bytes = rest.slice(0, old.length);
    rest = rest.subarray(old.length);
    if ('card' in home) await host.call.pokeCardBytes({ ...home, offset: home.offset + offset, bytes });
    else await host.call.pokeMemory({ space: home.space, address: home.address + offset, bytes });
  }
}

export async function watchBytes(selection: Selection, access: 'write' | 'any'): Promise<void> {
  for (const range of await rangesOf(selection)) await host.call.setWatchpoint({ ...range, access });
  inform(`Watching ${selection.length} byte(s) at ${hex(selection.address)}, for the processor and for DMA.`);
}

export async function findWriter(selection: Selection): Promise<void> {
  const [range] = await rangesOf(selection);
  debuggerWindow.open({}, { focus: false });
  inform((await host.call.lastWriter(range)).message);
}

/** Whatever is no landmark or number is tried as an expression of the stopped program. */
export async function locate(space: MemorySpace, typed: string): Promise<Selection> {
  const address = findAddress(typed, await host.call.listLandmarks({ space }));
  if (address !== undefined) return { space, address, length: 1 };
  const { place } = await host.call.evaluate({ expression: typed }).catch(() => ({ place: undefined }));
  if (!place) throw mistyped(typed, `"${typed}" is not a hexadecimal address, a symbol, or a variable in memory.`);
  return {
    space: { kind: 'process', process: place.space },
    address: place.address,
    length: Math.max(1, place.length),
  };
}
