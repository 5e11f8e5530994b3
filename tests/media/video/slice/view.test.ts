import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { expectError } from '../../../support/errors.js';
import { numpy, testWithFfmpeg, testWithNumPy } from '../../../support/outside-tools.js';
import { scratchFolder } from '../../../support/scratch.js';
import { collect, EXPECTED, hashOf, openForTest, videoPath } from '../../../support/video-fixtures.js';

const AXES = ['time', 'y', 'x', 'channel'];
const CLIP = videoPath('h264-variable-rate.mp4');

/** Python's slicing, from the language reference, on a list. */
function pick(items, selector) {
  if (typeof selector === 'number') return [items.at(selector)];
  const { start, stop, step = 1 } = selector ?? {};
  if (step > 0) return items.slice(start, stop).filter((_, i) => i % step === 0);
  const flip = (end) => (end === undefined ? end : -1 - end);
  return pick(items.toReversed(), { start: flip(start), stop: flip(stop), step: -step });
}

const upTo = (count) => Array.from({ length: count }, (_, i) => i);

function selectorFor(length) {
  const end = fc.option(fc.integer({ min: -length - 3, max: length + 3 }), { nil: undefined, freq: 2 });
  const step = fc.constantFrom(undefined, 1, 2, 3, 7, 1000, -1, -2, -5);
  return fc.oneof(
    { arbitrary: fc.integer({ min: -length, max: length - 1 }), weight: 1 },
    { arbitrary: fc.record({ start: end, stop: end, step }), weight: 4 },
    fc.constant(undefined),
  );
}

async function decodeFully(clip) {
  const frames = await Promise.all((await collect(clip)).map((frame) => frame.toRgb()));
  return ([times, ys, xs, channels]) => {
    const samples = new Uint8Array(times.length * ys.length * xs.length * channels.length);
    let at = 0;
    for (const t of times)
      for (const y of ys)
        for (const x of xs) for (const c of channels) samples[at++] = frames[t][3 * (y * clip.width + x) + c];
    return samples;
  };
}

const same = (a, b) => Buffer.compare(a, b) === 0;

const FIXTURES = [
  'h264-variable-rate.mp4',
  'hevc-open-gop.mp4',
  'wmv2.wmv',
  'mpeg4-b-frames.avi',
  'h264-open-gop.mkv',
  'h264-rotated-90.mp4',
  'h264-rotated-180.mp4',
  'h264-rotated-270.mp4',
  'vp9-odd-size.webm',
  'hevc-hdr-10bit.mov',
  'raw-yuy2.avi',
  'ffv1-grey-16bit.mkv',
];

describe.each(FIXTURES)('%s', (name) => {
  test('any slice, axis and mode equals the same slice of the fully decoded video', async () => {
    const clip = await openForTest(videoPath(name));
    const [samplesAt, lengths] = [await decodeFully(clip), [clip.frameCount, clip.height, clip.width, 3]];
    let filled = 0;
    const property = fc.asyncProperty(
      fc.tuple(...lengths.map(selectorFor)),
      fc.nat(3),
      fc.constantFrom(1, 2, 3, 'speed'),
      async (selectors, axis, mode) => {
        const view = clip.slice(Object.fromEntries(AXES.map((name, i) => [name, selectors[i]])));
        const indices = lengths.map((length, i) => pick(upTo(length), selectors[i]));
        const shapeWithout = (skipped?) =>
          indices.flatMap((list, i) => (typeof selectors[i] === 'number' || i === skipped ? [] : [list.length]));
        expect(view.shape).toEqual(shapeWithout());
        expect([...view.times]).toEqual(indices[0].map((t) => clip.times[t]));
        expect(same((await view.read({ workers: 0 })).data, samplesAt(indices))).toBe(true);

        const blockBytes = samplesAt(indices.with(axis, [0])).length;
        const options =
          mode === 'speed'
            ? { optimize: mode }
            : { maxBytes: 1 + blockBytes * Math.ceil(Math.max(1, indices[axis].length) / mode) };
        const blocks = await collect(view.along(AXES[axis], { ...options, workers: 0 }));
        expect(blocks.map(({ index }) => index)).toEqual(indices[axis]);
        for (const { index, shape, data } of blocks) {
          expect(shape).toEqual(shapeWithout(axis));
          expect(same(data, samplesAt(indices.with(axis, [index])))).toBe(true);
        }
        filled += Number(view.byteLength > 0);
      },
    );
    await fc.assert(property, { seed: 5 + FIXTURES.indexOf(name), numRuns: 40 });
    expect(filled).toBeGreaterThan(8);
  });
});

