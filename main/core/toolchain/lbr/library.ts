// A library as its users see it: modules, known by their module names.
import { hex } from '../../support/text.ts';
import { isDefinedGlobal, type ObjectFile, ObjectFormatError } from '../elf/object-file.ts';
import { isObjectFile, readObject } from '../elf/read-object.ts';
import { unitsIn } from '../elf/ucsd-facts.ts';
import { type Member, writeArchive } from './archive.ts';

/** An object that has no module name, as an assembler's has not, goes by the name of its file. */
export function readModule({ name, bytes }: Member): ObjectFile {
  const object = readObject(bytes);
  object.moduleName ||= name.replace(/\.[^.]*$/, '');
  return object;
}

/** Nothing for a member that is no object: another archiver may have put anything there. */
export function moduleIn(member: Member): ObjectFile | undefined {
  try {
    return isObjectFile(member.bytes) ? readModule(member) : undefined;
  } catch (error) {
    throw error instanceof ObjectFormatError ? new ObjectFormatError(`in ${member.name}, ${error.message}`) : error;
  }
}

export const definedNames = ({ symbols }: ObjectFile): string[] =>
  symbols.filter(isDefinedGlobal).map(({ name }) => name);

/** The undefined symbols that its code or data really refers to, by index. */
export function referencesOf({ sections, symbols }: ObjectFile): number[] {
  const used = new Set<number>();
  for (const { kind, relocations } of sections) {
    if (kind !== 'debug') for (const { symbol } of relocations) used.add(symbol);
  }
  return [...used].filter((index) => symbols[index].section === 'undefined');
}

export function writeLibrary(members: readonly Member[]): Uint8Array {
  return writeArchive(
    members.map((member) => {
      const object = moduleIn(member);
      return { ...member, globals: object ? definedNames(object) : [] };
    }),
  );
}

/** `shows` chooses which of the names that a module needs are listed. */
export function listLibrary(members: readonly Member[], shows: (name: string) => boolean): string {
  const lines = members.flatMap((member) => {
    const object = moduleIn(member);
    if (!object) return `${member.name}: not an object module`;
    const size = object.sections.reduce((total, { kind, size }) => total + (kind === 'debug' ? 0 : size), 0);
    const needed = new Set(referencesOf(object).map((index) => object.symbols[index].name));
    return [
      `Module ${object.moduleName} (${member.name}), size ${hex(size, 8)}`,
      ...unitsIn(object).map(
        ({ name, interfaceText }) => `   Unit     ${name}${interfaceText === undefined ? ', with no interface' : ''}`,
      ),
      ...definedNames(object)
        .sort()
        .map((name) => `   Defines  ${name}`),
      ...[...needed]
        .filter(shows)
        .sort()
        .map((name) => `   Needs    ${name}`),
    ];
  });
  return lines.map((line) => `${line}\n`).join('');
}
