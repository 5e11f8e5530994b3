import { base64 } from '../../../io/base64.js';
import { describeValue, invalidInput, PhysiolensError } from '../../../runtime/errors.js';
import { isRecord, numberWhere, oneOf, readOptions, text, type Rules } from '../../../runtime/options.js';
import type { Study, StudyHeatmap } from '../../../tracking/study/join.js';
import { smoothed } from '../density.js';
import { drawFigure } from '../figure.js';
import { figureRules, type FigureOptions } from '../figure-options.js';
import { COLOR_SCHEMES, heatmapFigure } from '../heatmap.js';
import { stretchedMark } from '../picture-figure.js';

export interface StudyHeatmapOptions extends FigureOptions {
  /** The name of the one recording to show. Default: all. */
  recording?: string;
  /** The name of the one group to show. */
  group?: string;
  /** The standard deviation of the smoothing, as a share of the longer side. Default: 0.015. */
  smoothing?: number;
  /** Default: `'inferno'`. */
  colorScheme?: 'inferno' | 'magma' | 'plasma' | 'viridis' | 'cividis' | 'turbo';
}

const rules: Rules<StudyHeatmapOptions> = {
  ...figureRules,
  recording: text,
  group: text,
  smoothing: numberWhere('a share from 0 to 0.25', (share) => share >= 0 && share <= 0.25),
  colorScheme: oneOf(...COLOR_SCHEMES),
};

const LEVELS = 16;

export function studyArgument(value: unknown, owner: string): Study {
  if (isRecord(value) && isRecord(value.tables) && Array.isArray(value.heatmaps)) return value as unknown as Study;
  throw invalidInput(`${owner} needs what eye.runStudy gave, not ${describeValue(value)}.`);
}

export const counted = (count: number, thing: string): string =>
  `${count.toLocaleString('en')} ${thing}${count === 1 ? '' : 's'}`;

export function heatmapTitle({ kind, name, recordings, counted: inside, samples }: StudyHeatmap): string {
  const whose = {
    all: `All: ${counted(recordings, 'recording')}`,
    group: `${name}: ${counted(recordings, 'recording')}`,
    recording: name,
  };
  return `${whose[kind]}${kind === 'recording' ? ':' : ','} ${inside.toLocaleString('en')} of ${counted(samples, 'sample')}`;
}

export const backgroundUrl = (jpeg: Uint8Array): string => `data:image/jpeg;base64,${base64(jpeg)}`;

/** With `symbol`, the background is an SVG symbol of that id elsewhere in the page, which so holds it only once. */
export function drawHeatmap(
  study: Study,
  heatmap: StudyHeatmap,
  options: StudyHeatmapOptions,
  symbol?: string,
): Promise<string> {
  const { smoothing = 0.015, colorScheme } = options;
  const { bounds, columns, rows } = heatmap;
  const sides = [bounds.right - bounds.left, Math.abs(bounds.bottom - bounds.top)];
  const { background } = study;
  // Coordinates from 0 to 1 say nothing of a surface's shape.
  const aspect =
    background && sides.every((side) => side === 1) ? background.height / background.width : sides[1] / sides[0];
  const sigma = smoothing * Math.max(aspect, 1);
  const picture =
    symbol === undefined
      ? background && stretchedMark('image', backgroundUrl(background.jpeg), bounds)
      : stretchedMark('use', `#${symbol}`, bounds);
  return drawFigure(options, (Plot) => {
    const figure = heatmapFigure(Plot, {
      bounds,
      grid: smoothed(heatmap, [sigma * columns, (sigma * rows) / aspect]),
      cell: [sides[0] / columns, sides[1] / rows],
      peakLabel: 'peak',
      scheme: colorScheme,
      levels: LEVELS,
      background: background && picture,
      aois: study.areas,
    });
    return {
      ...figure,
      title: heatmapTitle(heatmap),
      aspect,
      x: { ...figure.x, label: 'x' },
      y: { ...figure.y, label: 'y' },
    };
  });
}

/** Draws where the people of a study looked, as SVG, with the areas outlined: everyone, one group, or one recording. */
export async function studyHeatmap(study: Study, options?: StudyHeatmapOptions): Promise<string> {
  const checked = readOptions('plot.studyHeatmap', options, rules);
  const { recording, group } = checked;
  if (recording !== undefined && group !== undefined) throw invalidInput('Name a recording or a group, not both.');
  const kind = recording === undefined ? (group === undefined ? 'all' : 'group') : 'recording';
  const ofKind = studyArgument(study, 'plot.studyHeatmap').heatmaps.filter((heatmap) => heatmap.kind === kind);
  const wanted = ofKind.find(({ name }) => name === (recording ?? group ?? name));
  if (wanted) return drawHeatmap(study, wanted, checked);
  const present = ofKind.map(({ name }) => name).join(', ') || 'none';
  throw new PhysiolensError(
    'NOT_FOUND',
    `The study has no heatmap of ${describeValue(recording ?? group ?? kind)}. It has: ${present}.`,
  );
}
