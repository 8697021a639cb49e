// Effective addresses: the six-bit field of an operation word, and the extension words that follow it.
import { A0, type Memory, NO_REGISTER, type Operand } from './instructions.ts';
import type { SectionWriter } from './section-writer.ts';

const Mode = {
  indirect: 0o20,
  postincrement: 0o30,
  predecrement: 0o40,
  displaced: 0o50,
  indexed: 0o60,
  absoluteWord: 0o70,
  absoluteLong: 0o71,
  immediate: 0o74,
} as const;

const LONG_INDEX = 0x800;
const FULL_FORMAT = 0x100;
const NO_BASE = 0x80;
const NO_INDEX = 0x40;

export const fitsByte = (value: number): boolean => value >= -0x80 && value < 0x80;
export const fitsWord = (value: number): boolean => value >= -0x8000 && value < 0x8000;

function modeOf({ base, index, offset, symbol, step }: Memory): number {
  if (step !== 'none') return Mode[step];
  const isNear = symbol === undefined && fitsWord(offset);
  if (index !== NO_REGISTER) return Mode.indexed;
  if (base === NO_REGISTER) return isNear ? Mode.absoluteWord : Mode.absoluteLong;
  if (!isNear) return Mode.indexed;
  return offset === 0 ? Mode.indirect : Mode.displaced;
}

export function addressField(operand: Operand | undefined): number {
  // D0-D7 and A0-A7 are numbered just as the field numbers them.
  if (operand?.kind === 'register') return operand.register;
  if (operand?.kind !== 'memory') return Mode.immediate;
  return modeOf(operand) | (operand.base === NO_REGISTER ? 0 : operand.base - A0);
}

function writeIndexed(out: SectionWriter, { base, index, scale, shortIndex, offset, symbol }: Memory): void {
  const indexing = (index << 12) | (shortIndex ? 0 : LONG_INDEX) | ((31 - Math.clz32(scale)) << 9);
  if (base !== NO_REGISTER && index !== NO_REGISTER && symbol === undefined && fitsByte(offset)) {
    out.word(indexing | (offset & 0xff));
    return;
  }
  const words = symbol !== undefined || !fitsWord(offset) ? 2 : Number(offset !== 0);
  const absent = base === NO_REGISTER ? NO_BASE : 0;
  out.word((index === NO_REGISTER ? NO_INDEX : indexing) | FULL_FORMAT | absent | ((words + 1) << 4));
  if (words === 2) out.address(symbol, offset);
  if (words === 1) out.word(offset);
}

const realBits = new DataView(new ArrayBuffer(8));

export function writeExtension(out: SectionWriter, operand: Operand | undefined, size: number): void {
  if (operand?.kind === 'immediate') {
    if (size === 4) out.address(operand.symbol, operand.value);
    else out.word(size === 1 ? operand.value & 0xff : operand.value);
  } else if (operand?.kind === 'real') {
    realBits.setFloat64(0, operand.value);
    out.long(realBits.getInt32(0));
    out.long(realBits.getInt32(4));
  } else if (operand?.kind === 'memory') {
    const mode = modeOf(operand);
    if (mode === Mode.displaced || mode === Mode.absoluteWord) out.word(operand.offset);
    if (mode === Mode.absoluteLong) out.address(operand.symbol, operand.offset);
    if (mode === Mode.indexed) writeIndexed(out, operand);
  }
}
