import type { PressSummary } from '../../../subpaths/crt.js';
import type { Terminal } from '../shell/terminal.js';
import type { SummaryRow } from './summary.js';

function describe({
  pCRT = NaN,
  relativeUncertainty = NaN,
  fromTime = NaN,
  toTime = NaN,
  criticalTime = NaN,
  interval,
  method,
  roi,
  corrected,
  recoveryTime,
  pressDuration,
}: SummaryRow): string {
  const pycrt = method === 'pycrt';
  const facts = [
    `95% interval ${interval?.map((end) => end.toFixed(2)).join('–') ?? ''} s`,
    `window ${fromTime.toFixed(2)}–${toTime.toFixed(2)} s`,
    ...(pycrt ? [`critical time ${criticalTime.toFixed(2)} s`] : []),
    ...(typeof roi === 'object' ? [`ROI ${roi.join()}`] : []),
    ...(corrected ? ['corrected'] : []),
    ...(typeof pressDuration === 'number' ? [`pressed for ${pressDuration.toFixed(1)} s`] : []),
    ...(typeof recoveryTime === 'number' ? [`90% recovered after ${recoveryTime.toFixed(1)} s`] : []),
  ];
  return `pCRT ${pCRT.toFixed(2)} s${pycrt ? ` ± ${(100 * relativeUncertainty).toFixed(2)}%` : ''} (${facts.join(', ')})`;
}

/** Prints a row's result or error, and its warnings. */
export function report(row: SummaryRow, terminal: Terminal): void {
  const label = row.press === undefined ? row.file : `${row.file}, press ${row.press}`;
  const naming = (message: string): string => (message.includes(label) ? message : `${label}: ${message}`);
  if (row.error) terminal.error(naming(row.error.message));
  else terminal.print(`${label}: ${describe(row)}`);
  const unsaid = row.warnings.filter(({ message }) => !row.error?.message.includes(message));
  terminal.warn(unsaid.map(({ code, message }) => ({ code, message: naming(message) })));
}

/** Prints what the presses of one file say together. */
export function reportSpread(file: string, { presses, pCRT }: PressSummary, terminal: Terminal): void {
  if (!pCRT?.spread) return;
  const { count, median, min, max, spread } = pCRT;
  const range = `${min.toFixed(2)}–${max.toFixed(2)} s, spread ${(100 * spread).toFixed(1)}%`;
  terminal.print(`${file}: median pCRT ${median.toFixed(2)} s of ${count} of ${presses} presses (${range})`);
}
