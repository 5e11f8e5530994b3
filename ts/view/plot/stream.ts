import { readOptions, type Rules } from '../../runtime/options.js';
import { END } from '../../table/columns.js';
import { eventsArgument } from '../../table/events.js';
import { MISSING_INT64, type Events, type Stream } from '../../table/index.js';
import { streamArgument } from '../../table/stream.js';
import { names } from '../../table/table.js';
import { NS_PER_S, since, timestamp } from '../../table/timestamps.js';
import { COLOURS, drawFigure, type LegendEntry } from './figure.js';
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

const LINES = [COLOURS.blue, COLOURS.vermilion, COLOURS.green, COLOURS.purple, COLOURS.orange, COLOURS.sky];
const SHADES = ['#d5d8dd', '#fbe7b5', '#cfe8f7', '#ecd3e2'];
const TITLES = { gaze: 'Gaze', eyeStates: 'Eye states', imu: 'IMU', custom: 'Stream' };

/** The events within the plot's span, in seconds: those that last by their kind, and the messages. */
function eventMarks(
  tables: readonly Events[],
  origin: bigint,
  [from, to]: readonly number[],
): { spans: Map<string, [number, number][]>; messages: [number, string][] } {
  const spans = new Map<string, [number, number][]>();
  const messages: [number, string][] = [];
  for (const events of tables) {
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
      const [end, kind] = [
        Number(ends[row] - origin) / NS_PER_S,
        kinds.at(row) ?? (events.type === 'custom' ? 'events' : events.type),
      ];
      if (!spans.has(kind)) spans.set(kind, []);
      if (end >= from && start <= to) spans.get(kind)?.push([Math.max(start, from), Math.min(end, to)]);
    });
  }
  return { spans, messages: messages.sort(([a], [b]) => a - b) };
}

/** Draws columns of a stream over time, as SVG. A long stream is thinned to the plot's width, keeping every peak. */
export async function stream(source: Stream, options?: StreamPlotOptions): Promise<string> {
  const checked = readOptions('plot.stream', options, rules);
  streamArgument(source, 'plot.stream');
  const { origin = source.firstTimestamp ?? 0n, width = 960 } = checked;
  const columns = [checked.columns ?? usualColumns(source)].flat();
  const times = since(source.timestamps, origin, NS_PER_S);
  const domain =
    source.durationS > 0 ? [times[0], times[times.length - 1]] : [times.at(0) ?? 0, (times.at(0) ?? 0) + 1];
  const pixel = (domain[1] - domain[0]) / width;
  const { spans, messages } = eventMarks([checked.events ?? []].flat(), origin, domain);
  const units = [...new Set(columns.map((name) => /\[(.*)\]$/.exec(name)?.[1]))];
  const legend: LegendEntry[] = [
    ...columns.map((label, i) => ({ label, colour: LINES[i % LINES.length], swatch: 'line' as const })),
    ...[...spans.keys()].map((label, i) => ({ label, colour: SHADES[i % SHADES.length], swatch: 'area' as const })),
  ];
  return drawFigure(checked, (Plot) => ({
    height: 420,
    title: TITLES[source.type],
    legend,
    x: { label: 'Time [s]', domain },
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
      ...columns.map((name, i) =>
        Plot.line(streamLine(source, name, times, width), { stroke: LINES[i % LINES.length], strokeWidth: 1.2 }),
      ),
      messageLabels(messages),
    ],
  }));
}
