// Which pages somebody is watching. Watches belong to the debugger and the verifier, not to the node's state.

const PAGES_PER_SPACE = 2 ** 22;

export class PageWatches {
  private readonly counts = new Map<number, number>();
  private everything = 0;

  has(space: number, page: number): boolean {
    return this.everything > 0 || this.counts.has(space * PAGES_PER_SPACE + page);
  }

  add(space: number, firstPage: number, lastPage: number): () => void {
    return undoable((change) => {
      for (let key = space * PAGES_PER_SPACE + firstPage; key <= space * PAGES_PER_SPACE + lastPage; key++) {
        const count = (this.counts.get(key) ?? 0) + change;
        if (count > 0) this.counts.set(key, count);
        else this.counts.delete(key);
      }
    });
  }

  addEverything(): () => void {
    return undoable((change) => {
      this.everything += change;
    });
  }
}

/** Counts one up now, and one down at the first call of the result. */
function undoable(count: (change: 1 | -1) => void): () => void {
  let active = true;
  count(1);
  return () => {
    if (active) count(-1);
    active = false;
  };
}
