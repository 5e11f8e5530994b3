import type { RenderFunction } from '@observablehq/plot';
import { COLOURS } from './figure.js';
import { element } from './svg.js';
import { shortened, textWidth } from './text-size.js';

const FONT_SIZE = 11;
const LINE_HEIGHT = 13;
const MAX_LENGTH = 200;

/**
 * A mark that writes the names of messages upwards along their times, which are in rising order. One that fits on
 * neither side of its line is counted in the name before it, as in `trial_end +2`.
 */
export function messageLabels(messages: readonly (readonly [time: number, name: string])[]): RenderFunction {
  return (_index, scales, _values, { height, marginLeft, marginTop, marginBottom }, { document }) => {
    const labels: { x: number; name: string; hidden: number }[] = [];
    for (const [time, name] of messages) {
      const beforeLine = Number(scales.x?.(time)) - 4;
      const last = labels.at(-1);
      const free = (last?.x ?? marginLeft) + LINE_HEIGHT;
      const afterLine = beforeLine + LINE_HEIGHT + 3;
      if (beforeLine >= free) labels.push({ x: beforeLine, name, hidden: 0 });
      else if (!last || afterLine >= free) labels.push({ x: afterLine, name, hidden: 0 });
      else last.hidden++;
    }
    const room = Math.min(height - marginTop - marginBottom, MAX_LENGTH);
    const style = { fill: COLOURS.ink, stroke: 'white', 'stroke-width': 3, 'paint-order': 'stroke' };
    const group = element(document, 'g', { 'aria-label': 'text', 'font-size': FONT_SIZE, ...style });
    for (const { x, name, hidden } of labels) {
      const more = hidden > 0 ? ` +${hidden}` : '';
      const text = shortened(name, room - textWidth(more, FONT_SIZE), FONT_SIZE) + more;
      const transform = `translate(${x.toFixed(1)},${marginTop}) rotate(-90)`;
      group.append(element(document, 'text', { transform, 'text-anchor': 'end' }, text));
    }
    return group;
  };
}
