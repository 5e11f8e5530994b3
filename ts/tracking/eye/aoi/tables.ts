import { boolean, readOptions, type Rules } from '../../../runtime/options.js';
import type { Epochs } from '../../../table/epochs.js';
import type { Events } from '../../../table/events.js';
import type { Table } from '../../../table/table.js';
import { columnsOf } from '../results.js';
import { isPlaced, measureChecked, withinWindow, type AoiMeasures } from './measures.js';
import type { AoiInput } from './read.js';
import type { Aoi } from './shapes.js';
import { OUTSIDE, transitionsOf, visitsOf, type Transition } from './visits.js';
import { aoiRules, tableByWindow, type AoiOptions, type FixationWindow } from './windows.js';

export interface AoiTransitionOptions extends AoiOptions {
  /**
   * Count all that lies in no area as one more area, `(outside)`. Default: false, so that gaze which goes from one area
   * to another by way of the background makes one transition.
   */
  outside?: boolean;
}

const transitionRules: Rules<AoiTransitionOptions> = { ...aoiRules, outside: boolean };

const inMs = (seconds: number): number => Math.round(seconds * 1e9) / 1e6;

/**
 * A row of measures for each area of interest. With epochs of fixations there is one for each epoch and area, and with
 * fixations of several recordings, one for each recording and area.
 */
export function measureAois(fixations: Events | Epochs<Events>, aois: AoiInput, options?: AoiOptions): Table {
  const checked = readOptions('eye.measureAois', options, aoiRules);
  const rowsOf = (window: FixationWindow, shapes: readonly Aoi[]): AoiMeasures[] =>
    measureChecked(window.fixations, shapes, { ...window, maxGapMs: checked.maxGapMs }).map((row) => ({
      ...row,
      dwellTimeS: inMs(row.dwellTimeS),
      meanFixationDurationS: inMs(row.meanFixationDurationS),
      timeToFirstFixationS: window.timed ? inMs(row.timeToFirstFixationS) : NaN,
      firstFixationDurationS: inMs(row.firstFixationDurationS),
      meanVisitDurationS: inMs(row.meanVisitDurationS),
    }));
  return tableByWindow('eye.measureAois', fixations, aois, checked, rowsOf, (rows) =>
    columnsOf(rows, {
      name: 'aoi',
      fixationCount: 'fixation count',
      dwellTimeS: 'dwell time [ms]',
      dwellShare: 'dwell share',
      meanFixationDurationS: 'mean fixation duration [ms]',
      timeToFirstFixationS: 'time to first fixation [ms]',
      firstFixationDurationS: 'first fixation duration [ms]',
      visitCount: 'visit count',
      meanVisitDurationS: 'mean visit duration [ms]',
    }),
  );
}

/**
 * The order in which the areas were looked at: a row for each visit, with its `aoi`, `start [ms]`, `end [ms]`,
 * `duration [ms]` and `fixation count`. Fixations in no area make visits to `(outside)`. Where areas overlap, a
 * fixation is in the smallest.
 */
export function aoiSequence(fixations: Events | Epochs<Events>, aois: AoiInput, options?: AoiOptions): Table {
  const checked = readOptions('eye.aoiSequence', options, aoiRules);
  const rowsOf = (window: FixationWindow, shapes: readonly Aoi[]): Record<string, string | number>[] => {
    // After a jump of the clock, the stretch's own beginning is the only zero that is known.
    const zeroS = window.timed ? 0 : (window.fixations.at(0)?.startS ?? 0);
    return visitsOf(window.fixations, shapes, { ...window, maxGapMs: checked.maxGapMs }).map((visit, index) => ({
      index,
      name: visit.name,
      start: inMs(visit.startS - zeroS),
      end: inMs(visit.endS - zeroS),
      duration: inMs(visit.endS - visit.startS),
      count: visit.fixationCount,
    }));
  };
  return tableByWindow('eye.aoiSequence', fixations, aois, checked, rowsOf, (rows) =>
    columnsOf(rows, {
      index: 'visit index',
      name: 'aoi',
      start: 'start [ms]',
      end: 'end [ms]',
      duration: 'duration [ms]',
      count: 'fixation count',
    }),
  );
}

/**
 * How often the gaze went from each area to each other: a row for each pair, with `from aoi`, `to aoi`,
 * `transition count` and `transition probability`, which is the share of those that leave `from aoi`. Where no fixation
 * has a position, the counts are `NaN`.
 */
export function aoiTransitions(
  fixations: Events | Epochs<Events>,
  aois: AoiInput,
  options?: AoiTransitionOptions,
): Table {
  const { outside = false, ...checked } = readOptions('eye.aoiTransitions', options, transitionRules);
  const rowsOf = (window: FixationWindow, shapes: readonly Aoi[]): Transition[] => {
    const names = new Set([...shapes.map(({ name }) => name), ...(outside ? [OUTSIDE] : [])]);
    const seen = withinWindow(window.fixations, window).some(isPlaced);
    const transitions = transitionsOf(visitsOf(window.fixations, shapes, window), [...names]);
    return seen ? transitions : transitions.map((transition) => ({ ...transition, count: NaN }));
  };
  return tableByWindow('eye.aoiTransitions', fixations, aois, checked, rowsOf, (rows) =>
    columnsOf(rows, {
      from: 'from aoi',
      to: 'to aoi',
      count: 'transition count',
      probability: 'transition probability',
    }),
  );
}
