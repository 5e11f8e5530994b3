import type { Points } from '../../numeric/camera-model.js';
import { determinant, inverse, project, type Homography } from '../../numeric/homography.js';
import { describeValue, invalidInput, PhysiolensError, type Warning } from '../../runtime/errors.js';
import {
  finiteNumber,
  isArrayLike,
  isRecord,
  oneOf,
  positiveInteger,
  positiveNumber,
  readOptions,
  rule,
  text,
  type Rule,
} from '../../runtime/options.js';
import { listOf, objectOf, pointOf } from '../../runtime/structure-rules.js';
import type { Point } from '../drawing/shapes.js';
import { readPicture, type Picture, type PictureInput } from '../picture/picture.js';
import { resample } from '../picture/resample.js';
import { Frame } from '../video/read/frame.js';

/** A coordinate system as plain data, fit for JSON. */
export interface CoordinateSystemData {
  readonly formatVersion: 1;
  /** The size of the frames that it applies to. */
  readonly width: number;
  readonly height: number;
  /** The name of the world's unit of length. */
  readonly unit: string;
  /** The markers' centres in pixels, by number. */
  readonly markers: readonly Point[];
  /** World units a pixel. Under perspective, that is at the middle of the markers. */
  readonly resolution: number;
  /** Its standard error, from how far the measurements disagree; absent where there are none to spare. */
  readonly resolutionError?: number;
  /** Where the distances to the origin fit two places, the pixel that was not chosen. */
  readonly otherOrigin?: Point;
  /** The homography from world coordinates to pixels, row by row. */
  readonly worldToPixel: Homography;
  readonly warnings: readonly Warning[];
}

/** Options of `system.rectify`. */
export interface RectifyOptions {
  /** The part of the world to show: `[xMin, yMin, xMax, yMax]`. Default: the markers, and a tenth more on each side. */
  bounds?: readonly [xMin: number, yMin: number, xMax: number, yMax: number];
  /** World units for each new pixel. Default: the coordinate system's resolution. */
  resolution?: number;
}

export const pointRule = /* @__PURE__ */ pointOf(finiteNumber);

const homographyRule: Rule<Homography> = (value, name) => {
  const entries = listOf(finiteNumber)(value, name);
  if (entries.length !== 9 || determinant(entries) === 0)
    throw invalidInput(`${name} must be the nine numbers of a matrix that has an inverse.`);
  return entries;
};

const boundsRule: Rule<NonNullable<RectifyOptions['bounds']>> = (value, name) => {
  const [xMin, yMin, xMax, yMax, ...rest] = listOf(finiteNumber)(value, name);
  if (xMin < xMax && yMin < yMax && rest.length === 0) return [xMin, yMin, xMax, yMax];
  throw invalidInput(`${name} must be [xMin, yMin, xMax, yMax], not ${describeValue(value)}.`);
};

function transform(homography: Homography, input: unknown): Point | Points {
  if (Array.isArray(input))
    return project(homography, pointOf(rule('a number', (value) => typeof value === 'number'))(input, 'point'));
  const { x, y } = isRecord(input) ? input : { x: undefined, y: undefined };
  if (!isArrayLike(x) || !isArrayLike(y) || x.length !== y.length) {
    throw invalidInput(
      `Give one point as [x, y], or many as { x, y }, two arrays of one length; not ${describeValue(input)}.`,
    );
  }
  const [xs, ys] = [x, y].map((values) =>
    Float64Array.from(values, (value) => (typeof value === 'number' ? value : NaN)),
  );
  for (let i = 0; i < xs.length; i++) [xs[i], ys[i]] = project(homography, [xs[i], ys[i]]);
  return { x: xs, y: ys };
}

/** Real units for the pixels of a camera that looks at a plane. Pixel centres lie on integers. */
export class CoordinateSystem {
  /** The size of the frames that it applies to. */
  readonly width: number;
  readonly height: number;
  /** The name of the world's unit of length. */
  readonly unit: string;
  /** The markers' centres in pixels, by number. */
  readonly markers: readonly Point[];
  /** World units a pixel. Under perspective, that is at the middle of the markers. */
  readonly resolution: number;
  /** Its standard error, from how far the measurements disagree; `NaN` where there are none to spare. */
  readonly resolutionError: number;
  /** The pixel of the world's (0, 0). It may lie outside the frame. */
  readonly origin: Point;
  /** Where the distances to the origin fit two places, the pixel that was not chosen. */
  readonly otherOrigin: Point | undefined;
  readonly warnings: readonly Warning[];
  readonly #data: CoordinateSystemData;
  readonly #pixelToWorld: Homography;

