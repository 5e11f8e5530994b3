// The raw and corrected traces of a measurement or a refusal.
import type { CrtResult, Rejection } from '../../../crt/fit/result.js';
import { restBefore } from '../../../crt/trace/recovery.js';
import { points, WINDOW_SHADE } from '../crt.js';
import { COLOURS, drawFigure, type LegendEntry } from '../figure.js';
import type { FigureOptions } from '../figure-options.js';

interface Line extends LegendEntry {
  readonly values: Float64Array;
}

/** A refused refill is shown for this long after the release. */
const REFILL_SECONDS = 10;
/** By this long after it, the finger has gone. */
const CLEAR_SECONDS = 0.3;

function linesOf(measured: CrtResult | Rejection): Line[] {
  const { raw, intensities, channel = 'g' } = measured;
  const own: Line = {
    label: raw ? 'Corrected' : 'Level',
    colour: COLOURS.green,
    swatch: 'line',
    values: intensities[channel],
  };
  return raw ? [{ label: 'Raw', colour: COLOURS.grey, swatch: 'line', values: raw[channel] }, own] : [own];
}

/** The range of the bare skin, with room around it. The finger itself would dwarf the refill. */
function skinRange(measured: CrtResult | Rejection, lines: readonly Line[]): [number, number] | undefined {
  const { times, press } = measured;
  if (!press) return undefined;
  const { pressTime, endTime } = press;
  const from = 'fromTime' in measured ? measured.fromTime : press.releaseTime + CLEAR_SECONDS;
  const bare = lines.flatMap(({ values }) => [
    ...values.filter((_, i) => times[i] >= from && times[i] <= endTime),
    ...(pressTime === null ? [] : [restBefore(times, values, pressTime).level]),
  ]);
  const low = bare.reduce((lowest, value) => Math.min(lowest, value), Infinity);
  const high = bare.reduce((highest, value) => Math.max(highest, value), -Infinity);
  return high > low ? [low - 0.25 * (high - low), high + 0.25 * (high - low)] : undefined;
}

export function tracesFigure(measured: CrtResult | Rejection, options: FigureOptions): Promise<string> {
  const { times, press, raw } = measured;
  const lines = linesOf(measured);
  const windows = 'fromTime' in measured ? [measured] : [];
  const marks = [press?.pressTime, press?.releaseTime].filter((time) => typeof time === 'number');
  const legend: LegendEntry[] = [
    ...lines,
    ...windows.map((): LegendEntry => ({ label: 'Fitted', colour: WINDOW_SHADE, swatch: 'area' })),
    ...(press ? [{ label: 'Press', colour: COLOURS.ink, swatch: 'dashed' } as const] : []),
  ];
  return drawFigure(options, (Plot) => ({
    title: raw ? 'The trace, raw and corrected' : 'The trace',
    legend,
    x: { label: 'Time (s)' },
    y: { label: 'Mean level in the ROI', domain: skinRange(measured, lines), nice: true },
    marks: [
      Plot.rectX(windows, { x1: 'fromTime', x2: 'toTime', fill: WINDOW_SHADE }),
      Plot.gridY(),
      Plot.ruleX(marks, { stroke: COLOURS.ink, strokeDasharray: '6 4' }),
      ...lines.map(({ values, colour }) => Plot.line(points(times, values), { stroke: colour, clip: true })),
      Plot.frame({ stroke: COLOURS.grey }),
    ],
  }));
}

/** What would have been fitted. */
export function refusedRefill(refused: Rejection, options: FigureOptions): Promise<string> {
  const { times, press, intensities, channel = 'g' } = refused;
  const from = press ? press.releaseTime + CLEAR_SECONDS : times[0];
  const to = press ? Math.min(press.endTime, from + REFILL_SECONDS) : Infinity;
  const samples = points(times, intensities[channel]).filter(([time]) => time >= from && time <= to);
  return drawFigure(options, (Plot) => ({
    title: press ? 'After the release' : 'The samples',
    legend: [{ label: refused.raw ? 'Corrected' : 'Level', colour: COLOURS.green, swatch: 'dot' }],
    x: { label: 'Time (s)', inset: 8 },
    y: { label: 'Mean level in the ROI', nice: true, grid: true },
    marks: [
      Plot.dot(samples, { r: 2.2, fill: COLOURS.green, fillOpacity: 0.55 }),
      Plot.frame({ stroke: COLOURS.grey }),
    ],
  }));
}
