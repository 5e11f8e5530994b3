import type { Markish } from '@observablehq/plot';
import { resultRule, traceRule, type CrtResult } from '../../crt/fit/result.js';
import type { Channel, Trace } from '../../crt/trace/trace.js';
import type { Fit } from '../../numeric/curve-fit.js';
import { readOptions } from '../../runtime/options.js';
import { COLOURS, drawFigure, type LegendEntry, type PlotLibrary } from './figure.js';
import { figureRules, type FigureOptions } from './figure-options.js';

const CHANNEL_STYLES: Record<Channel | 'grey', { label: string; colour: string }> = {
  r: { label: 'Red', colour: COLOURS.vermilion },
  g: { label: 'Green', colour: COLOURS.green },
  b: { label: 'Blue', colour: COLOURS.blue },
  grey: { label: 'Intensity', colour: COLOURS.grey },
};

export const WINDOW_SHADE = '#eceff3';
const CURVE_POINTS = 300;

const isGrey = ({ intensities: { r, g, b } }: Trace): boolean =>
  g.every((value, i) => Math.abs(value - r[i]) + Math.abs(value - b[i]) < 1e-9);

export const points = (x: ArrayLike<number>, y: ArrayLike<number>): [number, number][] =>
  Array.from(x, (value, i) => [value, y[i]]);

/** The mean of each channel over a whole recording, as SVG. A measurement's window is shaded. */
export async function channelMeans(trace: Trace | CrtResult, options?: FigureOptions): Promise<string> {
  const { times, intensities } = traceRule(trace, 'trace');
  const lines = isGrey(trace)
    ? [{ ...CHANNEL_STYLES.grey, values: intensities.g }]
    : (['r', 'g', 'b'] as const).map((channel) => ({ ...CHANNEL_STYLES[channel], values: intensities[channel] }));
  const windows = 'fromTime' in trace ? [trace] : [];
  return drawFigure(readOptions('plot.channelMeans', options, figureRules), (Plot) => ({
    title: 'Mean intensity in the region of interest',
    legend: [
      ...lines.map(({ label, colour }): LegendEntry => ({ label, colour, swatch: 'line' })),
      ...windows.map((): LegendEntry => ({ label: 'Fitted window', colour: WINDOW_SHADE, swatch: 'area' })),
    ],
    x: { label: 'Time (s)' },
    y: { label: 'Mean intensity', nice: true },
    marks: [
      Plot.rectX(windows, { x1: 'fromTime', x2: 'toTime', fill: WINDOW_SHADE }),
      Plot.gridY(),
      ...lines.map(({ values, colour }) => Plot.line(points(times, values), { stroke: colour })),
      Plot.frame({ stroke: COLOURS.grey }),
    ],
  }));
}

const exponential = ({ parameters: [a, b, c] }: Fit, t: number): number => a * Math.exp(b * t) + c;
const polynomial = ({ parameters }: Fit, t: number): number => parameters.reduceRight((sum, term) => sum * t + term, 0);

function curve(model: typeof exponential, fit: Fit, from: number, to: number): [number, number][] {
  const times = Array.from({ length: CURVE_POINTS }, (_, i) => from + ((to - from) * i) / (CURVE_POINTS - 1));
  return times.map((time) => [time, model(fit, time)]);
}

/** The window of a measurement with its three fits and the critical time, as SVG. */
export async function crtFit(result: CrtResult, options?: FigureOptions): Promise<string> {
  const { window, fits, criticalTime, pCRT, interval, method, fromTime } = resultRule(result, 'result');
  const end = window.times[window.times.length - 1];
  const samples = CHANNEL_STYLES[isGrey(result) ? 'grey' : result.channel];
  // The steps that lead to pyCRT's critical time mean nothing to the stable method.
  const stepsLegend: LegendEntry[] = [
    { label: 'Exponential', colour: COLOURS.orange, swatch: 'line' },
    { label: 'Polynomial', colour: COLOURS.purple, swatch: 'line' },
    { label: `Critical time, ${criticalTime.toFixed(2)} s`, colour: COLOURS.grey, swatch: 'dashed' },
  ];
  const stepsMarks = (Plot: PlotLibrary): Markish => [
    Plot.line(curve(polynomial, fits.polynomial, 0, end), { stroke: COLOURS.purple, strokeWidth: 2, clip: true }),
    Plot.line(curve(exponential, fits.exponential, 0, end), { stroke: COLOURS.orange, strokeWidth: 2, clip: true }),
    Plot.ruleX([criticalTime], { stroke: COLOURS.grey, strokeWidth: 1.5, strokeDasharray: '6 4' }),
  ];
  return drawFigure(readOptions('plot.crtFit', options, figureRules), (Plot) => ({
    title: `pCRT = ${pCRT.toFixed(2)} s (95% interval ${interval.map((end) => end.toFixed(2)).join('–')} s)`,
    legend: [
      { ...samples, swatch: 'dot' },
      { label: method === 'stable' ? 'Stable fit' : 'pCRT fit', colour: COLOURS.ink, swatch: 'line' },
      ...(method === 'stable' ? [] : stepsLegend),
    ],
    x: { label: `Time since ${fromTime.toFixed(2)} s (s)`, domain: [0, end], inset: 8 },
    y: { label: 'Normalised intensity', domain: [-0.1, 1.15], grid: true },
    marks: [
      Plot.dot(points(window.times, window.intensities), { r: 2.2, fill: samples.colour, fillOpacity: 0.55 }),
      method === 'stable' ? null : stepsMarks(Plot),
      Plot.line(curve(exponential, fits.pCRT, 0, criticalTime), { stroke: COLOURS.ink, strokeWidth: 2.5, clip: true }),
      Plot.frame({ stroke: COLOURS.grey }),
    ],
  }));
}
