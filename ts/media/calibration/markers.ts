import { invalidInput, PhysiolensError, type Warning } from '../../runtime/errors.js';
import { numberWhere, oneOf, positiveInteger, positiveNumber, readOptions, type Rules } from '../../runtime/options.js';
import type { Heap } from '../../runtime/wasm/heap.js';
import { RecordReader } from '../../runtime/wasm/record.js';
import {
  readSpots,
  VERDICT_VALUES,
  writeDotOptions,
  writeTemplateOptions,
  type Spot,
} from '../../runtime/wasm/records/calibration.js';
import { runWasm } from '../../runtime/wasm/wasm-instance.js';
import { readPicture, type Picture, type PictureInput } from '../picture/picture.js';
import { regionOf, roiRule, type Roi } from '../picture/region.js';
import { toRgb } from '../picture/to-rgb.js';

/** How markers are found. A marker is a white square with a red dot of half its width in the middle. */
export interface FindMarkersOptions {
  /** How many markers the frame shows. Default: 4. */
  markerCount?: number;
  /** `'template'` also finds faded dots, but needs roughly upright squares. Default: `'redness'`. */
  method?: 'redness' | 'template';
  /** Where to look. Positions are still those in the whole frame. Default: `'all'`. */
  roi?: Roi;
  /** Redness: the least `(R − max(G, B)) / max(R, 64)` of a dot's pixels. Default: 0.5. */
  minRedness?: number;
  /** Redness: the most steps in refining a dot's centre. Default: 10. */
  maxIterations?: number;
  /** Redness: how far a dot may reach from its centre, in pixels. Default: 50. */
  maxDistance?: number;
  /** Template: the least side of a marker's square, in pixels. Default: 25. */
  minSize?: number;
  /** Template: the greatest. Default: 75. */
  maxSize?: number;
  /** Template: the least correlation with it, as OpenCV's `TM_CCOEFF_NORMED`. Default: 0.6. */
  threshold?: number;
  /** Template: the most variance, in square pixels, of the places that score within 5% of the best. Default: 10. */
  maxVariance?: number;
}

/** The centre of a red dot, with pixel centres on integers. */
export interface Marker {
  readonly x: number;
  readonly y: number;
  /** Of a circle with the dot's area, in pixels. */
  readonly radius: number;
}

/** The result of `findMarkers`. */
export interface FoundMarkers {
  /** From top to bottom, and from left to right where they are level to within a pixel. */
  readonly markers: Marker[];
  readonly warnings: Warning[];
}

const share = numberWhere('a number above 0, up to 1', (value) => value > 0 && value <= 1);
const side = numberWhere('a whole number from 8 to 4096', (n) => Number.isInteger(n) && n >= 8 && n <= 4096);

export const markerRules: Rules<FindMarkersOptions> = {
  markerCount: positiveInteger,
  method: oneOf('redness', 'template'),
  roi: roiRule,
  minRedness: share,
  maxIterations: numberWhere('a whole number from 1 to 1000', (n) => Number.isInteger(n) && n >= 1 && n <= 1000),
  maxDistance: positiveNumber,
  minSize: side,
  maxSize: side,
  threshold: share,
  maxVariance: positiveNumber,
};

const OPTIONS_OF = {
  redness: ['minRedness', 'maxIterations', 'maxDistance'],
  template: ['minSize', 'maxSize', 'threshold', 'maxVariance'],
} as const;

/** bindings/core/calibration.cpp. */
interface SpotExports {
  pl_spots_by_redness(rgb: number, width: number, height: number, options: number): number;
  pl_spots_by_template(rgb: number, width: number, height: number, options: number): number;
}

const LEVEL_PIXELS = 1;
/** Spare dots with less than this share of the smallest marker's radius are specks. */
const SPECK_SHARE = 0.4;
const MAX_LISTED = 12;

async function findSpots(picture: Picture, options: FindMarkersOptions): Promise<Spot[]> {
  const { method = 'redness', minRedness = 0.5, maxIterations = 10, maxDistance = 50 } = options;
  const { minSize = 25, maxSize = 75, threshold = 0.6, maxVariance = 10 } = options;
  const other = method === 'redness' ? 'template' : 'redness';
  const stray = OPTIONS_OF[other].find((name) => name in options);
  if (stray) throw invalidInput(`${stray} is for the method "${other}".`);
  if (minSize > maxSize) throw invalidInput(`minSize, ${minSize}, is above maxSize, ${maxSize}.`);

  const region = regionOf(options.roi ?? 'all', picture);
  const { width, height, planes } = await toRgb(picture, region, 'RGB');
  const [finder, settings] =
    method === 'redness'
      ? (['pl_spots_by_redness', writeDotOptions({ minRedness, maxDistance, maxIterations })] as const)
      : ([
          'pl_spots_by_template',
          writeTemplateOptions({ sizeMin: minSize, sizeMax: maxSize, threshold, maxVariance }),
        ] as const);
  const { spots } = await runWasm('core', (core: SpotExports, heap: Heap) => {
    const pointer = core[finder](heap.write(planes[0].data), width, height, heap.writeDoubles(settings));
    return readSpots(new RecordReader(heap, pointer));
  });
  return spots.map((spot) => ({ ...spot, x: region.left + spot.x, y: region.top + spot.y }));
}

