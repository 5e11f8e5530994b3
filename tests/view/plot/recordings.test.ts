import { expect, test } from 'vitest';
import { neon, plot } from '../../../ts/index.js';
import { density } from '../../../ts/view/plot/density.js';
import { thinLine } from '../../../ts/view/plot/thinning.js';
import { expectError } from '../../support/errors.js';
import { expectClose } from '../../support/numbers.js';
import { numpy, testWithSciPy } from '../../support/outside-tools.js';
import { nativeFiles, writeFolder } from '../../support/recordings.js';
import { at, blinksAt, range, streamAt, T0 } from '../../support/tables.js';

const marks = (svg, kind) =>
  [...svg.matchAll(new RegExp(`<g [^>]*aria-label="${kind}"[^>]*>(.*?)</g>`, 'g'))].map(([, content]) => content);
const wave = streamAt(range(300, 10), { y: range(300).map(Math.sin) });

test('thinning keeps every peak and break', () => {
  const x = Float64Array.from(range(100_000));
  const y = x.map((i) => (i === 31_337 ? 9 : i === 31_338 ? -9 : i >= 50_000 && i < 60_000 ? NaN : Math.sin(i)));
  const points = thinLine(x, y, 100);
  expect(points.length).toBeLessThanOrEqual(400);
  expect(points).toEqual(
    expect.arrayContaining([
      [31_337, 9],
      [31_338, -9],
      [60_000, NaN],
    ]),
  );
  expect(thinLine(Float64Array.of(0, 1, 9), Float64Array.of(1, 2, 3), 100, 5)).toEqual([
    [0, 1],
    [1, 2],
    [9, NaN],
    [9, 3],
  ]);
});

test('a long stream makes a small picture', async () => {
  const stream = new neon.Stream({ 'timestamp [ns]': range(200_000, 5e6), y: range(200_000).map(Math.sin) });
  expect((await plot.stream(stream)).length).toBeLessThan(100_000);
});

test("events are shaded or marked, and a message's name stays text", async () => {
  const messages = new neon.Events({ 'timestamp [ns]': at(1000), name: ['<script>&'] });
  const svg = await plot.stream(wave, { events: [blinksAt([100, 200], [900, 950], [8000, 9000]), messages] });
  expect(marks(svg, 'rect')[0].match(/<rect/g)).toHaveLength(2);
  expect(svg).toContain('&#60;script&#62;&#38;');
  expect(await plot.stream(wave.slice(0, 0))).toContain('Time [s]');
});

test('epochs are traces, a mean with a band, or a raster', async () => {
  const around = (source) =>
    neon.Epochs.fromTimes(source, { s: [0.5, 1, 2] }, { before: { ms: 100 }, after: { ms: 300 }, origin: T0 });
  expect(marks(await plot.epochs(around(wave)), 'line')).toHaveLength(3);
  const mean = await plot.epochs(around(wave), { kind: 'mean' });
  expect([marks(mean, 'line').length, marks(mean, 'area').length]).toEqual([1, 1]);
  expect(marks(await plot.epochs(around(blinksAt([450, 550], [2100, 2900]))), 'rect')[0].match(/<rect/g)).toHaveLength(
    2,
  );
  await expectError(plot.epochs(around(wave), { column: 'Y' }), 'NOT_FOUND', /Did you mean "y"/);
});

testWithSciPy("the heatmap is SciPy's smoothed histogram", () => {
  const points = { x: [5, 25, 25, 79, 200], y: [5, 15, 15, 59, 10] };
  const expected = numpy(`from scipy.ndimage import gaussian_filter
counts = np.histogram2d(${JSON.stringify(points.y)}, ${JSON.stringify(points.x)}, [6, 8], [[0, 60], [0, 80]])[0]
print(json.dumps(gaussian_filter(counts, 1.5, mode='constant').ravel().tolist()))`);
  expectClose(density(points, [80, 60], 10, 15).values, expected, 1e-14);
});

test('a distribution has a heatmap and a dot for each fixation', async () => {
  const recording = await neon.open(writeFolder(nativeFiles()));
  const svg = await plot.distribution(recording);
  expect([marks(svg, 'contour').length, marks(svg, 'dot')[0].match(/<circle/g).length]).toEqual([1, 1]);
  expect(
    marks(
      await plot.distribution(
        { gaze: await recording.gaze() },
        { heatmap: 'none', scatter: 'gaze', includeBlinks: true },
      ),
      'dot',
    )[0].match(/<circle/g),
  ).toHaveLength(10);
  await expectError(plot.distribution({}), 'NOT_FOUND', /no fixations/);
});
