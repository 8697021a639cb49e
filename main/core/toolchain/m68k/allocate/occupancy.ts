// Which real registers are taken at each point of a routine.
import type { RegisterSet } from '../instructions.ts';
import type { Ranges } from './live-ranges.ts';

export const CHUNK_SHIFT = 6;
const CHUNK = 1 << CHUNK_SHIFT;

export class Occupancy {
  private readonly points: Int32Array;
  /** The union over each chunk of points, so that a long range is checked quickly. */
  private readonly chunks: Int32Array;

  constructor(pointCount: number) {
    this.points = new Int32Array(pointCount);
    this.chunks = new Int32Array((pointCount >> CHUNK_SHIFT) + 1);
  }

  at(point: number): RegisterSet {
    return this.points[point];
  }

  takeAt(point: number, registers: RegisterSet): void {
    this.points[point] |= registers;
    this.chunks[point >> CHUNK_SHIFT] |= registers;
  }

  take(ranges: Ranges, registers: RegisterSet): void {
    for (let index = 0; index < ranges.length; index += 2) {
      for (let point = ranges[index]; point < ranges[index + 1]; point++) this.takeAt(point, registers);
    }
  }

  /** Only `at` sees the change. */
  release(ranges: Ranges, registers: RegisterSet): void {
    for (let index = 0; index < ranges.length; index += 2) {
      for (let point = ranges[index]; point < ranges[index + 1]; point++) this.points[point] &= ~registers;
    }
  }

  /** Those of the candidates that are free throughout the ranges. */
  freeAmong(candidates: RegisterSet, ranges: Ranges): RegisterSet {
    let free = candidates;
    for (let index = 0; index < ranges.length && free !== 0; index += 2) {
      const end = ranges[index + 1];
      for (let point = ranges[index]; point < end && free !== 0; ) {
        const isWholeChunk = point % CHUNK === 0 && point + CHUNK <= end;
        free &= ~(isWholeChunk ? this.chunks[point >> CHUNK_SHIFT] : this.points[point]);
        point += isWholeChunk ? CHUNK : 1;
      }
    }
    return free;
  }
}
