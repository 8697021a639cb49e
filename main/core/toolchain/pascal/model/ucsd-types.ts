// The types that UCSD Pascal adds, each as a special case of one that Domain Pascal has.
import { roundUp } from '../../../support/bytes.ts';
import { arrayType, RecordLayout } from './layout.ts';
import {
  CHAR,
  type Field,
  type FileType,
  fileType,
  INTEGER,
  ordinalType,
  type RecordType,
  stringType,
  subrangeType,
  type Type,
  type VaryingType,
} from './types.ts';

export const LONGEST_SHORT_STRING = 255;
export const DEFAULT_STRING_LENGTH = 80;
export const MOST_LONG_DIGITS = 36;
const LONG_SIZE = 16;

/** A length byte, which is element 0, and then the characters. */
export function shortStringType(maximum: number): VaryingType {
  const fields = new Map<string, Field>([
    ['length', { name: 'length', type: subrangeType('integer', 0, 255), bitOffset: 0, bitWidth: 8 }],
    ['body', { name: 'body', type: stringType(maximum), bitOffset: 8, bitWidth: maximum * 8 }],
  ]);
  return { kind: 'varying', isShort: true, maximum, fields, size: roundUp(maximum + 1, 2), alignment: 2 };
}

export const isShortString = (type: Type): boolean => type.kind === 'varying' && type.isShort === true;

/** Storage that only the run-time library looks into. */
function opaqueType(name: string, size: number): RecordType {
  const layout = new RecordLayout(false, false);
  layout.add(`(${name})`, arrayType(subrangeType('integer', 1, size / 2), INTEGER, false));
  return { ...layout.finish(), name };
}

/** Two's complement, in one size whatever its digits. */
export const longType = (digits: number): RecordType => ({ ...opaqueType(`integer[${digits}]`, LONG_SIZE), digits });
export const isLong = (type: Type): boolean => type.kind === 'record' && type.digits !== undefined;

export const ANY_STRING = shortStringType(LONGEST_SHORT_STRING);
export const ANY_LONG = longType(MOST_LONG_DIGITS);
export const SEMAPHORE = opaqueType('semaphore', 4);
export const PROCESS_ID = ordinalType({ name: 'processid', members: ['main'] }, 0, 65535, 'processid');
export const UNTYPED_FILE: FileType = { ...fileType(CHAR), isUntyped: true, name: 'file' };

/** The numbers of the run-time errors that compiled code raises. */
export const RunTimeError = {
  valueRange: 1,
  divideByZero: 6,
  nilPointer: 7,
  floatingPoint: 12,
  stringOverflow: 13,
} as const;
