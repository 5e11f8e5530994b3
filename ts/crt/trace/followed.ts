// Where a trace's ROI and reference skin were, for drawing them on its frames.
import { regionOf, type Size } from '../../media/picture/region.js';
import { boxOf, type Box, type Provenance } from './recording.js';
import { indexAt } from './series.js';
import type { Trace } from './trace.js';

/** In pixels of the frame as displayed. */
export interface SkinBoxes {
  readonly roi: Box | undefined;
  readonly reference: readonly Box[];
}

/** Before and after its trace, a followed ROI stays where it was first or last seen. */
export function skinBoxesAt(trace: Pick<Trace, 'times'> & Provenance, time: number, frame: Size, scale = 1): SkinBoxes {
  const { times, roi, tracking } = trace;
  if (!tracking) {
    return { roi: roi && boxOf(regionOf(roi, frame, scale)), reference: [] };
  }
  const i = indexAt(times, time + 1e-6);
  const [x, y] = [tracking.x[i], tracking.y[i]];
  const [width, height] = tracking.size;
  return {
    roi: [x - width / 2, y - height / 2, width, height],
    reference: tracking.reference.map(([left, top, ...size]) => [x + left, y + top, ...size]),
  };
}

/** The frame that was filmed at a time of the trace. */
export function frameIndexAt({ fps }: Provenance, time: number, frameTimes: Float64Array): number {
  const index = fps ? Math.round(time * fps) : frameTimes.findLastIndex((each) => each - frameTimes[0] <= time + 1e-6);
  return Math.min(Math.max(index, 0), frameTimes.length - 1);
}

/** The trace's time of a frame. */
export const timeOfFrame = ({ fps }: Provenance, index: number, frameTimes: Float64Array): number =>
  fps ? index / fps : frameTimes[index] - frameTimes[0];
