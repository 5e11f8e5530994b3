import { formatCsv } from '../../io/csv/write.js';
import type { Source } from '../../io/source.js';
import { readOptions } from '../../runtime/options.js';
import { fitRecording } from '../fit/fit.js';
import { MeasuredTrace } from '../fit/measured-trace.js';
import { readFitOptions, type FitOptions } from '../fit/options.js';
import { traceRule, type CrtResult } from '../fit/result.js';
import { channelRule, type Trace } from '../trace/trace.js';
import type * as reading from './read-trace.js';
import { traceFileRules, type TraceFileOptions } from './trace-options.js';

/** Loaded on first use, since a page without a bundler gets all that `crt` imports. */
const readTraceFile: typeof reading.readTraceFile = async (...given) =>
  (await import('./read-trace.js')).readTraceFile(...given);

/**
 * Measures capillary refill time from a table: a CSV file or an .xlsx workbook, with a column of times or frame numbers,
 * and either R, G and B or one column of intensities.
 */
export async function fromCsv(source: Source, options?: FitOptions & TraceFileOptions): Promise<CrtResult> {
  const checked = readFitOptions('crt.fromCsv', options, traceFileRules);
  return fitRecording(await readTraceFile(source, checked), checked);
}

/** Reads a table as `fromCsv` does, for a caller who will fit it several times, or fit each of its presses. */
export async function readTrace(
  source: Source,
  options?: TraceFileOptions & Pick<FitOptions, 'channel'>,
): Promise<MeasuredTrace> {
  const checked = readOptions('crt.readTrace', options, { ...traceFileRules, channel: channelRule });
  return new MeasuredTrace(await readTraceFile(source, checked), checked.channel);
}

/**
 * The trace of a measurement or a rejection, as CSV that `fromCsv` reads back exactly. A corrected one has its plain
 * means too, as `raw B`, `raw G` and `raw R`.
 */
export function toCsv(trace: Trace & { readonly raw?: Trace['intensities'] }): string {
  const { times, intensities } = traceRule(trace, 'trace');
  const { raw } = trace;
  const plain = raw && { 'raw B': raw.b, 'raw G': raw.g, 'raw R': raw.r };
  return formatCsv(
    Object.entries({ 'time [s]': times, B: intensities.b, G: intensities.g, R: intensities.r, ...plain }),
  );
}
