import { expect, test } from 'vitest';
import * as rotation from '../../ts/numeric/rotation.js';
import { expectClose } from '../support/numbers.js';

const columnsOf = (...rows) => [0, 1, 2, 3].map((i) => Float64Array.from(rows, (q) => q[i]));
const times = (factor, q) => q.map((part) => factor * part);

// From SciPy's Rotation: the rotation vectors (0.3, -0.5, 0.8) and (-0.9, 0.2, 0.4), and what it makes of them.
const A = [0.87998070561, 0.143949595054, -0.239915991756, 0.38386558681];
const B = [0.876384251987, -0.431300153605, 0.095844478579, 0.191688957158];
const A_TO_B = [0.759703920883, -0.422910328407, 0.487754723177, -0.078052141165];
const THREE_TENTHS_OF_THE_WAY = [0.927587883557, -0.034542591071, -0.144374613027, 0.342846173662];
const MISSING = [NaN, NaN, NaN, NaN];

test('angles wrap, unwrap and average on the circle', () => {
  expect([180, -180, 190, -550, 20].map(rotation.wrapDegrees)).toEqual([180, -180, -170, 170, 20]);
  const unwrapped = rotation.unwrapDegrees(Float64Array.of(NaN, 170, -175, Infinity, -100, 120));
  expect([...unwrapped]).toEqual([NaN, 170, 185, NaN, 260, 120]);
  const means = [[170, NaN, -150], [0], [90], [NaN]].map((angles) => rotation.circularMean(Float64Array.from(angles)));
  expectClose(means, [-170, 0, 90, NaN], 1e-12);
});

test('slerp takes the shorter arc, whatever the sign and length of its ends', () => {
  expectClose(rotation.slerp(times(2, A), times(-3, B), 0.3), THREE_TENTHS_OF_THE_WAY, 1e-11);
  expectClose(rotation.slerp(A, A, 0.3), A, 1e-11);
  expectClose(rotation.slerp([1, 0, 0, 0], [1, 4e-7, 0, 0], 0.25), [1, 1e-7, 0, 0], 1e-13);
});

test('the rotation between two, and rotation vectors', () => {
  expectClose(rotation.relativeTo(A, times(-1, B)), A_TO_B, 1e-11);
  expectClose(rotation.logarithm(A), [0.15, -0.25, 0.4], 1e-11);
  expectClose(rotation.exponential([0.15, -0.25, 0.4]), A, 1e-11);
  expect([rotation.logarithm([1, 0, 0, 0]), rotation.exponential([0, 0, 0])]).toEqual([
    [0, 0, 0],
    [1, 0, 0, 0],
  ]);
});

test('a mean and a steady sign look past missing rows and flipped signs', () => {
  const columns = columnsOf(B, A, MISSING, times(-1, B), A);
  expectClose(rotation.meanQuaternion(columns, 1, 4), rotation.slerp(A, B, 0.5), 1e-11);
  expect(rotation.withSteadySign(columns)).toEqual(columnsOf(B, A, MISSING, B, A));
  const zero = [0, 0, 0, 0];
  expect(rotation.withSteadySign(columnsOf(A, zero, times(-1, A)))).toEqual(columnsOf(A, zero, A));
});

test("Euler angles are SciPy's yxz, also straight up", () => {
  const tilted = times(2, [0.532440340925, -0.407252279861, -0.236242208199, 0.703450412587]);
  const up = [0.5963678105290183, 0.5963678105290182, 0.37992819659091526, 0.37992819659091526];
  const { roll, pitch, yaw } = rotation.eulerAngles(columnsOf(tilted, up));
  expectClose([...roll, ...pitch, ...yaw], [30, 65, -50, 90, 120, 0], 1e-8);
});
