// A clock of the work that has been done, by which the history spaces its checkpoints. By the wall clock, a node on a
// busy host would take one after every little that it got to do, and so make the host busier still.

/** Asking for CPU time is a system call, so the wall clock stands in for it over stretches as short as this. */
const STRETCH_MILLISECONDS = 2;

function cpuMilliseconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** In milliseconds. CPU time is that of all threads, so a stretch counts for the lesser of the two times. */
export function createWorkClock(): () => number {
  let start = { work: 0, wall: performance.now(), cpu: cpuMilliseconds() };
  return () => {
    const wall = performance.now();
    if (wall - start.wall < STRETCH_MILLISECONDS) return start.work + wall - start.wall;
    const cpu = cpuMilliseconds();
    // Some hosts count CPU time in coarse ticks, and the clock must not go back.
    const worked = Math.min(wall - start.wall, Math.max(cpu - start.cpu, STRETCH_MILLISECONDS));
    start = { work: start.work + worked, wall, cpu };
    return start.work;
  };
}
