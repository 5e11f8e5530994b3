import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startWorker, transfer } from '../../../ts/hosts/worker/index.js';
import * as physiolens from '../../../ts/index.js';
import { refill } from '../../support/refill.js';
import { collect, openForTest } from '../../support/video-fixtures.js';

const { crt, neon, video, PhysiolensError } = physiolens;
const CLIP = 'examples/refill.mp4';
const { times, values } = refill();

let worker;
beforeAll(async () => (worker = await startWorker()));
afterAll(() => worker.close());

test('a worker has all of the package that does not need a page', () => {
  const local = ['capture', 'PhysiolensError', 'setWasmSource', 'WARNING_CODES'];
  expect(Object.keys(worker).sort()).toEqual(
    [...Object.keys(physiolens).filter((name) => !local.includes(name)), 'close'].sort(),
  );
  expect(Object.keys(worker.crt).sort()).toEqual(Object.keys(crt).sort());
});

test('results and errors come back as they are', async () => {
  expect(await worker.crt.fit(times, values)).toEqual(await crt.fit(times, values));
  const [remote, local] = await Promise.all(
    [worker.crt, crt].map(({ fit }) => fit(times, times).catch((error) => error)),
  );
  expect(remote).toBeInstanceOf(PhysiolensError);
  expect([remote.code, remote.message, remote.details]).toEqual(['FIT_REJECTED', local.message, local.details]);
});

test('arguments are copied, unless they are marked for transfer', async () => {
  const [kept, moved, file] = [Float64Array.from(times), Float64Array.from(values), readFileSync(CLIP)];
  await worker.crt.fit(kept, transfer(moved));
  await (await worker.video.open(file)).close();
  expect([kept.length, moved.length, file.length]).toEqual([360, 0, readFileSync(CLIP).length]);
});

test('a clip stays in the worker, and gives real frames', async () => {
  const [clip, local] = [await worker.video.open(CLIP), await openForTest(CLIP)];
  expect([clip.frameCount, clip.duration, clip.times]).toEqual([360, local.duration, local.times]);
  const progress = [];
  const frames = await collect(await clip.frames({ step: 100, onProgress: ({ done }) => progress.push(done) }));
  expect(frames).toEqual(await collect(local.frames({ step: 100 })));
  expect(frames[0]).toBeInstanceOf(video.Frame);
  expect(progress.at(-1)).toBe(4);
  for await (const frame of clip) if (frame.index === 1) break;
  expect((await worker.crt.fromVideo(clip, { roi: 'all' })).pCRT).toBe(
    (await crt.fromVideo(local, { roi: 'all' })).pCRT,
  );
  await clip.close();
  await expect(clip.frame(0)).rejects.toThrow(/has been closed/);
  await expect(worker.crt.fromVideo(local, { roi: 'all' })).rejects.toThrow(/A Clip cannot go to the worker/);
});

test("a clip's warnings follow the damage that is met", async () => {
  const clip = await worker.video.open(readFileSync(CLIP).fill(0x55, 100_000, 104_000));
  expect(clip.warnings).toEqual([]);
  await collect(clip);
  expect(clip.warnings.map(({ code }) => code)).toEqual(['DAMAGED_FRAMES']);
});

test("the caller's own frames are pulled across", async () => {
  const local = await openForTest(CLIP);
  expect((await worker.crt.fromFrames(local.frames(), { roi: 'all' })).pCRT).toBe(
    (await crt.fromVideo(local, { roi: 'all' })).pCRT,
  );
});

test('tables cross both ways with their class and exact timestamps', async () => {
  const columns = {
    'timestamp [ns]': BigInt64Array.of(1750000000000000001n, 1750000000005000001n),
    value: [1, 2],
    label: ['a', 'b'],
  };
  const stream = await worker.neon.openStream(new Blob([new neon.Stream(columns).toCsv()]));
  expect(stream).toBeInstanceOf(neon.Stream);
  expect(stream.timestamps).toEqual(columns['timestamp [ns]']);
  expect(await worker.plot.stream(stream)).toBe(await physiolens.plot.stream(stream));
});

test('cancelling stops one call, and closing stops all', async () => {
  const own = await startWorker();
  const controller = new AbortController();
  async function* endless() {
    for (let time = 0; ; time++) yield { format: 'GRAY', width: 8, height: 8, data: new Uint8Array(64), time };
  }
  const options = { roi: 'all', signal: controller.signal, onProgress: () => controller.abort() };
  await expect(own.crt.fromFrames(endless(), options)).rejects.toMatchObject({ code: 'CANCELLED' });
  const running = own.crt.fromFrames(endless(), { roi: 'all', onProgress: () => own.close() });
  await expect(running).rejects.toMatchObject({ code: 'CANCELLED' });
  await expect(own.crt.fit(times, values)).rejects.toThrow(/has been closed/);
});
