import { describe, expect, test } from 'vitest';
import { crt } from '../../../ts/index.js';
import { visitLibrary } from './support/chromium.js';
import { engine } from './support/engine.js';

describe('the worker in a page', () => {
  test('opens relative URLs, reports progress, cancels, and keeps error codes', async () => {
    const page = await visitLibrary(['examples/refill.mp4']);
    const outcome = await page.evaluate(async () => {
      const worker = await threads.startWorker();
      const progress = [];
      const { pCRT } = await worker.crt.fromVideo(files[0], { roi: 'all', onProgress: (step) => progress.push(step) });
      const controller = new AbortController();
      const cancelled = worker.crt.fromVideo(files[0], {
        roi: 'auto',
        signal: controller.signal,
        onProgress: () => controller.abort(),
      });
      const failures = [cancelled, worker.video.open('absent.mp4'), worker.video.open('index.html')].map((call) =>
        call.catch((error) => error instanceof lib.PhysiolensError && error.code),
      );
      return { pCRT, last: progress.at(-1), codes: await Promise.all(failures) };
    });
    const { pCRT } = await crt.fromVideo('examples/refill.mp4', { roi: 'all' });
    expect(outcome).toEqual({
      pCRT,
      last: { done: 360, total: 360 },
      codes: ['CANCELLED', 'NOT_FOUND', 'UNSUPPORTED_FORMAT'],
    });
  });

  test('starts threads again and again without freezing, and leaves none behind', async () => {
    const page = await visitLibrary(['examples/refill.mp4']);
    const ROUNDS = 10;
    const { pCRT, started } = await page.evaluate(async (rounds) => {
      let started = 0;
      window.running = new Set();
      window.Worker = class extends Worker {
        constructor(...given) {
          super(...given);
          started++;
          window.running.add(this);
        }
        terminate() {
          super.terminate();
          window.running.delete(this);
        }
      };
      const worker = await threads.startWorker();
      const options = { roi: 'all', workers: 2 };
      // Cancelling ends a job's threads, so each round starts new ones.
      for (let round = 0; round < rounds; round++) {
        const controller = new AbortController();
        const onProgress = () => controller.abort();
        await worker.crt.fromVideo(files[0], { ...options, signal: controller.signal, onProgress }).catch(() => null);
      }
      const { pCRT } = await worker.crt.fromVideo(files[0], options);
      await worker.close();
      return { pCRT, started };
    }, ROUNDS);
    expect(pCRT).toBe((await crt.fromVideo('examples/refill.mp4', { roi: 'all' })).pCRT);
    // Only in Firefox does the page start the worker's threads for it.
    expect(engine.isFirefox ? started > ROUNDS : started === 1).toBe(true);
    await expect.poll(() => page.evaluate(() => window.running.size)).toBe(0);
  });

  test('says so where a content security policy forbids it', async () => {
    // Firefox reports what a policy blocks as an error of the page.
    const page = await visitLibrary([], { tolerated: /blocked a worker script/ });
    const message = await page.evaluate(() => {
      document.head.append(
        Object.assign(document.createElement('meta'), {
          httpEquiv: 'Content-Security-Policy',
          content: "worker-src 'none'",
        }),
      );
      return threads.startWorker().catch((error) => `${error.code}: ${error.message}`);
    });
    expect(message).toMatch(/^UNSUPPORTED_ENVIRONMENT: .*worker-src blob:/);
  });
});
