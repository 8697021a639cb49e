// Whether memory is flat. History and timeline grow by design until they are full, so only later samples count. The
// median of their last third may exceed that of their first third by a small share.

/** The allocator gives freed memory back when it likes, so the resident size gets more room. */
const ALLOWED_GROWTH = { heap: 0.05, buffers: 0.05, rss: 0.1, state: 0.05 };
const LEAST_SAMPLES = 12;

const median = (values) => values.toSorted((one, other) => one - other)[values.length >> 1];

/** Gives each measure's trend, and an `objection` unless all are flat. */
export function judge(samples) {
  const start = samples.findIndex(({ isHistoryFull, isTimelineFull }) => isHistoryFull && isTimelineFull);
  const judged = start < 0 ? [] : samples.slice(start);
  if (judged.length < Math.max(LEAST_SAMPLES, samples.length / 2)) {
    return { trends: [], objection: 'history and timeline were not full for long enough to judge; run for longer' };
  }
  const third = Math.floor(judged.length / 3);
  const trends = Object.entries(ALLOWED_GROWTH).map(([name, share]) => {
    const values = judged.map((sample) => sample[name]);
    const [earlier, later] = [median(values.slice(0, third)), median(values.slice(-third))];
    return { name, earlier, later, allowed: earlier * share, isFlat: later - earlier <= earlier * share };
  });
  const growing = trends.filter(({ isFlat }) => !isFlat).map(({ name }) => name);
  return { trends, objection: growing.length > 0 ? `growth of ${growing.join(', ')}` : undefined };
}
