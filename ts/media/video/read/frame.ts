import { outputPath, saveRules, writeFile, type SaveOptions } from '../../../io/output.js';
import type { Source } from '../../../io/source.js';
import { finiteNumber, oneOf, positiveInteger, readOptions, wholeNumber } from '../../../runtime/options.js';
import { rasterise } from '../../drawing/rasterise.js';
import { roiShape, roiStyleRules, type RoiStyle } from '../../drawing/roi.js';
import { drawingRule, type Drawing } from '../../drawing/shapes.js';
import type { ColorMatrix, ColorRange } from '../../picture/colour.js';
import { crop } from '../../picture/crop.js';
import {
  encodeImage,
  imageFormatOf,
  imageRules,
  readImage,
  type ImageFormat,
  type ImageOptions,
} from '../../picture/image-file.js';
import { frameMean, type Rgb } from '../../picture/mean.js';
import { orient, UPRIGHT } from '../../picture/orientation.js';
import { copyPicture, readPicture, type Picture, type PictureInput, type Plane } from '../../picture/picture.js';
import type { PixelFormat } from '../../picture/pixel-formats.js';
import { regionOf, roiRule, type Roi } from '../../picture/region.js';
import { resample } from '../../picture/resample.js';
import { toRgb } from '../../picture/to-rgb.js';

/** Where a frame that was not read from a video stands in one. */
export interface FramePlace {
  /** Default: 0. */
  index?: number;
  /** In seconds. Default: 0. */
  time?: number;
}

/**
 * One frame of a video, upright, in the decoder's own pixel format. It owns its pixels and needs no closing. Its
 * operations return a new frame with the same index and time.
 */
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

  /** A copy of a caller's pixels: a canvas's `ImageData`, or planes in any pixel format. */
  static from(pixels: PictureInput, options?: FramePlace): Frame {
    const { index = 0, time = 0 } = readOptions('Frame.from', options, { index: wholeNumber, time: finiteNumber });
    return new Frame(copyPicture(readPicture(pixels, 'pixels')), index, time);
  }

  /** Reads a PNG or JPEG file, and turns it as its Exif data says. Its index and time are 0. */
  static async read(source: Source): Promise<Frame> {
    return new Frame(await readImage(source), 0, 0);
  }

  /** The mean of each colour channel over an ROI. */
  mean(roi: Roi = 'all'): Promise<Rgb> {
    return frameMean(this, roi);
  }

  /** The pixels of an ROI, row by row, as three bytes each: red, green, blue. */
  async toRgb(roi: Roi = 'all'): Promise<Uint8Array> {
    return (await toRgb(this, regionOf(roiRule(roi, 'roi'), this), 'RGB')).planes[0].data;
  }

  /** Opaque RGBA for a canvas. Node has no `ImageData`, and gets a plain object with the same members. */
  async toImageData(): Promise<ImageData> {
    const { width, height, planes } = await toRgb(this, regionOf('all', this), 'RGBA');
    const data = new Uint8ClampedArray(planes[0].data.buffer as ArrayBuffer);
    return typeof ImageData === 'function'
      ? new ImageData(data, width, height)
      : { data, width, height, colorSpace: 'srgb' };
  }

  /** The part inside an ROI, with exactly the colours that it has here. */
  async crop(roi: Roi): Promise<Frame> {
    return this.#with(await crop(this, regionOf(roiRule(roi, 'roi'), this)));
  }

  /** With rows and columns swapped. */
  async transpose(): Promise<Frame> {
    return this.#with(await orient(this, { ...UPRIGHT, transpose: true }));
  }

  /** Stretched to a size by bilinear interpolation, as 8-bit RGB or grey. */
  async resize(width: number, height: number): Promise<Frame> {
    return this.#with(
      await resample(this, { width: positiveInteger(width, 'width'), height: positiveInteger(height, 'height') }),
    );
  }

  /** With shapes painted on it, as RGB. */
  async draw(drawing: Drawing): Promise<Frame> {
    const shapes = drawingRule(drawing, 'drawing');
    const picture = await toRgb(this, regionOf('all', this), 'RGB');
    await rasterise(shapes, picture);
    return this.#with(picture);
  }

  /** With a line along the inside of an ROI's edge, as RGB. */
  async drawRoi(roi: Roi, options?: RoiStyle): Promise<Frame> {
    return this.draw([
      roiShape(regionOf(roiRule(roi, 'roi'), this), readOptions('frame.drawRoi', options, roiStyleRules)),
    ]);
  }

  /** The bytes of a PNG or JPEG file, with 8 bits a sample. */
  async encode(format: ImageFormat, options?: ImageOptions): Promise<Uint8Array<ArrayBuffer>> {
    return encodeImage(this, oneOf('png', 'jpeg')(format, 'format'), readOptions('frame.encode', options, imageRules));
  }

  /** Writes a PNG or JPEG file, according to the path's ending. Needs Node. */
  async save(path: string | URL, options?: SaveOptions & ImageOptions): Promise<void> {
    const { overwrite, quality } = readOptions('frame.save', options, { ...saveRules, ...imageRules });
    const target = outputPath(path);
    await writeFile(target, await encodeImage(this, imageFormatOf(target), { quality }), { overwrite });
  }

  #with(picture: Picture): Frame {
    return new Frame(picture, this.index, this.time);
  }
}
