// Where the compiler finds the interface of a unit: in the code file that $U names, or else by looking around.
import { ObjectFormatError } from '../../toolchain/elf/object-file.ts';
import { SYSTEM_UNITS, systemInterface } from '../../toolchain/elf/system-units.ts';
import { areAlike, type UcsdModule, unitKey, unitsIn } from '../../toolchain/elf/ucsd-facts.ts';
import { pathnamesFor } from '../../toolchain/pascal/syntax/ucsd/option-comments.ts';
import type { UnitSearch } from '../../toolchain/pascal/unit-files.ts';
import type { Files } from '../files/files.ts';
import { joinPath, leafOf } from '../files/volume.ts';
import { modulesIn } from '../loader/units.ts';
import { StatusError } from '../status/status.ts';

const CODE_FILE = /\.(bin|lib|code)$/i;

/** A file that cannot be read as code holds no unit. */
function unitsOfFile(files: Files, pathname: string): UcsdModule[] {
  try {
    return modulesIn(files, pathname).flatMap(unitsIn);
  } catch (error) {
    if (error instanceof ObjectFormatError || error instanceof StatusError) return [];
    throw error;
  }
}

function chooseNamed<Item>(items: readonly Item[], keyOf: (item: Item) => string, name: string): Item | undefined {
  return items.find((item) => keyOf(item) === unitKey(name)) ?? items.find((item) => areAlike(keyOf(item), name));
}

/** Every code file of the directories, those that are named after the unit first. */
function codeFilesNear(files: Files, directories: readonly string[], name: string): string[] {
  const found = directories
    .filter((directory) => files.info(directory)?.kind === 'directory')
    .flatMap((directory) =>
      files
        .list(directory)
        .filter((leaf) => CODE_FILE.test(leaf))
        .map((leaf) => joinPath(directory, leaf)),
    );
  const isNamesake = (pathname: string) => unitKey(leafOf(pathname).replace(CODE_FILE, '')) === unitKey(name);
  return [...found.filter(isNamesake), ...found.filter((pathname) => !isNamesake(pathname))];
}

function searchFiles(files: Files, pathnames: readonly string[], name: string): UnitSearch | undefined {
  const units = pathnames.flatMap((pathname) => unitsOfFile(files, pathname).map((unit) => ({ ...unit, pathname })));
  const unit =
    chooseNamed(
      units.filter(({ interfaceText }) => interfaceText !== undefined),
      (each) => each.name,
      name,
    ) ?? chooseNamed(units, (each) => each.name, name);
  if (!unit) return undefined;
  const { stamp, interfaceText, pathname } = unit;
  return interfaceText === undefined
    ? { problem: 'stripped', codeFile: pathname }
    : { name: unit.name, stamp, interfaceText };
}

export function findInterface(
  files: Files,
  directories: readonly string[],
  name: string,
  codeFile: string | undefined,
): UnitSearch {
  // The system's units win at run time, so no other interface of theirs could be right.
  const systemUnit = chooseNamed(SYSTEM_UNITS, (key) => key, name);
  if (systemUnit) return { name: systemUnit, stamp: 'system', interfaceText: systemInterface(systemUnit) ?? '' };
  if (codeFile === undefined)
    return searchFiles(files, codeFilesNear(files, directories, name), name) ?? { problem: 'no-unit' };

  const places = pathnamesFor(codeFile, '.code', '.bin')
    .flatMap((written) => [written, ...directories.map((directory) => joinPath(directory, written))])
    .filter((place) => files.info(place)?.kind === 'file');
  if (places.length === 0) return { problem: 'no-file', codeFile };
  const place = places.find((each) => unitsOfFile(files, each).length > 0);
  return searchFiles(files, place ? [place] : [], name) ?? { problem: 'no-unit', codeFile };
}
