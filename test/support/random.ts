/** A small seeded generator (a Weyl sequence through an integer mixer), so that a failure names its seed. */
export function seededRandom(seed) {
  let state = seed >>> 0;
  const uint32 = () => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return (mixed ^ (mixed >>> 16)) >>> 0;
  };
  const between = (low, high) => low + Math.floor((uint32() / 2 ** 32) * (high - low + 1));
  return {
    uint32,
    between,
    chance: (probability) => uint32() / 2 ** 32 < probability,
    pick: (choices) => choices[between(0, choices.length - 1)],
  };
}
