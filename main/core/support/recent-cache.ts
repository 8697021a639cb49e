// Keeps what was worked out for an object while it is in use. A plain WeakMap would not do for what is read from object
// files: the history and the timeline keep thousands of old ones alive, and each weighs far more once it is parsed.

/** An entry lasts until at least this many others have been asked for since its last use, and at most twice as many. */
const GENERATION_SIZE = 16;

export class RecentCache<Key extends object, Value extends object> {
  private recent = new WeakMap<Key, Value>();
  private older = new WeakMap<Key, Value>();
  private recentCount = 0;

  obtain(key: Key, make: () => Value): Value {
    const known = this.recent.get(key);
    if (known) return known;
    const value = this.older.get(key) ?? make();
    if (this.recentCount === GENERATION_SIZE) {
      this.older = this.recent;
      this.recent = new WeakMap();
      this.recentCount = 0;
    }
    this.recent.set(key, value);
    this.recentCount++;
    return value;
  }
}
