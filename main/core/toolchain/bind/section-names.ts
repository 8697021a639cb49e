// Apollo's names for the default sections, which maps show and options accept beside ELF's.
import type { Section } from '../elf/object-file.ts';

export const DEBUG_SECTION_NAME = 'DEBUG$';

/** The first of each list is shown under Apollo's name; an option that uses that name reaches them all. */
const ELF_NAMES = new Map([
  ['PROCEDURE$', ['.text', '.rodata']],
  ['DATA$', ['.data', '.bss']],
]);

export function displayName({ name, kind }: Section): string {
  if (kind === 'debug') return DEBUG_SECTION_NAME;
  return [...ELF_NAMES].find(([, [first]]) => first === name)?.[0] ?? name;
}

/** Nothing if the name is not one of Apollo's three. */
export function defaultSections(sections: Section[], apolloName: string): Section[] | undefined {
  if (apolloName.toUpperCase() === DEBUG_SECTION_NAME) return [];
  const names = ELF_NAMES.get(apolloName.toUpperCase());
  return names && sections.filter(({ name }) => names.includes(name));
}
