import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Frame } from '../../../ts/subpaths/video.js';
import { physiolens } from '../../support/cli.js';
import { ffprobe, worstTimeError } from '../../support/ffprobe.js';
import { numpy, testWithFfmpeg, testWithNumPy } from '../../support/outside-tools.js';
import { scratchFolder } from '../../support/scratch.js';
import { EXPECTED, openForTest, videoPath } from '../../support/video-fixtures.js';

const NAME = 'h264-variable-rate.mp4';
const slice = (out, ...words) => physiolens('slice', videoPath(NAME), '--out', out, '--workers', '0', ...words);

test('frames are named by their index, with their times beside them, and are kept', async () => {
  const out = scratchFolder();
  expect(await slice(out, '--time', '2:12:5', '--x', '-8:', '--y', '1:4')).toMatchObject({ status: 0, stderr: '' });
  expect(readdirSync(out)).toEqual(['frame-000002.png', 'frame-000007.png', 'times.csv']);
  const clip = await openForTest(videoPath(NAME));
  expect(await (await Frame.read(join(out, 'frame-000007.png'))).toRgb()).toEqual(
    await (await clip.frame(7)).toRgb([clip.width - 8, 1, 8, 3]),
  );
  expect(readFileSync(join(out, 'times.csv'), 'utf8')).toBe(
    `frame index,time [s]\n2,${clip.times[2]}\n7,${clip.times[7]}\n`,
  );

  for (const time of ['7', '9'])
    expect(await slice(out, '--time', time)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('--overwrite'),
    });
  expect(readdirSync(out)).toHaveLength(3);
  expect((await slice(out, '--time', '7', '--overwrite')).status).toBe(0);
});

test('timestacks can be turned so that time runs across', async () => {
  const out = scratchFolder();
  const { stdout } = await slice(
    out,
    '--axis',
    'x',
    '--x',
    '5:8',
    '--time',
    ':10',
    '--y',
    ':20',
    '--transpose',
    '--memory',
    '0.0013',
    '--format',
    'jpg',
    '--json',
  );
  const result = JSON.parse(stdout);
  expect(result).toMatchObject({ shape: [10, 20, 3, 3], passes: 2 });
  expect(result.files[2]).toBe(join(out, 'timestack-x-000007.jpg'));
  expect(await Frame.read(result.files[2])).toMatchObject({ width: 10, height: 20 });
});

testWithNumPy('NumPy loads a channel with its shape and samples', async () => {
  const out = scratchFolder();
  await slice(out, '--axis', 'channel', '--time', '3:5', '--y', '6', '--x', ':4');
  const clip = await openForTest(videoPath(NAME));
  const rows = await Promise.all(
    [3, 4].map(async (index) =>
      [...(await (await clip.frame(index)).toRgb([0, 6, 4, 1]))].filter((_, i) => i % 3 === 1),
    ),
  );
  expect(
    numpy('a = np.load(sys.argv[1]); print(json.dumps([str(a.dtype), a.tolist()]))', join(out, 'channel-000001.npy')),
  ).toEqual(['uint8', rows]);
});

testWithFfmpeg('a slice as a video keeps its frames’ times', async () => {
  const out = scratchFolder();
  await slice(out, '--format', 'mp4', '--time', '5::2', '--x', ':31');
  const probed = ffprobe(join(out, 'slice.mp4'));
  expect(probed.width).toBe(31);
  expect(
    worstTimeError(
      probed.times,
      EXPECTED[NAME].times.filter((_, i) => i >= 5 && i % 2 === 1),
    ),
  ).toBeLessThan(1e-5);
});

test.each([
  [['--time', '1.5:3'], /--time must be an index or a slice/],
  [['--time', '9999'], /outside the time axis/],
  [['--x', '9:3'], /--x selects nothing/],
  [['--axis', 'z'], /--axis must be one of/],
  [['--axis', 'x', '--format', 'mp4'], /for --axis time/],
  [['--time', '::-1', '--format', 'mp4'], /cannot run backward/],
  [['--channel', '1:'], /one channel or three/],
  [['--optimize', 'speed', '--memory', '5'], /no memory budget/],
  [['--format', 'jpeg', '--quality', '0'], /from 1 to 100/],
])('%j is misuse', async (words, message) => {
  const out = scratchFolder();
  expect(await slice(out, ...words)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(readdirSync(out)).toEqual([]);
});

test('a frame that cannot be decoded stops the command, unless --fill-damaged is given', async () => {
  const [folder, bytes] = [scratchFolder(), readFileSync(videoPath('mjpeg.avi'))];
  const after = (at) => bytes.indexOf(Buffer.of(0xff, 0xd8, 0xff), at + 1);
  const second = after(after(0));
  writeFileSync(join(folder, 'a.avi'), bytes.fill(0, second, after(second) - 10));
  const run = (...words) => physiolens('slice', join(folder, 'a.avi'), '--time', '1', '--out', folder, ...words);
  expect(await run()).toMatchObject({ status: 1, stderr: expect.stringContaining('Frame 1 of') });
  expect(await run('--fill-damaged')).toMatchObject({ status: 0 });
  expect(Math.max(...(await (await Frame.read(join(folder, 'frame-000001.png'))).toRgb()))).toBe(0);
});
