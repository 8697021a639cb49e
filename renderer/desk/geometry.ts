// Where windows go. A box is in fractions of the desk, so a layout fits any screen and any zoom.
export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export const PLACES = {
  whole: { left: 0, top: 0, width: 1, height: 1 },
  left: { left: 0, top: 0, width: 0.5, height: 1 },
  right: { left: 0.5, top: 0, width: 0.5, height: 1 },
  topLeft: { left: 0, top: 0, width: 0.5, height: 0.55 },
  topRight: { left: 0.5, top: 0, width: 0.5, height: 0.55 },
  bottomLeft: { left: 0, top: 0.55, width: 0.5, height: 0.45 },
  bottomRight: { left: 0.5, top: 0.55, width: 0.5, height: 0.45 },
  bottom: { left: 0, top: 0.55, width: 1, height: 0.45 },
  centre: { left: 0.1, top: 0.04, width: 0.8, height: 0.9 },
} satisfies Record<string, Box>;

const SMALLEST = { width: 0.14, height: 0.1 };
/** About a banner's height. */
const CASCADE = 0.034;
const MOST_CASCADED = 6;

export const clamp = (value: number, lowest: number, highest: number) => Math.min(Math.max(value, lowest), highest);

/** The nearest box that is large enough to use and lies wholly on the desk. */
export function onDesk(box: Box): Box {
  const width = clamp(box.width, SMALLEST.width, 1);
  const height = clamp(box.height, SMALLEST.height, 1);
  return { left: clamp(box.left, 0, 1 - width), top: clamp(box.top, 0, 1 - height), width, height };
}

export const moved = (box: Box, across: number, down: number): Box =>
  onDesk({ ...box, left: box.left + across, top: box.top + down });

/** `edges` holds compass letters: `se` is the bottom right corner. The other edges stay. */
export function grown(box: Box, edges: string, across: number, down: number): Box {
  let { left, top } = box;
  let right = left + box.width;
  let bottom = top + box.height;
  if (edges.includes('w')) left = clamp(left + across, 0, right - SMALLEST.width);
  if (edges.includes('e')) right = clamp(right + across, left + SMALLEST.width, 1);
  if (edges.includes('n')) top = clamp(top + down, 0, bottom - SMALLEST.height);
  if (edges.includes('s')) bottom = clamp(bottom + down, top + SMALLEST.height, 1);
  return { left, top, width: right - left, height: bottom - top };
}

/** Steps down from the wanted place until no other window's banner would be hidden. */
export function cascaded(wanted: Box, taken: Box[]): Box {
  for (let step = 0; step < MOST_CASCADED; step++) {
    const box = grown(wanted, 'n', 0, step * CASCADE);
    const hides = ({ left, top }: Box) => Math.abs(left - box.left) < 0.05 && Math.abs(top - box.top) < CASCADE / 2;
    if (!taken.some(hides)) return box;
  }
  return wanted;
}

/** Windows that only touch do not overlap, whatever rounding has done to their edges. */
export function overlap(one: Box, other: Box): boolean {
  const width = Math.min(one.left + one.width, other.left + other.width) - Math.max(one.left, other.left);
  const height = Math.min(one.top + one.height, other.top + other.height) - Math.max(one.top, other.top);
  return Math.min(width, height) > 0.002;
}

/** Fills the desk with this many boxes, column by column. */
export function tiles(count: number): Box[] {
  const columns = count > 6 ? 3 : Math.min(count, 2);
  return Array.from({ length: columns }, (_, column) => {
    const rows = Math.floor((count + column) / columns);
    return Array.from({ length: rows }, (_, row) => ({
      left: column / columns,
      top: row / rows,
      width: 1 / columns,
      height: 1 / rows,
    }));
  }).flat();
}
