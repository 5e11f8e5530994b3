import type { Warning } from '../../runtime/errors.js';
import { Events, Stream, type Table } from '../../subpaths/neon.js';
import { timeParts } from '../../table/parts.js';

/** What is said about one thing: for programs, and as a line for people. */
export interface Summary {
  readonly facts: Record<string, unknown>;
  readonly line: string;
  readonly warnings: readonly Warning[];
}

export const rounded = (value: number, digits: number): string =>
  Number.isFinite(value) ? value.toFixed(digits) : '?';

function sizeOf(table: Table): Omit<Summary, 'warnings'> {
  const rows = table.length;
  const timestamps = table instanceof Stream || table instanceof Events ? table.timestamps : undefined;
  const facts = { rows, firstTimestamp: timestamps?.at(0), lastTimestamp: timestamps?.at(-1) };
  if (!(table instanceof Stream) || rows < 2) return { facts, line: `${rows} row${rows === 1 ? '' : 's'}` };
  const { durationS, effectiveRateHz, medianRateHz, nominalRateHz } = table;
  const line = `${rows} rows, ${rounded(durationS, 2)} s, ${rounded(effectiveRateHz, 1)} Hz (median ${rounded(medianRateHz, 1)} Hz)`;
  return { facts: { ...facts, durationS, effectiveRateHz, medianRateHz, nominalRateHz }, line };
}

/** Of several recordings, sections or clocks, each gets a line below the total. */
export function tableSummary(table: Table): Summary {
  const { columns, warnings } = table;
  const { facts, line } = sizeOf(table);
  const parts = timeParts(table).map((part) => ({ labels: part.labels, ...sizeOf(part.table) }));
  if (parts.length === 1) return { facts: { ...facts, columns }, line, warnings };
  const lines = parts.map((part) => {
    const which = [...part.labels].map(([name, value]) => `${name.split(' ')[0]} ${value}`);
    return `    ${which.join(', ')}: ${part.line}`;
  });
  return {
    facts: { ...facts, columns, parts: parts.map((part) => ({ ...Object.fromEntries(part.labels), ...part.facts })) },
    line: [line, ...lines].join('\n'),
    warnings,
  };
}
