import type { Fit } from '../../numeric/curve-fit.js';
import { describeValue, invalidInput } from '../../runtime/errors.js';
import {
  boolean,
  finiteNumber,
  finiteNumbers,
  isArrayLike,
  isRecord,
  nested,
  numberWhere,
  oneOf,
  positiveNumber,
  readOptions,
  type Rule,
  type Rules,
} from '../../runtime/options.js';
import { channelRule, type Channel } from '../trace/trace.js';

export const SLICE_METHODS = ['from local max', 'from max', 'by time', 'auto'] as const;
export const EXCLUSION_METHODS = ['first that works', 'best fit', 'strict'] as const;
export const METHODS = ['pycrt', 'stable'] as const;

export const DEFAULT_RATE = -0.3;
export const DEFAULT_DEGREE = 6;
/** Beyond this, rounding in the sum of powers makes false divergence peaks. */
export const MAX_DEGREE = 12;

/** A fit from an earlier result, or pyCRT's pair of parameters and standard deviations. */
export type GivenFit = Fit | readonly [parameters: ArrayLike<number>, standardDeviations: ArrayLike<number>];

/** A value for any of the three fits. */
export interface PerFit<T> {
  exponential?: T;
  polynomial?: T;
  pCRT?: T;
}

/** pyCRT's options, with its names and defaults, and `method` and `invert`. */
export interface FitOptions {
  /**
   * `'pycrt'` (the default) fits up to a critical time. `'stable'` estimates the same time constant with weights that
   * taper, and so varies smoothly with the data. It takes no `criticalTime`, `exclusionMethod` or `funcParamsTuples`.
   */
  method?: (typeof METHODS)[number];
  /** Default: `'g'`. */
  channel?: Channel;
  /** The signal rises as the skin refills, as that of a haemoglobin map or of some sensors does. Default: false. */
  invert?: boolean;
  /** The range, in seconds on the trace's clock, in which to look for the refill. Default: all of it. */
  fromTime?: number;
  toTime?: number;
  /** The same range in seconds since the first sample or frame, as everywhere else. Give it in one way or the other. */
  fromS?: number;
  toS?: number;
  /**
   * Where the window starts: at the brightest sample in the range (`'from local max'`, the default), at the range's
   * start (`'by time'`), or at the brightest of all, whatever the range (`'from max'`). `'auto'` finds the press and
   * takes the refill after it. That is the default with `roi: 'auto'`, and, if no time is given, with `correct`, with
   * `invert` and for the stable method.
   */
  sliceMethod?: (typeof SLICE_METHODS)[number];
  /** `[a, b, c]` for the exponentials (default: `[1, -0.3, 0]`). For the polynomial, their number sets its degree. */
  initialGuesses?: PerFit<ArrayLike<number>>;
  /** Where the pCRT fit ends, or several candidates, in seconds from the window's start. Default: found from the fits. */
  criticalTime?: number | ArrayLike<number>;
  /** The greatest relative uncertainty that is accepted; `Infinity` accepts any. Default: 0.12; stable: any. */
  exclusionCriteria?: number;
  /**
   * Which candidate is taken: the earliest that is accepted (`'first that works'`, the default), the least uncertain
   * (`'best fit'`), or only the tallest divergence peak or first given time (`'strict'`).
   */
  exclusionMethod?: (typeof EXCLUSION_METHODS)[number];
  /** Fits made beforehand, which are used as they are. `pCRT` needs the one `criticalTime` that it was made with. */
  funcParamsTuples?: PerFit<GivenFit>;
}

/** The same, after checking. */
export interface CheckedFitOptions extends FitOptions {
  criticalTime?: number[];
  funcParamsTuples?: PerFit<Fit>;
}

export const exponentialParameters: Rule<number[]> = (value, name) => {
  const parameters = Array.from(finiteNumbers(value, name));
  if (parameters.length === 3 && parameters[0] >= 0 && parameters[1] <= 0) return parameters;
  throw invalidInput(`${name} must be [a, b, c] with a ≥ 0 and b ≤ 0, not ${describeValue(parameters)}.`);
};

export const polynomialParameters: Rule<number[]> = (value, name) => {
  const parameters = Array.from(finiteNumbers(value, name));
  if (parameters.length >= 1 && parameters.length <= MAX_DEGREE + 1) return parameters;
  throw invalidInput(`${name} must have 1 to ${MAX_DEGREE + 1} coefficients, not ${parameters.length}.`);
};

