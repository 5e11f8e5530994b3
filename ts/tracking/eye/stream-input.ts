// What the measures take from a stream: times, spans, usable samples and gaze in degrees.
import { MISSING_INT64 } from '../../io/csv/columns.js';
import { invalidInput, PhysiolensError, type Warning } from '../../runtime/errors.js';
import { numberWhere, oneOf, positiveNumber, rule, type Rules } from '../../runtime/options.js';
import { flagColumnOf, INTERPOLATED } from '../../table/columns.js';
import { Events } from '../../table/events.js';
import { partnerOf, timeParts } from '../../table/parts.js';
import type { Stream } from '../../table/stream.js';
import { NS_PER_S } from '../../table/timestamps.js';
import { eventsOnOtherClock } from '../../table/unused-events.js';
import type { GazeDegrees } from './directions.js';
import { blankSpans, runsOf, type Span } from './series.js';
import { gazeColumns, hasSpace, type GazeSpace } from './spaces.js';

export interface ValidityOptions {
  /** The recording's blinks. Default: the stream's column `blink id`, where it has one. */
  blinks?: Events;
  /** Pupil Core samples of lower confidence count as missing. Default: 0.6. */
  minConfidence?: number;
}

export interface GazeOptions extends ValidityOptions {
  /** Default: `'angles'`; with `unitsPerDegree`, the first of `'surface'`, `'scene'` and `'norm'` that the stream has. */
  space?: GazeSpace;
  /** The units of the space in one degree of visual angle: one number, or `[x, y]`. Needed for all but `'angles'`. */
  unitsPerDegree?: number | readonly [number, number];
}

export const validityRules: Rules<ValidityOptions> = {
  blinks: rule('events, such as those of recording.blinks()', (value) => value instanceof Events),
  minConfidence: numberWhere('a number from 0 to 1', (value) => value >= 0 && value <= 1),
};

export const gazeRules: Rules<GazeOptions> = {
  ...validityRules,
  space: oneOf('angles', 'scene', 'norm', 'surface'),
  unitsPerDegree: (value, name) =>
    Array.isArray(value) && value.length === 2
      ? [positiveNumber(value[0], name), positiveNumber(value[1], name)]
      : positiveNumber(value, name),
};

/** In seconds since the stream's first sample. A blink without an end lasts to the next one's start, or the stream's end. */
export function blinkSpans(stream: Stream, blinks: Events | undefined): Span[] {
  if (blinks) {
    const seconds = (at: bigint): number => Number(at - (stream.firstTimestamp ?? 0n)) / NS_PER_S;
    const starts = blinks.timestamps;
    return Array.from(blinks.endTimestamps, (end, i) => {
      const until = end === MISSING_INT64 ? (starts.at(i + 1) ?? (stream.lastTimestamp ?? 0n) + 1000n) : end;
      return [seconds(starts[i]), Math.max(seconds(starts[i]), seconds(until))];
    });
  }
  if (!stream.has('blink id')) return [];
  const [ids, { times }] = [stream.numbers('blink id'), stream];
  return runsOf(ids.length, (row) => Number.isNaN(ids[row]) === Number.isNaN(ids[row - 1]))
    .filter(([first]) => !Number.isNaN(ids[first]))
    .map(([first, end]) => [times[first], times.at(end) ?? times[end - 1] + 1e-6]);
}

/** 1 for each sample at which the tracker was worn and the wearer did not blink. */
export function lookingSamples(stream: Stream, blinks: Events | undefined): Uint8Array {
  const looking = new Uint8Array(stream.length);
  for (const part of timeParts(stream)) {
    const { table, rows } = part;
    const worn = table.has('worn')
      ? table.numbers('worn').map((flag) => (flag === 0 ? NaN : 1))
      : new Float64Array(rows.length);
    blankSpans(table.times, worn, blinkSpans(table, blinks && partnerOf(part, blinks)));
    rows.forEach((row, i) => (looking[row] = Number(!Number.isNaN(worn[i]))));
  }
  return looking;
}

