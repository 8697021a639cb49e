// An erc is CTOS's status code: a word, with 0 for success. Only the numbers 80 and 290 are in the manual.
import type { Constant } from '../calls/family.ts';

export const Erc = {
  ok: 0,
  endOfFile: 1,
  operatorIntervention: 4,
  notImplemented: 7,
  serviceNotAvailable: 33,
  protectionFault: 80,
  noSuchFile: 203,
  accessDenied: 219,
  fileInUse: 220,
  diskFull: 230,
  logBufferFull: 290,
  deviceNotReady: 300,
  ioError: 301,
  notEnoughMemory: 400,
} as const;

const wordsOf = (key: string) => (key === 'ioError' ? 'I/O error' : key.replace(/[A-Z]/g, ' $&').toLowerCase());

export function ercText(erc: number): string | undefined {
  const key = Object.entries(Erc).find(([, value]) => value === erc)?.[0];
  return key && wordsOf(key);
}

/** `ercOk`, `ercEndOfFile` and so on. */
export const ercConstants = (): Constant[] =>
  Object.entries(Erc).map(([key, value]) => ({ name: `erc${key[0].toUpperCase()}${key.slice(1)}`, value }));
