export { paint, type CanvasContext } from '../media/drawing/canvas.js';
export type { RoiStyle } from '../media/drawing/roi.js';
export type {
  CircleShape,
  Color,
  Drawing,
  Paint,
  PathShape,
  Point,
  Shape,
  TextShape,
} from '../media/drawing/shapes.js';
export type { UndistortOptions } from '../tracking/surface/undistort.js';
export type { Size } from '../media/picture/region.js';
export { cameraPose, type PoseOverlayOptions } from '../view/overlay/camera-pose.js';
export type { UpAxis } from '../view/overlay/floor-plan.js';
export { detections, type DetectionOverlayOptions } from '../view/overlay/detections.js';
export { gaze, type GazeOverlayOptions } from '../view/overlay/gaze.js';
export type { OverlaidVideo, Overlay, Placement } from '../view/overlay/overlay.js';
export {
  encode,
  frame,
  save,
  type Overlays,
  type OverlayVideoOptions,
  type RenderOptions,
} from '../view/overlay/render.js';
export { roi } from '../view/overlay/roi.js';
export { scanpath, type ScanpathOverlayOptions } from '../view/overlay/scanpath.js';
export { surface, type SurfaceOverlayOptions } from '../view/overlay/surface.js';
