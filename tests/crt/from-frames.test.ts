import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { crt } from '../../ts/index.js';
import { expectError } from '../support/errors.js';
import { collect, openForTest, videoPath } from '../support/video-fixtures.js';

const [CLIP, ROI] = ['examples/refill.mp4', [64, 44, 32, 32]];

const traceOf = (measuring) => measuring.catch((error) => error.details);

test('the example clip gives the time constant that it was rendered with', async () => {
  const progress = [];
  const result = await crt.fromVideo(CLIP, {
    roi: ROI,
    exclusionMethod: 'best fit',
    onProgress: (p) => progress.push(p),
  });
  expect(result.pCRT / 1.6).toBeCloseTo(1, 1);
  expect(result).toMatchObject({ roi: ROI, warnings: [] });
  expect(progress.at(-1)).toEqual({ done: 360, total: 360 });
});

test('a path, an open clip and its frames give the same', async () => {
  const [clip, expected] = [await openForTest(CLIP), await crt.fromVideo(CLIP, { roi: ROI })];
  expect(await crt.fromVideo(clip, { roi: ROI })).toEqual(expected);
  expect(await crt.fromFrames(clip.frames(), { roi: ROI })).toEqual(expected);
});

test('an automatic ROI covers the patch of a clip that begins under the finger', async () => {
  const { roi, pCRT, warnings } = await crt.fromVideo(CLIP, { roi: 'auto', method: 'stable' });
  const [x, y, width, height] = roi;
  expect(Math.hypot(x + width / 2 - 80, y + height / 2 - 60)).toBeLessThan(6);
  expect(Math.min(width, height)).toBeGreaterThan(30);
  expect([pCRT / 1.6, warnings]).toEqual([expect.closeTo(1, 1), []]);
});

test('workers give the same as the calling thread', async () => {
  const [here, spread] = await Promise.all([0, 2].map((workers) => crt.fromVideo(CLIP, { roi: 'auto', workers })));
  expect(spread).toEqual(here);
});

test('time counts from the first frame, and the ROI refers to the picture as displayed', async () => {
  for (const name of ['h264-variable-rate.mp4', 'h264-rotated-90.mp4', 'h264-rotated-180.mp4']) {
    const [frames, roi] = [await collect(await openForTest(videoPath(name))), [3, 7, 21, 30]];
    const trace = await traceOf(crt.fromVideo(videoPath(name), { roi, initialGuesses: { polynomial: [0] } }));
    expect([...trace.times]).toEqual(frames.map(({ time }) => time - frames[0].time));
    for (const frame of frames) expect(trace.intensities.r[frame.index]).toBeCloseTo((await frame.mean(roi)).r, 9);
  }
});

test('with rescaleFactor the ROI refers to the resized frame', async () => {
  const { intensities } = await crt.fromVideo(CLIP, { roi: ROI.map((edge) => edge / 2), rescaleFactor: 0.5 });
  expect(intensities).toEqual((await crt.fromVideo(CLIP, { roi: ROI })).intensities);
  await expectError(
    crt.fromVideo(CLIP, { roi: ROI, rescaleFactor: 0.5 }),
    'INVALID_INPUT',
    /rescaled frame, which is 80×60/,
  );
});

test('frames may share one buffer', async () => {
  const data = new Uint16Array(4);
  function* frames() {
    for (let i = 0; i < 200; i++) {
      yield {
        format: 'GRAYP16',
        width: 2,
        height: 2,
        time: 100 + i / 20,
        data: data.fill(5e4 * Math.exp(-i / 40) + 1e4),
      };
    }
  }
  expect(await crt.fromFrames(frames(), { roi: 'all', criticalTime: 6 })).toMatchObject({
    pCRT: expect.closeTo(2, 3),
    fromTime: 0,
  });
});

test('a cut-off video is measured, with a warning', async () => {
  const bytes = readFileSync(CLIP);
  const result = await crt.fromVideo(bytes.subarray(0, Math.floor(0.8 * bytes.length)), { roi: ROI });
  expect(result.times.length).toBeLessThan(360);
  expect(result.warnings.map(({ code }) => code)).toContain('TRUNCATED_FILE');
});

const frame = (time, width = 2) => ({ format: 'GRAY', width, height: 1, time, data: new Uint8Array(width) });

test.each([
  ['no ROI', () => crt.fromVideo(CLIP), /needs the option roi/],
  ['an ROI outside', () => crt.fromVideo(CLIP, { roi: [150, 0, 20, 20] }), /outside the frame, which is 160×120/],
  ['no iterable', () => crt.fromFrames(CLIP, { roi: 'all' }), /iterable of frames/],
  ['no frames', () => crt.fromFrames([], { roi: 'all' }), /Too few samples/],
  ['a frame with no time', () => crt.fromFrames([frame(0), frame()], { roi: 'all' }), /frames\[1\].time/],
  [
    'frames out of order',
    () =>
      crt.fromFrames(
        [0, 1, 3, 2, 4].map((t) => frame(t)),
        { roi: 'all' },
      ),
    /time of frame 3/,
  ],
  ['a change of size', () => crt.fromFrames([frame(0), frame(1, 3)], { roi: [0, 0, 1, 1] }), /change from 2×1 to 3×1/],
])('%s is refused', async (_name, work, message) => {
  await expectError(work, 'INVALID_INPUT', message);
});
