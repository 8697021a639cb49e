const JOBS = ['describe', 'survey', 'probe', 'judge', 'tell', 'chances'];

/** A laboratory as a search sees it, with no thread in between. */
export const inThisThread = (laboratory) =>
  Object.fromEntries(JOBS.map((job) => [job, async (input) => laboratory[job](input)]));
