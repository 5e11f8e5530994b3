import { expect, test } from 'vitest';
import { ReadinessWatch } from '../../ts/crt/capture/readiness.js';
import { readPicture } from '../../ts/media/picture/picture.js';
import { phoneFrames } from '../support/phone-clip.js';

const SKIN = { left: 130, top: 70, right: 170, bottom: 110 };
const gain = (at) => (time) => Array(3).fill(at(time));

test.each([
  ['a still arm', {}, 'good', true],
  ['a dim room', { light: gain(() => 0.25) }, 'dark', true],
  ['glare', { light: gain(() => 2.2) }, 'bright', true],
  ['exposure that is still settling', { light: gain((time) => 1 - 0.1 * time) }, 'changing', true],
  ['a tremor of a pixel, which the correction follows', { camera: (time) => [2 * time, 0] }, 'good', true],
  ['a drifting camera', { camera: (time) => [20 * time, 10 * time] }, 'good', false],
  ['an arm that swings through the picture', { limb: (time) => [0, 56 * time] }, expect.any(String), false],
])('before a measurement, %s is told', async (_name, scene, light, isSteady) => {
  const watch = new ReadinessWatch();
  let readiness;
  for (const frame of phoneFrames({ ...scene, rate: 2, seconds: 1 }))
    readiness = await watch.add(readPicture(frame, 'a frame'), SKIN);
  expect(readiness).toEqual({ light, isSteady });
});
