import { oneOf, type Rules } from '../../runtime/options.js';
import { layoutOf, type PixelFormat } from './pixel-formats.js';

/** The weights of red and blue in luma, from ITU-T H.273. */
export const LUMA_WEIGHTS = {
  bt601: [0.299, 0.114],
  bt709: [0.2126, 0.0722],
  bt2020: [0.2627, 0.0593],
  smpte240m: [0.212, 0.087],
  fcc: [0.3, 0.11],
} as const;

/** How Y, U and V mix into red, green and blue. */
export type ColorMatrix = keyof typeof LUMA_WEIGHTS;

/** Whether black to white is 16–235 or 0–255, at 8 bits. */
export type ColorRange = 'limited' | 'full';

export interface ColorOptions {
  /** Default: what the video says, else BT.601. */
  colorMatrix?: ColorMatrix;
  /** Default: what the video says, else limited for YUV and full for RGB and grey. */
  colorRange?: ColorRange;
}

export const colorRules: Rules<ColorOptions> = {
  colorMatrix: oneOf(...(Object.keys(LUMA_WEIGHTS) as ColorMatrix[])),
  colorRange: oneOf('limited', 'full'),
};

/**
 * The one place that decides how untagged pictures are read. BT.601 is what FFmpeg and OpenCV assume at any size,
 * where browsers assume BT.709.
 */
export function resolveColor(format: PixelFormat, known: ColorOptions): Required<ColorOptions> {
  return {
    colorMatrix: known.colorMatrix ?? 'bt601',
    colorRange: known.colorRange ?? (layoutOf(format).model === 'yuv' ? 'limited' : 'full'),
  };
}

/** H.273's matrix numbers. 0 (RGB), 2 (unspecified) and 3 (reserved) name no matrix. */
const MATRIX_CODES: Partial<Record<number, ColorMatrix>> = {
  1: 'bt709',
  4: 'fcc',
  5: 'bt601',
  6: 'bt601',
  7: 'smpte240m',
  9: 'bt2020',
};

/** What a stream's colour tags mean. */
export interface ColorTags extends ColorOptions {
  /** The stream names a transform that is not a plain mix of luma and colour differences. */
  readonly unsupportedMatrix: boolean;
  /** The transfer curve is PQ or HLG. */
  readonly hdr: boolean;
}

/** From H.273's numbers for matrix and transfer. */
export function readColorTags(matrix: number, transfer: number, colorRange: ColorRange | undefined): ColorTags {
  const colorMatrix = MATRIX_CODES[matrix];
  return {
    colorMatrix,
    colorRange,
    unsupportedMatrix: !colorMatrix && matrix > 3,
    hdr: transfer === 16 || transfer === 18,
  };
}
