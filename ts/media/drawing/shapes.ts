import { describeValue, invalidInput } from '../../runtime/errors.js';
import { boolean, isRecord, numberWhere, oneOf, rule, text, type Rule, type Rules } from '../../runtime/options.js';
import { listOf, objectOf, pointOf } from '../../runtime/structure-rules.js';

/** `#rrggbb`, or `#rrggbbaa` with opacity. */
export type Color = `#${string}`;

/** `[x, y]`. In a picture: pixels to the right and down, with pixel centres on integers. */
export type Point = readonly [x: number, y: number];

/** How a shape is painted. Line ends and joins are round. */
export interface Paint {
  /** Default: none. */
  readonly fill?: Color;
  /** The outline's colour. Default: none. */
  readonly stroke?: Color;
  /** In pixels. Default: 1. */
  readonly lineWidth?: number;
}

/** A circle around `x`, `y`. */
export interface CircleShape extends Paint {
  readonly kind: 'circle';
  readonly x: number;
  readonly y: number;
  readonly radius: number;
}

/** Straight lines through points. A fill follows the non-zero winding rule. */
export interface PathShape extends Paint {
  readonly kind: 'path';
  readonly points: readonly Point[];
  /** Whether the outline returns to the first point. Default: false. */
  readonly closed?: boolean;
}

/** One line of text. Its outline lies under its fill, and so makes a halo. */
export interface TextShape extends Paint {
  readonly kind: 'text';
  readonly x: number;
  /** Halfway up the capital letters. */
  readonly y: number;
  readonly text: string;
  /** The font's size in pixels. */
  readonly size: number;
  /** Which part of the text is at `x`. Default: `'left'`. */
  readonly align?: 'left' | 'center' | 'right';
}

export type Shape = CircleShape | PathShape | TextShape;

/** Shapes from the bottom up, as plain data. */
export type Drawing = readonly Shape[];

/** From a text's `y` down to its baseline, as a share of its size: half of DejaVu Sans's cap height. */
export const BASELINE_DROP = 0.365;

/** Far beyond any picture, and small enough that squares of distances keep their fractions. */
const MAX_COORDINATE = 1e7;

/** False for a missing number too. */
export const isDrawable = (coordinate: number): boolean => Math.abs(coordinate) <= MAX_COORDINATE;

const coordinate = numberWhere('a number within ±1e7', isDrawable);
export const lengthRule = numberWhere('a number of pixels from 0 to 1e7', (value) => value >= 0 && isDrawable(value));

export const colorRule = rule(
  'a colour as "#rrggbb" or "#rrggbbaa"',
  (value): value is Color => typeof value === 'string' && /^#([\da-f]{2}){3,4}$/i.test(value),
);

const shapeRule: Rule<Shape> = (value, name) => {
  if (!isRecord(value)) throw invalidInput(`${name} must be a shape, not ${describeValue(value)}.`);
  const paint: Rules<Paint> = { fill: colorRule, stroke: colorRule, lineWidth: lengthRule };
  const place = { x: coordinate, y: coordinate };
  const kind = oneOf('circle', 'path', 'text')(value.kind, `${name}.kind`);
  if (kind === 'circle') {
    return objectOf<CircleShape>({ kind: () => kind, ...place, radius: lengthRule, ...paint }, ['x', 'y', 'radius'])(
      value,
      name,
    );
  }
  if (kind === 'path') {
    return objectOf<PathShape>({ kind: () => kind, points: listOf(pointOf(coordinate)), closed: boolean, ...paint }, [
      'points',
    ])(value, name);
  }
  const align = oneOf('left', 'center', 'right');
  return objectOf<TextShape>({ kind: () => kind, ...place, text, size: lengthRule, align, ...paint }, [
    'x',
    'y',
    'text',
    'size',
  ])(value, name);
};

export const drawingRule: Rule<Drawing> = /* @__PURE__ */ listOf(shapeRule);

/** An upright rectangle between two corners. */
export function rectangle([left, top]: Point, [right, bottom]: Point, paint: Paint): PathShape {
  return {
    kind: 'path',
    points: [
      [left, top],
      [right, top],
      [right, bottom],
      [left, bottom],
    ],
    closed: true,
    ...paint,
  };
}
