// A device descriptor file, as a record and as the manual's bytes.
import type { BusName } from '../../../machine/bus/buses.ts';
import { viewOf } from '../../../support/bytes.ts';
import { decodeBytes, encodeGuestText } from '../../../support/text.ts';

export const DDF_FILE = 'ddf';
export const DDF_LENGTH = 1024;
export const HIGHEST_VERSION = 3;
export const NAME_LENGTH = 32;
export const PATHNAME_LENGTH = 64;
export const DEFAULT_STACK_SIZE = 1024;
const LEVEL_COUNT = 16;
const LEVELS_PER_LIST = 8;
const NONE = -1;
const UID_BASE = 0x30000;

/** In the order of their bits. */
export const DDF_FLAGS = ['large', 'share', 'vme', 'at', 'debug', 'multiple'] as const;
export type DdfFlag = (typeof DDF_FLAGS)[number];

export const TEXT_FIELDS = {
  callLibrary: { offset: 30, length: PATHNAME_LENGTH },
  interruptLibrary: { offset: 94, length: PATHNAME_LENGTH },
  initRoutine: { offset: 158, length: NAME_LENGTH },
  cleanupRoutine: { offset: 190, length: NAME_LENGTH },
  revision: { offset: 482, length: 8 },
  serialNumber: { offset: 490, length: 16 },
  userInfo: { offset: 506, length: 64 },
};
export type TextField = keyof typeof TEXT_FIELDS;
const TEXT_FIELD_NAMES = Object.keys(TEXT_FIELDS) as TextField[];

const Offset = {
  version: 0,
  unit: 2,
  flags: 4,
  uidHigh: 6,
  uidLow: 10,
  deviceSerialNumber: 14,
  levels: 222,
  csrPage: 478,
  stackSize: 480,
  csrOffset: 570,
  memoryBase: 572,
  memorySize: 574,
  csrPageLong: 576,
  memoryBaseLong: 580,
  memorySizeLong: 584,
  dmaChannel: 588,
  csrHigh: 590,
  highLevels: 592,
};

/** A text that is empty, or a number that is absent, was not given. */
export interface Ddf extends Record<TextField, string>, Record<DdfFlag, boolean> {
  version: number;
  unit?: number;
  node?: number;
  /** By interrupt level: null when unused, or the routine's name, which may be empty. */
  levels: (string | null)[];
  csrPage?: number;
  /** The top port, of an AT device with more than eight. */
  csrHigh?: number;
  stackSize: number;
  csrOffset?: number;
  memoryBase?: number;
  memorySize?: number;
  dmaChannel?: number;
  /** The stream type, which belongs to the file and not to its bytes. */
  type?: string;
}

const textFields = (textOf: (field: TextField) => string) =>
  Object.fromEntries(TEXT_FIELD_NAMES.map((field) => [field, textOf(field)])) as Record<TextField, string>;

const flagsIn = (bits: number) =>
  Object.fromEntries(DDF_FLAGS.map((flag, bit) => [flag, (bits & (1 << bit)) !== 0])) as Record<DdfFlag, boolean>;

export function emptyDdf(): Ddf {
  const levels = new Array<null>(LEVEL_COUNT).fill(null);
  return { version: 1, ...textFields(() => ''), ...flagsIn(0), levels, stackSize: DEFAULT_STACK_SIZE };
}

export function busOf({ at, vme }: Ddf): BusName {
  if (at) return 'at';
  return vme ? 'vme' : 'multibus';
}

export const uidHighOf = ({ unit = 0 }: Ddf): number => UID_BASE + unit;

const levelOffset = (level: number): number =>
  (level < LEVELS_PER_LIST ? Offset.levels : Offset.highLevels) + (level % LEVELS_PER_LIST) * NAME_LENGTH;

export const levelCountOf = (version: number): number => (version < 3 ? LEVELS_PER_LIST : LEVEL_COUNT);

