type PlanarName = 'I420' | 'I422' | 'I444' | 'I440' | 'I411' | 'GRAY' | 'GBR';
type PackedName = 'NV12' | 'NV21' | 'YUY2' | 'UYVY' | 'RGB' | 'BGR' | 'RGBA' | 'BGRA' | 'RGBX' | 'BGRX';

/**
 * How a picture's samples are stored, by WebCodecs' name where it has one. `P10`, `P12` and `P16` give the bits in
 * little-endian 16-bit samples. `GBR` has a plane each for green, blue and red. Alpha is ignored.
 */
export type PixelFormat = `${PlanarName}${'' | 'P10' | 'P12' | 'P16'}` | PackedName;

/** Where one of Y, U, V or R, G, B lies. cpp/image/picture.h describes the members. */
export interface ComponentLayout {
  readonly plane: number;
  readonly step: number;
  readonly offset: number;
  readonly shiftX: number;
  readonly shiftY: number;
}

export interface PixelLayout {
  readonly model: 'yuv' | 'rgb' | 'grey';
  readonly bitDepth: number;
  readonly components: readonly ComponentLayout[];
  /** A plane's unit is its smallest whole group of samples: `unitBytes` for 2^shiftX by 2^shiftY pixels. */
  readonly planes: readonly { readonly unitBytes: number; readonly shiftX: number; readonly shiftY: number }[];
}

type Arrangement = readonly [PixelLayout['model'], ...ComponentLayout[]];

const at = (plane: number, step = 1, offset = 0, shiftX = 0, shiftY = 0): ComponentLayout => ({
  plane,
  step,
  offset,
  shiftX,
  shiftY,
});
const planarYuv = (x: number, y: number): Arrangement => ['yuv', at(0), at(1, 1, 0, x, y), at(2, 1, 0, x, y)];
const packedRgb = (step: number, red: number): Arrangement => [
  'rgb',
  at(0, step, red),
  at(0, step, 1),
  at(0, step, 2 - red),
];

function describeFormats(): Map<string, PixelLayout> {
  const planar: Record<PlanarName, Arrangement> = {
    I420: planarYuv(1, 1),
    I422: planarYuv(1, 0),
    I444: planarYuv(0, 0),
    I440: planarYuv(0, 1),
    I411: planarYuv(2, 0),
    GRAY: ['grey', at(0)],
    GBR: ['rgb', at(2), at(0), at(1)],
  };
  const packed: Record<PackedName, Arrangement> = {
    NV12: ['yuv', at(0), at(1, 2, 0, 1, 1), at(1, 2, 1, 1, 1)],
    NV21: ['yuv', at(0), at(1, 2, 1, 1, 1), at(1, 2, 0, 1, 1)],
    YUY2: ['yuv', at(0, 2, 0), at(0, 4, 1, 1), at(0, 4, 3, 1)],
    UYVY: ['yuv', at(0, 2, 1), at(0, 4, 0, 1), at(0, 4, 2, 1)],
    RGB: packedRgb(3, 0),
    BGR: packedRgb(3, 2),
    RGBA: packedRgb(4, 0),
    BGRA: packedRgb(4, 2),
    RGBX: packedRgb(4, 0),
    BGRX: packedRgb(4, 2),
  };
  const layouts = new Map<string, PixelLayout>();
  const add = (name: string, [model, ...components]: Arrangement, bitDepth: number): void => {
    const planes: PixelLayout['planes'][number][] = [];
    // Chroma comes last, so where it shares a plane with luma its wider group is the unit.
    for (const { plane, step, shiftX, shiftY } of components) {
      planes[plane] = { unitBytes: step * (bitDepth > 8 ? 2 : 1), shiftX, shiftY };
    }
    layouts.set(name, { model, bitDepth, components, planes });
  };
  for (const [name, arrangement] of Object.entries({ ...planar, ...packed })) add(name, arrangement, 8);
  for (const [name, arrangement] of Object.entries(planar)) {
    for (const bitDepth of [10, 12, 16]) add(`${name}P${bitDepth}`, arrangement, bitDepth);
  }
  return layouts;
}

const LAYOUTS = /* @__PURE__ */ describeFormats();

export const PIXEL_FORMATS = /* @__PURE__ */ Array.from(LAYOUTS.keys()) as PixelFormat[];

export const layoutOf = (format: PixelFormat): PixelLayout => LAYOUTS.get(format) as PixelLayout;

export interface PlaneSize {
  readonly units: number;
  readonly rows: number;
  readonly rowBytes: number;
}

export function planeSizes(format: PixelFormat, width: number, height: number): PlaneSize[] {
  return layoutOf(format).planes.map(({ unitBytes, shiftX, shiftY }) => {
    const units = Math.ceil(width / 2 ** shiftX);
    return { units, rows: Math.ceil(height / 2 ** shiftY), rowBytes: units * unitBytes };
  });
}

/** The bytes from a plane's first sample to its last; the last row needs no padding. */
export const planeExtent = ({ rows, rowBytes }: PlaneSize, stride: number): number => (rows - 1) * stride + rowBytes;
