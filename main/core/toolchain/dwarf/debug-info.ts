// Answers questions about loaded code from its DWARF, or failing that from its symbols. Each table is read when it is
// first needed, and damaged data gives fewer answers rather than an error.
import type { ObjectFile } from '../elf/object-file.ts';
import { describedLayout, readFrameDescriptions } from './call-frames.ts';
import { unlessDamaged } from './cursor.ts';
import { debugSectionsOf } from './debug-sections.ts';
import { Attribute, numberOf, readCompilationUnits } from './entries.ts';
import { type Caller, callerOf, type FrameLayout, LINKED_FRAME, type ReadLong } from './frame-layout.ts';
import { inferLayouts } from './inferred-frames.ts';
import { lineAt, readLineTables } from './line-table.ts';
import { covers } from './ranges.ts';
import { readRoutines, routinesAt, type SourceRoutine } from './routines.ts';
import { readCodeSymbols } from './symbols.ts';

export interface SourceLocation {
  routine?: string;
  file?: string;
  line?: number;
}

export interface DebugInfo {
  /** In inlined code, this names the routine that was inlined. */
  locate(address: number): SourceLocation;
  /** The calls that a compiler replaced by the inlined code at this address, innermost first. */
  inlinedCalls(address: number): SourceLocation[];
  /** `registers` are D0 to A7, and `address` lies anywhere in the current instruction. */
  unwind(address: number, registers: Int32Array, readLong: ReadLong): Caller | undefined;
}

function lazily<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    value ??= make();
    return value;
  };
}

/** Locations end up in node state, which holds no undefined fields. */
const withoutGaps = (location: SourceLocation): SourceLocation =>
  Object.fromEntries(Object.entries(location).filter(([, value]) => value !== undefined));

export function readDebugInfo(object: ObjectFile, sectionAddresses: readonly number[]): DebugInfo {
  const sections = debugSectionsOf(object, sectionAddresses);
  const routines = lazily(() => readRoutines(sections, readCompilationUnits(sections)));
  const lineTables = lazily(() => readLineTables(sections));
  const descriptions = lazily(() => readFrameDescriptions(sections));
  const symbols = lazily(() => readCodeSymbols(object, sectionAddresses));
  const symbolAt = (address: number) => symbols().findLast((symbol) => covers(symbol, address));
  const inferred = new Map<number, (offset: number) => FrameLayout>();
  // A runaway recursion asks about one address many thousands of times.
  const layouts = new Map<number, FrameLayout>();

  function layoutAt(address: number): FrameLayout {
    const description = descriptions().find((candidate) => covers(candidate, address));
    const described = description && unlessDamaged(() => describedLayout(description, address));
    if (described) return described;
    const symbol = symbolAt(address);
    if (!symbol) return LINKED_FRAME;
    const layoutAtOffset = inferred.get(symbol.start) ?? inferLayouts(symbol.code);
    inferred.set(symbol.start, layoutAtOffset);
    return layoutAtOffset(address - symbol.start);
  }

  function callSiteOf({ unit, entry }: SourceRoutine): SourceLocation {
    const table = lineTables().find(({ offset }) => offset === numberOf(unit.root, Attribute.lineProgram));
    const file = numberOf(entry, Attribute.callFile);
    return { file: file === undefined ? undefined : table?.files[file], line: numberOf(entry, Attribute.callLine) };
  }

  return {
    locate(address) {
      const routine = routinesAt(routines(), address).at(0)?.name ?? symbolAt(address)?.name;
      return withoutGaps({ routine, ...lineAt(lineTables(), address) });
    },
    inlinedCalls(address) {
      const nest = routinesAt(routines(), address);
      return nest.slice(1).map(({ name }, index) => withoutGaps({ routine: name, ...callSiteOf(nest[index]) }));
    },
    unwind(address, registers, readLong) {
      const layout = layouts.get(address) ?? layoutAt(address);
      layouts.set(address, layout);
      return callerOf(layout, registers, readLong);
    },
  };
}
