import { describe, expect, test } from 'vitest';
import { crt } from '../../../ts/index.js';
import { visitLibrary } from './support/chromium.js';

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
