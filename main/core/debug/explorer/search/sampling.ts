// Which candidates to try when the budget will not cover them all.

/** Mixes a seed and an index into 32 bits that look random. */
function scramble(seed: number, index: number): number {
  let mixed = Math.imul(seed ^ 0x9e3779b9, 0x85ebca6b) + index;
  mixed = Math.imul(mixed ^ (mixed >>> 16), 0x7feb352d);
  mixed = Math.imul(mixed ^ (mixed >>> 15), 0x846ca68b);
  return (mixed ^ (mixed >>> 16)) >>> 0;
}

/**
 * At most `most` of them, in their own order. The first of each kind goes before all others, then the last of each
 * kind, and then each kind gets an equal share, chosen by the seed.
 */
export function sample<Item>(
  items: readonly Item[],
  most: number,
  seed: number,
  kindOf: (item: Item) => string,
): Item[] {
  if (items.length <= most) return [...items];
  const kinds = new Map<string, number[]>();
  for (const [index, item] of items.entries()) {
    const members = kinds.get(kindOf(item)) ?? [];
    members.push(index);
    kinds.set(kindOf(item), members);
  }
  const byLot = (left: number, right: number) => scramble(seed, left) - scramble(seed, right) || left - right;
  const ranked = [...kinds.values()].flatMap(([first, ...rest]) =>
    [first, ...rest.splice(-1), ...rest.sort(byLot)].map((index, rank) => ({ index, rank })),
  );
  ranked.sort((left, right) => left.rank - right.rank || byLot(left.index, right.index));
  return ranked
    .slice(0, Math.max(0, most))
    .sort((left, right) => left.index - right.index)
    .map(({ index }) => items[index]);
}
