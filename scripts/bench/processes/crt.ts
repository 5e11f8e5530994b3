// bare                       does nothing
// once                       imports the package and fits once
// fits COUNT                 the memory in use after a tenth of the fits, and after all
// video PATH X,Y,W,H         measures a video; the ROI may be auto
// video-memory PATH X,Y,W,H  the same on one thread, with the memory in use after a tenth of it and at its end
import { heldMemory, peakMemory } from '../own-usage.js';
import { refillTrace } from '../refill-trace.js';

const [job, first, second] = process.argv.slice(2);
const report: Partial<Record<string, number>> = {};
if (job !== 'bare') {
  const { crt } = await import('physiolens');
  if (job.startsWith('video')) {
    const [x, y, width, height] = second.split(',').map(Number);
    const onProgress = ({ done, total = 0 }: { done: number; total?: number }): void => {
      if (job === 'video') return;
      if (done >= total / 10) report.early ??= heldMemory();
      if (done === total) report.late = heldMemory();
    };
    const roi = second === 'auto' ? second : ([x, y, width, height] as const);
    const workers = job === 'video' ? undefined : 0;
    report.pCRT = (await crt.fromVideo(first, { roi, workers, onProgress })).pCRT;
  } else {
    const { times, values } = refillTrace();
    const count = job === 'once' ? 1 : Number(first);
    for (let i = 1; i <= count; i++) {
      report.pCRT = (await crt.fit(times, values)).pCRT;
      if (i === count / 10) report.early = heldMemory();
    }
    if (count > 1) report.late = heldMemory();
  }
}
console.log(JSON.stringify({ ...report, ms: performance.now(), memory: peakMemory() }));
