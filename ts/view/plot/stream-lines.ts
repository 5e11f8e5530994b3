import { invalidInput } from '../../runtime/errors.js';
import { measuredColumns } from '../../table/channels.js';
import type { Stream } from '../../table/index.js';
import { DEFAULT_MAX_GAP_MS } from '../../table/interpolate.js';
import { thinLine, type LinePoint } from './thinning.js';

const USUAL = [/^gaze [xy] \[px\]$/, /^pupil diameter.*\[mm\]$/, /^gyro /, /^gaze [xy] /, /^pupil diameter/];

/** What one would first look at in a stream. */
export function usualColumns(stream: Stream): string[] {
  const measured = measuredColumns(stream);
  const usual = USUAL.map((pattern) => measured.filter((name) => pattern.test(name))).find((names) => names.length > 0);
  if (measured.length === 0) throw invalidInput('The stream has no measurements to plot. Name a column.');
  return usual ?? measured.slice(0, 3);
}

/** One column as a thinned line, broken at the stream's pauses. */
export function streamLine(stream: Stream, column: string, times: Float64Array, buckets: number): LinePoint[] {
  const values = stream.numbers(column);
  // A slow stream has no pause at every sample.
  const gapS = Math.max(DEFAULT_MAX_GAP_MS / 1000, 5 / stream.slice(0, 1000).medianRateHz || 0);
  if (stream.metadata.interleaved !== true) return thinLine(times, values, buckets, gapS);
  const present = (_: number, row: number): boolean => !Number.isNaN(values[row]);
  return thinLine(times.filter(present), values.filter(present), buckets, gapS);
}
