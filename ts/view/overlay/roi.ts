import { roiShape, roiStyleRules, type RoiStyle } from '../../media/drawing/roi.js';
import type { Point } from '../../media/drawing/shapes.js';
import { regionOf, roiRule, type Roi } from '../../media/picture/region.js';
import { readOptions } from '../../runtime/options.js';
import { overlayOf, videoArgument, type OverlaidVideo, type Overlay } from './overlay.js';
import { isPlaced } from './style.js';

/** Pieces to a side, so that it can bend when the frame is undistorted. */
const PIECES = 16;

/** The outline of an ROI, on every frame. */
export function roi(video: OverlaidVideo, area: Roi, options?: RoiStyle): Overlay {
  const shape = roiShape(
    regionOf(roiRule(area, 'roi'), videoArgument(video)),
    readOptions('overlay.roi', options, roiStyleRules),
  );
  const points = shape.points.flatMap(([x, y], i) => {
    const [toX, toY] = shape.points[(i + 1) % shape.points.length];
    return Array.from({ length: PIECES }, (_, k): Point => [
      x + ((toX - x) * k) / PIECES,
      y + ((toY - y) * k) / PIECES,
    ]);
  });
  return overlayOf(video, (_index, place) => [{ ...shape, points: place(points).filter(isPlaced) }]);
}
