import type { Markish } from '@observablehq/plot';
import { describeValue, invalidInput } from '../../runtime/errors.js';
import { oneOf, readOptions, text, type Rules } from '../../runtime/options.js';
import { END } from '../../table/columns.js';
import { EPOCH_TIME } from '../../table/epochs.js';
import { Epochs, MISSING_INT64, Stream, type Events, type Table } from '../../table/index.js';
import { recordingParts } from '../../table/parts.js';
import { NS_PER_S } from '../../table/timestamps.js';
import { partName, shortId } from '../../tracking/eye/results.js';
import { COLOURS, drawFigure, seriesColour, type Figure, type LegendEntry, type PlotLibrary } from './figure.js';
import { figureRules, type FigureOptions } from './figure-options.js';
import { streamLine, usualColumns } from './stream-lines.js';
import { thinLine } from './thinning.js';

export interface EpochsPlotOptions extends FigureOptions {
  /** For epochs of a stream. Default: the first that `plot.stream` would show. */
  column?: string;
  /** A line for each epoch, or their mean with a band. Default: `'traces'`. */
  kind?: 'traces' | 'mean';
  /** The band around the mean: one standard deviation or one standard error to each side. Default: `'sd'`. */
  band?: 'sd' | 'sem';
}

const rules: Rules<EpochsPlotOptions> = {
  ...figureRules,
  column: text,
  kind: oneOf('traces', 'mean'),
  band: oneOf('sd', 'sem'),
};

const BAND = '#c6e0f0';
const LEGEND_ENTRIES = 8;

type Parts = Pick<Figure, 'title' | 'legend' | 'y' | 'marks'>;

const counted = (length: number): string => `${length} epoch${length === 1 ? '' : 's'}`;

/** The recordings of the epochs, where they are of several. */
function recordingsOf(epochs: Epochs<Stream | Events>): (string | undefined)[] {
  const ids = [...new Set([...epochs].map(({ recordingId }) => recordingId))];
  return ids.length > 1 ? ids : [];
}

const recordingLegend = (ids: readonly (string | undefined)[]): LegendEntry[] =>
  ids.map((id, i) => ({ label: `recording ${shortId(id ?? '')}`, colour: seriesColour(i), swatch: 'line' }));

function traces(Plot: PlotLibrary, epochs: Epochs, column: string, buckets: number): Parts {
  const scale = Plot.scale({
    color: { type: 'linear', scheme: 'viridis', domain: [0, Math.max(epochs.length - 1, 1)], range: [0, 0.85] },
  });
  const recordings = recordingsOf(epochs);
  const colour = (index: number): string =>
    recordings.length > 0
      ? seriesColour(recordings.indexOf(epochs.at(index).recordingId))
      : (scale.apply(index) as string);
  const every = Math.max(1, Math.ceil((epochs.length - 1) / (LEGEND_ENTRIES - 1)));
  const named = [...epochs].filter(({ index }) => index % every === 0);
  const described = new Set(named.map(({ description }) => description)).size > 1;
  return {
    title: counted(epochs.length),
    legend:
      recordings.length > 0
        ? recordingLegend(recordings)
        : named.map(({ index, description }) => ({
            label: described ? `${index}: ${description.slice(0, 30)}` : `epoch ${index}`,
            colour: colour(index),
            swatch: 'line',
          })),
    y: { label: column, grid: true, nice: true },
    marks: [...epochs].map(({ data, index }) =>
      Plot.line(streamLine(data, column, data.numbers(EPOCH_TIME), buckets), {
        stroke: colour(index),
        strokeWidth: 1.2,
      }),
    ),
  };
}

/** One mean with its band. */
function meanMarks(Plot: PlotLibrary, average: Table, band: 'sd' | 'sem', buckets: number, colour: string): Markish[] {
  const [times, means, spread] = [EPOCH_TIME, 'mean', band].map((name) => average.numbers(name));
  const step = Math.ceil(times.length / buckets);
  const limits = Array.from({ length: Math.ceil(times.length / step) }, (_, i) => {
    const edge = (sign: number): Float64Array =>
      means.subarray(i * step, (i + 1) * step).map((value, j) => value + sign * spread[i * step + j]);
    return [times[i * step], edge(-1).reduce((a, b) => Math.min(a, b)), edge(1).reduce((a, b) => Math.max(a, b))];
  });
  return [
    Plot.areaY(limits, { x: '0', y1: '1', y2: '2', fill: colour, fillOpacity: 0.22 }),
    Plot.line(thinLine(times, means, buckets), { stroke: colour, strokeWidth: 2 }),
  ];
}

