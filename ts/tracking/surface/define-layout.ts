import type { CameraModel, CameraParameters } from '../../numeric/camera-model.js';
import { project, type Homography } from '../../numeric/homography.js';
import { median } from '../../numeric/statistics.js';
import { describeValue, invalidInput, PhysiolensError, type Warning } from '../../runtime/errors.js';
import { positiveNumber, readOptions, text, wholeNumber, type Rule, type Rules } from '../../runtime/options.js';
import { taskRules, type TaskOptions } from '../../runtime/tasks/task.js';
import { requireOnePart } from '../../table/parts.js';
import type { Stream } from '../../table/stream.js';
import { cameraWarnings } from './accuracy/warnings.js';
import { DEFAULT_FIT, ownSolver, type SolverFor } from './homography-kernel.js';
import { cameraOfDetections, cameraRule } from './inputs/camera-argument.js';
import { CORNERS, FRAME_INDEX, MARKER_NAME } from './inputs/columns.js';
import { familiesRule, markerNameRule, patternKey, type MarkerName } from './inputs/families.js';
import { pairOfNumbers, streamWith } from './inputs/rules.js';
import { enclosure, moved, rectangle, sidesOf } from './layout/arrange.js';
import { checkConvex, surfaceSizeRule, type Corners, type Layout, type LayoutMarker } from './layout/layout.js';
import { placesIn, sightingsByFrame, type FrameSightings } from './sightings.js';
import { surveyMarkers } from './survey.js';

/** What is known of a surface whose layout is to be worked out. */
export interface DefinitionOptions {
  /** The markers that belong to it, such as `36h11_0`. Default: all that lie on the plane with the most. */
  markers?: readonly string[];
  /**
   * Its top left, top right, bottom right and bottom left corner, as pixels of the scene video in the frame
   * `cornersFrame`. Default: those of the smallest rectangle round the markers.
   */
  corners?: Corners;
  /** The index of the frame in which `corners` were read. Default: the first that has markers. */
  cornersFrame?: number;
  /** Its width and height from corner to corner, in any unit. */
  surfaceSize?: readonly [number, number];
  /** In place of `surfaceSize`, the side of a marker's black square, in any unit. Default: 100. */
  markerSize?: number;
  /** The marker that `markerSize` is of. Default: the one of median size. */
  measuredMarker?: string;
}

/** Options of `defineLayout`. */
export interface DefineLayoutOptions extends DefinitionOptions, Pick<TaskOptions, 'signal'> {
  /** Default: the one that came with the detections. */
  camera?: CameraParameters;
}

const markerList: Rule<string[]> = (value, name) => {
  if (Array.isArray(value) && value.length > 0) return value.map((one) => markerNameRule(one, name).name);
  throw invalidInput(`${name} must be a list of markers' names, not ${describeValue(value)}.`);
};

const cornersRule: Rule<Corners> = (value, name) => {
  if (!Array.isArray(value) || value.length !== 4)
    throw invalidInput(`${name} must be four of [x, y], not ${describeValue(value)}.`);
  const corners = checkConvex(
    value.map((corner) => pairOfNumbers(corner, `${name}: a corner`)),
    name,
  );
  const [[ax, ay], [bx, by], [cx, cy]] = corners;
  if ((bx - ax) * (cy - by) > (by - ay) * (cx - bx)) return corners;
  throw invalidInput(`${name} must go clockwise: top left, top right, bottom right, bottom left.`);
};

export const definitionRules: Rules<DefinitionOptions> = {
  markers: markerList,
  corners: cornersRule,
  cornersFrame: wholeNumber,
  surfaceSize: surfaceSizeRule,
  markerSize: positiveNumber,
  measuredMarker: (value, name) => markerNameRule(text(value, name), name).name,
};

const rules: Rules<DefineLayoutOptions> = { ...definitionRules, camera: cameraRule, signal: taskRules.signal };

/** How far the shape that was found may be from the stated one, since corners are read by eye. */
const MAX_SHAPE_MISMATCH = 0.03;
/** Above this, the markers are not flat, or the lens model is wrong. */
const LARGE_ERROR_PX = 2;
const DECIMALS = 1e9;

/** The markers on their plane, with what it takes to find that plane in a frame. */
interface Plane {
  /** Nothing at the place of a marker that was left out. */
  readonly byPlace: ReadonlyMap<number, LayoutMarker>;
  readonly frames: readonly FrameSightings[];
  readonly solverFor: SolverFor;
}

