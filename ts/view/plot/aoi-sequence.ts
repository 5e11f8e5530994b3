import { describeValue, invalidInput } from '../../runtime/errors.js';
import { readOptions, type Rules } from '../../runtime/options.js';
import { Table } from '../../table/table.js';
import { aoisRule, shapesOf, type AoiInput } from '../../tracking/eye/aoi/read.js';
import { OUTSIDE } from '../../tracking/eye/aoi/visits.js';
import { hasColumns } from '../../tracking/eye/spaces.js';
import { COLOURS, drawFigure, seriesColour } from './figure.js';
import { figureRules, type FigureOptions } from './figure-options.js';
import { namedGroups } from './row-names.js';
import { shortened } from './text-size.js';

export interface AoiPlotOptions extends FigureOptions {
  /** The areas, which then have the same order and colour in every plot. Default: in order of their first row. */
  aois?: AoiInput;
}

export const aoiPlotRules: Rules<AoiPlotOptions> = { ...figureRules, aois: aoisRule };

/** Names longer than this are cut short on an axis. */
export const MAX_NAME_WIDTH = 220;
const OUTSIDE_COLOUR = '#d5d8dd';
const ROW_HEIGHT = 22;
/** Very many bands get thinner, and only some keep their names. */
const MAX_HEIGHT = 2700;

/**
 * Draws the table of `eye.aoiSequence` as a scarf plot, in SVG: a band for each recording and epoch, in which each
 * visit has the colour of its area.
 */
export async function aoiSequence(sequence: Table, options?: AoiPlotOptions): Promise<string> {
  const checked = readOptions('plot.aoiSequence', options, aoiPlotRules);
  if (!(sequence instanceof Table) || !hasColumns(sequence, ['aoi', 'start [ms]', 'end [ms]']))
    throw invalidInput(`plot.aoiSequence needs the table of eye.aoiSequence, not ${describeValue(sequence)}.`);
  const areas = Array.from(sequence.column('aoi') as ArrayLike<unknown>, String);
  const [starts, ends] = ['start [ms]', 'end [ms]'].map((name) => sequence.numbers(name));
  const names = [...new Set([...shapesOf(checked.aois).map(({ name }) => name), ...areas])].filter(
    (name) => name !== OUTSIDE,
  );
  const colourOf = (name: string): string => (name === OUTSIDE ? OUTSIDE_COLOUR : seriesColour(names.indexOf(name)));
  const bands = namedGroups(sequence);
  const visits = bands.flatMap(({ rows }, band) =>
    Array.from(rows, (row) => ({ band, from: starts[row] / 1000, to: ends[row] / 1000, area: areas[row] })),
  );
  const domain = [
    visits.reduce((least, { from }) => Math.min(least, from), 0),
    visits.reduce((most, { to }) => Math.max(most, to), 0) || 1,
  ];
  return drawFigure(checked, (Plot) => ({
    title: 'Sequence of areas',
    legend: [...names, ...(areas.includes(OUTSIDE) ? [OUTSIDE] : [])].map((label) => ({
      label,
      colour: colourOf(label),
      swatch: 'area',
    })),
    plottedHeight: Math.min(Math.max(ROW_HEIGHT * bands.length, 50), MAX_HEIGHT),
    x: { label: 'Time [s]', domain },
    y: {
      type: 'band',
      label: null,
      domain: bands.map((_, band) => band),
      tickFormat: (band: number) => shortened(bands[band].name, MAX_NAME_WIDTH),
      tickSize: 0,
      padding: 0.2,
    },
    marks: [
      Plot.gridX({ stroke: COLOURS.grey }),
      ...[...names, OUTSIDE].map((name) =>
        Plot.barX(
          visits.filter(({ area }) => area === name),
          { x1: 'from', x2: 'to', y: 'band', fill: colourOf(name) },
        ),
      ),
    ],
  }));
}
