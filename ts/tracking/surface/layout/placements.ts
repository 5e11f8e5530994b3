import { invalidInput, type Warning } from '../../../runtime/errors.js';
import { positiveNumber, type Rules } from '../../../runtime/options.js';
import type { MarkerName } from '../inputs/families.js';
import { pairOfNumbers } from '../inputs/rules.js';
import { cornerOffsets, flatLayout, layoutRules, type Layout, type LayoutOptions } from './layout.js';
import { markersOf, readLayoutRows, type LayoutInput, type LayoutRow } from './rows.js';

/** How a layout is placed in the world, for `estimateCameraPose`. */
export interface PlacementOptions extends LayoutOptions {
  /** The length of the layout's unit. A flat layout needs it: for a screen, its width over its pixels. In 3D, default: 1, unless the columns name another unit than m. */
  metersPerUnit?: number;
  /** The point of a flat layout that is the world's origin. x then points right, y down and z into the surface. Default: `[0, 0]`. */
  origin?: readonly [number, number];
}

export const placementRules: Rules<PlacementOptions> = {
  ...layoutRules,
  metersPerUnit: positiveNumber,
  origin: pairOfNumbers,
};

type Vector = readonly number[];

export interface Placement extends MarkerName {
  /** `[x, y, z]` in metres, from the top left clockwise. */
  readonly corners: readonly Vector[];
}

/** A reading of a layout that differs from the documented one, and the words for how. */
export interface Alternative {
  readonly markers: readonly Placement[];
  readonly warnings: readonly Warning[];
}

export interface Placements {
  readonly markers: readonly Placement[];
  /** For a layout in 3D. */
  readonly alternatives?: readonly Alternative[];
  readonly warnings: readonly Warning[];
}

const cross = ([ax, ay, az]: Vector, [bx, by, bz]: Vector): Vector => [
  ay * bz - az * by,
  az * bx - ax * bz,
  ax * by - ay * bx,
];
const scaled = (vector: Vector, factor: number): Vector => vector.map((value) => value * factor);
const unit = (vector: Vector): Vector => scaled(vector, 1 / Math.hypot(...vector));
const vectorOf = (row: LayoutRow, name: string): Vector => ['x', 'y', 'z'].map((axis) => row.number(`${name} ${axis}`));

const UP = { '-y': [0, -1, 0], '+y': [0, 1, 0], '+z': [0, 0, 1], '-z': [0, 0, -1], '+x': [1, 0, 0], '-x': [-1, 0, 0] };

/** The normal points out of the marker's face. A marker that faces straight up or down has its top toward +z, or else +y. */
function cornersIn3d(row: LayoutRow, worldUp: Vector, normalSign: number, metersPerUnit: number): Vector[] {
  const normal = unit(scaled(vectorOf(row, 'normal'), normalSign));
  const ups = ['x', 'y', 'z'].some((axis) => row.has(`up ${axis}`))
    ? [unit(vectorOf(row, 'up'))]
    : [worldUp, UP['+z'], UP['+y']];
  const across = ups.map((up) => cross(up, normal)).find((vector) => Math.hypot(...vector) > 0.01);
  if (!across) throw row.error('the normal must not be zero, nor along "up"');
  const right = unit(across);
  const [down, center] = [cross(right, normal), vectorOf(row, 'center')];
  return cornerOffsets(row).map(([x, y]) =>
    center.map((value, i) => metersPerUnit * (value + x * right[i] + y * down[i])),
  );
}

function onPlane(layout: Layout, { metersPerUnit, origin = [0, 0] }: PlacementOptions): Placements {
  if (layout.contour) throw invalidInput('A camera pose needs a layout of markers, not the corners of a screen.');
  if (metersPerUnit === undefined)
    throw invalidInput(
      'A flat layout needs metersPerUnit: for a screen, its width in metres over its width in pixels.',
    );
  const down = layout.coordinateSystem === 'opencv' ? 1 : -1;
  const markers = layout.markers.map((marker) => ({
    ...marker,
    corners: marker.corners.map(([x, y]) => scaled([x - origin[0], down * (y - origin[1]), 0], metersPerUnit)),
  }));
  return { markers, warnings: layout.warnings };
}

/** Where markers are in the world, from a layout in 3D or a flat one. */
export async function readPlacements(input: LayoutInput | Layout, options: PlacementOptions): Promise<Placements> {
  const { coordinateSystem, origin, metersPerUnit = 1 } = options;
  const found = await readLayoutRows(input, options.surface);
  if (!found.rows.some((row) => row.has('center z') || row.has('normal z')))
    return onPlane(flatLayout(found, coordinateSystem), options);
  if (coordinateSystem ?? origin)
    throw invalidInput(`coordinateSystem and origin are for a flat layout, and ${found.name} is in 3D.`);
  if (options.metersPerUnit === undefined && (found.unit ?? 'm') !== 'm')
    throw invalidInput(`${found.name} is in ${String(found.unit)}, and a pose is in metres. Give metersPerUnit.`);

  const [markers, ...alternatives] = [1, -1].flatMap((sign) =>
    Object.entries(UP).map(([name, up]) => ({
      markers: markersOf(found.rows, (row) => ({ corners: cornersIn3d(row, up, sign, metersPerUnit) })),
      warnings: [
        {
          code: 'MARKERS_TURNED',
          message:
            `The markers fit the layout only with their tops toward ${name}${sign < 0 ? ' and their normals pointing into them' : ''}, ` +
            `so it was read that way. Normals should point out of the markers, and the columns "up x", "up y" and "up z" toward their tops.`,
        },
      ],
    })),
  );
  return { markers: markers.markers, alternatives, warnings: found.warnings };
}
