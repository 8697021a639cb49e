// The back end's entry point: an IR module in, an object file out. Each routine is compiled and written before
// the next, so memory use follows the largest routine and not the module.
import { describeLimit, LIMITS } from '../../support/limits.ts';
import type { ObjectFile } from '../elf/object-file.ts';
import { checkModule, IrError, LARGEST_AREA, TooLargeError } from '../ir/check.ts';
import {
  CODE_SECTION,
  type CodeOptions,
  DATA_SECTION,
  type DataItem,
  type Module,
  type Routine,
  ZEROS_SECTION,
} from '../ir/ir.ts';
import { prepareInlining } from '../ir/optimise/inline.ts';
import { type FrameLayout, layOutSharedFrame } from '../ir/ssa/storage.ts';
import { assemble } from './assemble.ts';
import { compileRoutine, type ModuleContext } from './compile-routine.ts';
import { DebugWriter } from './dwarf/debug-writer.ts';
import { type ListedInstruction, listRoutine } from './listing.ts';
import { ObjectBuilder, type OpenSection } from './object-builder.ts';

export interface CompiledModule {
  object: ObjectFile;
  listing?: ListedInstruction[];
}

/** Marks where a code section's instructions end, so that a disassembler shows the rest as data. No program can spell it. */
const CONSTANTS_SYMBOL = '(constants)';

const SMALLEST_IN_ZEROS_SECTION = 16 * 1024;

const isBlank = ({ bytes, addresses }: DataItem): boolean => !addresses?.length && !bytes?.some((byte) => byte !== 0);

function contextOf(module: Module, options: CodeOptions): ModuleContext {
  const routines = new Map(module.routines.map((routine) => [routine.name, routine]));
  const layouts = new Map<string, FrameLayout | undefined>();
  return {
    options,
    expandCalls: prepareInlining(module, options.optimise),
    outerOffset(name, id) {
      const routine = routines.get(name);
      if (!layouts.has(name)) layouts.set(name, routine && layOutSharedFrame(routine));
      return layouts.get(name)?.offsets[id] ?? 0;
    },
  };
}

class ModuleCompiler {
  private readonly builder = new ObjectBuilder();
  private readonly sections = new Map<string, OpenSection>();
  private readonly context: ModuleContext;
  private readonly debug: DebugWriter;
  private readonly jumpTables: DataItem[] = [];
  private readonly listing: ListedInstruction[] = [];
  private initialisedBytes = 0;

  constructor(
    private readonly module: Module,
    private readonly options: CodeOptions,
  ) {
    const standard = [
      { name: CODE_SECTION, kind: 'code' },
      { name: DATA_SECTION, kind: 'data' },
    ];
    for (const { name, kind } of [...standard, ...module.sections]) {
      if (this.sections.has(name)) continue;
      this.sections.set(name, this.builder.addSection(name, kind === 'code' ? 'code' : 'data', kind === 'overlay'));
    }
    this.context = contextOf(module, options);
    this.debug = new DebugWriter(this.builder, module, options.debug, options.directory);
  }

  run(): CompiledModule {
    const { module, options, builder } = this;
    for (const routine of module.routines) this.placeRoutine(routine);
    const text = this.section(CODE_SECTION);
    const codeEnd = text.length;
    for (const item of [...this.jumpTables, ...module.data]) this.placeData(item);
    if (text.length > codeEnd) {
      const size = text.length - codeEnd;
      builder.define(CONSTANTS_SYMBOL, { section: text, value: codeEnd, size, binding: 'local', kind: 'data' });
    }
    this.debug.finish();
    const object: ObjectFile = {
      moduleName: module.name,
      ...builder.finish(module.entry),
      absoluteModules: options.pic ? [] : [module.name],
      inlibs: [...options.inlibs],
    };
    if (object.sections.length > LIMITS.sections)
      throw new TooLargeError(`An object has at most ${describeLimit('sections')}.`);
    return options.listing ? { object, listing: this.listing } : { object };
  }

  private section(name: string): OpenSection {
    const section = this.sections.get(name);
    if (!section) throw new IrError(`There is no section ${name}.`);
    return section;
  }

  private placeRoutine(routine: Routine): void {
    const compiled = compileRoutine(routine, this.context);
    const section = this.section(routine.section);
    const start = section.length;
    const firstReference = section.references.length;
    assemble(section, compiled.blocks);
    const size = section.length - start;
    const binding = routine.global ? 'global' : 'local';
    this.builder.define(routine.name, { section, value: start, size, binding, kind: 'routine' });
    for (const { outerLabel, offset, table } of compiled.blocks) {
      if (outerLabel) this.builder.defineLabel(outerLabel, section, start + offset);
      if (!table) continue;
      this.jumpTables.push({
        name: table.symbol,
        linkage: 'local',
        section: routine.section,
        size: table.entries.length * 4,
        alignment: 4,
        addresses: table.entries.map((to, index) => ({
          at: index * 4,
          symbol: section.start,
          offset: start + to.offset,
        })),
      });
    }
    const placed = { ...compiled, routine, section, start, size };
    this.debug.addRoutine(placed);
    if (!this.options.listing) return;
    for (const entry of listRoutine(placed, section.references.slice(firstReference))) this.listing.push(entry);
  }

  private sectionFor(item: DataItem): OpenSection {
    if (item.section !== DATA_SECTION || item.size < SMALLEST_IN_ZEROS_SECTION || !isBlank(item))
      return this.section(item.section);
    if (!this.sections.has(ZEROS_SECTION))
      this.sections.set(ZEROS_SECTION, this.builder.addSection(ZEROS_SECTION, 'data'));
    return this.section(ZEROS_SECTION);
  }

  private placeData(item: DataItem): void {
    const { name, linkage, size, alignment, bytes, addresses = [] } = item;
    if (linkage === 'common') {
      this.builder.define(name, { section: 'common', value: alignment, size, binding: 'global', kind: 'data' });
      return;
    }
    const section = this.sectionFor(item);
    section.align(alignment);
    section.alignment = Math.max(section.alignment, alignment);
    const start = section.length;
    if (start + size > LARGEST_AREA) {
      throw new TooLargeError(`With ${name}, section ${section.name} takes more than ${LARGEST_AREA} bytes.`);
    }
    this.builder.define(name, { section, value: start, size, binding: linkage, kind: 'data' });
    if (!isBlank(item)) this.initialisedBytes += size;
    if (this.initialisedBytes > LIMITS.initialisedData) {
      throw new TooLargeError(
        `With ${name}, the initialised data takes more than ${describeLimit('initialisedData')}.`,
      );
    }
    if (bytes && !isBlank(item)) section.bytes(bytes);
    for (const { at, symbol, offset } of addresses) section.patch(start + at, () => section.address(symbol, offset));
    section.length = start + size;
  }
}

/** Throws an IrError if the module is not legal IR, or a TooLargeError. */
export function compileModule(module: Module, options: CodeOptions): CompiledModule {
  checkModule(module);
  return new ModuleCompiler(module, options).run();
}
