import { encodeNpy } from '../io/numpy/npy.js';
import { outputPath, saveRules, writeFile, type SaveOptions } from '../io/output.js';
import { invalidInput, PhysiolensError, type Warning } from '../runtime/errors.js';
import { readOptions } from '../runtime/options.js';
import { bridgedGapsMs, bridgedGapWarnings } from './bridged-gaps.js';
import type { EpochWindow } from './epoch-windows.js';
import { interpolateColumns, type InterpolationOptions } from './interpolate.js';
import type { Stream } from './stream.js';
import { countBefore, evenTimestamps, NS_PER_S, since, stepAt } from './timestamps.js';

const MAX_VALUES = 2 ** 28;

/** Epochs × channels × times, in row-major order, as MNE-Python's `EpochsArray` takes it. */
export class EpochArray {
  /** @internal */
  constructor(
    /** The value of epoch `e`, channel `c` and time `t` is at `(e * shape[1] + c) * shape[2] + t`. */
    readonly data: Float64Array,
    /** The numbers of epochs, channels and times. */
    readonly shape: readonly [number, number, number],
    /** The channels' names. */
    readonly columns: readonly string[],
    /** Seconds from each epoch's time zero. */
    readonly times: Float64Array,
    /** The epochs' warnings, `GAPS_BRIDGED`, and `MISSING_VALUES` where the array holds `NaN`. */
    readonly warnings: readonly Warning[],
    /** The recording of each epoch, where the source says. */
    readonly recordingIds: readonly (string | undefined)[],
  ) {}

  /** The values of one epoch and channel over time. They share the array's memory. */
  trace(epoch: number, channel: number | string = 0): Float64Array {
    const [epochs, channels, times] = this.shape;
    const index = typeof channel === 'string' ? this.columns.indexOf(channel) : channel;
    if (![epoch, index].every(Number.isInteger) || epoch < 0 || epoch >= epochs || index < 0 || index >= channels) {
      throw invalidInput(
        `There is no epoch ${epoch} and channel ${channel} among ${epochs} epochs of ${this.columns.join(', ')}.`,
      );
    }
    return this.data.subarray((epoch * channels + index) * times, (epoch * channels + index + 1) * times);
  }

  /** The bytes of a NumPy `.npy` file. */
  toNpy(): Uint8Array {
    return encodeNpy(this);
  }

  /** Writes a NumPy `.npy` file. Needs Node. */
  async save(path: string | URL, options?: SaveOptions): Promise<void> {
    const target = outputPath(path);
    if (!/\.npy$/i.test(target)) throw invalidInput(`${target} must end in .npy.`);
    await writeFile(target, this.toNpy(), readOptions('save', options, saveRules));
  }
}

/** Samples each epoch on one grid, from the earliest start up to, but without, the latest end. */
export function sampleEpochs(
  epochs: readonly { window: EpochWindow & { readonly recordingId?: string }; samples: Stream }[],
  columns: readonly string[],
  options: InterpolationOptions & { rateHz: number },
  warnings: readonly Warning[],
): EpochArray {
  const longest = (side: 'beforeNs' | 'afterNs'): bigint =>
    epochs.reduce((most, { window }) => (window[side] > most ? window[side] : most), epochs.at(0)?.window[side] ?? 0n);
  // The step is rounded down, which must not let a sample in just short of the end.
  const count = Math.ceil((Number(longest('beforeNs') + longest('afterNs')) * options.rateHz) / NS_PER_S - 1e-6);
  const [start, step] = [-longest('beforeNs'), stepAt(options.rateHz)];
  const shape = [epochs.length, columns.length, Math.max(count, 0)] as const;
  if (shape[0] * shape[1] * shape[2] > MAX_VALUES) {
    throw new PhysiolensError(
      'LIMIT_EXCEEDED',
      `An array of ${shape.join(' × ')} is too large. Choose fewer columns or a lower rate.`,
    );
  }
  const grid = evenTimestamps(start, start + BigInt(step) * BigInt(count - 1), step);
  const data = new Float64Array(shape[0] * shape[1] * shape[2]).fill(NaN);
  const gapsMs: number[][] = [];
  epochs.forEach(({ window, samples }, epoch) => {
    const first = countBefore(grid, -window.beforeNs);
    const own = grid.subarray(first, countBefore(grid, window.afterNs + 1n)).map((offset) => window.timestamp + offset);
    const { columns: values, resampler } = interpolateColumns(samples, own, options);
    gapsMs.push(bridgedGapsMs(samples.timestamps, own, resampler));
    columns.forEach((name, channel) =>
      data.set(values.get(name) as Float64Array, (epoch * shape[1] + channel) * shape[2] + first),
    );
  });
  const missing = data.reduce((sum, value) => sum + Number(Number.isNaN(value)), 0);
  const doubt = { code: 'MISSING_VALUES', message: `${missing} of the array's ${data.length} values are NaN.` };
  const doubts = [...warnings, ...bridgedGapWarnings(gapsMs.flat()), ...(missing > 0 ? [doubt] : [])];
  const recordingIds = epochs.map(({ window }) => window.recordingId);
  return new EpochArray(data, shape, columns, since(grid, 0n, NS_PER_S), doubts, recordingIds);
}
