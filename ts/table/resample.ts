// A stream's columns at other timestamps, part by part, with the warnings that go with them.
import { median } from '../numeric/statistics.js';
import { invalidInput, type Warning } from '../runtime/errors.js';
import { mergeWarnings } from '../runtime/warnings.js';
import { bridgedGapsMs, bridgedGapWarnings } from './bridged-gaps.js';
import { TIMESTAMP } from './columns.js';
import { interpolateColumns, type InterpolationOptions } from './interpolate.js';
import { intervalsWithin } from './part-times.js';
import { columnsByPart, partnerOf, timeParts, warningsAbout } from './parts.js';
import { retime, shareTimestamps, type Retimed, type Share } from './retime.js';
import { Table } from './table.js';
import { NS_PER_MS } from './timestamps.js';
import { averageColumns } from './window-average.js';

export function interpolatedAt(shares: readonly Share<Table>[], options: InterpolationOptions): Retimed {
  return retime(shares, (table, to) => {
    const { columns, resampler } = interpolateColumns(table, to, options);
    const { unreached } = resampler;
    const message = `${unreached} of ${to.length} timestamps lie outside the stream or in a gap, so their values are missing.`;
    const missing = unreached > 0 ? [{ code: 'NOT_INTERPOLATED', message }] : [];
    const bridged = bridgedGapWarnings(bridgedGapsMs(table.column(TIMESTAMP), to, resampler));
    return { columns, warnings: [...missing, ...bridged] };
  });
}

export function averagedAt(shares: readonly Share<Table>[], windowMs: number | undefined): Retimed {
  const targets = shares.map(({ to }) => to);
  const widthNs = windowMs === undefined ? median(intervalsWithin(targets)) : Math.round(windowMs * NS_PER_MS);
  if (Number.isNaN(widthNs) && targets.some(({ length }) => length > 0))
    throw invalidInput('windowAverage needs windowMs for a single timestamp.');
  return retime(shares, (table, to) => {
    const { columns, empty } = averageColumns(table, to, widthNs);
    const message = `${empty} of ${to.length} windows hold no sample, so their values are missing.`;
    return { columns, warnings: empty > 0 ? [{ code: 'EMPTY_WINDOWS', message }] : [] };
  });
}

/** The columns of `other` at the timestamps of `stream`, each row's from its own recording and clock. */
export function alignedColumns(stream: Table, other: Table, options: InterpolationOptions): Table {
  const parts = timeParts(stream);
  const doubts: Warning[] = [];
  const columns = columnsByPart(parts, (part) => {
    const shares = shareTimestamps(partnerOf(part, other), part.table.column(TIMESTAMP));
    if (shares.length > 1 && shares.reduce((sum, { to }) => sum + to.length, 0) !== part.table.length) {
      throw invalidInput(
        'The other stream holds several recordings of the same time, and this one does not say which is its own. Choose one, with byRecording().',
      );
    }
    const { columns: own, warnings } = interpolatedAt(shares, options);
    doubts.push(...(parts.length > 1 ? warningsAbout(part, warnings) : warnings));
    return own;
  });
  return new Table(columns, { warnings: mergeWarnings(other.warnings, doubts), copy: false });
}
