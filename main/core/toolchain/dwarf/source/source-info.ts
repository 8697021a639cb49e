// What a source debugger needs of loaded code beyond a traceback: its modules, and where each statement starts.
import type { ObjectFile } from '../../elf/object-file.ts';
import { debugSectionsOf } from '../debug-sections.ts';
import { Attribute, numberOf, readCompilationUnits, Tag } from '../entries.ts';
import { type LineRow, readLineTables } from '../line-table.ts';
import { type AddressRange, covers } from '../ranges.ts';
import { readRoutines, routinesAt, type SourceRoutine } from '../routines.ts';
import { type CodeSymbol, readCodeSymbols } from '../symbols.ts';
import { SourceModule } from './source-module.ts';

export interface Statement {
  address: number;
  line: number;
  /** As the compiler named it. */
  file: string;
  module: SourceModule;
}

interface Row extends Statement, Pick<LineRow, 'endsPrologue'> {}

export class SourceInfo {
  readonly modules: SourceModule[];
  readonly routines: SourceRoutine[];
  readonly symbols: CodeSymbol[];
  /** In address order. */
  readonly statements: readonly Row[];
  private readonly nests = new Map<number, SourceRoutine[]>();

  constructor(object: ObjectFile, sectionAddresses: readonly number[]) {
    const sections = debugSectionsOf(object, sectionAddresses);
    const units = readCompilationUnits(sections);
    const tables = readLineTables(sections);
    this.modules = units.map((unit) => new SourceModule(sections, unit));
    this.routines = readRoutines(sections, units);
    this.symbols = readCodeSymbols(object, sectionAddresses);
    const rowsOf = (module: SourceModule): Row[] => {
      const table = tables.find(({ offset }) => offset === numberOf(module.unit.root, Attribute.lineProgram));
      const rows = table?.sequences.flatMap(({ rows, end }) => rows.filter(({ address }) => address < end)) ?? [];
      return rows
        .filter(({ isStatement, line }) => isStatement && line > 0)
        .map(({ address, line, file, endsPrologue }) => {
          return { address, line, file: table?.files[file] ?? '', module, endsPrologue };
        });
    };
    this.statements = this.modules.flatMap(rowsOf).sort((left, right) => left.address - right.address);
  }

  /** Innermost first: any inlined copies, then the routine that holds them. */
  routinesAt(address: number): SourceRoutine[] {
    const nest = this.nests.get(address) ?? routinesAt(this.routines, address);
    this.nests.set(address, nest);
    return nest;
  }

  moduleOf({ unit }: SourceRoutine): SourceModule {
    return this.modules[this.modules.findIndex((module) => module.unit === unit)];
  }

  /** The whole routine around an address. */
  extentAt(address: number): AddressRange | undefined {
    const ranges = this.routinesAt(address).at(-1)?.ranges ?? this.symbols;
    return ranges.findLast((range) => covers(range, address));
  }

  /** The first address after the prologue, from where the parameters can be seen. */
  bodyOf({ ranges: [first], entry }: SourceRoutine): number {
    if (entry.tag !== Tag.subprogram) return first.start;
    const rows = this.statementsIn(first);
    // GCC marks no end of a prologue, but gives the prologue the first row to itself.
    return (rows.find(({ endsPrologue }) => endsPrologue) ?? rows.at(1))?.address ?? first.start;
  }

  /** Where a step by line may stop in a routine. */
  stopsIn(routine: SourceRoutine): number[] {
    const [body, { start }] = [this.bodyOf(routine), routine.ranges[0]];
    const addresses = routine.ranges.flatMap((range) => this.statementsIn(range).map(({ address }) => address));
    return addresses.filter((address) => address < start || address >= body);
  }

  private statementsIn({ start, end }: AddressRange): Row[] {
    return this.statements.slice(this.countBelow(start), this.countBelow(end));
  }

  private countBelow(address: number): number {
    let [low, high] = [0, this.statements.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.statements[middle].address < address) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