/** What a result inherits from the blinks that were given for a stream. */
export const blinkWarnings = (stream: Stream, blinks: Events | undefined): Warning[] =>
  blinks ? [...blinks.warnings, ...eventsOnOtherClock(blinks, stream.timestamps)] : [];

/** 1 where an earlier step filled in a column's value. */
export function filledFlags(stream: Stream, column: string): Float64Array | undefined {
  const name = [flagColumnOf(column), INTERPOLATED].find((one) => stream.has(one));
  return name === undefined ? undefined : stream.numbers(name);
}

/** A copy of a column without what was not measured: samples that are not worn, of low confidence or filled in. */
export function measuredValues(stream: Stream, column: string, { minConfidence = 0.6 }: ValidityOptions): Float64Array {
  const [worn, confidence] = ['worn', 'confidence'].map((name) =>
    stream.has(name) ? stream.numbers(name) : undefined,
  );
  const side = `confidence ${/\b(left|right)\b/.exec(column)?.[1] ?? ''}`;
  const [sureness, filled] = [stream.has(side) ? stream.numbers(side) : confidence, filledFlags(stream, column)];
  return stream
    .numbers(column)
    .map((value, row) =>
      worn?.[row] === 0 || filled?.[row] === 1 || (sureness?.[row] ?? 1) < minConfidence || !Number.isFinite(value)
        ? NaN
        : value,
    );
}

/** The rows that belong to a column, where Pupil Core's two eyes take turns; `undefined` where all do. */
export function ownRows(stream: Stream, column: string): ((row: number) => boolean) | undefined {
  const id = ['right', 'left'].indexOf(/\b(left|right)\b/.exec(column)?.[1] ?? '');
  if (id < 0 || !stream.has('eye id')) return undefined;
  const [eyes, values, filled] = [stream.numbers('eye id'), stream.numbers(column), filledFlags(stream, column)];
  // Judged by the values, since a CSV file keeps no metadata. Filling a blink gives both eyes values in its rows.
  return values.some((value, row) => eyes[row] === 1 - id && !Number.isNaN(value) && filled?.[row] !== 1)
    ? undefined
    : (row) => eyes[row] === id;
}

/** The stream's measured gaze in degrees, and the stream with any angles that had to be computed. */
export function gazeInDegrees(
  given: Stream,
  options: GazeOptions,
): { stream: Stream; space: GazeSpace; gaze: GazeDegrees; perDegree: readonly [x: number, y: number] } {
  const { unitsPerDegree } = options;
  const flat = (['surface', 'scene', 'norm'] as const).find((one) => hasSpace(given, one));
  const { space = unitsPerDegree === undefined ? 'angles' : (flat ?? 'angles') } = options;
  const computable = space === 'angles' && !hasSpace(given, space) && given.camera && hasSpace(given, 'scene');
  const stream = computable ? given.computeAzimuthAndElevation({ overwrite: true }) : given;
  if (!hasSpace(stream, space)) {
    const help =
      flat && space === 'angles'
        ? `It has no camera either, so give unitsPerDegree for "${gazeColumns(stream, flat)[0]}".`
        : `It has: ${stream.columns.join(', ')}.`;
    throw new PhysiolensError('NOT_FOUND', `The stream lacks "${gazeColumns(stream, space).join('" and "')}". ${help}`);
  }
  const [x, y] = gazeColumns(stream, space).map((name) => measuredValues(stream, name, options));
  if (space === 'angles') {
    if (unitsPerDegree !== undefined)
      throw invalidInput('Angles are in degrees already, so unitsPerDegree has no use.');
    return { stream, space, gaze: { azimuth: x, elevation: y }, perDegree: [1, 1] };
  }
  if (unitsPerDegree === undefined)
    throw invalidInput(`The measures are in degrees, so "${gazeColumns(stream, space)[0]}" needs unitsPerDegree.`);
  const [perX, perY = perX] = [unitsPerDegree].flat() as [number, number?];
  return {
    stream,
    space,
    gaze: { x: x.map((value) => value / perX), y: y.map((value) => value / perY) },
    perDegree: [perX, perY],
  };
}
