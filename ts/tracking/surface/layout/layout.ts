import { parseJson } from '../../../io/json.js';
import { invalidInput, type Warning } from '../../../runtime/errors.js';
import { oneOf, readOptions, text, type Rule, type Rules } from '../../../runtime/options.js';
import { CORNER_NAMES, SURFACE_SIZE } from '../inputs/columns.js';
import { familiesRule, type MarkerFamily, type MarkerName } from '../inputs/families.js';
import { pairOfNumbers } from '../inputs/rules.js';
import {
  markersOf,
  readLayoutRows,
  readSurfacesRows,
  type LayoutInput,
  type LayoutRow,
  type LayoutRows,
} from './rows.js';

/** In `opencv` y points down, from the top left corner. In `psychopy` it points up, from the centre. */
export type LayoutAxes = 'opencv' | 'psychopy';

/** `[x, y]` of the top left, top right, bottom right and bottom left. */
export type Corners = readonly (readonly [number, number])[];

/** A marker and where it is on the surface. */
export interface LayoutMarker extends MarkerName {
  readonly corners: Corners;
}

/** A checked layout, as plain data. */
export interface Layout {
  /** Empty for a contour. */
  readonly markers: readonly LayoutMarker[];
  /** The families that its markers are of, for `detectMarkers`. */
  readonly families: readonly MarkerFamily[];
  /** The screen's corners, in a layout for contours. */
  readonly contour?: Corners;
  readonly coordinateSystem: LayoutAxes;
  /** Where the layout states one. */
  readonly surfaceName?: string;
  /** The surface's width and height, where the layout states them. */
  readonly surfaceSize?: readonly [number, number];
  readonly warnings: readonly Warning[];
}

/** What every function that takes a layout accepts. */
export interface LayoutOptions {
  /** Which way the layout's y points. Results are in the layout's own coordinates. Default: `'opencv'`. */
  coordinateSystem?: LayoutAxes;
  /** The name of the surface to take, from a layout that has several. */
  surface?: string;
}

export const layoutRules: Rules<LayoutOptions> = { coordinateSystem: oneOf('opencv', 'psychopy'), surface: text };

export const surfaceSizeRule: Rule<[number, number]> = (value, name) => {
  const size = pairOfNumbers(value, name);
  if (size.every((length) => length > 0)) return size;
  throw invalidInput(`${name} must be a width and a height above 0.`);
};

/** The corners of a marker of side 1, with y down. */
const UNIT_CORNERS: Corners = [
  [-0.5, -0.5],
  [0.5, -0.5],
  [0.5, 0.5],
  [-0.5, 0.5],
];

export function checkConvex(corners: Corners, place: string): Corners {
  const turns = corners.map(([x, y], i) => {
    const [[ax, ay], [bx, by]] = [corners[(i + 1) % 4], corners[(i + 2) % 4]];
    const sine =
      ((ax - x) * (by - ay) - (ay - y) * (bx - ax)) / (Math.hypot(ax - x, ay - y) * Math.hypot(bx - ax, by - ay));
    return Math.abs(sine) > 1e-3 ? Math.sign(sine) : NaN;
  });
  if (turns.every((turn) => turn === turns[0])) return corners;
  throw invalidInput(`${place}: the corners must go round a four-sided shape: ${CORNER_NAMES.join(', ')}.`);
}

function listedCorners(row: LayoutRow): Corners | undefined {
  if (row.has('corners')) {
    const value = row.value('corners');
    const list = typeof value === 'string' ? parseJson(value, `${row.place}, "corners"`) : value;
    if (!Array.isArray(list) || list.length !== 4) throw row.error('"corners" must be four of [x, y]');
    return checkConvex(
      list.map((corner) => pairOfNumbers(corner, `${row.place}: a corner`)),
      row.place,
    );
  }
  if (!CORNER_NAMES.some((corner) => row.has(`${corner} x`))) return undefined;
  return checkConvex(
    CORNER_NAMES.map((corner) => [row.number(`${corner} x`), row.number(`${corner} y`)]),
    row.place,
  );
}

