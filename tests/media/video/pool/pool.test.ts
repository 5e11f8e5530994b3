import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { platform } from '#platform';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { runVideoJob } from '../../../../ts/media/video/pool/index.js';
import { PoolWorker } from '../../../../ts/media/video/pool/pool-worker.js';
import { splitAtKeyframes } from '../../../../ts/media/video/pool/split.js';
import { PhysiolensError } from '../../../../ts/runtime/errors.js';
import { open } from '../../../../ts/subpaths/video.js';
import { brightnessJob } from '../../../../ts/tracking/surface/jobs/brightness.js';
import { expectError } from '../../../support/errors.js';

const FILE = 'tests/fixtures/video/h264-variable-rate.mp4';
const ALL = { start: 0, stop: Infinity, step: 1 };

async function openClip(source = FILE) {
  const clip = await open(source);
  onTestFinished(() => clip.close());
  return clip;
}
const brightness = (clip, options) => runVideoJob(brightnessJob, clip, ALL, undefined, options);

/** Leaves the pool with no idle worker. */
async function drain() {
  const start = vi.spyOn(platform, 'startThread').mockRejectedValue(new Error('blocked'));
  for (let worker; (worker = await PoolWorker.acquire());) worker.stop();
  start.mockRestore();
}

afterEach(() => vi.restoreAllMocks());

test.each([
  [0, 100, 1, [0, 30, 60, 90]],
  [10, 100, 1, [10, 60, 90]],
  [1, 100, 7, [1, 36, 64, 92]],
  [0, 100, 70, [0, 70]],
  [5, 5, 1, []],
])('frames %i to %i by %i are split at keyframes, and none is lost', (start, stop, step, starts) => {
  const framesOf = (run) =>
    Array.from({ length: Math.ceil((run.stop - run.start) / run.step) }, (_, i) => run.start + i * run.step);
  const runs = splitAtKeyframes({ start, stop, step }, [0, 30, 60, 90, 120]);
  expect(runs.map((run) => run.start)).toEqual(starts);
  expect(runs.flatMap(framesOf)).toEqual(framesOf({ start, stop, step }));
});

test('workers give what the calling thread gives, from a path and from bytes, with progress', async () => {
  const here = await brightness(await openClip(), { workers: 0 });
  expect(here.outputs.map((rows) => rows.length / 2)).toEqual([24, 16]);
  const run = vi.spyOn(brightnessJob, 'run');
  for (const source of [FILE, readFileSync(FILE)]) {
    const seen = [];
    expect(await brightness(await openClip(source), { workers: 2, onProgress: (p) => seen.push(p) })).toEqual(here);
    expect(seen.at(-1)).toEqual({ done: 40, total: 40 });
    expect(seen.every((p, i) => i === 0 || p.done > seen[i - 1].done)).toBe(true);
  }
  expect(run).not.toHaveBeenCalled();
});

test('an error keeps its code on the way through a worker', async () => {
  const clip = await openClip();
  vi.spyOn(clip.origin().files[0].source, 'read').mockRejectedValue(
    new PhysiolensError('IO_ERROR', 'The disk is gone.'),
  );
  await expectError(brightness(clip, { workers: 1 }), 'IO_ERROR', /disk is gone/);
});

test('cancelling stops the work, and so does an error in onProgress', async () => {
  const [clip, controller] = [await openClip(), new AbortController()];
  await expectError(
    brightness(clip, { workers: 1, signal: controller.signal, onProgress: () => controller.abort() }),
    'CANCELLED',
    /cancelled/,
  );
  await expect(brightness(clip, { workers: 1, onProgress: () => JSON.parse('') })).rejects.toThrow(SyntaxError);
});

test('a worker that dies fails its job, and the next job runs', async () => {
  await drain();
  const [clip, start] = [await openClip(), platform.startThread];
  let thread;
  vi.spyOn(platform, 'startThread').mockImplementation(async () => (thread = await start()));
  vi.spyOn(clip.origin().files[0].source, 'read').mockImplementationOnce(
    () => (thread.terminate(), new Promise(() => {})),
  );
  await expectError(brightness(clip, { workers: 1 }), 'INTERNAL', /worker stopped unexpectedly/);
  expect((await brightness(clip, { workers: 1 })).outputs).toHaveLength(2);
});

test('the calling thread does the work where no worker can start', async () => {
  await drain();
  vi.spyOn(platform, 'startThread').mockRejectedValue(new Error('blocked'));
  const run = vi.spyOn(brightnessJob, 'run');
  expect((await brightness(await openClip(), { workers: 2 })).outputs).toHaveLength(2);
  expect(run).toHaveBeenCalledTimes(2);
});

test('the built package uses workers, and idle ones let Node exit', () => {
  const program = `
    import { surface, video } from 'physiolens';
    let threads = 0;
    process.on('worker', () => threads++);
    const clip = await video.open('${FILE}');
    clip.visit = undefined;
    const { length } = await surface.computeFrameBrightness(clip, { workers: 2 });
    await clip.close();
    const holding = process.getActiveResourcesInfo().filter((kind) => /Timeout|MessagePort|Worker/.test(kind));
    console.log(JSON.stringify({ length, threads, holding }));`;
  const printed = execFileSync(process.execPath, ['--input-type=module', '-e', program], { encoding: 'utf8' });
  expect(JSON.parse(printed)).toEqual({ length: 40, threads: 2, holding: [] });
});
