import { expect, test } from 'vitest';
import { LiveWriter } from '../../ts/crt/capture/live-writer.js';
import { readPicture } from '../../ts/media/picture/picture.js';

const grey = (side) =>
  readPicture({ format: 'GRAY', width: side, height: side, data: new Uint8Array(side * side) }, 'frame');

test('frames that the encoder has no room for are left out of the video, and counted', async () => {
  const writer = new LiveWriter({ codec: 'mpeg4' });
  const huge = { ...grey(16), planes: [{ data: { length: 2 ** 28 } }] };
  [grey(16), huge, grey(16)].forEach((picture, i) => writer.add(picture, i));
  expect(await writer.finish()).toMatchObject({
    video: { frameCount: 2 },
    warnings: [{ code: 'VIDEO_INCOMPLETE', message: expect.stringContaining('lacks 1 frames') }],
  });
});

test('an encoder that fails costs only the video', async () => {
  const writer = new LiveWriter({ codec: 'mpeg4' });
  [grey(16), grey(32)].forEach((picture, i) => writer.add(picture, i));
  expect(await writer.finish()).toEqual({ warnings: [{ code: 'VIDEO_NOT_SAVED', message: expect.any(String) }] });
  await writer.close();
});
