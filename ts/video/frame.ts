import type { ColorMatrix, ColorRange } from './colour.js';
import { frameMean, type Rgb } from './mean.js';
import type { Picture, Plane } from './picture.js';
import type { PixelFormat } from './pixel-formats.js';
import { regionOf, roiRule, type Roi } from './region.js';
import { toRgb } from './to-rgb.js';

/** One frame of a video, upright, in the decoder's own pixel format. It owns its pixels and needs no closing. */
export class Frame implements Picture {
  /** Its place in the clip, from 0. */
  readonly index: number;
  /** Its timestamp in seconds. */
  readonly time: number;
  readonly format: PixelFormat;
  readonly width: number;
  readonly height: number;
  readonly planes: readonly Plane[];
  readonly colorMatrix: ColorMatrix;
  readonly colorRange: ColorRange;

  /** @internal */
  constructor(picture: Picture, index: number, time: number) {
    this.index = index;
    this.time = time;
    this.format = picture.format;
    this.width = picture.width;
    this.height = picture.height;
    this.planes = picture.planes;
    this.colorMatrix = picture.colorMatrix;
    this.colorRange = picture.colorRange;
  }

  /** The mean of each colour channel over an ROI. */
  mean(roi: Roi = 'all'): Promise<Rgb> {
    return frameMean(this, roi);
  }

  /** The pixels of an ROI, row by row, as three bytes each: red, green, blue. */
  async toRgb(roi: Roi = 'all'): Promise<Uint8Array> {
    return (await toRgb(this, regionOf(roiRule(roi, 'roi'), this), 'RGB')).planes[0].data;
  }
}