  /** @internal */
  constructor(data: CoordinateSystemData) {
    this.#data = data;
    this.#pixelToWorld = inverse(data.worldToPixel);
    this.width = data.width;
    this.height = data.height;
    this.unit = data.unit;
    this.markers = data.markers;
    this.resolution = data.resolution;
    this.resolutionError = data.resolutionError ?? NaN;
    this.origin = project(data.worldToPixel, [0, 0]);
    this.otherOrigin = data.otherOrigin;
    this.warnings = data.warnings;
  }

  /** The inverse of `toJSON`. */
  static fromJSON(data: CoordinateSystemData): CoordinateSystem {
    const version = positiveInteger(
      (Object(data) as Partial<CoordinateSystemData>).formatVersion,
      'data.formatVersion',
    );
    if (version > 1) {
      throw new PhysiolensError(
        'UNSUPPORTED_FORMAT',
        `The coordinate system has format version ${version}, and this release reads 1. Update physiolens.`,
      );
    }
    const dataRule = objectOf<CoordinateSystemData>(
      {
        ...{
          formatVersion: oneOf(1),
          width: positiveInteger,
          height: positiveInteger,
          unit: text,
          markers: listOf(pointRule),
        },
        ...{ resolution: positiveNumber, resolutionError: finiteNumber, otherOrigin: pointRule },
        worldToPixel: homographyRule,
        warnings: listOf(objectOf<Warning>({ code: text, message: text }, ['code', 'message'])),
      },
      ['width', 'height', 'unit', 'markers', 'resolution', 'worldToPixel', 'warnings'],
    );
    return new CoordinateSystem(dataRule(data, 'data'));
  }

  /** Where a pixel, or each of many, is in the world. `NaN` beyond the horizon. */
  toWorld(pixel: Point): Point;
  toWorld(pixels: Points<ArrayLike<number>>): Points;
  toWorld(input: unknown): Point | Points {
    return transform(this.#pixelToWorld, input);
  }

  /** The inverse of `toWorld`. `NaN` behind the camera. */
  toPixel(point: Point): Point;
  toPixel(points: Points<ArrayLike<number>>): Points;
  toPixel(input: unknown): Point | Points {
    return transform(this.#data.worldToPixel, input);
  }

  /**
   * The plane as seen from straight on, with x to the right and no mirroring, and the coordinate system of that
   * picture. What the frame does not show is black.
   */
  async rectify(frame: PictureInput, options?: RectifyOptions): Promise<{ frame: Frame; system: CoordinateSystem }> {
    const picture = this.checkFrame(frame);
    const checked = readOptions('system.rectify', options, { bounds: boundsRule, resolution: positiveNumber });
    const { resolution = this.resolution, bounds: [xMin, yMin, xMax, yMax] = this.#markerBounds() } = checked;
    const [width, height] = [xMax - xMin, yMax - yMin].map((span) => Math.max(1, Math.round(span / resolution)));
    const h = this.#data.worldToPixel;
    const stepY = determinant(h) > 0 ? resolution : -resolution;
    const [firstX, firstY] = [xMin + resolution / 2, (stepY > 0 ? yMin : yMax) + stepY / 2];
    const sourceOf = [0, 3, 6].flatMap((i) => [
      h[i] * resolution,
      h[i + 1] * stepY,
      h[i] * firstX + h[i + 1] * firstY + h[i + 2],
    ]);
    const worldToPixel = inverse([resolution, 0, firstX, 0, stepY, firstY, 0, 0, 1]);
    const moved = (pixel: Point): Point => project(worldToPixel, this.toWorld(pixel));
    const { index, time } = frame instanceof Frame ? frame : { index: 0, time: 0 };
    const { resolutionError, otherOrigin } = this.#data;
    return {
      frame: new Frame(await resample(picture, { width, height }, sourceOf), index, time),
      system: new CoordinateSystem({
        ...{ ...this.#data, width, height, resolution, worldToPixel },
        markers: this.markers.map(moved),
        resolutionError: resolutionError && (resolutionError * resolution) / this.resolution,
        otherOrigin: otherOrigin && moved(otherOrigin),
      }),
    };
  }

  /** As plain data, for `JSON.stringify`, a worker or `fromJSON`. */
  toJSON(): CoordinateSystemData {
    return structuredClone(this.#data);
  }

  /** @internal */
  checkFrame(frame: PictureInput): Picture {
    const picture = readPicture(frame, 'frame');
    if (picture.width === this.width && picture.height === this.height) return picture;
    throw invalidInput(
      `The frame is ${picture.width}×${picture.height}, but the coordinate system is for ${this.width}×${this.height}.`,
    );
  }

  #markerBounds(): [number, number, number, number] {
    const [xs, ys] = [0, 1].map((axis) => this.markers.map((marker) => this.toWorld(marker)[axis]));
    const [xMin, yMin, xMax, yMax] = [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
    const margin = Math.max(xMax - xMin, yMax - yMin) / 10;
    return [xMin - margin, yMin - margin, xMax + margin, yMax + margin];
  }
}
