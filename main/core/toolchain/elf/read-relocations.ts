// Reads relocations, and reduces those of GCC's position-independent code to plain ones. The loader relocates
// everything, so a call needs no procedure linkage table, and each object can have a global offset table to itself.
import { viewOf } from '../../support/bytes.ts';
import { FIELD_BYTES, RELOCATION_KINDS, RecordSize } from './format.ts';
import { type ObjectFile, ObjectFormatError, type Relocation, type Section } from './object-file.ts';
import { storeField } from './relocate.ts';

const TABLE_SYMBOL = '_GLOBAL_OFFSET_TABLE_';
const FIRST_THREAD_LOCAL_TYPE = 25;

type Reduction = 'plain' | 'slot-address' | 'slot-offset';

const ABSOLUTE_KINDS = RELOCATION_KINDS.slice(0, 3);
const RELATIVE_KINDS = RELOCATION_KINDS.slice(3);
const group = (kinds: Relocation['kind'][], reduction: Reduction) => kinds.map((kind) => ({ kind, reduction }));

/** R_68K_32 to R_68K_PLT8, which are numbered from 1. */
const RELOCATION_TYPES = [
  ...group(ABSOLUTE_KINDS, 'plain'),
  ...group(RELATIVE_KINDS, 'plain'),
  ...group(RELATIVE_KINDS, 'slot-address'), // GOT32, GOT16, GOT8
  ...group(ABSOLUTE_KINDS, 'slot-offset'), // GOT32O, GOT16O, GOT8O
  ...group(RELATIVE_KINDS, 'plain'), // PLT32, PLT16, PLT8
];

export class RelocationReader {
  private readonly object: ObjectFile;
  private readonly symbolIndexOf: (number: number) => number | undefined;
  private readonly slots = new Map<number, number>();
  private table?: { section: Section; symbol: number };

  constructor(object: ObjectFile, symbolIndexOf: (number: number) => number | undefined) {
    this.object = object;
    this.symbolIndexOf = symbolIndexOf;
  }

  read(records: Uint8Array, section: Section): void {
    const view = viewOf(records);
    const refuse = (cause: string) => new ObjectFormatError(`a relocation in ${section.name} ${cause}`);
    for (let at = 0; at + RecordSize.relocation <= records.length; at += RecordSize.relocation) {
      const type = view.getUint8(at + 7);
      if (type === 0) continue;
      if (type >= FIRST_THREAD_LOCAL_TYPE) throw refuse('is for thread-local storage, or is damaged');
      if (type > RELOCATION_TYPES.length) throw refuse(`has the unsupported type ${type}`);
      const { kind, reduction } = RELOCATION_TYPES[type - 1];
      const offset = view.getUint32(at);
      const symbol = this.symbolIndexOf(view.getUint32(at + 4) >>> 8);
      if (symbol === undefined) throw refuse('names a symbol that is not there');
      if (!section.bytes || offset + FIELD_BYTES[kind] > section.size) throw refuse('lies outside its contents');

      const relocation = { offset, kind, symbol, addend: view.getInt32(at + 8) };
      const { name } = this.object.symbols[symbol];
      const isTable = name === TABLE_SYMBOL || symbol === this.table?.symbol;
      if (reduction === 'plain' && !isTable) {
        section.relocations.push(relocation);
        continue;
      }
      const tableSymbol = this.offsetTable().symbol;
      const addend = relocation.addend + (isTable ? 0 : this.slotOf(symbol));
      if (reduction === 'slot-offset') storeField(section.bytes, relocation, addend, name);
      else section.relocations.push({ offset, kind, symbol: tableSymbol, addend });
    }
  }

  /** Gives the offset table its contents, now that its size is known. */
  finish(): void {
    if (this.table) this.table.section.bytes = new Uint8Array(this.table.section.size);
  }

  private offsetTable(): { section: Section; symbol: number } {
    if (this.table) return this.table;
    const { sections, symbols } = this.object;
    const section: Section = { name: '.rodata.got', kind: 'constant', size: 0, alignment: 4, relocations: [] };
    const declared = symbols.findIndex(({ name }) => name === TABLE_SYMBOL);
    const symbol = declared < 0 ? symbols.length : declared;
    symbols[symbol] = { name: '.got', section: sections.length, value: 0, size: 0, binding: 'local', kind: 'data' };
    sections.push(section);
    this.table = { section, symbol };
    return this.table;
  }

  private slotOf(symbol: number): number {
    const known = this.slots.get(symbol);
    if (known !== undefined) return known;
    const { section } = this.offsetTable();
    const offset = section.size;
    section.relocations.push({ offset, kind: 'absolute32', symbol, addend: 0 });
    section.size += 4;
    this.slots.set(symbol, offset);
    return offset;
  }
}
