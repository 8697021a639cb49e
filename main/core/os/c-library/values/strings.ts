// string.h and strings.h. No routine reads past the byte that settles its answer, which may be the last of a page.
import { encodeLatin1 } from '../../../support/text.ts';
import type { CallContext } from '../../calls/routine.ts';
import {
  define,
  defineVariable,
  type LibraryPart,
  NULL,
  readString,
  spendTimeOn,
  takeSize,
  takeString,
  writeString,
} from '../calling.ts';

const FILL_PIECE = 65536;
const tokenRest = defineVariable('__strtok_rest', 4);

const takeByte = (call: CallContext) => call.takeLong() & 0xff;
const lowerCase = (byte: number) => (byte >= 0x41 && byte <= 0x5a ? byte + 0x20 : byte);

/** The offset of the first byte that `stops`, or `limit` if none of that many does. */
function search(
  call: CallContext,
  address: number,
  stops: (byte: number, otherByte: number) => boolean,
  limit = Infinity,
  other?: number,
) {
  const offset = call.memory.search(address, limit, stops, other);
  spendTimeOn(call, 4 * offset);
  return offset;
}

function lengthOf(call: CallContext, address: number, limit = Infinity): number {
  const length = call.memory.search(address, limit, (byte) => byte === 0);
  spendTimeOn(call, length);
  return length;
}

/** Returns the destination, as most of these routines do. */
function move(call: CallContext, to: number, from: number, size: number): number {
  call.memory.writeBytes(to, call.memory.readBytes(from, size));
  spendTimeOn(call, size);
  return to;
}

/** In pieces, so that a wild size faults at the end of the caller's memory and not of the host's. */
function fill(call: CallContext, address: number, byte: number, size: number): number {
  const piece = new Uint8Array(Math.min(size, FILL_PIECE)).fill(byte);
  for (let done = 0; done < size; done += FILL_PIECE)
    call.memory.writeBytes(address + done, piece.subarray(0, size - done));
  spendTimeOn(call, size);
  return address;
}

interface Comparison {
  limited?: boolean;
  /** A NUL is a byte like any other. */
  blocks?: boolean;
  fold?: (byte: number) => number;
}

function defineComparison(names: string, { limited, blocks, fold = (byte) => byte }: Comparison) {
  return define(names, (call) => {
    const [left, right] = [call.takeAddress(), call.takeAddress()];
    let difference = 0;
    const settles = (byte: number, otherByte: number) => {
      difference = fold(byte) - fold(otherByte);
      return difference !== 0 || (byte === 0 && !blocks);
    };
    search(call, left, settles, limited ? takeSize(call) : Infinity, right);
    return difference;
  });
}

/** The length of the string's first stretch that is all inside the set, or all outside it. */
function span(call: CallContext, address: number, set: Uint8Array, inside: boolean): number {
  return search(call, address, (byte) => byte === 0 || set.includes(byte) !== inside);
}

const takeSet = (call: CallContext) => call.memory.readCString(call.takeAddress());

/** `rest` is where the place to go on from is kept. */
function nextToken(call: CallContext, text: number, separators: Uint8Array, rest: number): number {
  const { memory } = call;
  const from = text || memory.read(rest, 4);
  const start = from + span(call, from, separators, true);
  const end = start + span(call, start, separators, false);
  const isLast = memory.read(end, 1) === 0;
  if (!isLast) memory.write(end, 1, 0);
  memory.write(rest, 4, isLast ? end : end + 1);
  return end > start ? start : NULL;
}

function findIn(call: CallContext, position: (text: string) => number): number {
  const address = call.takeAddress();
  const text = readString(call, address);
  const offset = position(`${text}\0`);
  spendTimeOn(call, text.length);
  return offset < 0 ? NULL : address + offset;
}

function append(call: CallContext, limited: boolean): number {
  const to = call.takeAddress();
  const text = readString(call, call.takeAddress(), limited ? takeSize(call) : undefined);
  writeString(call, to + lengthOf(call, to), text);
  return to;
}

