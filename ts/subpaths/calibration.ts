export type { Points } from '../numeric/camera-model.js';
export type { Point } from '../media/drawing/shapes.js';
export {
  CoordinateSystem,
  type CoordinateSystemData,
  type RectifyOptions,
} from '../media/calibration/coordinate-system.js';
export {
  fromDistances,
  type DistanceOptions,
  type MarkerDistance,
  type OriginDistance,
} from '../media/calibration/from-distances.js';
export { fromPositions } from '../media/calibration/from-positions.js';
export type { Homography } from '../numeric/homography.js';
export { findMarkers, type FoundMarkers, type Marker, type FindMarkersOptions } from '../media/calibration/markers.js';
export type { CalibrationOptions } from '../media/calibration/setup.js';
