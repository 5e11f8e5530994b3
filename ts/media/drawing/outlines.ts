import { BASELINE_DROP, type CircleShape, type Point, type Shape, type TextShape } from './shapes.js';

/** How far a straight piece may stray from the circle that it stands for, in pixels. */
const CIRCLE_TOLERANCE = 0.02;
const GLYPH_UNITS = 100;
const NO_GLYPH = '□';

function circleOutline({ x, y, radius }: CircleShape): Point[] {
  const sides = Math.max(8, Math.ceil(Math.PI * Math.sqrt(radius / (2 * CIRCLE_TOLERANCE))));
  return Array.from({ length: sides }, (_, i) => {
    const angle = (2 * Math.PI * i) / sides;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  });
}

/** A contour of glyphs.ts, with each curve as `steps` straight pieces. */
function glyphContour(contour: string, steps: number): Point[] {
  const points: Point[] = [];
  for (const piece of contour.split(',')) {
    const [cx, cy, ...end] = piece.split(' ').map(Number);
    const start = points[points.length - 1];
    if (end.length === 0) points.push([cx, cy]);
    for (let step = 1; end.length > 0 && step <= steps; step++) {
      const t = step / steps;
      const [a, b, c] = [(1 - t) ** 2, 2 * t * (1 - t), t ** 2];
      points.push([a * start[0] + b * cx + c * end[0], a * start[1] + b * cy + c * end[1]]);
    }
  }
  return points;
}

async function textOutlines({ x, y, text, size, align = 'left' }: TextShape): Promise<Point[][]> {
  const { GLYPHS } = await import('./glyphs.js');
  const glyphs = Array.from(text.normalize().replace(/\s/g, ' '), (c) => GLYPHS[c in GLYPHS ? c : NO_GLYPH]);
  const [scale, steps] = [size / GLYPH_UNITS, Math.min(Math.ceil(Math.sqrt(size) / 2), 16)];
  const width = glyphs.reduce((sum, [advance]) => sum + advance * scale, 0);
  let pen = x - width * { left: 0, center: 0.5, right: 1 }[align];
  return glyphs.flatMap(([advance, outline]) => {
    const left = pen;
    pen += advance * scale;
    const place = ([gx, gy]: Point): Point => [left + gx * scale, y + BASELINE_DROP * size + gy * scale];
    return outline ? outline.split(';').map((contour) => glyphContour(contour, steps).map(place)) : [];
  });
}

/** A shape as polygons. */
export async function outlinesOf(shape: Shape): Promise<(readonly Point[])[]> {
  if (shape.kind === 'text') return textOutlines(shape);
  return [shape.kind === 'circle' ? circleOutline(shape) : shape.points];
}
