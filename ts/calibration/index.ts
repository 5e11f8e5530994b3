export { CoordinateSystem, type CoordinateSystemData, type RectifyOptions } from './coordinate-system.js';
export { fromDistances, type DistanceOptions, type MarkerDistance, type OriginDistance } from './from-distances.js';
export { fromPositions } from './from-positions.js';
export { findMarkers, type FoundMarkers, type Marker, type MarkerOptions } from './markers.js';
export type { CalibrationOptions } from './setup.js';
