/** `w, x, y, z`. */
export type Quaternion = readonly [number, number, number, number];

/** The columns w, x, y and z. */
export type QuaternionColumns = readonly Float64Array[];

const DEGREES = 180 / Math.PI;

/** The same direction within ±180°. */
export const wrapDegrees = (angle: number): number =>
  Math.abs(angle) > 180 ? angle - 360 * Math.round(angle / 360) : angle;

/** Adds whole turns so that no step between present values is more than half a turn. */
export function unwrapDegrees(angles: Float64Array): Float64Array {
  let previous = NaN;
  return angles.map((angle) => {
    if (!Number.isFinite(angle)) return NaN;
    return (previous = Number.isNaN(previous) ? angle : angle + 360 * Math.round((previous - angle) / 360));
  });
}

/** The direction of the sum of the angles' unit vectors, ignoring `NaN`. */
export function circularMean(angles: Float64Array): number {
  let [sin, cos] = [0, 0];
  for (const angle of angles) {
    if (Number.isNaN(angle)) continue;
    sin += Math.sin(angle / DEGREES);
    cos += Math.cos(angle / DEGREES);
  }
  return sin === 0 && cos === 0 ? NaN : DEGREES * Math.atan2(sin, cos);
}

export const quaternionAt = ([w, x, y, z]: QuaternionColumns, row: number): Quaternion => [
  w[row],
  x[row],
  y[row],
  z[row],
];

export function setQuaternion(columns: QuaternionColumns, row: number, q: Quaternion): void {
  for (let i = 0; i < 4; i++) columns[i][row] = q[i];
}

export const emptyQuaternions = (length: number): Float64Array[] => [0, 1, 2, 3].map(() => new Float64Array(length));

export const dot = (a: Quaternion, b: Quaternion): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];

export const scaled = (q: Quaternion, by: number): Quaternion => [by * q[0], by * q[1], by * q[2], by * q[3]];

export const normalised = (q: Quaternion): Quaternion => scaled(q, 1 / Math.sqrt(dot(q, q)));

const sum = (a: Quaternion, b: Quaternion): Quaternion => [a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3]];

/** `q` and `-q` are one rotation: this is the one nearer to `reference`. */
export const facing = (q: Quaternion, reference: Quaternion): Quaternion => (dot(q, reference) < 0 ? scaled(q, -1) : q);

/** The rotation a share of the way along the shorter arc from `a` to `b`. */
export function slerp(a: Quaternion, b: Quaternion, share: number): Quaternion {
  const [from, to] = [normalised(a), normalised(facing(b, a))];
  const arc = Math.acos(Math.min(dot(from, to), 1));
  const [early, late] = arc < 1e-6 ? [1 - share, share] : [Math.sin((1 - share) * arc), Math.sin(share * arc)];
  return normalised(sum(scaled(from, early), scaled(to, late)));
}

/** The normalised sum of rows `from` up to `to`, with their signs made to agree and `NaN` ignored. */
export function meanQuaternion(columns: QuaternionColumns, from: number, to: number): Quaternion {
  let total: Quaternion = [0, 0, 0, 0];
  for (let row = from; row < to; row++) {
    const q = quaternionAt(columns, row);
    if (dot(q, q) > 0) total = sum(total, facing(q, total));
  }
  return normalised(total);
}

/** A copy in which no row has the opposite sign of the row before it. */
export function withSteadySign(columns: QuaternionColumns): Float64Array[] {
  const steady = emptyQuaternions(columns[0].length);
  let previous: Quaternion = [0, 0, 0, 0];
  for (let row = 0; row < columns[0].length; row++) {
    const q = facing(quaternionAt(columns, row), previous);
    setQuaternion(steady, row, q);
    if (dot(q, q) > 0) previous = q;
  }
  return steady;
}

/** The rotation from the unit quaternion `reference` to `q`, in the reference's axes, with w of 0 or more. */
export function relativeTo(reference: Quaternion, q: Quaternion): Quaternion {
  const [a, b, c, d] = reference;
  const [w, x, y, z] = facing(q, reference);
  return [
    a * w + b * x + c * y + d * z,
    a * x - b * w - c * z + d * y,
    a * y + b * z - c * w - d * x,
    a * z - b * y + c * x - d * w,
  ];
}

/** The rotation's axis, scaled by half its angle. */
export function logarithm([w, x, y, z]: Quaternion): number[] {
  const sine = Math.hypot(x, y, z);
  return [x, y, z].map((part) => (sine === 0 ? 0 : (part * Math.atan2(sine, w)) / sine));
}

export function exponential([x, y, z]: readonly number[]): Quaternion {
  const half = Math.hypot(x, y, z);
  const gain = half === 0 ? 1 : Math.sin(half) / half;
  return [Math.cos(half), gain * x, gain * y, gain * z];
}

/** Roll about y, then pitch about x, then yaw about z, all about fixed axes and in degrees: Pupil Cloud's convention. */
export function eulerAngles(columns: QuaternionColumns): Record<'roll' | 'pitch' | 'yaw', Float64Array> {
  const [roll, pitch, yaw] = emptyQuaternions(columns[0].length);
  for (let row = 0; row < roll.length; row++) {
    const [w, x, y, z] = normalised(quaternionAt(columns, row));
    // The last row of Rz Rx Ry is (-cos pitch sin roll, sin pitch, cos pitch cos roll).
    const [sine, cosine] = [2 * (w * y - x * z), 1 - 2 * (x * x + y * y)];
    const level = Math.sqrt(sine * sine + cosine * cosine);
    pitch[row] = DEGREES * Math.atan2(2 * (w * x + y * z), level);
    // Straight up or down, roll and yaw turn about one axis; SciPy then calls all of it roll.
    const locked = level < 1e-7;
    roll[row] =
      DEGREES * (locked ? Math.atan2(2 * (x * z + w * y), 1 - 2 * (y * y + z * z)) : Math.atan2(sine, cosine));
    yaw[row] = locked ? 0 : DEGREES * Math.atan2(2 * (w * z - x * y), 1 - 2 * (x * x + z * z));
  }
  return { roll, pitch, yaw };
}
