import { quaternionAt, slerp, wrapDegrees, type Quaternion } from '../../../numeric/rotation.js';
import { PhysiolensError } from '../../../runtime/errors.js';
import { readOptions, type Rules } from '../../../runtime/options.js';
import { QUATERNION } from '../../../table/columns.js';
import { ANGLES } from '../../../table/gaze-angles.js';
import { columnsByPart, partnerOf, timeParts } from '../../../table/parts.js';
import { streamArgument, type Stream } from '../../../table/stream.js';
import { NS_PER_S, since } from '../../../table/timestamps.js';
import { warningIf } from '../results.js';
import { milliseconds, ROUNDING_S, rowsBefore } from '../series.js';
import { hasColumns, hasSpace } from '../spaces.js';
import { cameraToNeonImu, cross, RADIANS, rayOf, type Vector } from './axes.js';

export interface WorldGazeOptions {
  /** The head's orientation is unknown across a longer gap between the IMU's samples. Default: 100. */
  maxGapMs?: number;
}

const rules: Rules<WorldGazeOptions> = { maxGapMs: milliseconds };

const WORLD = ['world azimuth [deg]', 'world elevation [deg]', 'world gaze x', 'world gaze y', 'world gaze z'] as const;

function rotated(vector: Vector, [w, ...axis]: Quaternion): Vector {
  const once = cross(axis, vector);
  const twice = cross(axis, once);
  const part = (i: number): number => vector[i] + 2 * (w * once[i] + twice[i]);
  return [part(0), part(1), part(2)];
}

function worldColumns(gaze: Stream, imu: Stream, maxGapS: number): Map<string, Float64Array> {
  const [azimuths, elevations] = ANGLES.map((name) => gaze.numbers(name));
  const quaternions = QUATERNION.map((name) => imu.numbers(name));
  const times = since(imu.timestamps, gaze.firstTimestamp ?? 0n, NS_PER_S);
  const columns = WORLD.map(() => new Float64Array(gaze.length).fill(NaN));
  gaze.times.forEach((time, row) => {
    const after = rowsBefore(times, time);
    const before = times[after] === time ? after : after - 1;
    const gap = times[after] - times[before];
    if (!(gap <= maxGapS + ROUNDING_S)) return;
    const share = gap > 0 ? (time - times[before]) / gap : 0;
    const head = slerp(quaternionAt(quaternions, before), quaternionAt(quaternions, after), share);
    const [x, y, z] = rotated(cameraToNeonImu(rayOf(azimuths[row], elevations[row])), head);
    const direction = [
      wrapDegrees(Math.atan2(y, x) / RADIANS - 90),
      Math.atan2(z, Math.hypot(x, y)) / RADIANS,
      x,
      y,
      z,
    ];
    direction.forEach((value, i) => (columns[i][row] = value));
  });
  return new Map(WORLD.map((name, i) => [name, columns[i]]));
}

/**
 * Adds the direction of Neon's gaze in the world, from the head's orientation in its IMU. `world azimuth [deg]` is 0
 * towards magnetic north and positive to the left, unlike the camera's azimuth. `world elevation [deg]` is 0 at the
 * horizon. `world gaze x`, `y` and `z` are the unit vector, with x east, y north and z up.
 */
export function gazeInWorld(gaze: Stream, imu: Stream, options?: WorldGazeOptions): Stream {
  const { maxGapMs = 100 } = readOptions('eye.gazeInWorld', options, rules);
  streamArgument(gaze, 'eye.gazeInWorld');
  streamArgument(imu, 'eye.gazeInWorld');
  if (!hasColumns(imu, QUATERNION) || !imu.numbers(QUATERNION[0]).some(Number.isFinite))
    throw new PhysiolensError(
      'NOT_FOUND',
      "The IMU has no quaternions. Neon's has them, and Pupil Invisible's has not.",
    );
  const computable = !hasSpace(gaze, 'angles') && hasSpace(gaze, 'scene');
  const angled = computable ? gaze.computeAzimuthAndElevation({ overwrite: true }) : gaze;
  const columns = columnsByPart(timeParts(angled), (part) =>
    worldColumns(part.table, partnerOf(part, imu), maxGapMs / 1000),
  );
  const azimuths = angled.numbers(ANGLES[0]);
  const world = columns.get(WORLD[0]) as Float64Array;
  const unknown = azimuths.filter((azimuth, row) => !Number.isNaN(azimuth) && Number.isNaN(world[row])).length;
  const warnings = warningIf(
    unknown > 0,
    'HEAD_MOTION_GAPS',
    `The IMU has no orientation for ${unknown} of ${gaze.length} samples, whose direction in the world is missing.`,
  );
  return angled.withColumns(columns, {
    kinds: { [WORLD[0]]: 'angle' },
    warnings: [...imu.warnings, ...warnings],
    copy: false,
  });
}
