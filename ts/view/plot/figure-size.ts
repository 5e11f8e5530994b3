// A figure is laid out in units in which its labels are 13 high, and then scaled as a whole to the type size asked for.
import { invalidInput } from '../../runtime/errors.js';
import type { FigureOptions } from './figure-options.js';
import type { Attributes } from './svg.js';
import { FONT_SIZE } from './text-size.js';

/** CSS's pixel, which SVG uses. */
export const PX_PER_INCH = 96;
export const MM_PER_INCH = 25.4;
const PX_PER_MM = PX_PER_INCH / MM_PER_INCH;
const PX_PER_POINT = PX_PER_INCH / 72;
const PRINT_FONT_PT = 8;

/** The size that a caller asked for, in the units of the layout. */
export interface AskedSize {
  readonly width: number | undefined;
  readonly height: number | undefined;
  /** Whether the size is in millimetres. */
  readonly printed: boolean;
  /** Pixels in one unit of the layout. */
  readonly scale: number;
}

export function askedSize({ width, height, widthMm, heightMm, fontSizePt }: FigureOptions): AskedSize {
  const printed = (widthMm ?? heightMm) !== undefined;
  const points = fontSizePt ?? (printed ? PRINT_FONT_PT : undefined);
  const scale = points === undefined ? 1 : (points * PX_PER_POINT) / FONT_SIZE;
  if (printed && (width ?? height) !== undefined)
    throw invalidInput('Give the size of a plot in pixels or in millimetres, not in both.');
  const inUnits = (px: number | undefined, mm: number | undefined): number | undefined => {
    const pixels = mm === undefined ? px : mm * PX_PER_MM;
    return pixels === undefined ? undefined : pixels / scale;
  };
  return { width: inUnits(width, widthMm), height: inUnits(height, heightMm), printed, scale };
}

const rounded = (value: number): number => Number(value.toFixed(3));

/** The attributes that give a layout of this size its true size. */
export function sizeAttributes({ printed, scale }: AskedSize, width: number, height: number): Attributes {
  const length = (units: number): string =>
    printed ? `${rounded((units * scale) / PX_PER_MM)}mm` : String(Math.round(units * scale));
  return { width: length(width), height: length(height), viewBox: `0 0 ${rounded(width)} ${rounded(height)}` };
}
