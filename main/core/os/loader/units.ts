// Finds the UCSD units that a code file uses, in the manual's order: the Runtime Support Library, the client's own
// code file, then each file of its Library Files list. They are joined as `bind` would join them, but only in memory.
// Failing those, a unit may be part of a library that is installed already.
import { bind } from '../../toolchain/bind/bind.ts';
import type { Module } from '../../toolchain/bind/request.ts';
import { noOptions } from '../../toolchain/bind/request.ts';
import { withUnits } from '../../toolchain/bind/units.ts';
import { type ObjectFile, ObjectFormatError } from '../../toolchain/elf/object-file.ts';
import { SYSTEM_UNITS } from '../../toolchain/elf/system-units.ts';
import { type UnitUse, unitsIn } from '../../toolchain/elf/ucsd-facts.ts';
import { writeObject } from '../../toolchain/elf/write-object.ts';
import { isArchive, readArchive } from '../../toolchain/lbr/archive.ts';
import { moduleIn } from '../../toolchain/lbr/library.ts';
import { bytesOf, type Content, contentOf } from '../files/content.ts';
import type { Files } from '../files/files.ts';
import { directoryOf, joinPath } from '../files/volume.ts';
import type { ProcessContext } from '../process/context.ts';
import { LoaderStatus } from '../status/codes.ts';
import { StatusError } from '../status/status.ts';
import { type LoadedImage, objectIn } from './image.ts';

/** The modules of a code file, which is an object or a library. */
export function modulesIn(files: Files, pathname: string): ObjectFile[] {
  const content = files.readContent(pathname);
  if (!isArchive(bytesOf(content))) return [objectIn(content)];
  return readArchive(bytesOf(content)).flatMap((member) => moduleIn(member) ?? []);
}

/** Whether an installed library, such as a driver's interrupt side, offers the unit. */
const isInstalled = (images: readonly LoadedImage[], unit: string): boolean =>
  images.some(({ exports }) => Object.keys(exports).some((name) => name.startsWith(`${unit}.`)));

class UnitSearch {
  /** The client's own code file comes first. */
  readonly sources: { object: ObjectFile; pathname: string; units: Set<string> }[] = [];
  private readonly libraryFiles: { written: string; pathname?: string; modules?: ObjectFile[] }[] = [];
  private readonly found = new Set(SYSTEM_UNITS);

  constructor(
    private readonly files: Files,
    private readonly installed: readonly LoadedImage[],
    path: string,
    client: ObjectFile,
  ) {
    const own = this.sourceFor(client, path);
    for (const unit of unitsIn(client)) if (!this.found.has(unit.name)) own.add(unit.name);
    for (const name of own) this.found.add(name);
    for (const { kind, name, uses } of client.ucsd?.modules ?? [])
      if (kind !== 'unit' || own.has(name)) this.findAll(uses);
  }

  /** The units that are taken from a module. Its own Library Files list goes after those that are known. */
  private sourceFor(object: ObjectFile, pathname: string): Set<string> {
    const known = this.sources.find((source) => source.object === object);
    if (known) return known.units;
    const units = new Set<string>();
    this.sources.push({ object, pathname, units });
    for (const written of object.ucsd?.libraryFiles ?? []) {
      const places = [written, joinPath(directoryOf(pathname), written)].flatMap((place) => [place, `${place}.bin`]);
      const place = places.find((each) => this.files.info(each)?.kind === 'file');
      this.libraryFiles.push({ written, pathname: place && this.files.locate(place).path });
    }
    return units;
  }

  private findAll(uses: readonly UnitUse[]): void {
    const wanted = [...uses];
    for (const { name } of wanted) if (!this.found.has(name)) wanted.push(...this.find(name));
  }

  /** Gives the units that this one uses in its turn. */
  private find(name: string): UnitUse[] {
    for (const file of this.libraryFiles) {
      if (file.pathname === undefined) continue;
      file.modules ??= this.read(file.pathname);
      for (const object of file.modules) {
        const unit = unitsIn(object).find((each) => each.name === name);
        if (!unit) continue;
        this.found.add(name);
        this.sourceFor(object, file.pathname).add(name);
        return unit.uses;
      }
    }
    if (isInstalled(this.installed, name)) return [];
    const tried = this.libraryFiles.map(({ written, pathname }) => (pathname ? written : `${written} (no such file)`));
    const advice =
      tried.length > 0
        ? `nor in ${tried.join(', ')}`
        : 'and its Library Files list is empty; bind the unit in, or name it with bind -libfile';
    throw new StatusError(LoaderStatus.libraryNotInstalled, {
      detail: `unit ${name} is not in the code file, ${advice}`,
    });
  }

  private read(pathname: string): ObjectFile[] {
    try {
      return modulesIn(this.files, pathname);
    } catch (error) {
      if (!(error instanceof ObjectFormatError)) throw error;
      throw new StatusError(LoaderStatus.libraryNotInstalled, { detail: `library file ${pathname}: ${error.message}` });
    }
  }
}

/** The file itself, unless it takes a unit from elsewhere. */
export function withUsedUnits({ files, process }: ProcessContext, path: string, file: Content): Content {
  const client = objectIn(file);
  if (!client.ucsd) return file;
  const { sources } = new UnitSearch(files, process.images, path, client);
  if (sources.length === 1 && sources[0].units.size === unitsIn(client).length) return file;

  const modules = sources.map(({ object, pathname, units }, index): Module => {
    const chosen = withUnits(object, (name) => units.has(name));
    // A library file may be a program that had units copied into it.
    const asLibrary = { ...chosen, entry: undefined, ucsd: { modules: unitsIn(chosen) } };
    return { object: index === 0 ? chosen : asLibrary, pathname, marking: 'keep' };
  });
  const { object, problems } = bind([{ modules, isLibrary: false }], noOptions());
  const error = problems.find(({ level }) => level === 'error');
  if (error) throw new StatusError(LoaderStatus.libraryNotInstalled, { detail: error.text });
  return contentOf(writeObject(object));
}