function markersToPlace(detected: readonly string[], wanted: readonly string[] | undefined): MarkerName[] {
  const seen = [...new Set(detected)].map((name) => markerNameRule(name, 'A detected marker'));
  if (seen.length === 0)
    throw new PhysiolensError(
      'FIT_REJECTED',
      "No marker was detected, so there is no layout to work out. Check the markers' family.",
    );
  const chosen = wanted?.map((name) => {
    const found = seen.find((one) => patternKey(one) === patternKey(markerNameRule(name, 'markers')));
    if (found) return found;
    throw invalidInput(`${name} was never detected. These were: ${seen.map((one) => one.name).join(', ')}.`);
  });
  return [...new Set(chosen ?? seen)].sort((a, b) => a.family.localeCompare(b.family) || a.id - b.id);
}

function toPlaneIn({ byPlace, solverFor }: Plane, frame: FrameSightings | undefined): Homography | undefined {
  const places = [...byPlace.keys()];
  const sightings = frame?.sightings.flatMap((one) =>
    byPlace.has(one.marker) ? [{ ...one, marker: places.indexOf(one.marker) }] : [],
  );
  const solution = sightings?.length ? solverFor([...byPlace.values()], DEFAULT_FIT)(sightings) : undefined;
  return solution && Array.from(solution.values);
}

/** The way on the plane that the camera mostly saw as to the right. */
function rightwardOn(plane: Plane): readonly [number, number] {
  const sum: [number, number] = [0, 0];
  for (const frame of plane.frames.filter((_, i) => i % Math.ceil(plane.frames.length / 20) === 0)) {
    const toPlane = toPlaneIn(plane, frame);
    const [x, y] = frame.sightings.find(({ marker }) => plane.byPlace.has(marker))?.corners ?? [];
    if (!toPlane) continue;
    const [from, to] = [project(toPlane, [x, y]), project(toPlane, [x + 1, y])];
    const angle = Math.atan2(to[1] - from[1], to[0] - from[0]);
    sum[0] += Math.cos(angle);
    sum[1] += Math.sin(angle);
  }
  return sum;
}

function cornersOn(plane: Plane, corners: Corners, frame: number, camera: CameraModel | undefined): Corners {
  const toPlane = toPlaneIn(
    plane,
    plane.frames.find(({ index }) => index === frame),
  );
  if (!toPlane)
    throw invalidInput(`The markers cannot be located in frame ${frame}. Read the corners in a frame that shows them.`);
  const taken = { x: corners.map(([x]) => x), y: corners.map(([, y]) => y) };
  const { x, y } = camera?.undistort(taken) ?? taken;
  const onPlane = corners.map((_, i) => project(toPlane, [x[i], y[i]]));
  if (onPlane.flat().every(Number.isFinite)) return onPlane;
  throw invalidInput(`Not all of the corners lie on the markers' plane in frame ${frame}.`);
}

/** The unit of the plane, in that of the layout. */
function scaleFor(markers: readonly LayoutMarker[], { markerSize = 100, measuredMarker }: DefinitionOptions): number {
  const measured = measuredMarker === undefined ? markers : markers.filter(({ name }) => name === measuredMarker);
  if (measured.length === 0)
    throw invalidInput(`measuredMarker is ${String(measuredMarker)}, which is not on the surface.`);
  return markerSize / median(Float64Array.from(measured, ({ corners }) => sidesOf(corners)[0]));
}

function shapeWarnings(found: readonly number[], { surfaceSize, corners }: DefinitionOptions): Warning[] {
  if (!surfaceSize) return [];
  const [seen, stated] = [found, surfaceSize].map(([width, height]) => width / height);
  if (Math.abs(seen / stated - 1) <= MAX_SHAPE_MISMATCH) return [];
  const message =
    `The surface is ${seen.toFixed(2)} times as wide as it is high, and was stretched to the ${stated.toFixed(2)} of its ` +
    `stated size. ${corners ? 'Check the corners and their order.' : "Without corners, it ends at the markers' outer edges."}`;
  return [{ code: 'SURFACE_STRETCHED', message }];
}

