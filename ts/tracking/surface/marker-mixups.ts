// Finds single markers that are mounted turned, or in one another's places.
import { project, type Homography } from '../../numeric/homography.js';
import type { Warning } from '../../runtime/errors.js';
import type { Corners, LayoutMarker } from './layout/layout.js';
import type { Solver } from './locate.js';
import { turnedReadings, type Reading, type ReadingTest } from './marker-turns.js';
import type { FrameSightings, Sighting } from './sightings.js';

type Marker = Pick<LayoutMarker, 'name' | 'corners'>;

/** Where a marker is really mounted: at which marker's place in the layout, and turned by how many quarters from it. */
interface Mounting {
  readonly place: number;
  readonly turns: number;
}

/** Each is tried as a marker that is where the layout says. */
const MAX_ANCHORS = 6;
const MAX_FRAMES = 3;
/** Among so many readings, one may explain a few more markers by chance. */
const MIN_SHARE_EXPLAINED = 0.85;

const turned = (corners: Corners, turns: number): Corners => corners.map((_, i) => corners[(i + turns) % 4]);

/** The mounting that puts a marker's corners nearest to where a homography has them. */
function nearestMounting(layout: readonly Marker[], toSurface: Homography, { corners, marker }: Sighting): Mounting {
  const seen = [0, 2, 4, 6].map((i) => project(toSurface, [corners[i], corners[i + 1]]));
  let best = { place: marker, turns: 0, miss: Infinity };
  layout.forEach((there, place) => {
    for (let turns = 0; turns < 4; turns++) {
      const miss = turned(there.corners, turns).reduce(
        (sum, [x, y], i) => sum + (x - seen[i][0]) ** 2 + (y - seen[i][1]) ** 2,
        0,
      );
      if (miss < best.miss) best = { place, turns, miss };
    }
  });
  return best;
}

function describe(layout: readonly Marker[], mountings: readonly Mounting[]): Warning[] {
  const swaps = mountings.flatMap(({ place }, marker) => {
    if (place === marker) return [];
    if (mountings[place].place !== marker)
      return [`${layout[marker].name} is where the layout has ${layout[place].name}`];
    return marker < place ? [`${layout[marker].name} and ${layout[place].name} are swapped`] : [];
  });
  const turns = mountings.flatMap((one, marker) =>
    one.turns === 0 ? [] : [`${layout[marker].name} is turned by ${90 * one.turns}° clockwise from the layout`],
  );
  return [
    ...(swaps.length > 0
      ? [{ code: 'MARKERS_SWAPPED', message: `${swaps.join('; ')}. Correct the names in the layout.` }]
      : []),
    ...(turns.length > 0
      ? [{ code: 'MARKERS_TURNED', message: `${turns.join('; ')}. Correct the layout's column "rotation".` }]
      : []),
  ];
}

/**
 * Readings of a layout in which some markers are turned or swapped, those with the fewest changes first. Each comes from
 * trusting one or two markers of a frame, and seeing where that puts the others. `solve` is for the layout as given.
 */
function mixedUpReadings(
  layout: readonly Marker[],
  frames: readonly FrameSightings[],
  solve: Solver,
): Reading<Marker>[] {
  const readings = new Map<string, Reading<Marker> & { changes: number }>();
  for (const { sightings } of frames.toSorted((a, b) => b.sightings.length - a.sightings.length).slice(0, MAX_FRAMES)) {
    const anchors = sightings.slice(0, MAX_ANCHORS);
    const pairs = anchors.flatMap((one, i) => anchors.slice(0, i).map((other) => [one, other]));
    for (const trusted of [sightings, ...pairs, ...anchors.map((one) => [one])]) {
      const values = solve(trusted)?.values;
      if (!values) continue;
      const mountings = layout.map((_, marker): Mounting => {
        const sighting = sightings.find((one) => one.marker === marker);
        return sighting ? nearestMounting(layout, Array.from(values), sighting) : { place: marker, turns: 0 };
      });
      const changes = mountings.filter(({ place, turns }, marker) => place !== marker || turns > 0).length;
      if (changes === 0 || new Set(mountings.map(({ place }) => place)).size < layout.length) continue;
      const markers = mountings.map(({ place, turns }, i) => ({
        ...layout[i],
        corners: turned(layout[place].corners, turns),
      }));
      readings.set(mountings.map(({ place, turns }) => 4 * place + turns).join(), {
        markers,
        warnings: describe(layout, mountings),
        changes,
      });
    }
  }
  return [...readings.values()].sort((a, b) => a.changes - b.changes);
}

/**
 * The reading of a flat layout to fit with, and what is wrong with the layout. While most markers are as given, the
 * others are only named, and the fits leave them out.
 */
export async function readingOf(
  given: readonly Marker[],
  test: ReadingTest<Marker>,
  solve: Solver,
): Promise<Reading<Marker>> {
  const asGiven = { markers: given, warnings: [] };
  const explained = await test.explained(given);
  if (explained >= test.total) return asGiven;
  const allAlike = await test.choose(given, turnedReadings(given));
  if (allAlike.markers !== given) return allAlike;
  const mixedUp = await test.best(
    mixedUpReadings(given, test.frames, solve),
    Math.max(explained, MIN_SHARE_EXPLAINED * test.total),
  );
  if (!mixedUp) return asGiven;
  if (2 * explained > test.total) return { ...mixedUp, markers: given };
  const warnings = mixedUp.warnings.map(({ code, message }) => ({
    code,
    message: `${message} They were read as they are mounted.`,
  }));
  return { ...mixedUp, warnings };
}
