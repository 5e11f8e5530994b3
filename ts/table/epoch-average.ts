import { circularMean, wrapDegrees } from '../numeric/rotation.js';
import { nanMean } from '../numeric/statistics.js';
import { EPOCH_TIME, RECORDING_ID, stackRows, type Column } from './columns.js';
import type { EpochArray } from './epoch-array.js';
import { labelColumns, type Part } from './parts.js';
import type { Table } from './table.js';

function averageOf({ data, times }: EpochArray, epochs: readonly number[], circular: boolean): [string, Column][] {
  const [mean, sd, sem, count] = [0, 1, 2, 3].map(() => new Float64Array(times.length));
  for (let i = 0; i < times.length; i++) {
    const all = Float64Array.from(epochs, (epoch) => data[epoch * times.length + i]);
    const values = all.filter((value) => !Number.isNaN(value));
    mean[i] = circular ? circularMean(values) : nanMean(values);
    const squares = values.map((value) => (circular ? wrapDegrees(value - mean[i]) : value - mean[i]) ** 2);
    count[i] = values.length;
    sd[i] = Math.sqrt((nanMean(squares) * count[i]) / (count[i] - 1));
    sem[i] = sd[i] / Math.sqrt(count[i]);
  }
  return Object.entries({ [EPOCH_TIME]: times, mean, sd, sem, count });
}

/** The mean and spread of an array's one channel over the epochs of each recording. `parts` has each epoch's. */
export function averageEpochs(
  array: EpochArray,
  parts: readonly Part<Table>[],
  circular: boolean,
): Map<string, Column> {
  const ids = parts.map(({ labels, pooled }) => (pooled ? labels.get(RECORDING_ID) : undefined));
  const recordings = ids.length > 0 ? [...new Set(ids)] : [undefined];
  return stackRows(
    recordings.map((id) => {
      const labels = new Map(id === undefined ? [] : [[RECORDING_ID, id]]);
      const epochs = ids.flatMap((own, epoch) => (own === id ? [epoch] : []));
      return new Map([...labelColumns(labels, array.times.length), ...averageOf(array, epochs, circular)]);
    }),
  );
}
