import { describeValue, invalidInput } from '../runtime/errors.js';
import {
  finiteNumbers,
  isArrayLike,
  oneOf,
  positiveInteger,
  readOptions,
  type Rule,
  type Rules,
} from '../runtime/options.js';
import { writeLens, type Lens } from '../runtime/wasm/records/lens.js';
import { WasmInstance } from '../runtime/wasm/wasm-instance.js';
import { compiledModule } from '../runtime/wasm/wasm-source.js';

/** A camera's intrinsics as plain data, in OpenCV's conventions: pixel centres lie on integers. */
export interface CameraParameters {
  /** OpenCV's rational model, as in Neon, or its fisheye model, as in some Pupil Core cameras. Default: `'rational'`. */
  readonly model?: 'rational' | 'fisheye';
  /** `[[fx, 0, cx], [0, fy, cy], [0, 0, 1]]`. */
  readonly cameraMatrix: readonly (readonly number[])[];
  /** Rational: `k1 k2 p1 p2 [k3 [k4 k5 k6]]`. Fisheye: `k1 k2 k3 k4`. Default: none. */
  readonly distortionCoefficients?: readonly number[];
  /** The picture's size in pixels, where it is known. */
  readonly width?: number | undefined;
  readonly height?: number | undefined;
}

/** Points as two columns. */
export interface Points<Values extends ArrayLike<number> = Float64Array> {
  readonly x: Values;
  readonly y: Values;
}

type LensFunction = 'pl_lens_project' | 'pl_lens_unproject';
type LensExports = Record<LensFunction, (parameters: number, x: number, y: number, count: number) => void>;

/** A module's memory never shrinks, so long columns pass through it in blocks. */
const BLOCK = 2 ** 14;
const DEGREES = 180 / Math.PI;

const flatNumbers: Rule<number[]> = (value, name) => [
  ...finiteNumbers(Array.isArray(value) ? value.flat() : value, name),
];

const cameraMatrix: Rule<number[][]> = (value, name) => {
  const entries = flatNumbers(value, name);
  const [fx, skew, cx, below, fy, cy, ...last] = entries;
  if (!(fx > 0 && fy > 0 && skew === 0 && below === 0 && last.join() === '0,0,1')) {
    throw invalidInput(
      `${name} must be [[fx, 0, cx], [0, fy, cy], [0, 0, 1]], not [${entries.slice(0, 16).join(', ')}].`,
    );
  }
  return [[fx, 0, cx], [0, fy, cy], last];
};

const rules: Rules<CameraParameters> = {
  model: oneOf('rational', 'fisheye'),
  cameraMatrix,
  distortionCoefficients: flatNumbers,
  width: positiveInteger,
  height: positiveInteger,
};

/** Cameras answer synchronously, so they share an instance that no other work can break under them. */
const instances = /* @__PURE__ */ new WeakMap<WebAssembly.Module, WasmInstance<LensExports>>();

async function lensInstance(): Promise<WasmInstance<LensExports>> {
  const module = await compiledModule('core');
  let instance = instances.get(module);
  if (!instance || instance.broken) instances.set(module, (instance = await WasmInstance.create('core')));
  return instance;
}

/** A lens: turns pixels into rays and back. A point that is `NaN`, or that the lens cannot see, gives `NaN`. */
export class CameraModel implements CameraParameters {
  readonly model: 'rational' | 'fisheye';
  readonly cameraMatrix: readonly (readonly number[])[];
  readonly distortionCoefficients: readonly number[];
  readonly width: number | undefined;
  readonly height: number | undefined;
  readonly #instance: WasmInstance<LensExports>;

  private constructor(parameters: CameraParameters, instance: WasmInstance<LensExports>) {
    this.model = parameters.model ?? 'rational';
    this.cameraMatrix = parameters.cameraMatrix;
    this.distortionCoefficients = parameters.distortionCoefficients ?? [];
    this.width = parameters.width;
    this.height = parameters.height;
    this.#instance = instance;
  }

