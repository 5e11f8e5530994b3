import { describeValue, invalidInput } from '../../runtime/errors.js';
import { isArrayLike, type Rule } from '../../runtime/options.js';

/** `[x, y, width, height]` in whole pixels from the top-left corner of the picture as displayed, or all of it. */
export type Roi = readonly [x: number, y: number, width: number, height: number] | 'all';

/** Edges in pixels, which may fall inside a pixel. */
export interface Region {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

export const roiRule: Rule<Roi> = (value, name) => {
  if (value === 'all') return value;
  if (!isArrayLike(value) || value.length !== 4 || !Array.from(value).every(Number.isSafeInteger)) {
    throw invalidInput(`${name} must be [x, y, width, height] in whole pixels, or "all", not ${describeValue(value)}.`);
  }
  const [x, y, width, height] = Array.from(value as ArrayLike<number>);
  if (width < 1 || height < 1) throw invalidInput(`${name} is empty: its width and height are ${width} and ${height}.`);
  return [x, y, width, height];
};

/** The part of a frame that an ROI covers, where the ROI refers to the frame resized by `scale`. */
export function regionOf(roi: Roi, frame: Size, scale = 1): Region {
  if (roi === 'all') return { left: 0, top: 0, right: frame.width, bottom: frame.height };
  // As pyCRT sizes a rescaled frame.
  const [width, height] = [Math.floor(frame.width * scale), Math.floor(frame.height * scale)];
  const [x, y, roiWidth, roiHeight] = roi;
  if (x < 0 || y < 0 || x + roiWidth > width || y + roiHeight > height) {
    throw invalidInput(
      `The ROI ${describeValue(roi)} reaches outside the ${scale === 1 ? '' : 'rescaled '}frame, which is ` +
        `${width}×${height}. An ROI is x, y, width, height from the top-left corner.`,
    );
  }
  return {
    left: (x * frame.width) / width,
    top: (y * frame.height) / height,
    right: ((x + roiWidth) * frame.width) / width,
    bottom: ((y + roiHeight) * frame.height) / height,
  };
}
