// What a bind is asked to do, and what it makes. The options are plain data, since a bind may be typed line by line.
import type { ObjectFile } from '../elf/object-file.ts';
import type { RunOptions } from '../elf/ucsd-facts.ts';

/** What becomes of the marks on a file's globals. */
export type Marking = 'mark' | 'unmark' | 'keep';

export interface Module {
  object: ObjectFile;
  /** The file that it came from. */
  pathname: string;
  marking: Marking;
}

export interface BindInput {
  modules: Module[];
  /** Its modules are taken only when they are needed. */
  isLibrary: boolean;
}

/** Stands for every section, or every module of a library. */
export const ALL = '-all';

export type SectionChange =
  | { name: string; change: 'marked' | 'looks'; on: boolean }
  | { name: string; change: 'align'; boundary: number }
  | { name: string; change: 'read-only' };

export interface BindOptions {
  /** Later ones win. */
  marks: { name: string; on: boolean }[];
  sectionChanges: SectionChange[];
  /** `after` is the number of inputs that had been named by then. */
  includes: { name: string; after: number }[];
  inlibs: string[];
  /** By default references must match exactly, while a name in an option may be in any case. */
  letterCase?: 'exact' | 'ignored';
  localSearch?: boolean;
  reportsMultipleResolutions?: boolean;
  allocatesCommons?: boolean;
  moduleName?: string;
  entry?: string;
  stackSize?: number;
  systype?: string;
  version?: string;
  runOptions?: RunOptions;
  /** UCSD units that lose their interfaces. */
  strippedUnits?: string[];
}

export const noOptions = (): BindOptions => ({ marks: [], sectionChanges: [], includes: [], inlibs: [] });

export interface Problem {
  level: 'error' | 'warning';
  text: string;
}

/** What the steps of one bind have in common: the options, the rule for comparing names, and the problems so far. */
export class Binding {
  readonly problems: Problem[] = [];

  constructor(readonly options: BindOptions) {}

  get failed(): boolean {
    return this.problems.some(({ level }) => level === 'error');
  }

  error(text: string): void {
    this.problems.push({ level: 'error', text });
  }

  warn(text: string): void {
    this.problems.push({ level: 'warning', text });
  }

  /** Two names with the same key are the same name. */
  keyOf(name: string): string {
    return this.options.letterCase === 'ignored' ? name.toLowerCase() : name;
  }

  /** The item that a name in an option means. */
  findNamed<Item>(items: readonly Item[], nameOf: (item: Item) => string, name: string): Item | undefined {
    const exact = items.find((item) => nameOf(item) === name);
    if (exact !== undefined || this.options.letterCase === 'exact') return exact;
    return items.find((item) => nameOf(item).toLowerCase() === name.toLowerCase());
  }
}

export const describeModule = ({ object, pathname }: Module): string => `${object.moduleName} (${pathname})`;
