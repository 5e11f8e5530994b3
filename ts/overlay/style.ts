import { isDrawable, type Color, type Point, type Shape, type TextShape } from '../drawing/shapes.js';
import type { Size } from '../video/region.js';

/** Under lines and text, so that they show on any scene. */
export const HALO = '#000000b0';

export const isPlaced = ([x, y]: Point): boolean => isDrawable(x) && isDrawable(y);

/** Text that stays readable when the whole frame is fitted to a screen. */
export const textSizeFor = ({ width, height }: Size): number => Math.max(11, Math.round(Math.min(width, height) / 45));

export function label(text: string, [x, y]: Point, size: number, fill: Color, align: TextShape['align'] = 'left'): TextShape {
  return { kind: 'text', x, y, text, size, align, fill, stroke: HALO, lineWidth: size / 5 };
}

/** A shape over a dark copy of its outline. */
export const haloed = (shape: Shape): Shape[] => [{ ...shape, fill: undefined, stroke: HALO, lineWidth: (shape.lineWidth ?? 1) + 2 }, shape];