  /** Checks the parameters and loads the core module. A camera's own members are valid parameters. */
  static async create(parameters: CameraParameters): Promise<CameraModel> {
    const checked: Partial<CameraParameters> = readOptions('CameraModel.create', parameters, rules);
    const { model = 'rational', cameraMatrix, distortionCoefficients: coefficients = [] } = checked;
    if (!cameraMatrix) throw invalidInput('A camera needs a cameraMatrix.');
    const [counts, used] = model === 'fisheye' ? [[0, 4], 4] : [[0, 4, 5, 8], 8];
    const unusedAreZero = coefficients.length > used && coefficients.slice(used).every((value) => value === 0);
    if (!counts.includes(coefficients.length) && !unusedAreZero) {
      throw invalidInput(
        `A ${model} lens has ${counts.slice(1).join(' or ')} distortion coefficients, not ${coefficients.length}.`,
      );
    }
    const distortionCoefficients = coefficients.slice(0, used);
    return new CameraModel({ ...checked, cameraMatrix, distortionCoefficients }, await lensInstance());
  }

  /** The ray `(x, y, 1)` seen at each pixel, with x to the right and y down. It is iterated to a billionth of a pixel. */
  unproject(pixels: Points<ArrayLike<number>>): Points {
    return this.#apply('pl_lens_unproject', copyOf(pixels));
  }

  /** The pixel at which each ray `(x, y, 1)` is seen. */
  project(rays: Points<ArrayLike<number>>): Points {
    return this.#apply('pl_lens_project', copyOf(rays));
  }

  /** Where each pixel would be through a lens with the same camera matrix and no distortion. */
  undistort(pixels: Points<ArrayLike<number>>): Points {
    const [[fx, , cx], [, fy, cy]] = this.cameraMatrix;
    const { x, y } = this.unproject(pixels);
    return { x: x.map((value) => fx * value + cx), y: y.map((value) => fy * value + cy) };
  }

  /** The inverse of `undistort`. */
  distort(pixels: Points<ArrayLike<number>>): Points {
    const [[fx, , cx], [, fy, cy]] = this.cameraMatrix;
    const { x, y } = copyOf(pixels);
    return this.project({ x: x.map((value) => (value - cx) / fx), y: y.map((value) => (value - cy) / fy) });
  }

  /** Each pixel's direction in degrees, as Pupil Cloud gives it: azimuth to the right, elevation upward. */
  angles(pixels: Points<ArrayLike<number>>): { azimuth: Float64Array; elevation: Float64Array } {
    const { x, y } = this.unproject(pixels);
    for (let i = 0; i < x.length; i++) {
      y[i] = DEGREES * Math.atan2(-y[i], Math.sqrt(x[i] * x[i] + 1));
      x[i] = DEGREES * Math.atan(x[i]);
    }
    return { azimuth: x, elevation: y };
  }

  /** The parameters as plain data, for `CameraModel.create`. */
  toJSON(): CameraParameters {
    const { model, cameraMatrix, distortionCoefficients, width, height } = this;
    return { model, cameraMatrix, distortionCoefficients, width, height };
  }

  #apply(name: LensFunction, { x, y }: Points): Points {
    const parameters = writeLens(lensRecord(this));
    for (let first = 0; first < x.length; first += BLOCK) {
      const blocks = [x, y].map((values) => values.subarray(first, first + BLOCK));
      this.#instance.run((lens, heap) => {
        const pointers = blocks.map((block) => heap.write(block));
        lens[name](heap.writeDoubles(parameters), pointers[0], pointers[1], blocks[0].length);
        blocks.forEach((block, i) => block.set(heap.doubles(pointers[i], block.length)));
      });
    }
    return { x, y };
  }
}

/** A camera as the modules take it. */
export function lensRecord({ model = 'rational', cameraMatrix, distortionCoefficients = [] }: CameraParameters): Lens {
  const [[fx, , cx], [, fy, cy]] = cameraMatrix;
  const coefficients = Array.from({ length: 8 }, (_, i) => distortionCoefficients.at(i) ?? 0);
  return { model, focalLength: { x: fx, y: fy }, centre: { x: cx, y: cy }, coefficients };
}

function copyOf(points: Points<ArrayLike<number>>): Points {
  const { x, y } = Object(points) as Partial<typeof points>;
  if (!isArrayLike(x) || !isArrayLike(y) || x.length !== y.length) {
    throw invalidInput(`Points must be { x, y }, two arrays of one length, not ${describeValue(points)}.`);
  }
  // A typed array would take null for 0.
  const copy = (values: ArrayLike<unknown>): Float64Array =>
    ArrayBuffer.isView(values)
      ? new Float64Array(values as Float64Array)
      : Float64Array.from(values, (v) => Number(v ?? NaN));
  return { x: copy(x), y: copy(y) };
}
