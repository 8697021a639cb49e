// The names that a process's loaded objects give to addresses.

import { imageAt, type LoadedImage, objectIn } from '../../os/loader/image.ts';
import type { Process } from '../../os/process/process.ts';
import { RecentCache } from '../../support/recent-cache.ts';
import { hex } from '../../support/text.ts';

export interface PlacedSymbol {
  name: string;
  address: number;
  /** 0 if the object does not say. */
  size: number;
  /** The object file's pathname. */
  image: string;
}

const tables = new RecentCache<readonly number[], PlacedSymbol[]>();

function readSymbols({ file, sectionAddresses, globals, path }: LoadedImage): PlacedSymbol[] {
  const { symbols, sections } = objectIn(file);
  const named = symbols.flatMap(({ name, section, value, size, kind }) => {
    const address = section === 'common' ? globals[name] : typeof section === 'number' && sectionAddresses[section];
    if (!address || kind === 'section' || /^(\.|$)/.test(name)) return [];
    return { name, address: section === 'common' ? address : address + value, size, image: path };
  });
  // Pascal's named sections, and C's globals, are known by the section's name.
  const namedSections = sections.flatMap(({ name, size }, index) => {
    const address = sectionAddresses[index];
    const isNew = address && !name.startsWith('.') && !named.some((symbol) => symbol.name === name);
    return isNew ? { name, address, size, image: path } : [];
  });
  return [...namedSections, ...named].sort((left, right) => left.address - right.address);
}

/** In address order. */
function symbolsIn(image: LoadedImage): PlacedSymbol[] {
  return tables.obtain(image.sectionAddresses, () => readSymbols(image));
}

/** The newest image's come first. */
export const symbolsOf = ({ images }: Process): PlacedSymbol[] => [...images].reverse().flatMap(symbolsIn);

/** Such as `bmcb+1C`. */
export function nameAddress(process: Process, address: number): string | undefined {
  const image = imageAt(process, address);
  const symbol =
    image && symbolsIn(image).findLast((each) => address >= each.address && address < each.address + (each.size || 1));
  if (!symbol) return undefined;
  return address === symbol.address ? symbol.name : `${symbol.name}+${hex(address - symbol.address)}`;
}
