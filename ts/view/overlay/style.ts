import { isDrawable, type Color, type Point, type Shape } from '../../media/drawing/shapes.js';
import type { Size } from '../../media/picture/region.js';

/** Under lines, so that they show on any scene. */
export const HALO = '#000000b0';

export const isPlaced = ([x, y]: Point): boolean => isDrawable(x) && isDrawable(y);

/** Text that stays readable when the whole frame is fitted to a screen. */
export const textSizeFor = ({ width, height }: Size): number => Math.max(11, Math.round(Math.min(width, height) / 45));

/** The width of a digit in DejaVu Sans, as a share of the font's size. */
const CHARACTER_WIDTH = 0.64;

/** Text on a badge, which can be read even on top of a marker's pattern. */
export function badge(text: string, [x, y]: Point, size: number, color: Color = '#111827e8'): Shape[] {
  const [r, g, b] = [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16));
  const fill = 0.3 * r + 0.6 * g + 0.1 * b > 140 ? '#000000' : '#ffffff';
  // A line of no length is not drawn on every canvas.
  const half = Math.max((text.length - 1) * CHARACTER_WIDTH * size, 0.1) / 2;
  return [
    {
      kind: 'path',
      points: [
        [x - half, y],
        [x + half, y],
      ],
      stroke: color,
      lineWidth: 1.25 * size,
    },
    { kind: 'text', x, y, text, size, align: 'center', fill },
  ];
}

/** A shape over a dark copy of its outline. */
export const haloed = (shape: Shape): Shape[] => [
  { ...shape, fill: undefined, stroke: HALO, lineWidth: (shape.lineWidth ?? 1) + 2 },
  shape,
];
