// An object's debug sections, relocated on first use to where its code was loaded.
import { NO_BYTES } from '../../support/bytes.ts';
import type { ObjectFile } from '../elf/object-file.ts';
import { relocateSection } from '../elf/relocate.ts';
import { unlessDamaged } from './cursor.ts';

/** The bytes of the section with that name; none if it is absent. */
export type DebugSections = (name: string) => Uint8Array;

export function debugSectionsOf(object: ObjectFile, sectionAddresses: readonly number[]): DebugSections {
  const relocated = new Map<string, Uint8Array>();
  // Debug sections refer to each other by offset, so each lies at address 0.
  const addressOfSection = (index: number) => (object.sections[index].kind === 'debug' ? 0 : sectionAddresses[index]);
  const addressOfSymbol = (index: number) => {
    const { section, value } = object.symbols[index];
    if (typeof section === 'number') return addressOfSection(section) + value;
    return section === 'absolute' ? value : 0;
  };
  const relocate = (name: string) => {
    const index = object.sections.findIndex((section) => section.kind === 'debug' && section.name === name);
    if (index < 0) return NO_BYTES;
    return unlessDamaged(() => relocateSection(object, index, addressOfSection, addressOfSymbol)) ?? NO_BYTES;
  };
  return (name) => {
    const bytes = relocated.get(name) ?? relocate(name);
    relocated.set(name, bytes);
    return bytes;
  };
}
