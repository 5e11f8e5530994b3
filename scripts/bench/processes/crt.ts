// bare                       does nothing
// once                       imports the package and fits once
// fits COUNT                 the memory in use after a tenth of the fits, and after all
// video PATH X,Y,W,H         measures a video
// video-memory PATH X,Y,W,H  the same, with the memory in use after a tenth of it and at its end
import { peakMemory } from '../own-usage.js';
import { refillTrace } from '../refill-trace.js';

function settledMemory(): number {
  globalThis.gc?.();
  return process.memoryUsage.rss();
}

const [job, first, second] = process.argv.slice(2);
const report: Partial<Record<string, number>> = {};
if (job !== 'bare') {
  const { crt } = await import('physiolens');
  if (job.startsWith('video')) {
    const [x, y, width, height] = second.split(',').map(Number);
    const onProgress = ({ done, total = 0 }: { done: number; total?: number }): void => {
      if (job === 'video') return;
      if (done >= total / 10) report.early ??= settledMemory();
      if (done === total) report.late = settledMemory();
    };
    report.pCRT = (await crt.fromVideo(first, { roi: [x, y, width, height], onProgress })).pCRT;
  } else {
    const { times, values } = refillTrace();
    const count = job === 'once' ? 1 : Number(first);
    for (let i = 1; i <= count; i++) {
      report.pCRT = (await crt.fit(times, values)).pCRT;
      if (i === count / 10) report.early = settledMemory();
    }
    if (count > 1) report.late = settledMemory();
  }
}
console.log(JSON.stringify({ ...report, ms: performance.now(), memory: peakMemory() }));
