import { describe, expect, test } from 'vitest';
import { concatStreams, Stream } from '../../ts/table/index.js';
import { expectError } from '../support/errors.js';
import { expectClose } from '../support/numbers.js';
import { numpy, testWithSciPy } from '../support/outside-tools.js';
import { seededRandom } from '../support/random.js';
import { angleAboutZ, at, blinksAt, codes, range, streamAt, T0, turnsAboutZ, values } from '../support/tables.js';

const KINDS = ['linear', 'nearest', 'nearest-up', 'previous', 'next', 'zero', 'quadratic', 'cubic'];

testWithSciPy("every kind is SciPy's, on and between samples, at midpoints and outside", () => {
  const { uniform, normal } = seededRandom(3);
  const cases = [4, 5, 60].map((length) => {
    let time = 0;
    const x = range(length).map(() => (time += 2 * (1 + Math.floor(5 * uniform()))));
    return { x, y: x.map(normal), points: range(time + 3) };
  });
  const expected = numpy(
    `from scipy.interpolate import interp1d
print(json.dumps([[[None if np.isnan(v) else v for v in interp1d(c['x'], c['y'], kind, bounds_error=False)(c['points'])]
  for kind in ${JSON.stringify(KINDS)}] for c in json.loads(sys.argv[1])]))`,
    JSON.stringify(cases),
  );
  cases.forEach(({ x, y, points }, i) =>
    // Both solve well-conditioned systems in doubles, with values near 1.
    KINDS.forEach((floatKind, k) =>
      expectClose(
        streamAt(x, { y })
          .interpolate(at(...points), { floatKind })
          .numbers('y'),
        expected[i][k],
        1e-12,
      ),
    ),
  );
});

test('by default the grid starts at the first sample and has the nominal rate', () => {
  const even = streamAt([0, 4, 11, 15], { y: [0, 4, 11, 15] }, { nominalRateHz: 200 }).interpolate();
  expect(even.timestamps).toEqual(at(0, 5, 10, 15));
  expectClose(even.numbers('y'), [0, 5, 10, 15], 1e-14);
  expect([even.isUniform, even.warnings]).toEqual([true, []]);
  expect(even.interpolate({ rateHz: 100 }).nominalRateHz).toBe(100);
  expect(streamAt([0, 10, 20, 40], {}).interpolate().timestamps).toEqual(at(0, 10, 20, 30, 40));
});

test('many columns give what each gives alone', () => {
  const columns = Object.fromEntries(range(9).map((k) => [`c${k}`, [k, k * k, NaN, 1 - k, 7]]));
  const [stream, to] = [streamAt(range(5, 10), columns), at(-1, 3, 10, 15, 37, 40, 41)];
  const together = stream.interpolate(to);
  for (const name of Object.keys(columns))
    expect(together.column(name)).toEqual(stream.select(name).interpolate(to).column(name));
  expectClose(together.numbers('c3'), [NaN, 4.8, 9, NaN, 4.3, 7, NaN], 1e-14);
});

test('even timestamps stay exact across zero and with long steps', () => {
  const grid = new Stream({ 'timestamp [ns]': [-7_000_000_001n, 9_000_000_000n] }).interpolate({ rateHz: 0.2 });
  expect([...grid.timestamps]).toEqual([-7_000_000_001n, -2_000_000_001n, 2_999_999_999n, 7_999_999_999n]);
});

test('a nanosecond counts', () => {
  const stream = new Stream({ 'timestamp [ns]': [T0, T0 + 4n], y: [0, 4] });
  expect(values(stream.interpolate([T0 + 1n, T0 + 3n]), 'y')).toEqual([1, 3]);
});

