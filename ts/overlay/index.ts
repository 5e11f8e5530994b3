export { paint, type CanvasContext } from '../drawing/canvas.js';
export type { CircleShape, Color, Drawing, Paint, PathShape, Point, Shape, TextShape } from '../drawing/shapes.js';
export { detections, type DetectionOverlayOptions } from './detections.js';
export { gaze, type GazeOverlayOptions } from './gaze.js';
export type { OverlaidVideo, Overlay, Placement } from './overlay.js';
export { encode, frame, save, type Overlays, type OverlayVideoOptions, type RenderOptions } from './render.js';
