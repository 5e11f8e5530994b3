import { existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { renderScreenRecording } from '../../../scripts/render-screen-recording.js';
import { neon, overlay, video } from '../../../ts/index.js';
import { physiolens } from '../../support/cli.js';
import { expectError } from '../../support/errors.js';
import { ffprobe, worstTimeError } from '../../support/ffprobe.js';
import { testWithFfmpeg } from '../../support/outside-tools.js';
import { scratchFolder } from '../../support/scratch.js';
import { openForTest, videoPath } from '../../support/video-fixtures.js';

const folder = mkdtempSync(join(tmpdir(), 'physiolens-'));
let recording, clip, gaze, truth;

beforeAll(async () => {
  truth = await renderScreenRecording(folder, 18);
  recording = await neon.open(folder);
  // Thick, so that the ring can be found by its colour even in 4:2:0 video.
  [clip, gaze] = [
    await recording.sceneVideo(),
    overlay.gaze(await recording.sceneVideo(), await recording.gaze(), { lineWidth: 8 }),
  ];
});

afterAll(async () => {
  await recording?.close();
  rmSync(folder, { recursive: true });
});

/** The pixels of a colour that the grey scene does not have. */
async function pixelsWhere(frame, test) {
  const rgb = await frame.toRgb();
  const found = [];
  for (let i = 0; i < rgb.length; i += 3)
    if (test(rgb[i], rgb[i + 1], rgb[i + 2])) found.push([(i / 3) % frame.width, Math.floor(i / 3 / frame.width)]);
  return found;
}
const red = (r, g, b) => r - Math.max(g, b) > 90;
const yellow = (r, g, b) => Math.min(r, g) - b > 90;
const magenta = (r, g, b) => Math.min(r, b) - g > 90;
const offCentre = (pixels, point) =>
  Math.hypot(
    ...[0, 1].map((axis) => pixels.reduce((sum, pixel) => sum + pixel[axis], 0) / pixels.length - point[axis]),
  );

test('the gaze is drawn where the wearer looked, and follows the frame when it is undistorted', async () => {
  const [x, y] = truth(4, 10);
  expect(offCentre(await pixelsWhere(await overlay.frame(clip, 10, gaze), red), [x, y])).toBeLessThan(0.5);
  const straight = clip.camera.undistort({ x: [x], y: [y] });
  expect(Math.abs(straight.x[0] - x)).toBeGreaterThan(1);
  expect(
    offCentre(await pixelsWhere(await overlay.frame(clip, 10, [gaze], { undistort: true }), red), [
      straight.x[0],
      straight.y[0],
    ]),
  ).toBeLessThan(0.5);
});

testWithFfmpeg('a video has each frame’s own overlay, and the source’s times', async () => {
  const path = join(scratchFolder(), 'gaze.mp4');
  expect(await overlay.save(clip, gaze, path, { start: 1, step: 3 })).toMatchObject({ frameCount: 6 });
  expect(worstTimeError(ffprobe(path).times, [0.05, 0.2, 0.35, 0.5, 0.65, 0.8])).toBeLessThan(1e-5);
  // Colour is stored for 2 × 2 pixels.
  for await (const frame of await openForTest(path))
    expect(offCentre(await pixelsWhere(frame, red), truth(frame.index + 1, 1 + 3 * frame.index))).toBeLessThan(1);
});

test('a caller’s own overlay has the same colour in a video as in a frame, from any pixel format', async () => {
  const wash = { at: () => [{ kind: 'circle', x: 0, y: 0, radius: 1e4, fill: '#2080e0' }] };
  const source = await openForTest(videoPath('h264-422-10bit.mp4'));
  const { r, g, b } = await (await (await openForTest((await overlay.encode(source, wash)).blob)).frame(-1)).mean();
  // Rounding to limited-range YUV is worth up to 2 levels.
  for (const error of [r - 0x20, g - 0x80, b - 0xe0]) expect(Math.abs(error)).toBeLessThan(2.5);
  expect(await (await overlay.frame(source, -1, overlay.roi(source, [2, 2, 8, 8]))).mean([2, 2, 8, 2])).toEqual({
    r: 255,
    g: 0,
    b: 0,
  });
});

test('an overlay that fails midway leaves no file', async () => {
  const out = scratchFolder();
  const broken = { at: (index) => [{ kind: 'circle', x: index < 3 ? 0 : NaN, y: 0, radius: 1 }] };
  await expectError(
    overlay.save(clip, [gaze, broken], join(out, 'a.mp4')),
    'INVALID_INPUT',
    /overlays\[1\].at\(3\)\[0\].x must be/,
  );
  await expectError(
    overlay.save(await openForTest(videoPath('mpeg4.mp4')), [], join(out, 'a.mp4'), { undistort: true }),
    'INVALID_INPUT',
    /no camera model/,
  );
  await expectError(overlay.save(clip, [], join(out, 'a.mp4'), { start: 18 }), 'INVALID_INPUT', /no frames from 18/);
  expect(readdirSync(out)).toEqual([]);
});

describe('physiolens overlay', () => {
  testWithFfmpeg('draws the gaze by default, and keeps an existing file', async () => {
    const out = join(scratchFolder(), 'gaze.mp4');
    expect(JSON.parse((await physiolens('overlay', folder, '--out', out, '--json')).stdout)).toMatchObject({
      overlays: ['gaze'],
      frameCount: 18,
    });
    expect(worstTimeError(ffprobe(out).times, clip.times)).toBeLessThan(1e-5);
    expect(await physiolens('overlay', folder, '--out', out)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('--overwrite'),
    });
  });

  test('draws a scanpath on one frame', async () => {
    const out = join(scratchFolder(), 'frame.png');
    expect(
      await physiolens('overlay', folder, '--scanpath', '--no-ids', '--time', '7', '--workers', '0', '--out', out),
    ).toMatchObject({ status: 0, stderr: '' });
    expect(offCentre(await pixelsWhere(await video.Frame.read(out), yellow), truth(3, 7))).toBeLessThan(0.5);
  });

  test('draws markers and the camera’s pose, and markers on a plain video', async () => {
    const out = join(scratchFolder(), 'frame.png');
    const pose = ['--pose', join(folder, 'layout.csv'), '--meters-per-unit', '0.001'];
    for (const [words, panel] of [
      [[folder, ...pose], true],
      [[join(folder, 'scene.mp4'), '--markers'], false],
    ]) {
      expect(
        await physiolens('overlay', ...words, '--time', '2', '--workers', '0', '--out', out, '--overwrite'),
      ).toMatchObject({ status: 0, stderr: '' });
      const frame = await video.Frame.read(out);
      expect((await pixelsWhere(frame, magenta)).length).toBeGreaterThan(800);
      expect((await pixelsWhere(frame, yellow)).length > 0).toBe(panel);
    }
  });

  test('--pose looks for the families of its layout', async () => {
    const [layout, out] = ['layout.csv', 'pose.png'].map((name) => join(scratchFolder(), name));
    writeFileSync(layout, 'marker name,size,center x,center y\n6x6_250_0,100,0,0\n');
    const words = ['--pose', layout, '--meters-per-unit', '0.001', '--time', '0', '--workers', '0', '--out', out];
    expect((await physiolens('overlay', folder, ...words)).stderr).toMatch(/No marker of 6x6_250 was found/);
  });

  test('--line-width applies to --roi', async () => {
    const out = join(scratchFolder(), 'roi.png');
    await physiolens('overlay', folder, '--roi', '20,20,30,30', '--line-width', '5', '--time', '0', '--out', out);
    expect(await pixelsWhere(await video.Frame.read(out), red)).toHaveLength(30 * 30 - 20 * 20);
  });

  test('never replaces the recording’s own video', async () => {
    expect(await physiolens('overlay', folder, '--out', join(folder, 'scene.mp4'), '--overwrite')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('is an input'),
    });
  });

  test.each([
    [[folder], 'a.gif', /must end in/],
    [[folder], 'a.png', /Choose it with --time, from 0 to 17/],
    [[folder, '--time', '::-1'], 'a.mp4', /cannot run backward/],
    [[folder, '--max-fixations', '3'], 'a.mp4', /is for --scanpath/],
    [[folder, '--circle-radius', '-3'], 'a.mp4', /circleRadius must be/],
    [[videoPath('mpeg4.mp4')], 'a.mp4', /a video with no gaze/],
    [[videoPath('mpeg4.mp4'), '--undistort'], 'a.mp4', /camera model/],
  ])('misuse %# exits with 2', async (words, name, message) => {
    const out = join(scratchFolder(), name);
    expect(await physiolens('overlay', ...words, '--out', out)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
    expect(existsSync(out)).toBe(false);
  });
});
