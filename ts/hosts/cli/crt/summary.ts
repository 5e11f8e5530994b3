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
  | 'recoveryTime'
  | 'pressDuration'
>;

/** What became of one input. A batch keeps these, and not the traces. */
export interface SummaryRow extends Partial<Figures> {
  readonly file: string;
  /** From 1, where each press is measured. */
  readonly press?: number;
  readonly releaseTime?: number;
  /** Whether motion and light were taken out. */
  readonly corrected?: boolean;
  /** Of all the file's presses, where each is measured. */
  readonly medianPCRT?: number;
  readonly spread?: number | null;
  readonly status: 'ok' | 'rejected' | 'failed';
  readonly warnings: readonly Warning[];
  readonly error?: { readonly code: ErrorCode; readonly message: string };
}

function placeOf({ roi, press, raw }: Partial<Rejection>): Pick<SummaryRow, 'roi' | 'releaseTime' | 'corrected'> {
  return { roi, releaseTime: press?.releaseTime, corrected: roi && raw !== undefined };
}

export function measuredRow(file: string, result: CrtResult): SummaryRow {
  const { pCRT, interval, uncertainty, relativeUncertainty, criticalTime, fromTime, toTime } = result;
  const { crt9010, crt10010, wholeWindowTimeConstant, recoveryTime, pressDuration, method, channel, warnings } = result;
  const figures = { pCRT, interval, uncertainty, relativeUncertainty, criticalTime, fromTime, toTime };
  const others = { crt9010, crt10010, wholeWindowTimeConstant, recoveryTime, pressDuration };
  return { file, status: 'ok', ...figures, ...others, method, channel, ...placeOf(result), warnings };
}

/** Whatever went wrong, short of cancelling, costs only this row. */
export function failedRow(file: string, thrown: unknown): SummaryRow {
  const { code, message, details } =
    thrown instanceof PhysiolensError ? thrown : new PhysiolensError('INTERNAL', messageOf(thrown));
  if (code === 'CANCELLED') throw thrown;
  const rejection = (details ?? {}) as Partial<Rejection>;
  const status = code === 'FIT_REJECTED' ? 'rejected' : 'failed';
  return { file, status, ...placeOf(rejection), warnings: rejection.warnings ?? [], error: { code, message } };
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
  'release time [s]': (row) => row.releaseTime,
  'press duration [s]': (row) => row.pressDuration,
  'recovery time [s]': (row) => row.recoveryTime,
  corrected: (row) => row.corrected?.toString(),
  'median pCRT of the file [s]': (row) => row.medianPCRT,
  'spread of the file': (row) => row.spread,
};

export function summaryCsv(rows: readonly SummaryRow[]): string {
  return formatCsv(Object.entries(COLUMNS).map(([name, cell]) => [name, rows.map(cell)] as const));
}
