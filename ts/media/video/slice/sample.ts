import type { Heap } from '../../../runtime/wasm/heap.js';
import { writeStridedAxes } from '../../../runtime/wasm/records/picture.js';
import { runWasm } from '../../../runtime/wasm/wasm-instance.js';
import { writePicture } from '../../picture/core-picture.js';
import { displayedSize, type Orientation } from '../../picture/orientation.js';
import type { Picture } from '../../picture/picture.js';
import { ascending, indexIn, type Axis, type Range } from './selection.js';

export type PictureAxis = Exclude<Axis, 'time'>;

/** Which samples to take from each frame as it is displayed. None of the ranges is empty. */
export interface Sampling extends Readonly<Record<PictureAxis, Range>> {
  /** How to lay them out, from the slowest axis to the fastest. */
  readonly order: readonly PictureAxis[];
}

interface SampleExports {
  pl_sample_rgb(
    picture: number,
    x: number,
    y: number,
    width: number,
    height: number,
    stepX: number,
    stepY: number,
    out: number,
  ): void;
  pl_gather(first: number, axes: number, out: number): void;
}

export const sampleCount = ({ y, x, channel }: Sampling): number => y.count * x.count * channel.count;

const mirrored = ({ first, step, count }: Range, length: number): Range => ({
  first: length - 1 - first,
  step: -step,
  count,
});

function extent(range: Range): [low: number, beyond: number] {
  const rising = ascending(range);
  return [rising.first, indexIn(rising, rising.count - 1) + 1];
}

/** Converts only the wanted pixels of a frame as stored, and writes their samples into `out`. */
export function sample(stored: Picture, orientation: Orientation, sampling: Sampling, out: Uint8Array): Promise<void> {
  const { width, height } = displayedSize(stored, orientation);
  const x = orientation.flipX ? mirrored(sampling.x, width) : sampling.x;
  const y = orientation.flipY ? mirrored(sampling.y, height) : sampling.y;
  const [columns, rows] = orientation.transpose ? [y, x] : [x, y];
  const [[left, right], [top, bottom]] = [extent(columns), extent(rows)];
  const [strideX, strideY] = orientation.transpose ? [3 * columns.count, 3] : [3, 3 * columns.count];
  const strides = { x: strideX, y: strideY, channel: sampling.channel.step };

  return runWasm('core', (core: SampleExports, heap: Heap) => {
    const { pointer, region } = writePicture(heap, stored, { left, top, right, bottom });
    const [rgb, gathered] = [heap.allocate(3 * x.count * y.count), heap.allocate(out.length)];
    const [firstX, firstY] = [columns.first - left + region.left, rows.first - top + region.top];
    core.pl_sample_rgb(pointer, firstX, firstY, columns.count, rows.count, columns.step, rows.step, rgb);
    const axes = sampling.order.map((axis) => ({ count: sampling[axis].count, stride: strides[axis] }));
    core.pl_gather(rgb + sampling.channel.first, heap.writeDoubles(writeStridedAxes({ axes })), gathered);
    out.set(heap.bytes(gathered, out.length));
  });
}
