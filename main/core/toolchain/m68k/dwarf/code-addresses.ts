// Writes the addresses in range and location lists. Where all of a module's code is in one section they count from
// its start and need no relocation (readelf warns of any in .debug_loc); otherwise they are whole addresses.
import type { ObjectBuilder, OpenSection } from '../object-builder.ts';
import type { Attributes } from './entries.ts';

/** Offsets in a section. */
export interface Stretch {
  section: OpenSection;
  start: number;
  end: number;
}

export class AddressLists {
  private readonly sections = new Map<string, OpenSection>();

  constructor(
    private readonly builder: ObjectBuilder,
    private readonly hasOneSection: boolean,
  ) {}

  /** Adds a list to the named section, and returns the attribute value for it. `finish` completes each item. */
  write<Item extends Stretch>(name: string, items: Item[], finish?: (out: OpenSection, item: Item) => void) {
    const out = this.sections.get(name) ?? this.builder.addSection(name, 'debug');
    this.sections.set(name, out);
    const offset = out.length;
    for (const item of items) {
      const base = this.hasOneSection ? undefined : item.section.start;
      out.address(base, item.start);
      out.address(base, item.end);
      finish?.(out, item);
    }
    out.long(0);
    out.long(0);
    return { form: 'sectionOffset', symbol: out.start, offset } as const;
  }

  /** The attributes that say where an entry's code is. */
  describe(stretches: Stretch[]): Attributes {
    if (stretches.length > 1) return { ranges: this.write('.debug_ranges', stretches) };
    const [{ section, start, end }] = stretches;
    return { lowPc: { form: 'address', symbol: section.start, offset: start }, highPc: end - start };
  }

  describeUnit(stretches: Stretch[]): Attributes {
    if (stretches.length === 0) return {};
    return { lowPc: { form: 'address', offset: 0 }, ...this.describe(stretches) };
  }
}