test.each(FIXTURES.slice(0, 5))(
  '%s: a frame reached by seeking is the one that ffmpeg reaches in sequence',
  async (name) => {
    const clip = await openForTest(videoPath(name));
    const property = fc.asyncProperty(fc.nat(clip.frameCount - 1), async (index) => {
      expect(hashOf(await clip.frame(index))).toBe(EXPECTED[name].hashes[index]);
    });
    await fc.assert(property, { seed: 11, numRuns: 60 });
  },
);

testWithNumPy('slices of slices take the indices that NumPy takes', async () => {
  const clip = await openForTest(CLIP);
  const end = fc.oneof(fc.constant(''), fc.integer({ min: -clip.width - 9, max: clip.width + 9 }));
  const slice = fc.tuple(end, end, fc.constantFrom('', 1, 2, 5, -1, -3)).map((parts) => parts.join(':'));
  const cases = fc.sample(fc.tuple(slice, slice), { seed: 3, numRuns: 500 });
  const code = `a = np.arange(${clip.width})\nprint(json.dumps([eval(f"a[{p}][{q}]").tolist() for p, q in json.loads(sys.argv[1])]))`;
  expect(cases.map(([p, q]) => clip.slice({ x: p }).slice({ x: q }).indices('x'))).toEqual(
    numpy(code, JSON.stringify(cases)),
  );
});

test('workers give the same timestacks, with time running down', async () => {
  const clip = await openForTest(CLIP);
  const samplesAt = await decodeFully(clip);
  const stacks = await collect(clip.slice({ time: '::-1', x: '3::20' }).timestacks('x', { workers: 2 }));
  expect(stacks.map(({ index }) => index)).toEqual(pick(upTo(clip.width), { start: 3, step: 20 }));
  for (const stack of stacks) {
    expect([stack.height, stack.width, stack.time]).toEqual([clip.frameCount, clip.height, clip.times.at(-1)]);
    expect(
      same(
        await stack.toRgb(),
        samplesAt([upTo(clip.frameCount).reverse(), upTo(clip.height), [stack.index], [0, 1, 2]]),
      ),
    ).toBe(true);
  }
});

test('frames keep their index and time, and their true colours when the channels are reversed', async () => {
  const clip = await openForTest(CLIP);
  const [frame] = await collect(clip.slice({ time: -2, channel: '::-1' }));
  expect([frame.index, frame.time, frame.format]).toEqual([clip.frameCount - 2, clip.times.at(-2), 'BGR']);
  expect(same(await frame.toRgb(), await (await clip.frame(-2)).toRgb())).toBe(true);
  expect((await collect(clip.slice({ time: 0, channel: 1 })))[0].format).toBe('GRAY');
});

