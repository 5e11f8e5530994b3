import { join } from 'node:path';
import { expect, test } from 'vitest';
import { eye, neon, video } from '../../../ts/index.js';
import { expectError } from '../../support/errors.js';
import { seededRandom } from '../../support/random.js';
import { scratchFolder } from '../../support/scratch.js';
import { greyPicture } from '../../support/surface.js';

test('the flow of a scene that slides 3 px to the right and 2 px up in each of 25 frames a second', async () => {
  const random = seededRandom(1);
  const tiles = Array.from({ length: 40 * 40 }, () => 255 * random.uniform());
  const frames = Array.from({ length: 6 }, (_, i) => ({
    ...greyPicture(320, 240, (x, y) => tiles[40 * Math.floor((y + 2 * i) / 12) + Math.floor((x + 30 - 3 * i) / 12)]),
    time: i / 25,
  }));
  const path = join(scratchFolder(), 'scene.mp4');
  await video.save(frames, path);
  const clip = await video.open(path);
  const gaze = new neon.Stream({ 'timestamp [ns]': [0, 2e8], 'gaze x [px]': [319, NaN], 'gaze y [px]': [100, NaN] });
  const motion = await eye.sceneMotion(clip, gaze, { workers: 0 });
  await clip.close();
  expect([...motion.timestamps].map((ns) => Number(ns) / 1e6)).toEqual([20, 60, 100, 140, 180]);
  // A tenth of a pixel in a frame.
  for (const row of motion.toRows())
    expect(Math.hypot(row['scene flow x [px/s]'] - 75, row['scene flow y [px/s]'] + 50)).toBeLessThan(2.5);
  await expectError(eye.sceneMotion(), 'INVALID_INPUT', /needs an open video/);
});