describe('gaps and missing values', () => {
  const ms = [0, 10, 20, 30, 2030, 2040, 2050, 2060];
  const gapped = streamAt(ms, { y: ms.map((t) => (t < 1000 ? t ** 3 : 5)), id: ms, name: ms.map(String) });

  test.each(KINDS)('%s leaves a gap empty, and keeps the samples at its edges', (floatKind) => {
    const result = gapped.interpolate(at(-1, 30, 31, 1000, 2029, 2030, 2061), { floatKind });
    expect(values(result, 'y')).toEqual([NaN, 27000, NaN, NaN, NaN, 5, NaN]);
    expect(values(result, 'name')).toEqual(['', '30', '', '', '', '2030', '']);
    expect(result.warnings).toEqual([{ code: 'NOT_INTERPOLATED', message: expect.stringMatching(/^5 of 7/) }]);
  });

  test('a spline on one side of a gap knows nothing of the other', () => {
    expectClose(gapped.interpolate(at(25, 2035), { floatKind: 'cubic' }).numbers('y'), [25 ** 3, 5], 1e-9);
  });

  test('maxGapMs is the distance to either neighbour, as in PyNeon', () => {
    const stream = streamAt([0, 600], { y: [0, 600] });
    expect(values(stream.interpolate(at(100, 150, 500)), 'y')).toEqual([NaN, 150, NaN]);
    expect(values(stream.interpolate(at(75), { maxGapMs: Infinity }), 'y')).toEqual([75]);
  });

  test.each(['linear', 'cubic'])('a NaN spoils only its neighbours with %s, or none with skipMissing', (floatKind) => {
    const stream = streamAt(range(7, 10), { y: [0, 1, 2, NaN, 4, 5, 6] });
    expectClose(stream.interpolate(at(5, 20, 25, 45), { floatKind }).numbers('y'), [0.5, 2, NaN, 4.5], 1e-12);
    expectClose(stream.interpolate(at(25, 30), { floatKind, skipMissing: true }).numbers('y'), [2.5, 3], 1e-12);
  });

  test.each(KINDS)('%s takes empty streams, single samples and repeated timestamps', (floatKind) => {
    expect(streamAt([], { y: [] }).interpolate({ floatKind }).length).toBe(0);
    expect(values(streamAt([], { y: [] }).interpolate(at(0), { floatKind }), 'y')).toEqual([NaN]);
    expect(values(streamAt([0], { y: [3] }).interpolate({ floatKind }), 'y')).toEqual([3]);
    expectClose(
      streamAt([0, 2, 2, 4], { y: [1, 1, 7, 7] })
        .interpolate(at(1, 3), { floatKind })
        .numbers('y'),
      [1, 7],
      1e-12,
    );
  });
});

test('labels are never blended', () => {
  const stream = streamAt([0, 10, 20], { 'fixation id': [1, NaN, 3], worn: [0, 1, 1], code: Uint8Array.of(0, 9, 9) });
  expect(
    stream
      .interpolate(at(4, 6))
      .toRows()
      .map((row) => Object.values(row).slice(1)),
  ).toEqual([
    [1, 0, 0],
    [NaN, 1, 9],
  ]);
  expect(values(stream.interpolate(at(4), { otherKind: 'next' }), 'code')).toEqual([9]);
});

test.each(['linear', 'cubic'])('%s takes angles round the circle and quaternions over the sphere', (floatKind) => {
  const stream = streamAt(range(4, 10), {
    'yaw [deg]': [150, 170, -170, -150],
    ...turnsAboutZ([0, 20, 40, 60], [1, 1, -1, 1]),
  });
  const result = stream.interpolate(at(12.5, 17.5, 20), { floatKind });
  expectClose(result.numbers('yaw [deg]'), [175, -175, -170], 1e-12);
  // A cubic follows a sine of these steps to a few thousandths of a degree.
  expectClose(angleAboutZ(result), [25, 35, 40], floatKind === 'linear' ? 1e-12 : 5e-3);
  expect(Math.hypot(result.numbers('quaternion w')[0], result.numbers('quaternion z')[0])).toBeCloseTo(1, 14);
});

