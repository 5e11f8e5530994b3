import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { physiolens } from '../../../support/cli.js';
import { expectError } from '../../../support/errors.js';
import { scratchFolder } from '../../../support/scratch.js';
import { collect, openForTest, videoPath } from '../../../support/video-fixtures.js';

/** 40 frames at 30 a second, of which the first is at 1/15 s. */
const PATH = videoPath('h264-fragmented.mp4');

describe('a range of frames or seconds', () => {
  test.each([
    [{ fromFrame: 3, toFrame: 5 }, [3, 4, 5]],
    [{ fromFrame: 38, toFrame: 900 }, [38, 39]],
    [{ toS: 0.1 }, [0, 1, 2, 3]],
    [{ fromS: 1, toS: 1.1 }, [30, 31, 32, 33]],
    [{ fromS: 1.01, toS: 1.09 }, [31, 32]],
    [{ fromS: 1, step: 4 }, [30, 34, 38]],
    [{ fromS: -5, toFrame: 1 }, [0, 1]],
    [{ fromS: 0.1, fromFrame: 5, toS: 0.2, toFrame: 9 }, [5, 6]],
    [{ fromS: 9 }, []],
    [{ toS: -1 }, []],
  ])('%j means the same to frames and to slice', async (span, indices) => {
    const clip = await openForTest(PATH);
    expect((await collect(clip.frames(span))).map(({ index }) => index)).toEqual(indices);
    expect(clip.slice({ time: span }).indices('time')).toEqual(indices);
  });

  test('holds together with start and stop in frames', async () => {
    const frames = (await openForTest(PATH)).frames({ start: 4, stop: 30, fromS: 0.1, toS: 0.2 });
    expect((await collect(frames)).map(({ index }) => index)).toEqual([4, 5, 6]);
  });

  test("counts from a view's own first frame, whichever way it runs", async () => {
    const clip = await openForTest(PATH);
    const within = (time) => clip.slice({ time }).slice({ time: { fromFrame: 1, toS: 0.1 } });
    expect(within('10:').indices('time')).toEqual([11, 12, 13]);
    expect(within('::-1').indices('time')).toEqual([38, 37, 36]);
  });

  test.each([
    [{ fromS: 2, toS: 1 }, /fromS \(2\) is after toS \(1\)/],
    [{ fromFrame: 2, toFrame: 1 }, /fromFrame \(2\) is after toFrame \(1\)/],
    [{ fromS: 1, stop: 5 }, /either start and stop, or/],
    [{ fromS: 1, step: -1 }, /time\.step must be a whole number above 0/],
  ])('refuses %j', async (time, message) => {
    const clip = await openForTest(PATH);
    await expectError(() => clip.slice({ time }), 'INVALID_INPUT', message);
  });

  test('is --from-time and --to-time on the command line', async () => {
    const out = scratchFolder();
    const slice = (...words) => physiolens('slice', PATH, '--out', out, ...words);
    expect(await slice('--from-time', '1', '--to-time', '1.04')).toMatchObject({ status: 0 });
    expect(readdirSync(out)).toEqual(['frame-000030.png', 'frame-000031.png', 'times.csv']);
    expect(await slice('--from-time', '9')).toMatchObject({ status: 2, stderr: expect.stringContaining('no frame') });
    expect(await slice('--to-time', '1', '--time', '3')).toMatchObject({ status: 2 });
    expect(await slice('--from-time', '1', '--to-time', '0')).toMatchObject({ status: 2 });
  });
});
