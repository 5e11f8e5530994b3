import type { Point } from '../../media/drawing/shapes.js';
import type { Table } from '../../table/table.js';
import { CAMERA_POSITION, ROTATION_VECTOR, SMOOTHED_POSITION } from '../../tracking/surface/inputs/columns.js';

/** The world's axis that points up. */
export type UpAxis = '+x' | '-x' | '+y' | '-y' | '+z' | '-z';

/** For each way up: the world's axes that run across and up a view from above, and the sign that keeps it unmirrored. */
const FLOORS = {
  '+x': [1, 2, 1],
  '-x': [1, 2, -1],
  '+y': [0, 2, -1],
  '-y': [0, 2, 1],
  '+z': [0, 1, 1],
  '-z': [0, 1, -1],
} as const;

export const UP_AXES = /* @__PURE__ */ Object.keys(FLOORS) as UpAxis[];

/** Camera poses seen from above, in metres, with the first coordinate to the right and the second up the page. */
export interface FloorPlan {
  /** What the two coordinates are, such as `x` and `-z`. */
  readonly axisNames: readonly [string, string];
  /** What to multiply the world's second floor coordinate by. */
  readonly sign: number;
  readonly positions: readonly Point[];
  /** The floor's part of the unit vector along which the camera looks. */
  readonly headings: readonly Point[];
}

/** A row of the rotation from world to camera, which is that axis of the camera in the world. Rodrigues' formula. */
function cameraAxis(vector: readonly number[], row: number): number[] {
  const angle = Math.hypot(...vector);
  const [x, y, z] = vector.map((part) => (angle === 0 ? 0 : part / angle));
  const cross = [
    [0, -z, y],
    [z, 0, -x],
    [-y, x, 0],
  ][row];
  return [x, y, z].map(
    (part, column, axis) =>
      Number(row === column) * Math.cos(angle) +
      axis[row] * part * (1 - Math.cos(angle)) +
      cross[column] * Math.sin(angle),
  );
}

/** People mostly hold their heads upright, so up is the axis nearest to the top of their camera. */
function likelyUp(rotations: readonly (readonly number[])[]): UpAxis {
  const down = [0, 0, 0];
  for (const rotation of rotations) cameraAxis(rotation, 1).forEach((part, axis) => (down[axis] += part || 0));
  const axis = down.map(Math.abs).lastIndexOf(Math.max(...down.map(Math.abs)));
  return UP_AXES[2 * axis + Number(down[axis] > 0)];
}

/** Takes the smoothed positions where the table has them. */
export function floorPlan(pose: Table, up: UpAxis | undefined): FloorPlan {
  const vectors = (names: readonly string[]): number[][] => {
    const columns = names.map((name) => pose.numbers(name));
    return Array.from({ length: pose.length }, (_, row) => columns.map((column) => column[row]));
  };
  const positions = vectors(pose.has(SMOOTHED_POSITION[0]) ? SMOOTHED_POSITION : CAMERA_POSITION);
  const rotations = pose.has(ROTATION_VECTOR[0]) ? vectors(ROTATION_VECTOR) : positions.map(() => [NaN, NaN, NaN]);
  const [across, along, sign] = FLOORS[up ?? likelyUp(rotations)];
  const onFloor = (vector: readonly number[]): Point => [vector[across], sign * vector[along]];
  return {
    axisNames: ['xyz'[across], `${sign < 0 ? '-' : ''}${'xyz'[along]}`],
    sign,
    positions: positions.map(onFloor),
    headings: rotations.map((rotation) => onFloor(cameraAxis(rotation, 2))),
  };
}