/** From a marker's centre to its corners, to the right and down. `rotation` is in degrees, clockwise as it is seen. */
export function cornerOffsets(row: LayoutRow): Corners {
  const angle = row.has('rotation') ? (row.number('rotation') * Math.PI) / 180 : 0;
  const [cos, sin] = [row.size() * Math.cos(angle), row.size() * Math.sin(angle)];
  return UNIT_CORNERS.map(([x, y]) => [cos * x - sin * y, sin * x + cos * y]);
}

function squareCorners(row: LayoutRow, system: LayoutAxes): Corners {
  const down = system === 'opencv' ? 1 : -1;
  return cornerOffsets(row).map(([x, y]) => [row.number('center x') + x, row.number('center y') + down * y]);
}

/** Whether a row has a normal that is more than about half a degree off the z axis. */
function isTilted(row: LayoutRow): boolean {
  const [x, y, z] = ['x', 'y', 'z'].map((axis) => (row.has(`normal ${axis}`) ? row.number(`normal ${axis}`) : 0));
  return Math.hypot(x, y) > 0.01 * Math.abs(z);
}

/** What a layout says of its surface as a whole. A file says it in any or all of its rows. */
function surfaceOf({ name, rows, surfaceName, surfaceSize }: LayoutRows): Pick<Layout, 'surfaceName' | 'surfaceSize'> {
  const sized = rows.filter((row) => SURFACE_SIZE.some((side) => row.has(side)));
  const sizes = sized.map((row) => SURFACE_SIZE.map((side) => row.number(side)));
  const other = sizes.findIndex((size) => size.join() !== sizes[0].join());
  if (other >= 0) throw sized[other].error(`the surface's size differs from that in ${sized[0].place}`);
  const size = surfaceSize ?? sizes.at(0);
  return {
    ...(surfaceName !== undefined && { surfaceName }),
    ...(size !== undefined && { surfaceSize: surfaceSizeRule(size, `${name}: the surface's size`) }),
  };
}

export function flatLayout(found: LayoutRows, given: LayoutAxes | undefined): Layout {
  const { name, rows, warnings, coordinateSystem: stated } = found;
  const coordinateSystem = layoutRules.coordinateSystem(stated ?? given ?? 'opencv', `${name}: coordinateSystem`);
  if (given && given !== coordinateSystem)
    throw invalidInput(`${name} says that it is in ${coordinateSystem} coordinates, not ${given}.`);
  if (!rows.some((row) => row.isMarker)) {
    const listed = rows.length === 1 ? listedCorners(rows[0]) : undefined;
    if (!listed && rows.length !== 4)
      throw invalidInput(`${name} must have a "marker name" in each row, or be the four corners of a screen.`);
    const contour =
      listed ??
      checkConvex(
        rows.map((row) => [row.number('center x'), row.number('center y')]),
        name,
      );
    return { markers: [], families: [], contour, coordinateSystem, ...surfaceOf(found), warnings };
  }
  if (new Set(rows.map((row) => (row.has('center z') ? row.number('center z') : 0))).size > 1) {
    throw invalidInput(
      `${name} has markers at different z, and a surface is flat. Such a layout is for estimateCameraPose.`,
    );
  }
  const tilted = rows.find(isTilted);
  if (tilted)
    throw tilted.error(
      'the marker does not face along z, and a surface is flat. Such a layout is for estimateCameraPose',
    );
  const markers = markersOf(rows, (row) => ({ corners: listedCorners(row) ?? squareCorners(row, coordinateSystem) }));
  return {
    markers,
    families: familiesRule(
      markers.map(({ family }) => family),
      'family',
    ),
    coordinateSystem,
    ...surfaceOf(found),
    warnings,
  };
}

/** Reads and checks a layout. Every function that takes a layout does this itself. */
export async function readLayout(input: LayoutInput | Layout, options?: LayoutOptions): Promise<Layout> {
  const { coordinateSystem, surface } = readOptions('surface.readLayout', options, layoutRules);
  return flatLayout(await readLayoutRows(input, surface), coordinateSystem);
}

/** As `readLayout`, for each surface of a layout that has a column `surface name`, or of Pupil Core's definitions. */
export async function readLayouts(input: LayoutInput | Layout, options?: LayoutOptions): Promise<Layout[]> {
  const { coordinateSystem, surface } = readOptions('surface.readLayouts', options, layoutRules);
  return (await readSurfacesRows(input, surface)).map((found) => flatLayout(found, coordinateSystem));
}
