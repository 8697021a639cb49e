// Hex and text over a space of any size. No element could be as tall as 4 GB of rows, so the grid draws only the rows
// in view, at an offset that it keeps itself.

import { type KeyboardEvent, type PointerEvent, useEffect, useRef, useState } from 'react';
import { type MemorySpace, PAGE_SIZE, type PageView } from '../../../preload/contract/areas/inspector.ts';
import { host } from '../../connection/host.ts';
import { clamp } from '../../desk/geometry.ts';
import { hex } from '../../format.ts';
import { useLook } from '../looking.ts';
import { useSize } from '../use-size.ts';
import { HexRow } from './HexRow.tsx';

const ROW_HEIGHT = 17;
const NARROWEST_FOR_16 = 570;
const THUMB_HEIGHT = 28;
const MOST_PAGES = 16;

export interface Cursor {
  /** Where the selection began. */
  anchor: number;
  at: number;
}

interface HexGridProps {
  space: MemorySpace;
  size: number;
  cursor: Cursor;
  onCursor(cursor: Cursor): void;
  onEdit(): void;
}

/** Each page as it is, and as it was before its bytes last changed. */
function usePages(
  space: MemorySpace,
  first: number,
  last: number,
): Map<number, { page: PageView; before?: Uint8Array }> {
  const address = Math.max(0, Math.floor(first / PAGE_SIZE) - 2) * PAGE_SIZE;
  const count = Math.min(MOST_PAGES, Math.ceil((last - address) / PAGE_SIZE) + 2);
  const answer = useLook(host.call.readPages, { space, address, count })?.answer;
  const [known, setKnown] = useState({ answer, pages: new Map<number, { page: PageView; before?: Uint8Array }>() });
  if (answer !== known.answer) {
    const entries = (answer ?? []).map((page) => {
      const old = known.pages.get(page.address);
      const isSame = old?.page.bytes?.every((byte, index) => byte === page.bytes?.[index]);
      return [page.address, { page, before: isSame ? old?.before : old?.page.bytes }] as const;
    });
    setKnown({ answer, pages: new Map(entries) });
  }
  return known.pages;
}

export function HexGrid({ space, size, cursor, onCursor, onEdit }: HexGridProps) {
  const element = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(element);
  const perRow = width === 0 || width >= NARROWEST_FOR_16 ? 16 : 8;
  const rowsInView = height / ROW_HEIGHT;
  const lastTop = Math.max(0, size - rowsInView * perRow);
  /** The address at the top edge. It is fractional between rows. */
  const [wantedTop, setTop] = useState(Math.floor(cursor.at / 16) * 16);
  const top = clamp(wantedTop, 0, lastTop);
  const firstRow = Math.floor(top / perRow);
  const rows = Array.from({ length: Math.ceil(rowsInView) + 1 }, (_, index) => (firstRow + index) * perRow);
  const pages = usePages(space, firstRow * perRow, top + rowsInView * perRow);

  // A step past an edge scrolls by as much; a jump leaves a few rows above the cursor.
  useEffect(() => {
    if (rowsInView < 1) return;
    const row = Math.floor(cursor.at / perRow) * perRow;
    const span = (rowsInView - 1) * perRow;
    setTop((old) => (row < old - span || row > old + 2 * span ? row - 2 * perRow : clamp(old, row - span, row)));
  }, [cursor, perRow, rowsInView]);

  function onKeyDown(event: KeyboardEvent): void {
    const screen = Math.floor(rowsInView) * perRow;
    const steps: Record<string, number | undefined> = {
      ...{ ArrowLeft: -1, ArrowRight: 1, ArrowUp: -perRow, ArrowDown: perRow },
      ...{ PageUp: -screen, PageDown: screen, Home: -size, End: size },
    };
    const step = steps[event.key];
    if (event.altKey || (step === undefined && event.key !== 'Enter')) return;
    event.preventDefault();
    const at = clamp(cursor.at + (step ?? 0), 0, size - 1);
    if (step === undefined) onEdit();
    else onCursor({ anchor: event.shiftKey ? cursor.anchor : at, at });
  }

  function select({ target, buttons, type, shiftKey }: PointerEvent): void {
    const at = (target as HTMLElement).dataset.address;
    if (at === undefined || buttons !== 1) return;
    onCursor({ anchor: type === 'pointermove' || shiftKey ? cursor.anchor : Number(at), at: Number(at) });
  }

  function dragThumb({ currentTarget, buttons, clientY, pointerId }: PointerEvent<HTMLElement>): void {
    if (buttons !== 1) return;
    currentTarget.setPointerCapture(pointerId);
    const along = (clientY - currentTarget.getBoundingClientRect().top - THUMB_HEIGHT / 2) / (height - THUMB_HEIGHT);
    setTop(Math.ceil((clamp(along, 0, 1) * lastTop) / perRow) * perRow);
  }

  return (
    <div
      ref={element}
      className="hex-grid"
      role="slider"
      tabIndex={0}
      aria-label="Bytes"
      aria-orientation="vertical"
      aria-valuemin={0}
      aria-valuemax={size - 1}
      aria-valuenow={cursor.at}
      aria-valuetext={hex(cursor.at)}
      onKeyDown={onKeyDown}
      onDoubleClick={({ target }) => (target as HTMLElement).dataset.address && onEdit()}
      onWheel={({ deltaY }) =>
        setTop((old) => clamp(clamp(old, 0, lastTop) + (deltaY / ROW_HEIGHT) * perRow, 0, lastTop))
      }
    >
      <div
        style={{ transform: `translateY(${Math.round((firstRow - top / perRow) * ROW_HEIGHT)}px)` }}
        onPointerDown={select}
        onPointerMove={select}
      >
        {rows
          .filter((address) => address < size)
          .map((address) => (
            <HexRow
              key={address}
              address={address}
              length={perRow}
              {...pages.get(address - (address % PAGE_SIZE))}
              selectedFrom={clamp(Math.min(cursor.anchor, cursor.at) - address, 0, perRow)}
              selectedTo={clamp(Math.max(cursor.anchor, cursor.at) + 1 - address, 0, perRow)}
            />
          ))}
      </div>
      <div className="hex-track" onPointerDown={dragThumb} onPointerMove={dragThumb}>
        <div style={{ height: THUMB_HEIGHT, top: (top / (lastTop || 1)) * (height - THUMB_HEIGHT) }} />
      </div>
    </div>
  );
}
