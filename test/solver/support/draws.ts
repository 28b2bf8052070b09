/** Random choices for building a case. `richness` scales the chance of each `extra`: at 0 there are none. */
export function drawsOf({ real, int, chance, pick }, richness = 1) {
  return {
    chance,
    whole: int,
    between: (low, high) => Math.round(real(low, high) * 100) / 100,
    maybe: (share, value) => (chance(share) ? value : undefined),
    extra: (share, value) => (chance(share * richness) ? value : undefined),
    pick: (items) => pick(...items),
    list: (length, make) => Array.from({ length }, (_, index) => make(index)),
  };
}

/** The case as a file would give it: without the fields that were left undefined. */
export const plain = (source) => JSON.parse(JSON.stringify(source));
