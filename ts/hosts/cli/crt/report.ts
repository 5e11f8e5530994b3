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
}: SummaryRow): string {
  const pycrt = method === 'pycrt';
  const facts = [
    `95% interval ${interval?.map((end) => end.toFixed(2)).join('–') ?? ''} s`,
    `window ${fromTime.toFixed(2)}–${toTime.toFixed(2)} s`,
    ...(pycrt ? [`critical time ${criticalTime.toFixed(2)} s`] : []),
    ...(typeof roi === 'object' ? [`ROI ${roi.join()}`] : []),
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
