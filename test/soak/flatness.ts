// Whether memory is flat. History and timeline grow by design until they are full, so only later samples count. They
// are then most of the memory, and could hide a slow leak; so what is left without them is judged too.

/**
 * From the median of the first third to that of the last. `live` is heap and array buffers together, because the history
 * has one budget for both. The allocator gives freed memory back when it likes, so the resident size gets more room.
 */
const ALLOWED_SHARES = { live: 0.05, rss: 0.1, state: 0.05 };
/** For the transcript, and the caches of translated code and of object files. */
const ALLOWED_RESIDUE_BYTES = 10 << 20;
const LEAST_SAMPLES = 12;

const median = (values) => values.toSorted((one, other) => one - other)[values.length >> 1];

/** `residue` has `earlier` and `later`. Gives each measure's trend, and an `objection` unless all are flat. */
export function judge(samples, residue) {
  const start = samples.findIndex(({ isHistoryFull, isTimelineFull }) => isHistoryFull && isTimelineFull);
  const judged = start < 0 ? [] : samples.slice(start);
  if (judged.length < Math.max(LEAST_SAMPLES, samples.length / 2)) {
    return { trends: [], objection: 'history and timeline were not full for long enough to judge; run for longer' };
  }
  const third = Math.floor(judged.length / 3);
  const trends = Object.entries(ALLOWED_SHARES).map(([name, share]) => {
    const values = judged.map((sample) => sample[name]);
    const [earlier, later] = [median(values.slice(0, third)), median(values.slice(-third))];
    return { name, earlier, later, allowed: earlier * share };
  });
  trends.push({ name: 'residue', ...residue, allowed: ALLOWED_RESIDUE_BYTES });
  const growing = trends.filter(({ earlier, later, allowed }) => later - earlier > allowed).map(({ name }) => name);
  return { trends, objection: growing.length > 0 ? `growth of ${growing.join(', ')}` : undefined };
}
