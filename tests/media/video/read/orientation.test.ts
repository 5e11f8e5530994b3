import { expect, test } from 'vitest';
import { regionMean } from '../../../../ts/media/picture/mean.js';
import { describeOrientation, orient, storedRegion } from '../../../../ts/media/picture/orientation.js';
import { regionOf } from '../../../../ts/media/picture/region.js';
import { Frame } from '../../../../ts/subpaths/video.js';
import { openForTest, videoPath } from '../../../support/video-fixtures.js';

async function rowsOf(frame) {
  const rgb = await frame.toRgb();
  const at = (x, y) => rgb.subarray(3 * (y * frame.width + x), 3 * (y * frame.width + x + 1)).join();
  return Array.from({ length: frame.height }, (_, y) => Array.from({ length: frame.width }, (_, x) => at(x, y)));
}

const clockwise = (rows) => rows[0].map((_, x) => rows.map((row) => row[x]).reverse());

const ORIENTATIONS = [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => ({
  transpose: !!(bits & 1),
  flipX: !!(bits & 2),
  flipY: !!(bits & 4),
}));

test.each(['mpeg4.mp4', 'h264-422-10bit.mp4', 'vp9-odd-size.webm', 'raw-yuy2.avi', 'raw-bgr.avi'])(
  'a frame of %s turns as its description says, and an ROI follows it',
  async (name) => {
    const stored = await (await openForTest(videoPath(name))).frame(1);
    for (const orientation of ORIENTATIONS) {
      const { rotation, mirrored } = describeOrientation(orientation);
      let expected = await rowsOf(stored);
      for (let turned = 0; turned < rotation; turned += 90) expected = clockwise(expected);
      const shown = new Frame(await orient(stored, orientation), 0, 0);
      expect((await rowsOf(shown)).join(' ')).toBe(
        expected.map((row) => (mirrored ? row.toReversed() : row)).join(' '),
      );

      // Where turning went through RGB, clipped colours keep the means apart.
      if (shown.format === 'RGB') continue;
      const mean = await regionMean(stored, storedRegion(regionOf([3, 5, 11, 7], shown), stored, orientation));
      expect((await shown.mean([3, 5, 11, 7])).g).toBeCloseTo(mean.g, 9);
    }
  },
);

test("a file's rotation is reported clockwise, where ffmpeg counts the other way", async () => {
  expect(await openForTest(videoPath('h264-rotated-270.mp4'))).toMatchObject({
    rotation: 90,
    mirrored: false,
    width: 48,
    height: 64,
  });
  expect(await (await openForTest(videoPath('h264-422-rotated.mp4'))).frame(0)).toMatchObject({
    format: 'I440P10',
    width: 48,
  });
});
