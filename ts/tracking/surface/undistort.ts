import { readPicture, type Picture, type PictureInput, type Plane } from '../../media/picture/picture.js';
import { layoutOf, planeSizes } from '../../media/picture/pixel-formats.js';
import { regionOf, type Size } from '../../media/picture/region.js';
import { toRgb } from '../../media/picture/to-rgb.js';
import { CameraModel, type CameraParameters, type Points } from '../../numeric/camera-model.js';
import { readOptions, type Rules } from '../../runtime/options.js';
import { visionResult } from '../../runtime/wasm/vision.js';
import { WasmInstance } from '../../runtime/wasm/wasm-instance.js';
import { cameraArgument, checkCameraSize } from './inputs/camera-argument.js';
import { numberFrom } from './inputs/rules.js';
import { cameraRecord } from './inputs/vision-records.js';

/** How much of the original an undistorted frame shows. */
export interface UndistortOptions {
  /**
   * Chooses a new camera matrix as OpenCV's `getOptimalNewCameraMatrix` does: 0 leaves no black border, and 1 keeps
   * every pixel. Default: the camera's own matrix, as in `camera.undistort`.
   */
  alpha?: number;
}

export const undistortRules: Rules<UndistortOptions> = {
  alpha: numberFrom(0, 1),
};

interface UndistortionExports {
  pl_fit_view(camera: number, width: number, height: number, alpha: number): number;
  pl_add_undistortion(record: number): number;
  pl_undistort_plane(
    maps: number,
    plane: number,
    width: number,
    height: number,
    stride: number,
    channels: number,
    fill: number,
    out: number,
  ): number;
}

/** Scale in x and y, then offset in x and y: see cpp/vision/undistortion.h. */
type View = readonly number[];

/** Removes a lens's distortion from frames of one size. It computes its maps once, and needs no closing. */
export class Undistorter {
  /** The camera of the undistorted frames, which has no distortion. */
  readonly camera: CameraModel;
  readonly #original: CameraModel;
  readonly #size: Size;
  readonly #view: View;
  readonly #instance: WasmInstance<UndistortionExports>;
  readonly #maps = new Map<string, number>();

  private constructor(
    original: CameraModel,
    camera: CameraModel,
    size: Size,
    view: View,
    instance: WasmInstance<UndistortionExports>,
  ) {
    this.camera = camera;
    this.#original = original;
    this.#size = size;
    this.#view = view;
    this.#instance = instance;
  }

  /** `size` is that of the frames; a clip or a frame will do. */
  static async create(camera: CameraParameters, size: Size, options?: UndistortOptions): Promise<Undistorter> {
    const { alpha } = readOptions('Undistorter.create', options, undistortRules);
    const original = await cameraArgument(camera);
    const { width, height } = checkCameraSize(original, size);
    const instance = await WasmInstance.create<UndistortionExports>('vision');
    const view = instance.run((vision, heap) => {
      if (alpha === undefined) return [1, 1, 0, 0];
      const result = visionResult(
        heap,
        vision.pl_fit_view(heap.writeDoubles(cameraRecord(original)), width, height, alpha),
      );
      return Array.from({ length: 4 }, () => result.number());
    });
    const [[fx, , cx], [, fy, cy]] = original.cameraMatrix;
    const cameraMatrix = [
      [fx * view[0], 0, cx * view[0] + view[2]],
      [0, fy * view[1], cy * view[1] + view[3]],
      [0, 0, 1],
    ];
    return new Undistorter(
      original,
      await CameraModel.create({ cameraMatrix, width, height }),
      { width, height },
      view,
      instance,
    );
  }

  /** Where pixels of an original frame are in the undistorted one. */
  points(pixels: Points<ArrayLike<number>>): Points {
    return this.camera.project(this.#original.unproject(pixels));
  }

  /** The frame without distortion, black where the original shows nothing. Planar 8-bit formats are kept; others become RGB. */
  async frame(frame: PictureInput): Promise<Picture> {
    let picture = readPicture(frame, 'frame');
    checkCameraSize(this.#size, picture);
    if (!/^(I4\d\d|GRAY|RGB)$/.test(picture.format)) picture = await toRgb(picture, regionOf('all', picture), 'RGB');
    return { ...picture, planes: picture.planes.map((_, i) => this.#plane(picture, i)) };
  }

  #plane({ format, width, height, planes, colorRange }: Picture, i: number): Plane {
    const { unitBytes, shiftX, shiftY } = layoutOf(format).planes[i];
    const { units, rows, rowBytes } = planeSizes(format, width, height)[i];
    const black = i > 0 ? 128 : colorRange === 'full' ? 0 : 16;
    return this.#instance.run((vision, heap) => {
      const block = [2 ** shiftX, 2 ** shiftY];
      let maps = this.#maps.get(block.join());
      if (maps === undefined) {
        const record = heap.writeDoubles([...cameraRecord(this.#original), ...this.#view, units, rows, ...block]);
        this.#maps.set(block.join(), (maps = visionResult(heap, vision.pl_add_undistortion(record)).number()));
      }
      const [source, out] = [heap.write(planes[i].data), heap.allocate(rows * rowBytes)];
      visionResult(heap, vision.pl_undistort_plane(maps, source, units, rows, planes[i].stride, unitBytes, black, out));
      return { data: heap.bytes(out, rows * rowBytes).slice(), stride: rowBytes };
    });
  }
}

let latest: { key: string; undistorter: Undistorter } | undefined;

/** One frame without its lens's distortion. The maps are kept for as long as the camera, size and options stay the same. */
export async function undistortFrame(
  frame: PictureInput,
  camera: CameraParameters,
  options?: UndistortOptions,
): Promise<Picture> {
  const picture = readPicture(frame, 'frame');
  const checked = readOptions('surface.undistortFrame', options, undistortRules);
  const model = await cameraArgument(camera);
  const key = JSON.stringify([model, picture.width, picture.height, checked]);
  const undistorter = latest?.key === key ? latest.undistorter : await Undistorter.create(model, picture, checked);
  latest = undefined; // A failure leaves its module unusable.
  const result = await undistorter.frame(picture);
  latest = { key, undistorter };
  return result;
}
