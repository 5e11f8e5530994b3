export { CameraModel, type CameraParameters, type Points } from '../numeric/camera-model.js';
export type { PoolOptions } from '../media/video/pool/index.js';
export type { Size } from '../media/picture/region.js';
export type { DetectionOptions, VideoOptions } from '../tracking/surface/analyse-video.js';
export { bridgeHomographies, type BridgeOptions } from '../tracking/surface/bridge.js';
export { computeFrameBrightness } from '../tracking/surface/brightness.js';
export { detectContour, type ContourOptions } from '../tracking/surface/contours.js';
export { defineLayout, type DefineLayoutOptions, type DefinitionOptions } from '../tracking/surface/define-layout.js';
export { Derivatives, type ClearOptions, type RememberOptions } from '../tracking/surface/derivatives/derivatives.js';
export type { DerivedOptions } from '../tracking/surface/derivatives/derived.js';
export type { MarkerFamily, MarkerName } from '../tracking/surface/inputs/families.js';
export type { SearchOptions, SurfaceInput } from '../tracking/surface/find-surfaces.js';
export { frameIndices } from '../tracking/surface/frame-indices.js';
export type { FrameWindow } from '../tracking/surface/inputs/frame-window.js';
export { findHomographies, type FitOptions, type HomographyOptions } from '../tracking/surface/homographies.js';
export type { HomographyMethod } from '../tracking/surface/homography-kernel.js';
export type { ContourParameters } from '../tracking/surface/jobs/contours.js';
export type { DetectorParameters } from '../tracking/surface/jobs/markers.js';
export type { FlowParameters } from '../tracking/surface/jobs/scanpath.js';
export {
  readLayout,
  readLayouts,
  type LayoutAxes,
  type Corners,
  type Layout,
  type LayoutMarker,
  type LayoutOptions,
} from '../tracking/surface/layout/layout.js';
export type { Bounds, ExtentOptions } from '../tracking/surface/layout/bounds.js';
export type { PlacementOptions } from '../tracking/surface/layout/placements.js';
export type { LayoutInput } from '../tracking/surface/layout/rows.js';
export { layoutTable } from '../tracking/surface/layout/table.js';
export { mapFixations, mapGaze, type MapFixationsOptions, type MapGazeOptions } from '../tracking/surface/map-gaze.js';
export { mapPoints, type MapOptions } from '../tracking/surface/map-points.js';
export {
  mapRecording,
  mapSurfaces,
  type MappedSurface,
  type MappingSummary,
  type MapRecordingOptions,
} from '../tracking/surface/map-recording.js';
export { detectMarkers, type MarkerOptions } from '../tracking/surface/markers.js';
export { markerPattern, type MarkerPattern } from '../tracking/surface/pattern.js';
export {
  locatePicture,
  locatePictures,
  type PictureOptions,
  type PictureSource,
} from '../tracking/surface/pictures.js';
export type { PixelSpace } from '../tracking/surface/pixel-space.js';
export { estimateCameraPose, type PoseOptions } from '../tracking/surface/pose.js';
export { rectify, type RectifyOptions } from '../tracking/surface/rectify.js';
export type { SampleChoice } from '../tracking/surface/samples-in-use.js';
export { estimateScanpath, type ScanpathOptions } from '../tracking/surface/scanpath.js';
export { smoothCameraPose, type SmoothingOptions } from '../tracking/surface/smooth-pose.js';
export { summarize, type LocationSummary } from '../tracking/surface/summary.js';
export { Undistorter, undistortFrame, type UndistortOptions } from '../tracking/surface/undistort.js';
