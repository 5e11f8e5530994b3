import { linesThrough } from './lines.js';

/** The damping of the two sections of a fourth-order Butterworth filter. */
const DAMPINGS = [1, 3].map((k) => 2 * Math.cos((k * Math.PI) / 8));

/** In place, by the bilinear transform, starting at rest on the first value. */
function filterForward(values: Float64Array, cutoffPerSample: number): void {
  const k = Math.tan(Math.PI * cutoffPerSample);
  for (const damping of DAMPINGS) {
    const scale = 1 / (1 + damping * k + k * k);
    const [b, a1, a2] = [k * k * scale, 2 * (k * k - 1) * scale, (1 - damping * k + k * k) * scale];
    const level = values[0];
    for (let i = 0, first = 0, second = 0; i < values.length; i++) {
      const input = values[i] - level;
      const output = b * input + first;
      first = 2 * b * input - a1 * output + second;
      second = b * input - a2 * output;
      values[i] = output + level;
    }
  }
}

/**
 * The samples at the times `at`, after a fourth-order Butterworth filter forward and back, which delays nothing.
 * They are joined by straight lines first, at the even `step`. A cutoff that the rate cannot hold filters nothing.
 */
export function lowPass(
  times: Float64Array,
  values: Float64Array,
  at: Float64Array,
  step: number,
  cutoffHz: number,
): Float64Array {
  const duration = times[times.length - 1] - times[0];
  const count = Math.round(duration / step) + 1;
  const even = duration / (count - 1);
  if (!(count > 2 && cutoffHz * even < 0.5)) return linesThrough(times, values, at);
  const grid = new Float64Array(count).map((_, i) => times[0] + i * even);
  const sampled = linesThrough(times, values, grid);
  // Mirrored through its end points, the signal keeps its slope there. The filter forgets its start within three periods.
  const margin = Math.min(Math.ceil(3 / (cutoffHz * even)), count - 1);
  const padded = new Float64Array(count + 2 * margin);
  padded.set(sampled, margin);
  for (let i = 1; i <= margin; i++) {
    padded[margin - i] = 2 * sampled[0] - sampled[i];
    padded[margin + count - 1 + i] = 2 * sampled[count - 1] - sampled[count - 1 - i];
  }
  filterForward(padded, cutoffHz * even);
  filterForward(padded.reverse(), cutoffHz * even);
  return linesThrough(grid, padded.reverse().subarray(margin, margin + count), at);
}
