// Makes up a photograph of four markers on a wall.
import { project, type Homography } from '../../numeric/homography.js';
import { boolean, readOptions } from '../../runtime/options.js';
import { rasterise } from '../drawing/rasterise.js';
import type { Color, PathShape, Point } from '../drawing/shapes.js';
import { encodeImage } from '../picture/image-file.js';
import { pictureOver } from '../picture/packed.js';

const SIZE = { width: 560, height: 400 };
const WALL_LEVEL = 128;

/** In metres, with y up, in the order of their numbers in either view. */
const POSITIONS: readonly Point[] = [
  [0.1, 0.7],
  [1, 0.6],
  [0.9, 0.2],
  [0.2, 0.1],
];
const MARKER_SIDE = 0.11;

/** From metres to pixels. */
const SQUARELY: Homography = [400, 0, 40, 0, -400, 360, 0, 0, 1];
const FROM_THE_LEFT: Homography = [600, 0, 50, 70, -470, 385, 0.3, 0, 1];

/** Which view of the wall to make. */
export interface MarkerPhotoOptions {
  /** Look at the wall from one side, so that it is in perspective. Default: false. */
  angled?: boolean;
}

function polygon(view: Homography, [x, y]: Point, corners: number, radius: number, fill: Color): PathShape {
  const angles = Array.from({ length: corners }, (_, i) => ((2 * i + 1) * Math.PI) / corners);
  const points = angles.map((angle) => project(view, [x + radius * Math.cos(angle), y + radius * Math.sin(angle)]));
  return { kind: 'path', points, closed: true, fill };
}

/**
 * A generated JPEG of a wall with four calibration markers. In metres, with y up, they are at (0.1, 0.7), (1, 0.6),
 * (0.9, 0.2) and (0.2, 0.1).
 */
export async function markerPhoto(options?: MarkerPhotoOptions): Promise<Uint8Array<ArrayBuffer>> {
  const { angled } = readOptions('sample.markerPhoto', options, { angled: boolean });
  const view = angled ? FROM_THE_LEFT : SQUARELY;
  const markers = POSITIONS.flatMap((position) => [
    polygon(view, position, 4, MARKER_SIDE / Math.SQRT2, '#f4f4f0'),
    polygon(view, position, 48, MARKER_SIDE / 4, '#d21e1e'),
  ]);
  const picture = pictureOver(new Uint8Array(3 * SIZE.width * SIZE.height).fill(WALL_LEVEL), 'RGB', SIZE);
  await rasterise(markers, picture);
  return encodeImage(picture, 'jpeg', {});
}
