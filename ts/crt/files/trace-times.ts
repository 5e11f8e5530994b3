// Turns the time column of a trace file into seconds.
import { invalidInput, type Warning } from '../../runtime/errors.js';
import { looksLikeSeconds } from '../trace/trace.js';
import { countsFrames, timeUnitIn } from './column-names.js';
import { isCounter, type NumberColumn } from './trace-columns.js';
import { PER_SECOND, type TraceFileOptions } from './trace-options.js';

type TimeUnit = NonNullable<TraceFileOptions['timeUnit']>;

/** Unix times in seconds from 1995 to 2096. In no other unit can a recent time have that size. */
const [EARLIEST, LATEST] = [8e8, 4e9];
const isUnixTime = (seconds: number): boolean => seconds > EARLIEST && seconds < LATEST;

/** Traces with these names keep their own clock, whatever it is, since `fromTime` and `toTime` refer to it. */
const OWN_CLOCK = /^\W*(t|time(scds(arr)?)?|(milli)?seconds)(\W*(s|ms|sec|seconds))?\W*$/i;

function unitOf(column: NumberColumn, file: string): TimeUnit {
  const { name, values, isClock } = column;
  const stated = timeUnitIn(name);
  if (isClock) return 's';
  if (stated && stated !== 'unstated') return stated;
  if (countsFrames(name)) return 'frames';
  const unix = (['s', 'ms', 'us', 'ns'] as const).find((unit) => isUnixTime(values[0] / PER_SECOND[unit]));
  if (unix) return unix;
  if (isCounter(column) && (!stated || !looksLikeSeconds(values))) return 'frames';
  if (looksLikeSeconds(values)) return 's';
  const span = Number((values[values.length - 1] - values[0]).toPrecision(6));
  throw invalidInput(
    `${file}: the column "${name}" spans ${span} in ${values.length} rows, which looks like milliseconds or frame numbers, and not seconds. Give its unit with timeUnit (--time-unit), such as ms.`,
  );
}

/** Frame numbers and Unix times count from the first row. The column has no empty cells. */
export function secondsIn(
  column: NumberColumn,
  { timeUnit, fps }: TraceFileOptions,
  file: string,
): { times: Float64Array; warnings: Warning[] } {
  const { name, values, isClock } = column;
  const counted = fps !== undefined && timeUnitIn(name) === 'unstated' && isCounter(column);
  const unit = isClock ? 's' : (timeUnit ?? (counted ? 'frames' : unitOf(column, file)));
  if (unit === 'frames') {
    if (fps !== undefined) return { times: values.map((frame) => (frame - values[0]) / fps), warnings: [] };
    const otherwise = countsFrames(name) ? '' : ' If it holds times, give their unit with timeUnit (--time-unit).';
    throw invalidInput(
      `${file} counts frame numbers in its column "${name}". Give the frame rate with fps (--fps).${otherwise}`,
    );
  }
  const keepsClock = OWN_CLOCK.test(name) && (unit === 's' || timeUnitIn(name) === 'ms');
  const origin = isUnixTime(values[0] / PER_SECOND[unit]) && !keepsClock ? values[0] : 0;
  const message = `fps has no effect on ${file}, whose column "${name}" holds times. If it counts frames, set timeUnit (--time-unit) to frames.`;
  return {
    times: values.map((time) => (time - origin) / PER_SECOND[unit]),
    warnings: fps === undefined ? [] : [{ code: 'OPTION_IGNORED', message }],
  };
}
