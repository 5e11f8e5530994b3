import type { Events, Stream } from '../../../table/index.js';
import { NS_PER_S, since } from '../../../table/timestamps.js';
import { COLOURS } from '../../../view/plot/figure.js';
import { button, card, grid, hint } from '../parts/controls.js';
import type { ChartContent, Lane, Series } from '../parts/time-chart.js';
import type { Contents } from './contents.js';

const MAX_LISTED_EVENTS = 500;

/** Times on show count from the first frame, as the player's do, or else from the recording's start. */
export const originOf = ({ video, recording }: Contents): bigint => video?.timestamps[0] ?? recording.startTime;

function pupilSeries(eyeStates: Stream | undefined, origin: bigint): Series[] {
  if (!eyeStates) return [];
  const times = since(eyeStates.timestamps, origin, NS_PER_S);
  return eyeStates.columns
    .filter((name) => name.startsWith('pupil diameter') && name.endsWith('[mm]'))
    .map((name) => ({
      label: name.replace('pupil diameter', 'Pupil').replace('[mm]', '(mm)'),
      colour: name.includes('right') ? COLOURS.vermilion : COLOURS.blue,
      times,
      values: eyeStates.numbers(name),
    }));
}

function lane(label: string, colour: string, events: Events | undefined, origin: bigint): Lane[] {
  if (!events?.length) return [];
  const starts = since(events.timestamps, origin, NS_PER_S);
  const ends = events.has('end timestamp [ns]') ? since(events.endTimestamps, origin, NS_PER_S) : starts;
  return [{ label, colour, spans: Array.from(starts, (start, i) => [start, Math.max(start, ends[i])]) }];
}

export function timelineOf(contents: Contents): ChartContent {
  const [{ video, gaze, eyeStates, fixations, blinks, events }, origin] = [contents, originOf(contents)];
  const ends = [video, gaze, eyeStates, events].flatMap((part) =>
    part?.timestamps.length ? [part.timestamps[0], part.timestamps[part.timestamps.length - 1]] : [],
  );
  const seconds = ends.map((end) => Number(end - origin) / NS_PER_S);
  return {
    from: Math.min(0, ...seconds),
    to: Math.max(0, ...seconds),
    series: pupilSeries(eyeStates, origin),
    lanes: [
      ...lane('Fixations', COLOURS.sky, fixations, origin),
      ...lane('Blinks', COLOURS.grey, blinks, origin),
      ...lane('Events', COLOURS.orange, events, origin),
    ],
  };
}

/** The recording's named events. `seek` is given a time on the timeline. */
export function eventsCard(
  contents: Contents,
  seek: ((seconds: number) => unknown) | undefined,
): HTMLElement | undefined {
  const { events } = contents;
  if (!events?.length || !events.has('name')) return undefined;
  const [times, names] = [since(events.timestamps, originOf(contents), NS_PER_S), events.column('name')];
  const rows = Array.from(times.subarray(0, MAX_LISTED_EVENTS), (time, i) => {
    const label = `${time.toFixed(2)} s`;
    return [seek ? button(label, () => seek(time)) : label, String(names[i])];
  });
  return card(
    'Events',
    grid(['Time', 'Name'], rows),
    rows.length < events.length && hint(`The first ${rows.length} of ${events.length}. The CSV file has all.`),
  );
}
