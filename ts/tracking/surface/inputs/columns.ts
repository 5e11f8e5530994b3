// The columns of the tables that this folder makes. docs/surfaces.md describes each.
const AXES = ['x', 'y', 'z'];

export const FRAME_INDEX = 'frame index';
export const MARKER_NAME = 'marker name';
export const SURFACE_NAME = 'surface name';
export const SURFACE_SIZE = ['surface width', 'surface height'] as const;
export const CONTOUR_NAME = 'contour name';
export const CORNER_NAMES = ['top left', 'top right', 'bottom right', 'bottom left'] as const;
/** x and y of each corner in turn. */
export const CORNERS = /* @__PURE__ */ CORNER_NAMES.flatMap((corner) => [`${corner} x [px]`, `${corner} y [px]`]);
export const CENTER = ['center x [px]', 'center y [px]'] as const;

export const HOMOGRAPHY = /* @__PURE__ */ [0, 1, 2].flatMap((row) =>
  [0, 1, 2].map((column) => `homography (${row},${column})`),
);
export const MARKER_COUNT = 'marker count';
export const REPROJECTION_ERROR = 'reprojection error [px]';
export const OUTLIERS = 'outliers';
/** The members of `Support` in accuracy/support.ts. */
export const SUPPORT = [
  'support x [surface coord]',
  'support y [surface coord]',
  'support length [surface coord]',
  'support width [surface coord]',
  'support angle [deg]',
  'support error [surface coord]',
] as const;
export const BRIDGED = 'bridged';
export const BRIDGING_ERROR = 'bridging error [px]';
export const PIXEL_SPACE = 'pixel space';
export const LENS = 'lens';

export const GAZE_ON_SURFACE = ['gaze x [surface coord]', 'gaze y [surface coord]'] as const;
export const MAPPING_ERROR = 'mapping error [surface coord]';
export const FIXATION_ID = 'fixation id';
export const FIXATION_IN_SCENE = ['fixation x [px]', 'fixation y [px]'] as const;
export const FIXATION_ON_SURFACE = ['fixation x [surface coord]', 'fixation y [surface coord]'] as const;
export const FIXATION_STATUS = 'fixation status';

export const CAMERA_POSITION = /* @__PURE__ */ AXES.map((axis) => `camera ${axis} [m]`);
export const ROTATION_VECTOR = /* @__PURE__ */ AXES.map((axis) => `rotation vector ${axis} [rad]`);
export const TRANSLATION = /* @__PURE__ */ AXES.map((axis) => `translation ${axis} [m]`);
export const SMOOTHED_POSITION = /* @__PURE__ */ AXES.map((axis) => `smoothed camera ${axis} [m]`);

/** Rows of `width` numbers, in any number of parts, as columns. */
export function columnsOfRows(parts: readonly ArrayLike<number>[], width: number): Float64Array[] {
  const length = parts.reduce((sum, part) => sum + part.length / width, 0);
  const columns = Array.from({ length: width }, () => new Float64Array(length));
  let row = 0;
  for (const part of parts) {
    for (let at = 0; at < part.length; at += width, row++) {
      for (let i = 0; i < width; i++) columns[i][row] = part[at + i];
    }
  }
  return columns;
}

export function named<T>(names: readonly string[], columns: readonly T[]): Record<string, T> {
  return Object.fromEntries(names.map((name, i) => [name, columns[i]]));
}