describe('interpolateEvents', () => {
  const ms = range(200, 10);
  const spoilt = streamAt(ms, {
    y: ms.map((t) => (t >= 500 && t <= 1400 ? -1 : t)),
    'blink id': ms.map((t) => (t === 600 ? 1 : NaN)),
  });

  test('fills an event of any length with its buffer, and says where', () => {
    const filled = spoilt.interpolateEvents(blinksAt([550, 1350]));
    expectClose(filled.numbers('y'), ms, 1e-12);
    expect(values(filled, 'interpolated')).toEqual(ms.map((t) => Number(t >= 500 && t <= 1400)));
    expect(filled.column('blink id')).toEqual(spoilt.column('blink id'));
    expect(spoilt.numbers('y')[60]).toBe(-1);
  });

  test('takes two buffers, and adds to earlier marks', () => {
    const filled = spoilt
      .interpolateEvents(blinksAt([100, 110]), { bufferMs: [0, 10] })
      .interpolateEvents(blinksAt([200, 200]), { bufferMs: 0 });
    expect(ms.filter((_, row) => filled.numbers('interpolated')[row])).toEqual([100, 110, 120, 200]);
  });

  test('does not reach over a pause or past the start', () => {
    const stream = streamAt([0, 10, 20, 30, 5000, 5010], { y: [9, 1, 2, 9, 9, 3] });
    const filled = stream.interpolateEvents(blinksAt([0, 0], [30, 5000]), { bufferMs: 0 });
    expect(values(filled, 'y')).toEqual([NaN, 1, 2, NaN, NaN, 3]);
    expect([values(filled, 'interpolated'), codes(filled)]).toEqual([[0, 0, 0, 0, 0, 0], ['NOT_INTERPOLATED']]);
  });
});

describe('joining streams', () => {
  const fast = streamAt(range(21, 5), { a: range(21, 5), 'blink id': range(21) }, { nominalRateHz: 200 });
  const slow = streamAt([22, 42, 62, 122], { b: [22, 42, 62, 122], 'blink id': [0, 0, 0, 0] }, { nominalRateHz: 50 });

  test('concat interpolates the other stream', () => {
    const joined = fast.concat(slow).crop({ fromRow: 4, toRow: 5 });
    expectClose(joined.numbers('b'), [NaN, 25], 1e-12);
    expect(values(joined, 'blink id')).toEqual([4, 5]);
    expect(fast.concat(fast, { prefix: 'b ' }).columns).toContain('b a');
  });

  test('concatStreams covers the shared time at the chosen rate', () => {
    const joined = concatStreams([fast, slow]);
    expect(joined.timestamps).toEqual(at(22, 42, 62, 82));
    expectClose(joined.numbers('a'), joined.numbers('b'), 1e-12);
    expect([
      concatStreams([fast, slow], { rateHz: 'max' }).length,
      concatStreams([fast, slow], { rateHz: 100 }).length,
    ]).toEqual([16, 8]);
  });

  test.each([
    [() => fast.concat(fast), /Both streams have a column "a"/],
    [() => concatStreams([fast.slice(0, 2), slow]), /no time in common/],
    [() => fast.interpolate({ maxGap: 3 }), /Did you mean "maxGapMs"/],
    [() => fast.interpolate(at(2, 1)), /rising order/],
    [() => fast.interpolate({ otherKind: 'linear' }), /otherKind must be one of/],
    [() => fast.interpolateEvents(Promise.resolve()), /await missing/],
  ])('refuses %s', (work, message) => expectError(work, 'INVALID_INPUT', message));
});

test('a long stream is right in every row and column, with a gap that spans thousands of new rows', () => {
  const timesMs = range(7000).map((row) => 7 * row + (row < 3000 ? 0 : 20_000));
  const slopes = { a: 1, b: -2, c: 0.5 };
  const columns = Object.entries(slopes).map(([name, slope]) => [name, timesMs.map((ms) => slope * ms)]);
  const even = streamAt(timesMs, Object.fromEntries(columns)).interpolate({ rateHz: 200 });
  const evenMs = range(Math.floor(timesMs.at(-1) / 5) + 1).map((row) => 5 * row);
  expect(even.timestamps).toEqual(at(...evenMs));
  const inGap = (ms) => ms > timesMs[2999] && ms < timesMs[3000];
  // A straight line comes back to within the rounding of values below 2^18.
  for (const [name, slope] of Object.entries(slopes)) {
    const expected = evenMs.map((ms) => (inGap(ms) ? null : slope * ms));
    expectClose(even.numbers(name), expected, 1e-10);
  }
  expect(even.warnings[0].message).toContain(`${evenMs.filter(inGap).length} of ${evenMs.length} timestamps`);
});
