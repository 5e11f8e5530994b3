// What all parts of the vision module share.
import { array, flag, input, inputAndOutput, integer, list, number, optional, output, pointer } from '../shapes.js';
import { Lens } from './lens.js';

export const ImagePoint = inputAndOutput({ x: number, y: number }, { name: 'cv::Point2d', header: 'opencv2/core.hpp' });

export const ImagePoints = inputAndOutput({ points: list(ImagePoint) });

export const ImageSize = input({ width: integer, height: integer }, { name: 'cv::Size', header: 'opencv2/core.hpp' });

/** A picture's first plane: luma, or RGB. */
export const ImagePlane = input({
  data: pointer,
  size: ImageSize,
  stride: integer,
  channels: integer,
  limitedRange: flag,
});

export const CameraLens = input({ lens: optional(Lens) });

/** A marker's or a screen's corners, from the top left clockwise. */
export const Outline = output({ corners: array(ImagePoint, 4), centre: ImagePoint });

export const OpenedWork = output({ work: pointer });

/** What OpenCV threw, as bytes of text. */
export const VisionFailure = output({ message: list(integer) });