function numbered(spots: readonly Spot[]): Marker[] {
  const rows: Spot[][] = [];
  for (const spot of spots.toSorted((a, b) => a.y - b.y)) {
    const row = rows.at(-1);
    if (row && spot.y - row[row.length - 1].y < LEVEL_PIXELS) row.push(spot);
    else rows.push([spot]);
  }
  return rows.flatMap((row) => row.sort((a, b) => a.x - b.x)).map(({ x, y, radius }) => ({ x, y, radius }));
}

function places(spots: readonly Marker[]): string {
  const listed = spots.slice(0, MAX_LISTED).map(({ x, y }) => `(${Math.round(x)}, ${Math.round(y)})`);
  return listed.join(', ') + (spots.length > MAX_LISTED ? ', …' : '');
}

function wrongCount(
  markers: Marker[],
  rejected: readonly Spot[],
  { markerCount = 4, method = 'redness' }: FindMarkersOptions,
): PhysiolensError {
  const reasons = VERDICT_VALUES.flatMap((verdict) => {
    const count = rejected.filter((spot) => spot.verdict === verdict).length;
    return count > 0 ? [`${count} ${verdict}`] : [];
  });
  const loosen =
    method === 'redness' ? 'lower minRedness or raise maxDistance' : 'lower threshold or widen minSize and maxSize';
  const message = [
    `Found ${markers.length} marker${markers.length === 1 ? '' : 's'}, not ${markerCount}${markers.length > 0 ? `: at ${places(markers)}` : ''}.`,
    ...(reasons.length > 0 ? [`Red spots that were passed over: ${reasons.join(', ')}.`] : []),
    `Check markerCount, or ${markers.length > markerCount ? 'give an roi' : loosen}.`,
  ].join(' ');
  return new PhysiolensError('NOT_FOUND', message, { details: { markers } });
}

/** `findMarkers`, for arguments that have been checked. */
export async function locateMarkers(picture: Picture, options: FindMarkersOptions): Promise<FoundMarkers> {
  const { markerCount = 4 } = options;
  const spots = await findSpots(picture, options);
  const [framed, onWhite, bare] = VERDICT_VALUES.map((verdict) => spots.filter((spot) => spot.verdict === verdict));
  const warnings: Warning[] = [];
  let chosen = [...framed, ...onWhite];
  if (chosen.length > markerCount && framed.length === markerCount) {
    chosen = framed;
    warnings.push({
      code: 'DOTS_IGNORED',
      message: `Red dots with no square around them were ignored, at ${places(onWhite)}.`,
    });
  } else if (chosen.length === 0) {
    chosen = bare;
    warnings.push({
      code: 'MARKERS_NOT_ON_WHITE',
      message: 'None of the red dots is on white. Check that they are the markers.',
    });
  }
  const bySize = chosen.toSorted((a, b) => b.radius - a.radius);
  if (chosen.length > markerCount && bySize[markerCount].radius < SPECK_SHARE * bySize[markerCount - 1].radius) {
    chosen = bySize.splice(0, markerCount);
    warnings.push({
      code: 'DOTS_IGNORED',
      message: `Red dots far smaller than the markers were ignored, at ${places(bySize)}.`,
    });
  }
  const markers = numbered(chosen);
  if (markers.length !== markerCount)
    throw wrongCount(
      markers,
      spots.filter((spot) => !chosen.includes(spot)),
      options,
    );

  const close = markers.findIndex(({ y, radius }, i) => i > 0 && Math.abs(y - markers[i - 1].y) < radius / 2);
  if (close > 0) {
    const message = `Markers ${close - 1} and ${close}, at ${places(markers.slice(close - 1, close + 1))}, are nearly level. Check that their numbers are the ones you measured by.`;
    warnings.push({ code: 'MARKERS_LEVEL', message });
  }
  return { markers, warnings };
}

/** Finds a frame's red-dot markers. Any other number than `markerCount` is a `NOT_FOUND` error, with `details.markers`. */
export async function findMarkers(frame: PictureInput, options?: FindMarkersOptions): Promise<FoundMarkers> {
  return locateMarkers(readPicture(frame, 'frame'), readOptions('calibration.findMarkers', options, markerRules));
}
