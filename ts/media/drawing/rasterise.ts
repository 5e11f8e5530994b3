import type { Heap } from '../../runtime/wasm/heap.js';
import { writePainting, type Coat } from '../../runtime/wasm/records/drawing.js';
import { runWasm } from '../../runtime/wasm/wasm-instance.js';
import { LUMA_WEIGHTS } from '../picture/colour.js';
import type { Picture } from '../picture/picture.js';
import { layoutOf } from '../picture/pixel-formats.js';
import { outlinesOf } from './outlines.js';
import type { Color, Drawing, Point } from './shapes.js';

interface DrawExports {
  pl_draw(painting: number, segments: number): void;
}

/** A colour as the picture's three components, by ITU-T H.273, after its opacity. */
function levelsOf(color: Color, { format, colorMatrix }: Picture): number[] {
  const [r, g, b, opacity] = [1, 3, 5, 7].map((at) => parseInt(`${color}ff`.slice(at, at + 2), 16));
  if (format === 'RGB') return [opacity, r, g, b];
  const [kr, kb] = LUMA_WEIGHTS[colorMatrix];
  const luma = kr * r + (1 - kr - kb) * g + kb * b;
  const chroma = (level: number, weight: number): number => 128 + (112 * (level - luma)) / (255 * (1 - weight));
  return [opacity, 16 + (219 * luma) / 255, chroma(b, kb), chroma(r, kr)].map(Math.round);
}

/** Adds the outlines' straight pieces to `segments`, and returns how many there were. */
function addSegments(segments: number[], outlines: readonly (readonly Point[])[], closed: boolean): number {
  const before = segments.length;
  for (const points of outlines) {
    for (let i = closed ? 0 : 1; i < points.length; i++) segments.push(...(points.at(i - 1) as Point), ...points[i]);
  }
  return (segments.length - before) / 4;
}

/** Paints a drawing, anti-aliased, into a picture's own pixels. The picture is RGB, or I420 of limited range. */
export async function rasterise(drawing: Drawing, picture: Picture): Promise<void> {
  const coats: Coat[] = [];
  const segments: number[] = [];
  for (const shape of drawing) {
    const { fill, stroke, lineWidth = 1 } = shape;
    const outlines = await outlinesOf(shape);
    const coat = (color: Color | undefined, width: number, closed: boolean): void => {
      if (!color) return;
      const [opacity, ...levels] = levelsOf(color, picture);
      coats.push({ lineWidth: width, opacity, levels, segmentCount: addSegments(segments, outlines, closed) });
    };
    if (shape.kind !== 'text') coat(fill, 0, true);
    if (lineWidth > 0) coat(stroke, lineWidth, shape.kind !== 'path' || shape.closed === true);
    if (shape.kind === 'text') coat(fill, 0, true);
  }
  if (segments.length === 0) return;

  await runWasm('core', (core: DrawExports, heap: Heap) => {
    const pointers = picture.planes.map(({ data }) => heap.write(data));
    const targets = layoutOf(picture.format).components.map(({ plane, step, offset, shiftX }) => ({
      first: pointers[plane] + offset,
      stride: picture.planes[plane].stride,
      step,
      shift: shiftX,
    }));
    const painting = writePainting({ width: picture.width, height: picture.height, targets, coats });
    core.pl_draw(heap.writeDoubles(painting), heap.writeDoubles(segments));
    picture.planes.forEach(({ data }, i) => data.set(heap.bytes(pointers[i], data.length)));
  });
}