const copying = [
  define('memcpy memmove', (call) => move(call, call.takeAddress(), call.takeAddress(), takeSize(call))),
  define('mempcpy', (call) => {
    const [to, from, size] = [call.takeAddress(), call.takeAddress(), takeSize(call)];
    return move(call, to, from, size) + size;
  }),
  define('bcopy', (call) => {
    const [from, to] = [call.takeAddress(), call.takeAddress()];
    return move(call, to, from, takeSize(call));
  }),
  define('memccpy', (call) => {
    const [to, from, last, size] = [call.takeAddress(), call.takeAddress(), takeByte(call), takeSize(call)];
    const length = search(call, from, (byte) => byte === last, size) + 1;
    move(call, to, from, Math.min(length, size));
    return length > size ? NULL : to + length;
  }),
  define('memset', (call) => fill(call, call.takeAddress(), takeByte(call), takeSize(call))),
  define('bzero', (call) => fill(call, call.takeAddress(), 0, takeSize(call))),
  define('strcpy', (call) => {
    const [to, from] = [call.takeAddress(), call.takeAddress()];
    return move(call, to, from, lengthOf(call, from) + 1);
  }),
  define('stpcpy', (call) => {
    const [to, text] = [call.takeAddress(), takeString(call)];
    return writeString(call, to, text) + text.length;
  }),
  define('strncpy', (call) => {
    const [to, from, size] = [call.takeAddress(), call.takeAddress(), takeSize(call)];
    const length = lengthOf(call, from, size);
    fill(call, to + length, 0, size - length);
    return move(call, to, from, length);
  }),
  define('strcat', (call) => append(call, false)),
  define('strncat', (call) => append(call, true)),
  define('strxfrm', (call) => {
    const [to, text, size] = [call.takeAddress(), takeString(call), takeSize(call)];
    call.memory.writeBytes(to, encodeLatin1(`${text}\0`).subarray(0, size));
    return text.length;
  }),
];

const comparing = [
  defineComparison('memcmp bcmp', { limited: true, blocks: true }),
  defineComparison('strcmp strcoll', {}),
  defineComparison('strncmp', { limited: true }),
  defineComparison('strcasecmp', { fold: lowerCase }),
  defineComparison('strncasecmp', { limited: true, fold: lowerCase }),
];

const searching = [
  define('strlen', (call) => lengthOf(call, call.takeAddress())),
  define('strnlen', (call) => lengthOf(call, call.takeAddress(), takeSize(call))),
  define('memchr', (call) => {
    const [address, wanted, size] = [call.takeAddress(), takeByte(call), takeSize(call)];
    const offset = search(call, address, (byte) => byte === wanted, size);
    return offset < size ? address + offset : NULL;
  }),
  define('strchr index', (call) => {
    const [address, wanted] = [call.takeAddress(), takeByte(call)];
    const found = address + search(call, address, (byte) => byte === wanted || byte === 0);
    return call.memory.read(found, 1) === wanted ? found : NULL;
  }),
  define('strrchr rindex', (call) => findIn(call, (text) => text.lastIndexOf(String.fromCharCode(takeByte(call))))),
  define('strstr', (call) => findIn(call, (text) => text.indexOf(takeString(call)))),
  define('strspn', (call) => span(call, call.takeAddress(), takeSet(call), true)),
  define('strcspn', (call) => span(call, call.takeAddress(), takeSet(call), false)),
  define('strpbrk', (call) => {
    const address = call.takeAddress();
    const found = address + span(call, address, takeSet(call), false);
    return call.memory.read(found, 1) === 0 ? NULL : found;
  }),
  define('strtok', (call) => nextToken(call, call.takeAddress(), takeSet(call), tokenRest.addressIn(call))),
  define('strtok_r', (call) => nextToken(call, call.takeAddress(), takeSet(call), call.takeAddress())),
];

export const strings: LibraryPart = { variables: [tokenRest], routines: [...copying, ...comparing, ...searching] };
