import { readOptions, type Rules } from '../../runtime/options.js';
import { END } from '../../table/columns.js';
import { eventsArgument } from '../../table/events.js';
import { MISSING_INT64, type Events, type Stream } from '../../table/index.js';
import { partnerOf, timeParts, type Part } from '../../table/parts.js';
import { streamArgument } from '../../table/stream.js';
import { names } from '../../table/table.js';
import { NS_PER_S, since, timestamp, toNanoseconds } from '../../table/timestamps.js';
import { partName } from '../../tracking/eye/results.js';
import { COLOURS, drawFigure, seriesColour, type LegendEntry } from './figure.js';
import { figureRules, type FigureOptions } from './figure-options.js';
import { messageLabels } from './message-labels.js';
import { streamLine, usualColumns } from './stream-lines.js';
import { thinIntervals } from './thinning.js';

export interface StreamPlotOptions extends FigureOptions {
  /** Default: gaze in pixels, pupil diameters or the gyroscope, according to the stream. */
  columns?: string | readonly string[];
  /** Events that last are shaded, and messages are marked with their names. */
  events?: Events | readonly Events[];
  /** The timestamp that is shown as 0 s. Default: the stream's first. */
  origin?: bigint;
}

const rules: Rules<StreamPlotOptions> = {
  ...figureRules,
  columns: names,
  events: (value) => [value].flat().map((events) => eventsArgument(events, 'The option "events"')),
  origin: timestamp,
};

const SHADES = ['#d5d8dd', '#fbe7b5', '#cfe8f7', '#ecd3e2'];
const TITLES = { gaze: 'Gaze', eyeStates: 'Eye states', imu: 'IMU', custom: 'Stream' };

/** One recording or run of the clock, at its place on the axis. */
interface Stretch {
  readonly part: Part<Stream>;
  /** The timestamp of this part's clock that lies at 0 s. */
  readonly origin: bigint;
  readonly times: Float64Array;
}

/** In seconds: the events that last, by their kind, and the messages. */
interface EventMarks {
  readonly spans: Map<string, [number, number][]>;
  readonly messages: [number, string][];
}

/** Sets the parts one after another, since their clocks cannot be compared. */
function stretchesOf(source: Stream, firstOrigin: bigint | undefined): Stretch[] {
  let endS: number | undefined;
  return timeParts(source).map((part) => {
    const { firstTimestamp = 0n, timestamps } = part.table;
    const origin =
      endS === undefined ? (firstOrigin ?? firstTimestamp) : firstTimestamp - toNanoseconds(endS, NS_PER_S);
    const times = since(timestamps, origin, NS_PER_S);
    endS = times.at(-1);
    return { part, origin, times };
  });
}

function addEvents({ spans, messages }: EventMarks, events: Events, { origin, times }: Stretch): void {
  const [from, to] = [times[0], times[times.length - 1]];
  const texts = (...columns: string[]): readonly string[] =>
    columns
      .filter((name) => events.has(name))
      .map((name) => events.texts(name))
      .at(0) ?? [];
  const [kinds, labels] = [events.type === 'custom' ? texts('type', 'name') : [], texts('message name', 'name')];
  const ends = events.has(END) ? events.endTimestamps : undefined;
  since(events.timestamps, origin, NS_PER_S).forEach((start, row) => {
    if (!ends || ends[row] === MISSING_INT64) {
      if (start >= from && start <= to) messages.push([start, labels.at(row) ?? '']);
      return;
    }
    const end = Number(ends[row] - origin) / NS_PER_S;
    const kind = kinds.at(row) ?? (events.type === 'custom' ? 'events' : events.type);
    if (!spans.has(kind)) spans.set(kind, []);
    if (end >= from && start <= to) spans.get(kind)?.push([Math.max(start, from), Math.min(end, to)]);
  });
}

/**
 * Draws columns of a stream over time, as SVG. A long stream is thinned to the plot's width, keeping every peak.
 * Several recordings, and the stretches between the jumps of a clock, follow each other behind a line with their name.
 */
export async function stream(source: Stream, options?: StreamPlotOptions): Promise<string> {
  const checked = readOptions('plot.stream', options, rules);
  const stretches = stretchesOf(streamArgument(source, 'plot.stream'), checked.origin);
  const { width = 960 } = checked;
  const columns = [checked.columns ?? usualColumns(source)].flat();
  const first = stretches[0].times.at(0) ?? 0;
  const last = stretches[stretches.length - 1].times.at(-1) ?? 0;
  const domain = [first, last > first ? last : first + 1];
  const pixel = (domain[1] - domain[0]) / width;
  const marks: EventMarks = { spans: new Map(), messages: [] };
  for (const stretch of stretches)
    for (const events of [checked.events ?? []].flat()) addEvents(marks, partnerOf(stretch.part, events), stretch);
  const { spans, messages } = marks;
  const seams =
    stretches.length > 1 ? stretches.map(({ part, times }) => [times[0], partName(part.labels)] as const) : [];
  const units = [...new Set(columns.map((name) => /\[(.*)\]$/.exec(name)?.[1]))];
  const legend: LegendEntry[] = [
    ...columns.map((label, i) => ({ label, colour: seriesColour(i), swatch: 'line' as const })),
    ...[...spans.keys()].map((label, i) => ({ label, colour: SHADES[i % SHADES.length], swatch: 'area' as const })),
  ];
  return drawFigure(checked, (Plot) => ({
    height: 420,
    title: TITLES[source.type],
    legend,
    x: { label: seams.length > 0 ? 'Time, with one part after another [s]' : 'Time [s]', domain },
    y: {
      label: columns.length === 1 ? columns[0] : units.length === 1 ? (units[0] ?? null) : null,
      grid: true,
      nice: true,
    },
    marks: [
      ...[...spans.values()].map((intervals, i) => {
        const fill = SHADES[i % SHADES.length];
        return Plot.rectX(thinIntervals(intervals, pixel), { x1: '0', x2: '1', fill, stroke: fill, strokeWidth: 0.5 });
      }),
      Plot.ruleX([...new Set(messages.map(([time]) => pixel * Math.round(time / pixel)))], {
        stroke: COLOURS.grey,
        strokeDasharray: '4 3',
      }),
      ...stretches.flatMap(({ part, times }) => {
        const buckets = Math.max(Math.ceil((width * part.table.length) / source.length) || 1, 2);
        return columns.map((name, i) =>
          Plot.line(streamLine(part.table, name, times, buckets), { stroke: seriesColour(i), strokeWidth: 1.2 }),
        );
      }),
      Plot.ruleX(seams, { x: '0', stroke: COLOURS.ink, strokeWidth: 1.5 }),
      messageLabels([...seams, ...messages].sort(([a], [b]) => a - b)),
    ],
  }));
}
