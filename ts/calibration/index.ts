export type { Points } from '../camera/index.js';
export type { Point } from '../drawing/shapes.js';
export { CoordinateSystem, type CoordinateSystemData, type RectifyOptions } from './coordinate-system.js';
export { fromDistances, type DistanceOptions, type MarkerDistance, type OriginDistance } from './from-distances.js';
export { fromPositions } from './from-positions.js';
export type { Homography } from './geometry.js';
export { findMarkers, type FoundMarkers, type Marker, type FindMarkersOptions } from './markers.js';
export type { CalibrationOptions } from './setup.js';
