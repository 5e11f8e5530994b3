import { readPicture, type Picture, type PictureInput, type Plane } from '../../media/picture/picture.js';
import { layoutOf, planeSizes } from '../../media/picture/pixel-formats.js';
import { regionOf, type Size } from '../../media/picture/region.js';
import { toRgb } from '../../media/picture/to-rgb.js';
import { CameraModel, type CameraParameters, type Points } from '../../numeric/camera-model.js';
import { readOptions, type Rules } from '../../runtime/options.js';
import {
  readAddedMaps,
  readPlaneView,
  writeMapsRecipe,
  writePlaneToUndistort,
  writeViewProblem,
  type PlaneView,
} from '../../runtime/wasm/records/undistortion.js';
import { WasmInstance } from '../../runtime/wasm/wasm-instance.js';
import { cameraArgument, checkCameraSize } from './inputs/camera-argument.js';
import { numberFrom } from './inputs/rules.js';
import { cameraLens, visionResult } from './inputs/vision-records.js';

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

type UndistortionExports = Record<
  'pl_fit_view' | 'pl_add_undistortion' | 'pl_undistort_plane',
  (record: number) => number
>;

/** Removes a lens's distortion from frames of one size. It computes its maps once, and needs no closing. */
export class Undistorter {
  /** The camera of the undistorted frames, which has no distortion. */
  readonly camera: CameraModel;
  readonly #original: CameraModel;
  readonly #size: Size;
  readonly #view: PlaneView;
  readonly #instance: WasmInstance<UndistortionExports>;
  readonly #maps = new Map<string, number>();

  private constructor(
    original: CameraModel,
    camera: CameraModel,
    size: Size,
    view: PlaneView,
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
      if (alpha === undefined) return { scale: { x: 1, y: 1 }, offset: { x: 0, y: 0 } };
      const problem = writeViewProblem({ camera: cameraLens(original), size: { width, height }, alpha });
      return readPlaneView(visionResult(heap, vision.pl_fit_view(heap.writeDoubles(problem))));
    });
    const [[fx, , cx], [, fy, cy]] = original.cameraMatrix;
    const cameraMatrix = [
      [fx * view.scale.x, 0, cx * view.scale.x + view.offset.x],
      [0, fy * view.scale.y, cy * view.scale.y + view.offset.y],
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
      const size = { width: units, height: rows };
      const key = [shiftX, shiftY].join();
      let maps = this.#maps.get(key);
      if (maps === undefined) {
        const block = { width: 2 ** shiftX, height: 2 ** shiftY };
        const recipe = writeMapsRecipe({ camera: cameraLens(this.#original), view: this.#view, plane: size, block });
        maps = readAddedMaps(visionResult(heap, vision.pl_add_undistortion(heap.writeDoubles(recipe)))).maps;
        this.#maps.set(key, maps);
      }
      const { data, stride } = planes[i];
      const source = { data: heap.write(data), size, stride, channels: unitBytes, limitedRange: colorRange !== 'full' };
      const target = heap.allocate(rows * rowBytes);
      const record = writePlaneToUndistort({ maps, source, fill: black, target });
      visionResult(heap, vision.pl_undistort_plane(heap.writeDoubles(record)));
      return { data: heap.bytes(target, rows * rowBytes).slice(), stride: rowBytes };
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