function checkChoices({ surfaceSize, markerSize, measuredMarker, corners, cornersFrame }: DefinitionOptions): void {
  if (surfaceSize && markerSize !== undefined) throw invalidInput('Give surfaceSize or markerSize, not both.');
  if (measuredMarker !== undefined && markerSize === undefined) throw invalidInput('measuredMarker needs markerSize.');
  if (cornersFrame !== undefined && !corners) throw invalidInput('cornersFrame needs corners.');
}

/**
 * Works out a layout from markers that were detected in a video or a picture, with nothing measured. All markers are
 * fitted together over many frames, as squares on one plane. One that lies off that plane, or that moves, is left out.
 * The surface's top left corner is the origin and y points down. The layout serves other recordings too.
 */
export async function defineLayout(markers: Stream, options?: DefineLayoutOptions): Promise<Layout> {
  const checked = readOptions('surface.defineLayout', options, rules);
  checkChoices(checked);
  streamWith(markers, [FRAME_INDEX, MARKER_NAME, ...CORNERS], 'markers must come from detectMarkers');
  if (checked.corners) requireOnePart(markers, 'surface.defineLayout, to tell which frame the corners are in,');
  const detected = markers.texts(MARKER_NAME);
  const names = markersToPlace(detected, checked.markers);
  const camera = await cameraOfDetections(checked.camera, markers);
  const places = placesIn(names, detected);
  const frames = await sightingsByFrame(markers, (row) => places.get(detected[row]) ?? -1, camera, checked);

  const { placed, misfits, errorPx } = await surveyMarkers(frames, names.length, camera);
  if (placed.length === 0)
    throw new PhysiolensError('FIT_REJECTED', 'The markers do not lie on one plane in any frame.');
  const byPlace = new Map(
    placed.map(({ marker, corners }) => [
      marker,
      { ...names[marker], corners: corners.map(({ x, y }) => [x, y] as const) },
    ]),
  );
  const plane = { byPlace, frames, solverFor: await ownSolver() };
  const onPlane = [...byPlace.values()];
  const outline = checked.corners
    ? cornersOn(plane, checked.corners, checked.cornersFrame ?? frames[0].index, camera)
    : enclosure(onPlane, rightwardOn(plane));
  const sides = sidesOf(outline);
  const scale = scaleFor(onPlane, checked);
  const surfaceSize = checked.surfaceSize ?? ([sides[0] * scale, sides[1] * scale] as const);
  // The solver takes the outline for pixels, of which it needs some hundreds.
  const zoom = 1000 / Math.max(...sides);
  const zoomed = [{ marker: 0, corners: outline.flat().map((value) => zoom * value), weight: 1 }];
  const toSurface = plane.solverFor([{ corners: rectangle(surfaceSize) }], DEFAULT_FIT)(zoomed)?.values;
  if (!toSurface) throw invalidInput("The corners do not go round an area of the markers' plane.");
  const rounded = ([x, y]: readonly number[]): [number, number] => [
    Math.round(x * DECIMALS) / DECIMALS,
    Math.round(y * DECIMALS) / DECIMALS,
  ];
  const arranged = moved(moved(onPlane, [zoom, 0, 0, 0, zoom, 0, 0, 0, 1]), Array.from(toSurface));

  const leftOut = names.flatMap(({ name }, place) => {
    const misfit = misfits.find(({ marker }) => marker === place);
    if (misfit) return [`${name} lies off the plane of the others or moves, by ${misfit.errorPx.toFixed(1)} px`];
    return byPlace.has(place) ? [] : [`${name} was never seen together with the others`];
  });
  const warnings = [...cameraWarnings(camera), ...shapeWarnings(sides, checked)];
  if (leftOut.length > 0)
    warnings.push({ code: 'MARKER_LEFT_OUT', message: `Left out of the layout: ${leftOut.join('; ')}.` });
  if (errorPx > LARGE_ERROR_PX) {
    const message = `The markers fit one plane only to ${errorPx.toFixed(1)} px in the median. Name those of one flat surface in "markers".`;
    warnings.push({ code: 'LARGE_ERROR', message });
  }
  return {
    markers: arranged.map((marker) => ({ ...marker, corners: marker.corners.map(rounded) })),
    families: familiesRule(
      arranged.map(({ family }) => family),
      'family',
    ),
    coordinateSystem: 'opencv',
    surfaceSize: rounded(surfaceSize),
    warnings,
  };
}
