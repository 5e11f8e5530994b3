export { CameraModel, type CameraParameters, type Points } from '../camera/index.js';
export type { PoolOptions } from '../pool/index.js';
export type { Size } from '../video/region.js';
export type { DetectionOptions, VideoOptions } from './analyse-video.js';
export { computeFrameBrightness } from './brightness.js';
export { detectContour, type ContourOptions } from './contours.js';
export { Derivatives, type ClearOptions, type RememberOptions } from './derivatives/derivatives.js';
export type { DerivedOptions } from './derivatives/derived.js';
export type { MarkerFamily, MarkerName } from './families.js';
export { frameIndices } from './frame-indices.js';
export type { FrameWindow } from './frame-window.js';
export { findHomographies, type HomographyOptions } from './homographies.js';
export type { HomographyMethod } from './homography-kernel.js';
export type { ContourParameters } from './jobs/contours.js';
export type { DetectorParameters } from './jobs/markers.js';
export type { FlowParameters } from './jobs/scanpath.js';
export {
  readLayout,
  type LayoutAxes,
  type Corners,
  type Layout,
  type LayoutMarker,
  type LayoutOptions,
} from './layout/layout.js';
export type { PlacementOptions } from './layout/placements.js';
export type { LayoutInput } from './layout/rows.js';
export { mapFixations, mapGaze, type MapGazeOptions } from './map-gaze.js';
export { mapPoints, type MapOptions } from './map-points.js';
export { detectMarkers, type MarkerOptions } from './markers.js';
export { markerPattern, type MarkerPattern } from './pattern.js';
export type { PixelSpace } from './pixel-space.js';
export { estimateCameraPose, type PoseOptions } from './pose.js';
export { estimateScanpath, type ScanpathOptions } from './scanpath.js';
export { smoothCameraPose, type SmoothingOptions } from './smooth-pose.js';
export { summarize, type LocationSummary } from './summary.js';
export { Undistorter, undistortFrame, type UndistortOptions } from './undistort.js';
