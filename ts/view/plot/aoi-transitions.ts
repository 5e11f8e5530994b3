import { describeValue, invalidInput } from '../../runtime/errors.js';
import { readOptions } from '../../runtime/options.js';
import { Table } from '../../table/table.js';
import { shapesOf } from '../../tracking/eye/aoi/read.js';
import { hasColumns } from '../../tracking/eye/spaces.js';
import { aoiPlotRules, MAX_NAME_WIDTH, type AoiPlotOptions } from './aoi-sequence.js';
import { COLOURS, drawFigure } from './figure.js';
import { namedGroups } from './row-names.js';
import { shortened, textWidth } from './text-size.js';

const COLUMNS = ['from aoi', 'to aoi', 'transition count'] as const;
const CELL = { width: 64, height: 34 };
const LOW_NAMES = 50;

/**
 * Draws the table of `eye.aoiTransitions` as a matrix of counts, in SVG. Those of several recordings or epochs are
 * added up, and the title says so.
 */
export async function aoiTransitions(transitions: Table, options?: AoiPlotOptions): Promise<string> {
  const checked = readOptions('plot.aoiTransitions', options, aoiPlotRules);
  if (!(transitions instanceof Table) || !hasColumns(transitions, COLUMNS))
    throw invalidInput(`plot.aoiTransitions needs the table of eye.aoiTransitions, not ${describeValue(transitions)}.`);
  const [froms, tos] = COLUMNS.map((name) => Array.from(transitions.column(name) as ArrayLike<unknown>, String));
  const names = [...new Set([...shapesOf(checked.aois).map(({ name }) => name), ...froms, ...tos])];
  const sums = names.map(() => new Float64Array(names.length));
  transitions.numbers(COLUMNS[2]).forEach((count, row) => {
    sums[names.indexOf(froms[row])][names.indexOf(tos[row])] += count || 0;
  });
  const cells = sums.flatMap((row, from) => Array.from(row, (count, to) => ({ from, to, count })));
  const moves = cells.filter(({ from, to }) => from !== to);
  const most = moves.reduce((greatest, { count }) => Math.max(greatest, count), 1);
  const labels = names.map((name) => shortened(name, MAX_NAME_WIDTH));
  const widest = labels.reduce((greatest, label) => Math.max(greatest, textWidth(label)), 0);
  const upright = widest > CELL.width - 8;
  const below = upright ? widest + 40 : LOW_NAMES;
  const axis = {
    type: 'band',
    domain: names.map((_, i) => i),
    tickFormat: (i: number) => labels[i],
    tickSize: 0,
  } as const;
  const groups = namedGroups(transitions).length;
  return drawFigure(checked, (Plot) => ({
    title: `Transitions between areas${groups > 1 ? `, summed over ${groups} recordings or trials` : ''}`,
    width: Math.max(CELL.width * names.length + widest + 70, 480),
    plottedHeight: CELL.height * Math.max(names.length, 3),
    marginBottom: below,
    x: { ...axis, label: 'To', tickRotate: upright ? -90 : 0, labelOffset: below - 8 },
    y: { ...axis, label: 'From' },
    color: { type: 'linear', scheme: 'blues', domain: [0, most] },
    marks: [
      Plot.cell(moves, { x: 'to', y: 'from', fill: 'count' }),
      ...[false, true].map((dark) =>
        Plot.text(
          moves.filter(({ count }) => count > 0.55 * most === dark),
          { x: 'to', y: 'from', text: 'count', fill: dark ? 'white' : COLOURS.ink },
        ),
      ),
    ],
  }));
}