test.each([
  [10, 1],
  [9.9, 2],
  [5, 2],
  [4, 3],
  [1, 10],
])('with room for %d of 10 timestacks, the video is decoded %d times', async (room, passes) => {
  const clip = await openForTest(CLIP);
  const view = clip.slice({ time: ':8', y: ':10' });
  const maxBytes = room * 8 * clip.width * 3;
  let [decoded, handedOut, mostHeld] = [0, 0, 0];
  const onProgress = ({ done, total }) => {
    expect([done, total]).toEqual([++decoded, 8 * passes]);
    if (done % 8 === 0) handedOut = 0;
  };
  for await (const stack of view.timestacks('y', { maxBytes, workers: 0, onProgress }))
    mostHeld = Math.max(mostHeld, (handedOut += stack.planes[0].data.length));
  expect([decoded, view.passes('y', { maxBytes }), view.passes('y', { optimize: 'speed' })]).toEqual([
    8 * passes,
    passes,
    1,
  ]);
  expect(mostHeld).toBeLessThanOrEqual(maxBytes);
});

test('a frame that cannot be decoded is an error, or black on request', async () => {
  const bytes = readFileSync(videoPath('mjpeg.avi'));
  const starts = upTo(bytes.length).filter((i) => bytes[i] === 0xff && bytes[i + 1] === 0xd8 && bytes[i + 2] === 0xff);
  const view = (await openForTest(bytes.fill(0, starts[2], starts[3] - 10))).slice({ time: ':4', x: 9 });
  await expectError(view.read({ workers: 0 }), 'CORRUPT_FILE', /Frame 2 of/);
  await expectError(collect(view), 'CORRUPT_FILE', /Frame 2 of/);
  const blocks = await collect(view.along('time', { fillDamaged: true }));
  expect(blocks.map(({ data }) => data.some((level) => level > 0))).toEqual([true, true, false, true]);
  expect(view.warnings.map(({ code }) => code)).toEqual(['DAMAGED_FRAMES']);
});

testWithFfmpeg('a video that changes size is refused at that frame', async () => {
  const [clip, path] = [await openForTest(CLIP), join(scratchFolder(), 'changing.avi')];
  const frame = await clip.frame(0);
  const input = Buffer.concat([await frame.encode('jpeg'), await (await frame.resize(32, 16)).encode('jpeg')]);
  execFileSync('ffmpeg', ['-v', 'error', '-f', 'mjpeg', '-i', '-', '-c', 'copy', path], { input });
  await expectError((await openForTest(path)).slice({ x: -1 }).read(), 'UNSUPPORTED_FORMAT', /to 32×16 by frame 1/);
});

test('cancelling stops an iteration', async () => {
  const [clip, controller] = [await openForTest(CLIP), new AbortController()];
  const options = { signal: controller.signal, onProgress: () => controller.abort(), workers: 0 };
  await expectError(collect(clip.slice().timestacks('x', options)), 'CANCELLED', /cancelled/);
});

test.each([
  ['a step of 0', (clip) => clip.slice({ x: '::0' }), /x.step must be .* other than 0/],
  ['a fraction', (clip) => clip.slice({ time: '0.5:2' }), /time must be an index or a slice/],
  ['an index past the end', (clip) => clip.slice({ channel: 3 }), /index 3 is outside the channel axis/],
  ['a misspelt axis', (clip) => clip.slice({ channels: 0 }), /Did you mean "channel"/],
  ['a dropped axis', (clip) => clip.slice({ x: 0 }).slice({ x: 0 }), /no x axis/],
  ['a picture of two channels', (clip) => collect(clip.slice({ channel: ':2' })), /one channel or three/],
  ['a picture of no width', (clip) => collect(clip.slice({ x: '5:5' })), /slice of x is empty/],
  [
    'a budget in speed mode',
    (clip) => clip.slice().passes('x', { optimize: 'speed', maxBytes: 9 }),
    /no memory budget/,
  ],
])('%s is refused', async (_, work, message) => {
  const clip = await openForTest(CLIP);
  await expectError(() => work(clip), 'INVALID_INPUT', message);
});

test('a budget that one timestack exceeds is refused before any decoding', async () => {
  await expectError(
    collect((await openForTest(CLIP)).slice().timestacks('x', { maxBytes: 100 })),
    'LIMIT_EXCEEDED',
    /budget is 100/,
  );
});
