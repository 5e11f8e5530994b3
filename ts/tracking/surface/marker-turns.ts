import type { Warning } from '../../runtime/errors.js';
import { startTask, type TaskOptions } from '../../runtime/tasks/task.js';
import type { Solver } from './locate.js';
import type { FrameSightings } from './sightings.js';

/** One way to read a layout. */
export interface Reading<Marker> {
  readonly markers: readonly Marker[];
  readonly warnings: readonly Warning[];
}

const SAMPLE_FRAMES = 12;

function describe(turns: number, mirrored: boolean): Warning {
  if (mirrored) {
    const message =
      `The markers fit the layout only with its y axis pointing the other way${turns > 0 ? ', and turned' : ''}, so it was read ` +
      `that way. Check coordinateSystem: y points down in "opencv" and up in "psychopy".`;
    return { code: 'LAYOUT_MIRRORED', message };
  }
  const cause =
    turns === 2 ? " The AprilTag project's pictures are OpenCV's turned by 180°, and a layout describes OpenCV's." : '';
  const message =
    `All markers are turned by ${90 * turns}° from the layout, which was read that way.${cause} A column "rotation" ` +
    `of ${90 * turns} says so in the layout.`;
  return { code: 'MARKERS_TURNED', message };
}

/** A flat layout with all of its markers turned or mirrored alike, in each of the seven ways. */
export function turnedReadings<Marker extends { readonly corners: readonly unknown[] }>(
  markers: readonly Marker[],
): Reading<Marker>[] {
  const all = [false, true].flatMap((mirrored) =>
    [0, 2, 1, 3].map((turns) => ({
      markers: markers.map((marker) => {
        const corners = mirrored ? marker.corners.toReversed() : marker.corners;
        return { ...marker, corners: corners.map((_, i) => corners[(i + turns) % 4]) };
      }),
      warnings: [describe(turns, mirrored)],
    })),
  );
  return all.slice(1);
}

/** Counts how many of the markers in a few frames a reading explains. One marker fits any, so the frames have two or more. */
export class ReadingTest<Marker> {
  readonly frames: readonly FrameSightings[];
  /** The markers in those frames. */
  readonly total: number;
  readonly #solverFor: (markers: readonly Marker[]) => Solver;
  readonly #step: (done: number) => Promise<void>;

  constructor(
    frames: readonly FrameSightings[],
    solverFor: (markers: readonly Marker[]) => Solver,
    { signal }: TaskOptions,
  ) {
    const telling = frames.filter(({ sightings }) => sightings.length > 1);
    this.frames = telling.filter((_, i) => i % Math.ceil(telling.length / SAMPLE_FRAMES) === 0);
    this.total = this.frames.reduce((sum, { sightings }) => sum + sightings.length, 0);
    this.#solverFor = solverFor;
    this.#step = startTask({ signal });
  }

  async explained(markers: readonly Marker[]): Promise<number> {
    const solve = this.#solverFor(markers);
    let count = 0;
    for (const { sightings } of this.frames) await this.#step((count += solve(sightings)?.inliers.length ?? 0));
    return count;
  }

  /** The first of the readings that explain the most, if that is more than `toBeat`. */
  async best(readings: readonly Reading<Marker>[], toBeat: number): Promise<Reading<Marker> | undefined> {
    let best: Reading<Marker> | undefined;
    let most = toBeat;
    for (const reading of readings) {
      if (most >= this.total) break;
      const count = await this.explained(reading.markers);
      if (count <= most) continue;
      best = reading;
      most = count;
    }
    return best;
  }

  /** The layout as given, unless another reading explains far more of what was seen. */
  async choose(given: readonly Marker[], others: readonly Reading<Marker>[]): Promise<Reading<Marker>> {
    const toBeat = Math.max(2 * (await this.explained(given)), this.total / 2);
    return (await this.best(others, toBeat)) ?? { markers: given, warnings: [] };
  }
}
