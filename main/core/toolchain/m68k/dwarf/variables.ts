// Entries for variables, with where each one is: at an address, in the frame, or moving about (in .debug_loc).
import type { LocalId, VariableInfo } from '../../ir/ir.ts';
import { SP } from '../instructions.ts';
import type { PlacedRoutine } from '../placed-routine.ts';
import type { SectionWriter } from '../section-writer.ts';
import { FRAME_ADDRESS_FROM_A6 } from './call-frames.ts';
import type { AddressLists } from './code-addresses.ts';
import { type Attributes, Entry, type ExpressionWriter } from './entries.ts';
import type { LineTable } from './line-table.ts';
import { type Stay, trackVariables } from './track-variables.ts';
import type { TypeTable } from './types.ts';

export const Op = {
  address: 0x03,
  dereference: 0x06,
  constant: 0x11,
  plusConstant: 0x23,
  register: 0x50,
  registerPlus: 0x70,
  frameBasePlus: 0x91,
  frameAddress: 0x9c,
  stackValue: 0x9f,
} as const;

function writeFrameAddress(out: SectionWriter, fromA6: number, indirect: boolean | undefined): void {
  out.byte(Op.frameBasePlus);
  out.signed(fromA6 - FRAME_ADDRESS_FROM_A6);
  if (indirect) out.byte(Op.dereference);
}

function writePlace(out: SectionWriter, { place }: Stay, indirect: boolean | undefined): void {
  if (place.kind === 'register') {
    out.bytes(indirect ? [Op.registerPlus + place.register, 0] : [Op.register + place.register]);
  } else if (place.kind === 'memory') {
    // With no frame, SP is where A6 would be, but for the saved A6.
    writeFrameAddress(out, place.offset + (place.base === SP ? 4 : 0), indirect);
  } else {
    out.byte(Op.constant);
    out.signed(place.value);
    if (!indirect) out.byte(Op.stackValue);
  }
}

/** The frame base of the routine that a nested one is within, if its static link is in its frame. */
export function staticLinkOf({ routine, storage }: PlacedRoutine): ExpressionWriter | undefined {
  const offset = routine.staticLink === undefined ? undefined : storage.offsets[routine.staticLink];
  if (offset === undefined) return undefined;
  return (out) => {
    writeFrameAddress(out, offset, true);
    out.bytes([Op.plusConstant, FRAME_ADDRESS_FROM_A6]);
  };
}

export class VariableWriter {
  constructor(
    private readonly types: TypeTable,
    private readonly lines: LineTable,
    private readonly lists: AddressLists,
  ) {}

  entry({ name, type, position, parameter }: VariableInfo, attributes: Attributes): Entry {
    const declared = { name, file: this.lines.fileNumber(position.file), line: position.line };
    return new Entry(parameter ? 'formalParameter' : 'variable', {
      ...declared,
      type: this.types.entryFor(type),
      ...attributes,
    });
  }

  staticEntry(symbol: string, info: VariableInfo, external: boolean): Entry {
    const location: ExpressionWriter = (out) => {
      out.byte(Op.address);
      out.address(symbol);
      if (info.indirect) out.byte(Op.dereference);
    };
    return this.entry(info, { external, location });
  }

  localEntries(placed: PlacedRoutine): Entry[] {
    const { routine, storage, blocks, size } = placed;
    const stays = trackVariables(blocks, size);
    const parameters = new Set(routine.parameters);
    const locationOf = (id: LocalId, { indirect }: VariableInfo): Attributes['location'] => {
      const offset = storage.offsets[id];
      if (!storage.promoted[id] && offset !== undefined) return (out) => writeFrameAddress(out, offset, indirect);
      // A spill slot holds every real as a double.
      const isMisleading = ({ place }: Stay) => storage.promoted[id] === 'f32' && place.kind === 'memory';
      const usable = stays.get(id)?.filter((stay) => !isMisleading(stay)) ?? [];
      return usable.length > 0 ? this.locationList(placed, usable, indirect) : undefined;
    };
    return routine.locals.flatMap(({ info }, id) => {
      if (!info) return [];
      const parameter = info.parameter ?? parameters.has(id);
      return [this.entry({ ...info, parameter }, { location: locationOf(id, info) })];
    });
  }

  private locationList({ section, start }: PlacedRoutine, stays: Stay[], indirect: boolean | undefined) {
    const items = stays.map((stay) => ({ section, start: start + stay.start, end: start + stay.end, stay }));
    return this.lists.write('.debug_loc', items, (out, { stay }) => {
      out.withLength(2, () => writePlace(out, stay, indirect));
    });
  }
}
