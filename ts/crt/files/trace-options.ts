import { oneOf, positiveNumber, rule, text, type Rules } from '../../runtime/options.js';

/** How many of each unit make a second. */
export const PER_SECOND = { s: 1, ms: 1e3, us: 1e6, ns: 1e9, min: 1 / 60 } as const;
export const TIME_UNITS = ['s', 'ms', 'us', 'ns', 'min', 'frames'] as const;

/** How to read a table whose header does not say it all. */
export interface TraceFileOptions {
  /** The column of intensities, by its name or its number from 1. Default: R, G and B, or the one that can be meant. */
  column?: string | number;
  /** The column of times or frame numbers, likewise. Default: the one that is named like one. */
  timeColumn?: string | number;
  /** Default: what the column's name says; for Unix times, what their size says; and otherwise seconds. */
  timeUnit?: 's' | 'ms' | 'us' | 'ns' | 'min' | 'frames';
  /** The frames a second, for a table that counts frames or has no times at all. */
  fps?: number;
  /** The sheet of a workbook. Default: the only one with a table of numbers. */
  sheet?: string;
}

const nameOrNumber = rule(
  "a column's name, or its number from 1",
  (value): value is string | number => typeof value === 'string' || (Number.isInteger(value) && Number(value) > 0),
);

export const traceFileRules: Rules<TraceFileOptions> = {
  column: nameOrNumber,
  timeColumn: nameOrNumber,
  timeUnit: oneOf(...TIME_UNITS),
  fps: positiveNumber,
  sheet: text,
};
