import type { CrtResult } from '../../crt/index.js';
import { formatCsv, type Cell } from '../../io/csv/index.js';
import type { ErrorCode, Warning } from '../../runtime/errors.js';

type Figures = Pick<
  CrtResult,
  'pCRT' | 'uncertainty' | 'relativeUncertainty' | 'criticalTime' | 'fromTime' | 'toTime' | 'channel' | 'roi'
>;

/** What became of one input. A batch keeps these, and not the traces. */
export interface SummaryRow extends Partial<Figures> {
  readonly file: string;
  readonly status: 'ok' | 'rejected' | 'failed';
  readonly warnings: readonly Warning[];
  readonly error?: { readonly code: ErrorCode; readonly message: string };
}

export function measuredRow(file: string, result: CrtResult): SummaryRow {
  const { pCRT, uncertainty, relativeUncertainty, criticalTime, fromTime, toTime, channel, roi, warnings } = result;
  return {
    file,
    status: 'ok',
    pCRT,
    uncertainty,
    relativeUncertainty,
    criticalTime,
    fromTime,
    toTime,
    channel,
    roi,
    warnings,
  };
}

const COLUMNS: Record<string, (row: SummaryRow) => Cell> = {
  file: (row) => row.file,
  status: (row) => row.status,
  'pCRT [s]': (row) => row.pCRT,
  'uncertainty [s]': (row) => row.uncertainty,
  'relative uncertainty': (row) => row.relativeUncertainty,
  'critical time [s]': (row) => row.criticalTime,
  'from time [s]': (row) => row.fromTime,
  'to time [s]': (row) => row.toTime,
  channel: (row) => row.channel,
  // With commas, a spreadsheet would take an ROI for one large number.
  roi: (row) => (typeof row.roi === 'object' ? row.roi.join(' ') : row.roi),
  warnings: (row) => row.warnings.map(({ message }) => message).join(' '),
  error: (row) => row.error?.message,
};

export function summaryCsv(rows: readonly SummaryRow[]): string {
  return formatCsv(Object.entries(COLUMNS).map(([name, cell]) => [name, rows.map(cell)] as const));
}
