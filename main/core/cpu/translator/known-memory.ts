// What a block has lately loaded or stored, so that reading it again costs nothing: arguments just pushed, a return
// address, a variable in the frame.
import type { Value } from '../instructions/values.ts';
import { type AccessSize, PAGE_SIZE } from '../processor.ts';

export interface Cell {
  base: Value;
  offset: number;
  size: AccessSize;
}

/** Two pages can share a frame, so only cells that are near each other are surely not the same bytes. */
function areApart(a: Cell, b: Cell): boolean {
  const extent = Math.max(a.offset + a.size, b.offset + b.size) - Math.min(a.offset, b.offset);
  return a.base === b.base && extent >= a.size + b.size && extent <= PAGE_SIZE;
}

export class KnownMemory {
  private contents: { cell: Cell; value: Value }[] = [];

  valueIn({ base, offset, size }: Cell): Value | undefined {
    return this.contents.find(({ cell }) => cell.base === base && cell.offset === offset && cell.size === size)?.value;
  }

  loaded(cell: Cell, value: Value): void {
    this.contents.push({ cell, value });
  }

  stored(cell: Cell, value: Value): void {
    this.contents = this.contents.filter((known) => areApart(known.cell, cell));
    this.loaded(cell, value);
  }
}
