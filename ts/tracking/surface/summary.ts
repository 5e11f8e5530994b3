import type { JsonObject } from '../../io/json.js';
import type { Stream } from '../../table/stream.js';
import { BRIDGED, FRAME_INDEX, MARKER_COUNT, REPROJECTION_ERROR } from './inputs/columns.js';
import { streamWith } from './inputs/rules.js';

/** How well a surface or the camera was located. A figure that cannot be had is `NaN`. */
export interface LocationSummary {
  /** The frames that were searched. A table from a CSV file does not know them, nor one that has lost rows. */
  readonly framesRead: number;
  readonly framesLocated: number;
  /** From 0 to 1. */
  readonly shareLocated: number;
  readonly medianMarkerCount: number;
  /** Of the frames' reprojection errors. */
  readonly medianErrorPx: number;
  /** Of the frames' reprojection errors. */
  readonly percentile95ErrorPx: number;
}

/** Interpolated, as NumPy's is. */
function quantile(values: Float64Array, share: number): number {
  const [sorted, at] = [values.toSorted(), share * (values.length - 1)];
  return sorted[Math.floor(at)] + (at % 1) * (sorted[Math.ceil(at)] - sorted[Math.floor(at)]);
}

/** Cropping and filtering keep a table's metadata, whose `framesRead` is true only of all `rowCount` rows. */
function framesReadFor({ metadata: { framesRead, rowCount }, length }: Stream): number | null {
  return typeof framesRead === 'number' && rowCount === length ? framesRead : null;
}

/** The metadata of a table of `rowCount` frames that were located from these detections. */
export function locatedMetadata(detections: Stream, rowCount: number): JsonObject {
  return { ...detections.metadata, framesRead: framesReadFor(detections), rowCount };
}

/** Sums up a table from `findHomographies`, `locatePicture` or `estimateCameraPose`. Bridged frames are not located. */
export function summarize(located: Stream): LocationSummary {
  streamWith(
    located,
    [FRAME_INDEX, MARKER_COUNT, REPROJECTION_ERROR],
    'The table must come from findHomographies or estimateCameraPose',
  );
  const framesRead = framesReadFor(located) ?? NaN;
  const bridged = located.has(BRIDGED) ? located.numbers(BRIDGED) : undefined;
  const found = bridged ? located.filter((row) => !bridged[row]) : located;
  const errors = found.numbers(REPROJECTION_ERROR);
  return {
    framesRead,
    framesLocated: found.length,
    shareLocated: found.length / framesRead,
    medianMarkerCount: quantile(found.numbers(MARKER_COUNT), 0.5),
    medianErrorPx: quantile(errors, 0.5),
    percentile95ErrorPx: quantile(errors, 0.95),
  };
}
