// Collects sections and symbols, and at the end turns references by name into relocations.
import type { ObjectFile, ObjectSymbol, Section } from '../elf/object-file.ts';
import { SectionWriter } from './section-writer.ts';

type Definition = Omit<ObjectSymbol, 'name' | 'section'> & { section: OpenSection | 'common' };

export class OpenSection extends SectionWriter {
  /** A symbol, kept out of the symbol table, for its first byte. */
  readonly start: string;
  alignment: number;

  constructor(
    readonly index: number,
    readonly name: string,
    readonly kind: Section['kind'],
    readonly overlay: boolean,
  ) {
    super();
    this.start = `.L start of ${name}`;
    this.alignment = kind === 'debug' ? 1 : 4;
  }
}

const isHidden = (name: string): boolean => name.startsWith('.L');

export class ObjectBuilder {
  private readonly sections: OpenSection[] = [];
  private readonly definitions = new Map<string, Definition>();

  addSection(name: string, kind: Section['kind'], overlay = false): OpenSection {
    const section = new OpenSection(this.sections.length, name, kind, overlay);
    this.sections.push(section);
    this.defineLabel(section.start, section, 0);
    return section;
  }

  define(name: string, definition: Definition): void {
    this.definitions.set(name, definition);
  }

  defineLabel(name: string, section: OpenSection, value: number): void {
    this.define(name, { section, value, size: 0, binding: 'local', kind: 'other' });
  }

  finish(entry: string | undefined): Pick<ObjectFile, 'sections' | 'symbols' | 'entry'> {
    // Section symbols come first, so that each has the index of its section.
    const symbols: ObjectSymbol[] = this.sections.map(({ name, index }) => {
      return { name, section: index, value: 0, size: 0, binding: 'local', kind: 'section' };
    });
    const indexes = new Map<string, number>();
    for (const [name, definition] of this.definitions) {
      const section = definition.section === 'common' ? 'common' : definition.section.index;
      if (!isHidden(name) || section === 'common')
        indexes.set(name, symbols.push({ ...definition, name, section }) - 1);
    }
    const locate = (name: string): { symbol: number; offset: number } => {
      const known = indexes.get(name);
      if (known !== undefined) return { symbol: known, offset: 0 };
      const hidden = this.definitions.get(name);
      if (hidden && hidden.section !== 'common') return { symbol: hidden.section.index, offset: hidden.value };
      indexes.set(name, symbols.length);
      symbols.push({ name, section: 'undefined', value: 0, size: 0, binding: 'global', kind: 'other' });
      return { symbol: symbols.length - 1, offset: 0 };
    };

    const sections = this.sections.map((section): Section => {
      const { name, kind, length: size, alignment, overlay, references } = section;
      const relocations = references.map((reference) => {
        const { symbol, offset } = locate(reference.symbol);
        return {
          offset: reference.offset,
          kind: 'absolute32' as const,
          symbol,
          addend: (reference.addend + offset) | 0,
        };
      });
      const bytes = section.contents();
      return { name, kind, size, alignment, relocations, ...(bytes && { bytes }), ...(overlay && { overlay }) };
    });
    return { sections, symbols, ...(entry !== undefined && { entry: indexes.get(entry) }) };
  }
}
