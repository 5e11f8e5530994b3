import { formatCsv, type Cell } from '../../../io/csv/index.js';
import { messageOf, PhysiolensError, type ErrorCode, type Warning } from '../../../runtime/errors.js';
import type { CrtResult, Rejection } from '../../../subpaths/crt.js';

type Figures = Pick<
  CrtResult,
  | 'pCRT'
  | 'uncertainty'
  | 'relativeUncertainty'
  | 'criticalTime'
  | 'fromTime'
  | 'toTime'
  | 'channel'
  | 'roi'
  | 'method'
  | 'interval'
  | 'crt9010'
  | 'crt10010'
  | 'wholeWindowTimeConstant'
>;

/** What became of one input. A batch keeps these, and not the traces. */
export interface SummaryRow extends Partial<Figures> {
  readonly file: string;
  /** From 1, where each press is measured. */
  readonly press?: number;
  readonly status: 'ok' | 'rejected' | 'failed';
  readonly warnings: readonly Warning[];
  readonly error?: { readonly code: ErrorCode; readonly message: string };
}

export function measuredRow(file: string, result: CrtResult): SummaryRow {
  const { pCRT, interval, uncertainty, relativeUncertainty, criticalTime, fromTime, toTime } = result;
  const { crt9010, crt10010, wholeWindowTimeConstant, method, channel, roi, warnings } = result;
  const figures = { pCRT, interval, uncertainty, relativeUncertainty, criticalTime, fromTime, toTime };
  return { file, status: 'ok', ...figures, crt9010, crt10010, wholeWindowTimeConstant, method, channel, roi, warnings };
}

/** Whatever went wrong, short of cancelling, costs only this row. */
export function failedRow(file: string, thrown: unknown): SummaryRow {
  const { code, message, details } =
    thrown instanceof PhysiolensError ? thrown : new PhysiolensError('INTERNAL', messageOf(thrown));
  if (code === 'CANCELLED') throw thrown;
  const warnings = (details as Partial<Rejection> | undefined)?.warnings ?? [];
  return { file, status: code === 'FIT_REJECTED' ? 'rejected' : 'failed', warnings, error: { code, message } };
}

const COLUMNS: Record<string, (row: SummaryRow) => Cell> = {
  file: (row) => row.file,
  press: (row) => row.press,
  status: (row) => row.status,
  'pCRT [s]': (row) => row.pCRT,
  'interval low [s]': (row) => row.interval?.[0],
  'interval high [s]': (row) => row.interval?.[1],
  'uncertainty [s]': (row) => row.uncertainty,
  'relative uncertainty': (row) => row.relativeUncertainty,
  'critical time [s]': (row) => row.criticalTime,
  'from time [s]': (row) => row.fromTime,
  'to time [s]': (row) => row.toTime,
  'CRT90-10 [s]': (row) => row.crt9010,
  'CRT100-10 [s]': (row) => row.crt10010,
  'whole-window time constant [s]': (row) => row.wholeWindowTimeConstant,
  method: (row) => row.method,
  channel: (row) => row.channel,
  // With commas, a spreadsheet would take an ROI for one large number.
  roi: (row) => (typeof row.roi === 'object' ? row.roi.join(' ') : row.roi),
  warnings: (row) => row.warnings.map(({ message }) => message).join(' '),
  error: (row) => row.error?.message,
};

export function summaryCsv(rows: readonly SummaryRow[]): string {
  return formatCsv(Object.entries(COLUMNS).map(([name, cell]) => [name, rows.map(cell)] as const));
}
