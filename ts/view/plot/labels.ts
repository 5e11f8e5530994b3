import type { RenderFunction } from '@observablehq/plot';
import { COLOURS } from './figure.js';
import { element } from './svg.js';
import { FONT_SIZE, shortened, textWidth } from './text-size.js';

/** Text about a point, which is in the plot's own coordinates. */
export interface Label {
  readonly x: number;
  readonly y: number;
  readonly text: string;
}

export interface LabelStyle {
  /** White on a dark halo, for pictures and heatmaps. Default: dark on a white one. */
  readonly light?: boolean;
  /** Keep clear of the point itself, where something is drawn there. */
  readonly beside?: boolean;
  readonly fontSize?: number;
}

/** By its centre and half its size. */
interface Place {
  readonly x: number;
  readonly y: number;
  readonly halfWidth: number;
  readonly halfHeight: number;
}

const RINGS = 8;
const MAX_LABEL_WIDTH = 180;
const DIRECTIONS = [
  [0, -1],
  [0, 1],
  [1, 0],
  [-1, 0],
  [1, -1],
  [-1, -1],
  [1, 1],
  [-1, 1],
];

const overlap = (a: Place, b: Place): boolean =>
  Math.abs(a.x - b.x) < a.halfWidth + b.halfWidth && Math.abs(a.y - b.y) < a.halfHeight + b.halfHeight;

/** The places for a label, from the nearest outwards. */
function* placesAround(own: Place, beside: boolean): Generator<Place> {
  if (!beside) yield own;
  for (let ring = 0; ring < RINGS; ring++) {
    const away = (2 * ring + 1) * own.halfHeight;
    for (const [dx, dy] of DIRECTIONS)
      yield { ...own, x: own.x + dx * (own.halfWidth + away), y: own.y + dy * (own.halfHeight + away) };
  }
}

function movedInto(frame: Place, place: Place): Place {
  const clamp = (value: number, centre: number, reach: number): number =>
    Math.min(Math.max(value, centre - reach), centre + reach);
  return {
    ...place,
    x: clamp(place.x, frame.x, Math.max(frame.halfWidth - place.halfWidth, 0)),
    y: clamp(place.y, frame.y, Math.max(frame.halfHeight - place.halfHeight, 0)),
  };
}

/**
 * A mark that writes each label as near to its point as it can without covering an earlier one. A line leads to a
 * label that had to move far, and one for which there is no room at all is left out. The scales need a stated domain.
 */
export function labelMark(labels: readonly Label[], style: LabelStyle = {}): RenderFunction {
  const { light = false, beside = false, fontSize = FONT_SIZE } = style;
  const [ink, halo] = light ? ['white', 'black'] : [COLOURS.ink, 'white'];
  return (
    _index,
    scales,
    _values,
    { width, height, marginLeft, marginRight, marginTop, marginBottom },
    { document },
  ) => {
    const halfWidth = (width - marginLeft - marginRight) / 2;
    const halfHeight = (height - marginTop - marginBottom) / 2;
    const frame = { x: marginLeft + halfWidth, y: marginTop + halfHeight, halfWidth, halfHeight };
    const group = element(document, 'g', { 'aria-label': 'labels', 'font-size': fontSize, fill: ink });
    const taken: Place[] = [];
    for (const label of labels) {
      const text = shortened(label.text, MAX_LABEL_WIDTH, fontSize);
      const own = {
        x: Number(scales.x?.(label.x)),
        y: Number(scales.y?.(label.y)),
        halfWidth: textWidth(text, fontSize) / 2 + 3,
        halfHeight: 0.65 * fontSize,
      };
      if (!overlap(own, frame)) continue;
      const candidates = Array.from(placesAround(own, beside), (place) => movedInto(frame, place));
      const place = candidates.find((candidate) => !taken.some((other) => overlap(candidate, other)));
      if (!place) continue;
      taken.push(place);
      const end = movedInto(place, { ...own, halfWidth: 0, halfHeight: 0 });
      if (Math.hypot(end.x - own.x, end.y - own.y) > fontSize)
        group.prepend(element(document, 'line', { x1: own.x, y1: own.y, x2: end.x, y2: end.y, stroke: ink }));
      const outline = { stroke: halo, 'stroke-width': 3, 'stroke-opacity': 0.75, 'paint-order': 'stroke' };
      const at = { x: place.x.toFixed(1), y: (place.y + 0.35 * fontSize).toFixed(1), 'text-anchor': 'middle' };
      group.append(element(document, 'text', { ...at, ...outline, 'stroke-linejoin': 'round' }, text));
    }
    return group;
  };
}
