import { strFromU8, strToU8 } from 'fflate/browser';
import { damaged } from './image-error.ts';

export const toJson = (value: unknown): Uint8Array => strToU8(JSON.stringify(value));

export function parseJson(name: string, bytes: Uint8Array | undefined): unknown {
  if (!bytes) throw damaged(`${name} is missing`);
  try {
    return JSON.parse(strFromU8(bytes));
  } catch {
    throw damaged(`${name} is not JSON`);
  }
}
