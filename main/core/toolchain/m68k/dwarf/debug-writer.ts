// Writes a module's DWARF 4 sections. Call frames are always described, since a traceback needs them; `lines`
// adds line numbers and routine names, and `full` adds variables and types.
import { VOLATILE_SECTION } from '../../elf/format.ts';
import type { CodeOptions, Module } from '../../ir/ir.ts';
import type { ObjectBuilder, OpenSection } from '../object-builder.ts';
import type { PlacedRoutine } from '../placed-routine.ts';
import { writeCommonFrameEntry, writeFrameEntry } from './call-frames.ts';
import { AddressLists } from './code-addresses.ts';
import { Entry, writeUnit } from './entries.ts';
import { expansionEntries } from './expansions.ts';
import { LineTable } from './line-table.ts';
import { TypeTable } from './types.ts';
import { Op, staticLinkOf, VariableWriter } from './variables.ts';
import { writeVolatileAccesses } from './volatile-accesses.ts';

const LANGUAGES = {
  c: { language: 0x01, producer: 'Backplane C' },
  pascal: { language: 0x09, producer: 'Backplane Pascal' },
};

const INLINED = 1;

export class DebugWriter {
  private frames: OpenSection | undefined;
  private accesses: OpenSection | undefined;
  private readonly lines: LineTable;
  private readonly types: TypeTable;
  private readonly variables: VariableWriter;
  private readonly routines = new Map<string, Entry>();
  private readonly lists: AddressLists;
  /** By name, the entries that the expansions of a routine refer to. */
  private readonly origins = new Map<string, Entry>();
  /** Where the code ends in each section that has any. */
  private readonly codeEnds = new Map<OpenSection, number>();

  constructor(
    private readonly builder: ObjectBuilder,
    private readonly module: Module,
    private readonly detail: CodeOptions['debug'],
    private readonly directory: string | undefined,
  ) {
    this.lines = new LineTable(module.sourceFile);
    this.types = new TypeTable(module.language);
    this.lists = new AddressLists(builder, new Set(module.routines.map(({ section }) => section)).size === 1);
    this.variables = new VariableWriter(this.types, this.lines, this.lists);
  }

  addRoutine(placed: PlacedRoutine): void {
    const { routine, section, start, size } = placed;
    if (!this.frames) {
      this.frames = this.builder.addSection('.debug_frame', 'debug');
      writeCommonFrameEntry(this.frames);
    }
    writeFrameEntry(this.frames, placed);
    this.accesses ??= this.builder.addSection(VOLATILE_SECTION, 'debug');
    writeVolatileAccesses(this.accesses, placed);
    if (this.detail === 'none') return;

    this.lines.addRoutine(placed);
    this.codeEnds.set(section, start + size);
    const entry = new Entry('subprogram', {
      name: routine.sourceName,
      external: routine.global,
      mainSubprogram: routine.name === this.module.entry,
      file: this.lines.fileNumber(routine.position.file),
      line: routine.position.line,
      ...this.lists.describe([{ section, start, end: start + size }]),
      frameBase: (out) => out.byte(Op.frameAddress),
    });
    this.routines.set(routine.name, entry);
    entry.children = expansionEntries(placed, this.lines, (name) => this.originOf(name), this.lists);
    if (this.detail !== 'full') return;
    entry.attributes.type = this.types.entryFor(routine.resultType);
    entry.attributes.staticLink = staticLinkOf(placed);
    entry.children = this.variables.localEntries(placed).concat(entry.children);
  }

  finish(): void {
    const { builder, module } = this;
    if (this.detail === 'none') return;
    const lineSection = builder.addSection('.debug_line', 'debug');
    const unit = new Entry('compileUnit', {
      ...LANGUAGES[module.language],
      name: module.sourceFile,
      directory: this.directory,
      statementList: { form: 'sectionOffset', symbol: lineSection.start, offset: 0 },
      ...this.lists.describeUnit([...this.codeEnds].map(([section, end]) => ({ section, start: 0, end }))),
    });
    unit.children = [...this.origins.values()];
    const scopeOf = (routine: string | undefined) => (routine !== undefined && this.routines.get(routine)) || unit;
    for (const { name, parent } of module.routines) scopeOf(parent).children.push(scopeOf(name));
    if (this.detail === 'full') {
      for (const { name, info, linkage, routine } of module.data) {
        if (info) scopeOf(routine).children.push(this.variables.staticEntry(name, info, linkage !== 'local'));
      }
      // With no address: a reference from here would make the binder look for a variable that no code uses.
      for (const { info } of module.externals) {
        unit.children.push(this.variables.entry(info, { external: true, declaration: true }));
      }
      unit.children = unit.children.concat(this.types.finish());
    }
    writeUnit(builder.addSection('.debug_info', 'debug'), builder.addSection('.debug_abbrev', 'debug'), unit);
    this.lines.writeTo(lineSection);
  }

  private originOf(name: string): Entry {
    const entry = this.origins.get(name) ?? new Entry('subprogram', { name, inline: INLINED });
    this.origins.set(name, entry);
    return entry;
  }
}