const deviation = numberWhere('a number, 0 or more', (value) => value >= 0);

export function givenFit(parametersRule: Rule<number[]>): Rule<Fit> {
  return (value, name) => {
    const pair: unknown = isRecord(value) ? [value.parameters, value.standardDeviations] : value;
    if (!Array.isArray(pair) || pair.length !== 2 || !pair.every(isArrayLike) || pair[0].length !== pair[1].length) {
      throw invalidInput(`${name} must be a fit from a result, or [parameters, standardDeviations] of equal length.`);
    }
    return {
      parameters: parametersRule(pair[0], `${name}'s parameters`),
      standardDeviations: Array.from(pair[1], (item) => deviation(item, `${name}'s standard deviation`)),
    };
  };
}

const givenRefill: Rule<Fit> = (value, name) => {
  const fit = givenFit(exponentialParameters)(value, name);
  if (Number.isFinite(fit.standardDeviations[1] / fit.parameters[1])) return fit;
  throw invalidInput(`${name} gives no pCRT: b must be below 0, and its standard deviation finite.`);
};

const criticalTimes: Rule<number[]> = (value, name) => {
  if (!isArrayLike(value)) return [positiveNumber(value, name)];
  if (value.length === 0) throw invalidInput(`${name} is an empty list. Leave it out to have it found.`);
  return Array.from(value, (item, i) => positiveNumber(item, `${name}[${i}]`));
};

export const fitRules: Rules<CheckedFitOptions> = {
  channel: channelRule,
  invert: boolean,
  method: oneOf(...METHODS),
  fromTime: finiteNumber,
  toTime: finiteNumber,
  fromS: finiteNumber,
  toS: finiteNumber,
  sliceMethod: oneOf(...SLICE_METHODS),
  initialGuesses: nested({
    exponential: exponentialParameters,
    polynomial: polynomialParameters,
    pCRT: exponentialParameters,
  }),
  criticalTime: criticalTimes,
  exclusionCriteria: numberWhere('a number above 0 (0.12 is 12%)', (value) => value > 0),
  exclusionMethod: oneOf(...EXCLUSION_METHODS),
  funcParamsTuples: nested<PerFit<Fit>>({
    exponential: givenFit(exponentialParameters),
    polynomial: givenFit(polynomialParameters),
    pCRT: givenRefill,
  }),
};

/** The options with `fromS` and `toS` put on a clock at whose time `origin` the recording begins. */
export function onClock<Options extends CheckedFitOptions>(options: Options, origin: number): Options {
  const { fromS, toS } = options;
  const range = {
    ...(fromS !== undefined && { fromTime: origin + fromS }),
    ...(toS !== undefined && { toTime: origin + toS }),
  };
  return { ...options, ...range, fromS: undefined, toS: undefined };
}

/** Checks the options of the function `owner`: the fit's, alone and against each other, and those in `moreRules`. */
export function readFitOptions<More extends object>(
  owner: string,
  options: unknown,
  moreRules: Rules<More>,
): CheckedFitOptions & More {
  const rules = { ...fitRules, ...moreRules } as Rules<CheckedFitOptions & More>;
  const checked = readOptions(owner, options as CheckedFitOptions & More, rules);
  if ((checked.fromS ?? checked.toS) !== undefined && (checked.fromTime ?? checked.toTime) !== undefined)
    throw invalidInput('Give the range as fromS and toS, or as fromTime and toTime, not as both.');
  const { fromTime = -Infinity, toTime = Infinity, funcParamsTuples, criticalTime } = onClock(checked, 0);
  if (fromTime >= toTime) throw invalidInput(`fromTime (${fromTime}) must be before toTime (${toTime}).`);
  if (funcParamsTuples?.pCRT && criticalTime?.length !== 1) {
    throw invalidInput('funcParamsTuples.pCRT needs criticalTime: the one time up to which that fit was made.');
  }
  const unused = (['criticalTime', 'exclusionMethod', 'funcParamsTuples'] as const).find((name) => name in checked);
  if (checked.method === 'stable' && unused)
    throw invalidInput(`${unused} belongs to pyCRT's method, and cannot go with "stable".`);
  return checked;
}

export function exclusionLimit({ exclusionCriteria, method }: FitOptions): number {
  return exclusionCriteria ?? (method === 'stable' ? Infinity : 0.12);
}
