import { describeValue, invalidInput } from '../../runtime/errors.js';
import { isRecord } from '../../runtime/options.js';
import { BASELINE_DROP, drawingRule, type Drawing, type Shape } from './shapes.js';

/** The 2D context of a canvas, on screen or off. */
export type CanvasContext = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

function paintShape(context: CanvasContext, shape: Shape): void {
  const { fill, stroke, lineWidth = 1 } = shape;
  const stroked = stroke !== undefined && lineWidth > 0;
  if (fill) context.fillStyle = fill;
  if (stroked) [context.strokeStyle, context.lineWidth] = [stroke, lineWidth];
  if (shape.kind === 'text') {
    const baseline = shape.y + BASELINE_DROP * shape.size;
    context.font = `${shape.size}px "DejaVu Sans", Verdana, sans-serif`;
    context.textAlign = shape.align ?? 'left';
    if (stroked) context.strokeText(shape.text, shape.x, baseline);
    if (fill) context.fillText(shape.text, shape.x, baseline);
    return;
  }
  context.beginPath();
  if (shape.kind === 'circle') context.arc(shape.x, shape.y, shape.radius, 0, 2 * Math.PI);
  else for (const [x, y] of shape.points) context.lineTo(x, y);
  if (shape.kind === 'circle' || shape.closed) context.closePath();
  if (fill) context.fill();
  if (stroked) context.stroke();
}

/**
 * Paints a drawing on a canvas, where it lands as `drawImage(frame, 0, 0)` would under the context's transform. The
 * context's state is left as it was.
 */
export function paint(context: CanvasContext, drawing: Drawing): void {
  if (!isRecord(context) || typeof context.beginPath !== 'function') {
    throw invalidInput(`context must be a canvas's 2D context, not ${describeValue(context)}.`);
  }
  const shapes = drawingRule(drawing, 'drawing');
  context.save();
  // A canvas has pixel corners on integers.
  context.translate(0.5, 0.5);
  context.lineCap = context.lineJoin = 'round';
  context.textBaseline = 'alphabetic';
  context.setLineDash([]);
  for (const shape of shapes) paintShape(context, shape);
  context.restore();
}
