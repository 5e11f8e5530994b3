/**
 * Deals runs out so that each worker's follow one another. A decoder reads past the end of a run into the next
 * keyframe, which is the costliest frame, and a worker that then jumps elsewhere has done that for nothing. One that
 * has finished takes the later half of the longest stretch that is left.
 */
export function scheduleRuns(runCount: number, workerCount: number): (worker: number) => number | undefined {
  const edge = (worker: number): number => Math.floor((worker * runCount) / workerCount);
  const stretches = Array.from({ length: workerCount }, (_, worker) => ({ next: edge(worker), end: edge(worker + 1) }));
  return (worker) => {
    const own = stretches[worker];
    if (own.next === own.end) {
      const longest = stretches.reduce((a, b) => (b.end - b.next > a.end - a.next ? b : a));
      const [next, end] = [Math.floor((longest.next + longest.end) / 2), longest.end];
      longest.end = next;
      Object.assign(own, { next, end });
    }
    return own.next < own.end ? own.next++ : undefined;
  };
}