/** Fields that are newer than the version stay zero. */
export function encodeDdf(ddf: Ddf): Uint8Array {
  const bytes = new Uint8Array(DDF_LENGTH);
  const view = viewOf(bytes);
  const putText = (offset: number, length: number, text: string) =>
    bytes.fill(0x20, offset, offset + length).set(encodeGuestText(text).subarray(0, length), offset);
  const putIfFits = (offset: number, value = 0) => view.setUint16(offset, value <= 0xffff ? value : 0);

  view.setUint16(Offset.version, ddf.version);
  view.setInt16(Offset.unit, ddf.unit ?? NONE);
  view.setUint16(
    Offset.flags,
    DDF_FLAGS.reduce((bits, flag, bit) => bits | (Number(ddf[flag]) << bit), 0),
  );
  view.setUint32(Offset.uidHigh, uidHighOf(ddf));
  view.setUint32(Offset.uidLow, ddf.node ?? 0);
  putText(Offset.deviceSerialNumber, 16, '');
  for (const field of TEXT_FIELD_NAMES) putText(TEXT_FIELDS[field].offset, TEXT_FIELDS[field].length, ddf[field]);
  for (const [level, routine] of ddf.levels.slice(0, levelCountOf(ddf.version)).entries()) {
    putText(levelOffset(level), NAME_LENGTH, routine ?? '');
    if (!routine) view.setInt16(levelOffset(level), routine === null ? NONE : 0);
  }
  view.setInt16(Offset.csrPage, ddf.csrPage ?? NONE);
  view.setUint16(Offset.stackSize, ddf.stackSize);
  if (ddf.version < 2) return bytes;
  putIfFits(Offset.csrOffset, ddf.csrOffset);
  putIfFits(Offset.memoryBase, ddf.memoryBase);
  putIfFits(Offset.memorySize, ddf.memorySize);
  if (ddf.version < 3) return bytes;
  view.setInt32(Offset.csrPageLong, ddf.csrPage ?? NONE);
  view.setUint32(Offset.memoryBaseLong, ddf.memoryBase ?? 0);
  view.setUint32(Offset.memorySizeLong, ddf.memorySize ?? 0);
  view.setInt16(Offset.dmaChannel, ddf.dmaChannel ?? NONE);
  putIfFits(Offset.csrHigh, ddf.csrHigh);
  return bytes;
}

/** Takes any bytes; what is missing at the end counts as zeros. */
export function decodeDdf(file: Uint8Array): Ddf {
  const bytes = new Uint8Array(DDF_LENGTH);
  bytes.set(file.subarray(0, DDF_LENGTH));
  const view = viewOf(bytes);
  const version = view.getUint16(Offset.version);
  const text = (offset: number, length: number) =>
    decodeBytes(bytes.subarray(offset, offset + length)).replace(/[ \0]+$/, '');
  const word = (offset: number) => (view.getInt16(offset) === NONE ? undefined : view.getUint16(offset));
  const since = (first: number, value: number | undefined) => (version >= first ? value : undefined);
  const sized = (short: number, long: number) => since(2, version < 3 ? view.getUint16(short) : view.getUint32(long));
  const routineAt = (level: number) => {
    const flag = level < levelCountOf(version) ? view.getInt16(levelOffset(level)) : NONE;
    if (flag === NONE) return null;
    return flag === 0 ? '' : text(levelOffset(level), NAME_LENGTH);
  };
  const longCsrPage = view.getInt32(Offset.csrPageLong) === NONE ? undefined : view.getUint32(Offset.csrPageLong);
  return {
    version,
    unit: word(Offset.unit),
    node: view.getUint32(Offset.uidLow) || undefined,
    ...flagsIn(view.getUint16(Offset.flags)),
    ...textFields((field) => text(TEXT_FIELDS[field].offset, TEXT_FIELDS[field].length)),
    levels: Array.from({ length: LEVEL_COUNT }, (_, level) => routineAt(level)),
    csrPage: version < 3 ? word(Offset.csrPage) : longCsrPage,
    csrHigh: since(3, view.getUint16(Offset.csrHigh)) || undefined,
    stackSize: view.getUint16(Offset.stackSize),
    csrOffset: since(2, view.getUint16(Offset.csrOffset)) || undefined,
    memoryBase: sized(Offset.memoryBase, Offset.memoryBaseLong) || undefined,
    memorySize: sized(Offset.memorySize, Offset.memorySizeLong) || undefined,
    dmaChannel: since(3, word(Offset.dmaChannel)),
  };
}
