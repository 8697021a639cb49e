// Call frame information (DWARF 5, section 6.4), from .debug_frame or from GCC's variant of it, .eh_frame.
import { EXCEPTION_FRAMES } from '../elf/format.ts';
import { Cursor, damaged, readUnits } from './cursor.ts';
import type { DebugSections } from './debug-sections.ts';
import { type FrameLayout, STACK_POINTER } from './frame-layout.ts';
import type { AddressRange } from './ranges.ts';

/** What the descriptions of a compilation share: DWARF's "common information entry". */
interface Common {
  codeAlignment: number;
  dataAlignment: number;
  addressesAreRelative: boolean;
  hasAugmentationData: boolean;
  instructions: Uint8Array;
}

export interface FrameDescription extends AddressRange {
  common: Common;
  instructions: Uint8Array;
}

const Instruction = {
  nop: 0x00,
  setLocation: 0x01,
  advance1: 0x02,
  advance2: 0x03,
  advance4: 0x04,
  offsetExtended: 0x05,
  restoreExtended: 0x06,
  undefined: 0x07,
  sameValue: 0x08,
  rememberState: 0x0a,
  restoreState: 0x0b,
  defineFrame: 0x0c,
  defineFrameRegister: 0x0d,
  defineFrameOffset: 0x0e,
  offsetSigned: 0x11,
  defineFrameSigned: 0x12,
  defineFrameOffsetSigned: 0x13,
  argumentsSize: 0x2e,
  // These three hold an operand in their low six bits.
  advance: 0x40,
  offset: 0x80,
  restore: 0xc0,
} as const;

const PC_RELATIVE = 0x10;

function readCommon(cursor: Cursor): Common {
  const version = cursor.byte();
  const augmentation = cursor.string();
  if (!/^(zR)?$/.test(augmentation)) throw damaged(`has the unsupported augmentation "${augmentation}"`);
  if (version >= 4) cursor.skip(2); // The sizes of an address and of a segment selector.
  const codeAlignment = cursor.unsignedLeb();
  const dataAlignment = cursor.signedLeb();
  cursor.unsignedLeb(); // The column of the return address.
  const hasAugmentationData = augmentation !== '';
  const addressEncoding = hasAugmentationData ? cursor.part(cursor.unsignedLeb()).byte() : 0;
  return {
    codeAlignment,
    dataAlignment,
    addressesAreRelative: (addressEncoding & PC_RELATIVE) !== 0,
    hasAugmentationData,
    instructions: cursor.bytes(cursor.end - cursor.offset),
  };
}

function readDescriptions(section: Uint8Array, isExceptionFrames: boolean): FrameDescription[] {
  const commons = new Map<number, Common>();
  return readUnits(section, (cursor, offset) => {
    const pointer = cursor.unsigned(4);
    if (pointer === (isExceptionFrames ? 0 : 0xffffffff)) {
      commons.set(offset, readCommon(cursor));
      return undefined;
    }
    const common = commons.get(isExceptionFrames ? offset + 4 - pointer : pointer);
    if (!common) return undefined;
    const origin = common.addressesAreRelative ? cursor.offset : 0;
    const start = (origin + cursor.unsigned(4)) >>> 0;
    const end = start + cursor.unsigned(4);
    if (common.hasAugmentationData) cursor.skip(cursor.unsignedLeb());
    return { start, end, common, instructions: cursor.bytes(cursor.end - cursor.offset) };
  });
}

export function readFrameDescriptions(sections: DebugSections): FrameDescription[] {
  return [...readDescriptions(sections('.debug_frame'), false), ...readDescriptions(sections(EXCEPTION_FRAMES), true)];
}

/** Runs a description's instructions, which build up the layout as they move through the routine. */
class LayoutBuilder {
  layout = { base: STACK_POINTER, offset: 0, saved: new Map<number, number>() };
  private readonly remembered: LayoutBuilder['layout'][] = [];
  private readonly common: Common;
  private initiallySaved = new Map<number, number>();
  private location: number;

  constructor({ common, start, instructions }: FrameDescription, address: number) {
    this.common = common;
    this.location = start;
    for (const cursor = new Cursor(common.instructions); !cursor.atEnd; ) this.step(cursor);
    this.initiallySaved = new Map(this.layout.saved);
    for (const cursor = new Cursor(instructions); !cursor.atEnd && this.location <= address; ) this.step(cursor);
  }

  private advance(units: number): void {
    this.location += units * this.common.codeAlignment;
  }

  private save(register: number, units: number): void {
    if (register < STACK_POINTER) this.layout.saved.set(register, units * this.common.dataAlignment);
  }

  private restore(register: number): void {
    const offset = this.initiallySaved.get(register);
    if (offset === undefined) this.layout.saved.delete(register);
    else this.layout.saved.set(register, offset);
  }

  private step(cursor: Cursor): void {
    const { layout, common } = this;
    const byte = cursor.byte();
    const operand = byte & 0x3f;
    switch (byte & 0xc0 || byte) {
      case Instruction.nop:
        break;
      case Instruction.advance:
        this.advance(operand);
        break;
      case Instruction.advance1:
      case Instruction.advance2:
      case Instruction.advance4:
        this.advance(cursor.unsigned(1 << (byte - Instruction.advance1)));
        break;
      case Instruction.setLocation:
        this.location = cursor.unsigned(4);
        break;
      case Instruction.offset:
        this.save(operand, cursor.unsignedLeb());
        break;
      case Instruction.offsetExtended:
        this.save(cursor.unsignedLeb(), cursor.unsignedLeb());
        break;
      case Instruction.offsetSigned:
        this.save(cursor.unsignedLeb(), cursor.signedLeb());
        break;
      case Instruction.restore:
        this.restore(operand);
        break;
      case Instruction.restoreExtended:
        this.restore(cursor.unsignedLeb());
        break;
      case Instruction.undefined:
      case Instruction.sameValue:
        layout.saved.delete(cursor.unsignedLeb());
        break;
      case Instruction.rememberState:
        this.remembered.push({ ...layout, saved: new Map(layout.saved) });
        break;
      case Instruction.restoreState:
        this.layout = this.remembered.pop() ?? layout;
        break;
      case Instruction.defineFrame:
        layout.base = cursor.unsignedLeb();
        layout.offset = cursor.unsignedLeb();
        break;
      case Instruction.defineFrameSigned:
        layout.base = cursor.unsignedLeb();
        layout.offset = cursor.signedLeb() * common.dataAlignment;
        break;
      case Instruction.defineFrameRegister:
        layout.base = cursor.unsignedLeb();
        break;
      case Instruction.defineFrameOffset:
        layout.offset = cursor.unsignedLeb();
        break;
      case Instruction.defineFrameOffsetSigned:
        layout.offset = cursor.signedLeb() * common.dataAlignment;
        break;
      case Instruction.argumentsSize:
        cursor.unsignedLeb();
        break;
      default:
        throw damaged(`uses the unsupported frame instruction ${byte}`);
    }
  }
}

export const describedLayout = (description: FrameDescription, address: number): FrameLayout =>
  new LayoutBuilder(description, address).layout;