function mean(Plot: PlotLibrary, epochs: Epochs, column: string, band: 'sd' | 'sem', buckets: number): Parts {
  const averages = recordingParts(epochs.average(column));
  const several = averages.length > 1;
  const lines: LegendEntry[] = several
    ? averages.map(({ labels }, i) => ({ label: partName(labels), colour: seriesColour(i), swatch: 'line' }))
    : [{ label: 'mean', colour: COLOURS.blue, swatch: 'line' }];
  return {
    title: `${several ? 'Means' : 'Mean'} of ${counted(epochs.length)}${several ? ', by recording' : ''}`,
    legend: [
      ...lines,
      { label: band === 'sd' ? '± 1 standard deviation' : '± 1 standard error', colour: BAND, swatch: 'area' },
    ],
    y: { label: column, grid: true, nice: true },
    marks: averages.flatMap(({ table }, i) => meanMarks(Plot, table, band, buckets, seriesColour(i))),
  };
}

function raster(Plot: PlotLibrary, epochs: Epochs<Events>): Parts {
  const recordings = recordingsOf(epochs);
  const bars = [...epochs].flatMap(({ data, index, timestamp, afterNs }) =>
    Array.from(data.numbers(EPOCH_TIME), (start, row) => {
      const end = data.has(END) ? data.endTimestamps[row] : MISSING_INT64;
      const reach = end === MISSING_INT64 ? start : Math.min(Number(end - timestamp), Number(afterNs)) / NS_PER_S;
      return {
        start,
        reach,
        top: index - 0.3,
        bottom: index + 0.3,
        colour: seriesColour(Math.max(recordings.indexOf(epochs.at(index).recordingId), 0)),
      };
    }),
  );
  const { type } = epochs.source;
  const every = Math.ceil(epochs.length / 15);
  return {
    title: `${type === 'custom' ? 'Events' : type[0].toUpperCase() + type.slice(1)} in ${counted(epochs.length)}`,
    legend: recordingLegend(recordings),
    y: {
      label: 'Epoch',
      domain: [epochs.length - 0.5, -0.5],
      ticks: [...epochs].map(({ index }) => index).filter((index) => index % every === 0),
      tickFormat: 'd',
      grid: true,
    },
    marks: [
      Plot.rect(bars, { x1: 'start', x2: 'reach', y1: 'top', y2: 'bottom', fill: 'colour', fillOpacity: 0.5 }),
      Plot.ruleX(bars, { x: 'start', y1: 'top', y2: 'bottom', stroke: 'colour', strokeWidth: 2 }),
    ],
  };
}

/**
 * Draws epochs as SVG: those of a stream as traces or as a mean with a band, and those of events as a raster.
 * Each of several recordings has its own colour, and its own mean.
 */
export async function epochs(source: Epochs<Stream | Events>, options?: EpochsPlotOptions): Promise<string> {
  const checked = readOptions('plot.epochs', options, rules);
  if (!(source instanceof Epochs)) throw invalidInput(`plot.epochs needs epochs, not ${describeValue(source)}.`);
  if (source.length === 0) throw invalidInput('There are no epochs to plot.');
  const { column, band, kind = band ? 'mean' : 'traces', width = 960 } = checked;
  const parts = (Plot: PlotLibrary): Parts => {
    if (!(source.source instanceof Stream)) {
      if (column ?? band ?? checked.kind)
        throw invalidInput('Epochs of events are drawn as a raster, which has no column, kind or band.');
      return raster(Plot, source as Epochs<Events>);
    }
    const shown = column ?? usualColumns(source.source)[0];
    if (kind === 'mean') return mean(Plot, source as Epochs, shown, band ?? 'sd', width);
    // Hundreds of lines are a cloud, which needs less detail in each.
    return traces(
      Plot,
      source as Epochs,
      shown,
      Math.max(50, Math.min(width, Math.round((30 * width) / source.length))),
    );
  };
  const reach = (side: 'beforeNs' | 'afterNs'): number =>
    [...source].reduce((most, epoch) => Math.max(most, Number(epoch[side])), -Infinity) / NS_PER_S;
  return drawFigure(checked, (Plot) => {
    const { marks = [], ...figure } = parts(Plot);
    const domain = [-reach('beforeNs'), reach('afterNs')];
    const zero = Plot.ruleX(domain[0] <= 0 && domain[1] >= 0 ? [0] : [], {
      stroke: COLOURS.ink,
      strokeDasharray: '5 4',
    });
    return { ...figure, height: 480, x: { label: 'Time from epoch zero [s]', domain }, marks: [...marks, zero] };
  });
}
