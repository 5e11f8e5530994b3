import { describe, expect, test } from 'vitest';
import { CameraModel } from '../../ts/numeric/camera-model.js';
import { eulerAngles } from '../../ts/numeric/rotation.js';
import { Stream } from '../../ts/table/index.js';
import { expectError } from '../support/errors.js';
import { expectClose } from '../support/numbers.js';
import { numpy, testWithSciPy } from '../support/outside-tools.js';
import { angleAboutZ, at, blinksAt, codes, range, streamAt, T0, turnsAboutZ, values } from '../support/tables.js';

const stream = streamAt([0, 100, 200, 300, 800], { y: range(5) });

test('times and rates', () => {
  expect([...stream.times]).toEqual([0, 0.1, 0.2, 0.3, 0.8]);
  expect([stream.durationS, stream.effectiveRateHz, stream.medianRateHz, stream.isUniform]).toEqual([
    0.8,
    5,
    10,
    false,
  ]);
  expect(stream.timeToTimestamp(0.16)).toBe(at(200)[0]);
  expect(stream.timeToTimestamp([-1, 0.05, 0.56, 9])).toEqual(at(0, 0, 800, 800));
});

test.each([
  [{ fromNs: at(100)[0], toNs: at(300)[0] }, [1, 2, 3]],
  [{ fromNs: at(100)[0] + 1n, toNs: at(300)[0] - 1n }, [2]],
  [{ fromS: 0.1, toS: 0.3 }, [1, 2, 3]],
  [{ fromRow: 3 }, [3, 4]],
  [{ toRow: 1 }, [0, 1]],
  [{ fromS: 0.15, toRow: 2 }, [2]],
  [{ fromS: 5 }, []],
])('crop includes both ends (%#)', (bounds, rows) => expect(values(stream.crop(bounds), 'y')).toEqual(rows));

test('restrict', () => {
  expect(values(stream.restrict(streamAt([50, 300], {})), 'y')).toEqual([1, 2, 3]);
  expect(stream.restrict(streamAt([], {})).length).toBe(0);
});

test('rows out of order are sorted, with a warning', () => {
  const sorted = streamAt([2, 0, 1], { y: [2, 0, 1], code: Int8Array.of(2, 0, 1) });
  expect([values(sorted, 'y'), values(sorted, 'code'), sorted.kindOf('code'), codes(sorted)]).toEqual([
    [0, 1, 2],
    [0, 1, 2],
    'label',
    ['UNSORTED'],
  ]);
});

test('an event holds its start and not its end', () => {
  expect(values(stream.annotateEvents(blinksAt([100, 300], [700, 900])), 'blink id')).toEqual([NaN, 1, 1, NaN, 2]);
});

describe('windowAverage', () => {
  test('includes both ends, ignores NaN, and takes the nearest label', () => {
    const source = streamAt(range(5, 10), {
      y: [1, 2, NaN, 4, 8],
      'blink id': [1, 2, 3, 4, 9],
      interpolated: [1, 0, 0, 0, 0],
    });
    const means = source.windowAverage(at(10, 30, 50, 70));
    expect(values(means, 'y')).toEqual([1.5, 6, 8, NaN]);
    expect([values(means, 'blink id'), values(means, 'interpolated')]).toEqual([
      [2, 4, 9, NaN],
      [1, 0, 0, NaN],
    ]);
    expect(codes(means)).toEqual(['EMPTY_WINDOWS']);
  });

  test('averages angles on the circle and quaternions on the sphere', () => {
    const mean = streamAt([0, 10], { 'yaw [deg]': [170, -150], ...turnsAboutZ([10, 30], [1, -1]) }).windowAverage(
      at(5),
      { windowMs: 10 },
    );
    expectClose([mean.numbers('yaw [deg]')[0], angleAboutZ(mean)[0]], [-170, 20], 1e-12);
  });
});

describe('azimuth and elevation', () => {
  const gaze = streamAt([0, 1, 2], { 'gaze x [px]': [800, 1600, NaN], 'gaze y [px]': [0, 600, 5] });
  const angles = (table) => [...values(table, 'azimuth [deg]'), ...values(table, 'elevation [deg]').slice(0, 2)];

  test('linear spans 103° by 77°, and is flagged unless asked for', () => {
    expectClose(angles(gaze.computeAzimuthAndElevation({ method: 'linear' })), [0, 51.5, NaN, 38.5, 0], 0);
    expect([
      codes(gaze.computeAzimuthAndElevation()),
      codes(gaze.computeAzimuthAndElevation({ method: 'linear' })),
    ]).toEqual([['UNCALIBRATED_ANGLES'], []]);
  });

  test('a camera is used where there is one', async () => {
    const camera = await CameraModel.create({
      cameraMatrix: [
        [800, 0, 800],
        [0, 600, 600],
        [0, 0, 1],
      ],
    });
    expectClose(angles(gaze.computeAzimuthAndElevation({ camera })), [0, 45, NaN, 45, 0], 1e-9);
  });

  test.each([
    [() => gaze.computeAzimuthAndElevation().computeAzimuthAndElevation(), /overwrite: true/],
    [() => gaze.computeAzimuthAndElevation({ method: 'calibrated' }), /need a camera/],
    [() => gaze.crop({}), /needs a bound/],
    [() => gaze.crop({ fromS: 2, toS: 1 }), /fromS \(2\) is after toS/],
    [() => gaze.crop({ fromNs: Number(T0) }), /lost its last digits/],
    [() => gaze.windowAverage(at(1)), /needs windowMs/],
    [() => new Stream({ time: [1] }), /"timestamp \[ns\]" is needed.*"time"/],
    [() => new Stream({ 'timestamp [ns]': [1n, null] }), /no value in row 1/],
  ])('refuses %s', (work, message) => expectError(work, 'INVALID_INPUT', message));
});

testWithSciPy("Euler angles are SciPy's extrinsic y-x-z, straight up and down too", () => {
  const { quaternions, angles } = numpy(`import warnings; warnings.simplefilter('ignore')
from scipy.spatial.transform import Rotation as R
r = R.concatenate([R.random(50, random_state=1), R.from_euler('yxz', [[20, 90, 30], [20, -90, 30]], degrees=True)])
print(json.dumps({'quaternions': (2 * r.as_quat()[:, [3, 0, 1, 2]].T).tolist(), 'angles': r.as_euler('yxz', degrees=True).T.tolist()}))`);
  const { roll, pitch, yaw } = eulerAngles(quaternions.map((part) => Float64Array.from(part)));
  // SciPy's pitch comes from an arc cosine, which has half its digits at the poles.
  [roll, pitch, yaw].forEach((ours, i) => expectClose(ours, angles[i], 1e-5));
});
