import { boolean, numberWhere, positiveNumber, readOptions, type Rules } from '../../runtime/options.js';
import type { Heap } from '../../runtime/wasm/heap.js';
import { RecordReader } from '../../runtime/wasm/record.js';
import { writeSmoothingSettings } from '../../runtime/wasm/records/smoothing.js';
import { runWasm } from '../../runtime/wasm/wasm-instance.js';
import { columnsByPart, timeParts } from '../../table/parts.js';
import type { Stream } from '../../table/stream.js';
import { inTurn } from './inputs/by-part.js';
import { CAMERA_POSITION, columnsOfRows, named, SMOOTHED_POSITION } from './inputs/columns.js';
import { streamWith } from './inputs/rules.js';

/** The model is a constant velocity that changes at random, in metres and seconds. */
export interface SmoothingOptions {
  /** The variance of the velocity at the start, in m²/s². Default: 0.1. */
  initialStateNoise?: number;
  /** The variance that the velocity gains in a second, in m²/s³. Less is smoother. Default: 0.1. */
  processNoise?: number;
  /** The variance of a measured position on each axis, in m². Default: 0.0001, which is an error of 1 cm. */
  measurementNoise?: number;
  /** The Mahalanobis distance beyond which a position is ignored. Default: 4, which one good position in 900 passes. */
  gatingThreshold?: number;
  /** Add the backward (Rauch–Tung–Striebel) pass, which removes the filter's lag. Default: true. */
  bidirectional?: boolean;
}

const rules: Rules<SmoothingOptions> = {
  initialStateNoise: positiveNumber,
  processNoise: positiveNumber,
  measurementNoise: positiveNumber,
  gatingThreshold: numberWhere('a number above 0, or Infinity', (value) => value > 0),
  bidirectional: boolean,
};

interface SmoothingExports {
  pl_smooth_positions(settings: number, times: number, x: number, y: number, z: number, count: number): number;
}

/** Adds the camera's position after Kalman smoothing, and the column `gated`, which is 1 where a position was ignored. */
export async function smoothCameraPose(pose: Stream, options?: SmoothingOptions): Promise<Stream> {
  const checked = readOptions('surface.smoothCameraPose', options, rules);
  const {
    initialStateNoise = 0.1,
    processNoise = 0.1,
    measurementNoise = 1e-4,
    gatingThreshold = 4,
    bidirectional = true,
  } = checked;
  streamWith(pose, CAMERA_POSITION, 'pose must come from estimateCameraPose');
  const settings = writeSmoothingSettings({
    initialVariance: initialStateNoise,
    processNoise,
    measurementVariance: measurementNoise,
    gate: gatingThreshold,
    bidirectional,
  });
  const parts = timeParts(pose);
  const rowsOf = await inTurn(parts, ({ table }) =>
    runWasm('core', (core: SmoothingExports, heap: Heap) => {
      const inputs = [settings, table.times, ...CAMERA_POSITION.map((name) => table.numbers(name))];
      const [record, times, x, y, z] = inputs.map((values) => heap.writeDoubles(values));
      return new RecordReader(heap, core.pl_smooth_positions(record, times, x, y, z, table.length)).list();
    }),
  );
  const columns = columnsByPart(
    parts,
    (part) => new Map(Object.entries(named([...SMOOTHED_POSITION, 'gated'], columnsOfRows([rowsOf(part)], 4)))),
  );
  return pose.withColumns(columns, { kinds: { gated: 'label' }, copy: false });
}
