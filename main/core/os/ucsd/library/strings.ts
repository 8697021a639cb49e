// The intrinsics for strings and for raw bytes. A stretch that reaches outside its string is cut to fit.
import type { CallContext } from '../../calls/routine.ts';
import { entry, readString, storeString, takeCharacters, takeResultString, takeString } from '../routine.ts';

/** The parts of the text before, within and after a stretch, whose index counts from 1. */
function cut(text: string, index: number, count: number): [before: string, within: string, after: string] {
  if (index < 1 || count < 1) return [text, '', ''];
  return [text.slice(0, index - 1), text.slice(index - 1, index - 1 + count), text.slice(index - 1 + count)];
}

/** A byte at a time from the stated end, so that where the two overlap a pattern repeats. */
const move = (name: string, isFromLeft: boolean) =>
  entry(name, (call) => {
    const { memory } = call;
    const [from, to, count] = [call.takeAddress(), call.takeAddress(), call.takeLong()];
    const bytes = memory.readBytes(from, count);
    const lead = isFromLeft ? to - from : from - to;
    for (let done = lead; lead > 0 && done < count; done++) {
      if (isFromLeft) bytes[done] = bytes[done - lead];
      else bytes[count - 1 - done] = bytes[count - 1 - done + lead];
    }
    memory.writeBytes(to, bytes);
    return undefined;
  });

/** How far it went, which is negative when the limit is. */
function scan(call: CallContext): number {
  const [limit, untilEqual, byte, start] = [
    call.takeLong(),
    call.takeLong() !== 0,
    call.takeLong() & 0xff,
    call.takeAddress(),
  ];
  const stops = (found: number) => (found === byte) === untilEqual;
  if (limit >= 0) return call.memory.search(start, limit, stops);
  let offset = 0;
  while (offset > limit && !stops(call.memory.read(start + offset, 1))) offset--;
  return offset;
}

export const STRING_ROUTINES = [
  entry('concat', (call) => {
    const result = takeResultString(call);
    return storeString(call, result, Array.from({ length: call.takeLong() }, () => takeCharacters(call)).join(''));
  }),
  entry('copy', (call) =>
    storeString(call, takeResultString(call), cut(takeCharacters(call), call.takeLong(), call.takeLong())[1]),
  ),
  entry('pos', (call) => {
    const [pattern, text] = [takeCharacters(call), takeCharacters(call)];
    return pattern === '' ? 0 : text.indexOf(pattern) + 1;
  }),
  entry('insert', (call) => {
    const [piece, target, index] = [takeCharacters(call), takeString(call), Math.max(1, call.takeLong())];
    const text = readString(call, target);
    return storeString(call, target, text.slice(0, index - 1) + piece + text.slice(index - 1));
  }),
  entry('delete', (call) => {
    const target = takeString(call);
    const [before, , after] = cut(readString(call, target), call.takeLong(), call.takeLong());
    return storeString(call, target, before + after);
  }),
  move('moveleft', true),
  move('moveright', false),
  entry('fillchar', (call) => {
    const [address, count, byte] = [call.takeAddress(), call.takeLong(), call.takeLong()];
    // Reading first makes a wild count a fault, before anything is allocated for it.
    call.memory.writeBytes(address, call.memory.readBytes(address, count).fill(byte));
    return undefined;
  }),
  entry('scan', scan),
];
