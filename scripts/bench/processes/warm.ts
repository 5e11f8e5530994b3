// The processor time of one call, the garbage collector's threads included, after as long a warm-up.
// pycrt|stable RATE  a fit of fifteen seconds at that many samples a second
// mean HEIGHT        the mean of an I420 frame, 1920 pixels wide
import { peakMemory } from '../own-usage.js';
import { refillTrace } from '../refill-trace.js';

const ROUND_MS = 1000;

const { crt, video } = await import('physiolens');
const [job, size] = [process.argv[2] as 'pycrt' | 'stable' | 'mean', Number(process.argv[3])];

function prepare(): () => Promise<unknown> {
  if (job !== 'mean') {
    const { times, values } = refillTrace(size);
    return () => crt.fit(times, values, { method: job });
  }
  const data = new Uint8Array(1920 * 1.5 * size).map((_, i) => 16 + ((i * 7919) % 220));
  return () => video.frameMean({ format: 'I420', width: 1920, height: size, data });
}

async function msPerCall(work: () => Promise<unknown>): Promise<number> {
  const [start, end] = [process.cpuUsage(), performance.now() + ROUND_MS];
  let calls = 0;
  for (; performance.now() < end; calls++) await work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000 / calls;
}

const work = prepare();
await msPerCall(work);
console.log(JSON.stringify({ ms: await msPerCall(work), memory: peakMemory() }));
