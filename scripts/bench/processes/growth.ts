// fit RATE     a warm fit of fifteen seconds at that many samples a second
// mean HEIGHT  the mean of an I420 frame, 1920 pixels wide
import { refillTrace } from '../refill-trace.js';

const REPEATS = 1000;

const { crt, video } = await import('physiolens');
const [job, size] = [process.argv[2], Number(process.argv[3])];

function prepare(): () => Promise<unknown> {
  if (job === 'fit') {
    const { times, values } = refillTrace(size);
    return () => crt.fit(times, values);
  }
  const data = new Uint8Array(1920 * 1.5 * size).fill(100);
  return () => video.frameMean({ format: 'I420', width: 1920, height: size, data });
}

const work = prepare();
for (let i = 0; i < REPEATS; i++) await work();
const start = performance.now();
for (let i = 0; i < REPEATS; i++) await work();
const ms = (performance.now() - start) / REPEATS;
console.log(JSON.stringify({ ms, memory: 1024 * process.resourceUsage().maxRSS }));
