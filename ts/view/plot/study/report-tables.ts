import type { Row, Table } from '../../../table/table.js';
import type { Study } from '../../../tracking/study/join.js';
import { table, type ReportColumn } from './html.js';

/** Beyond these, a value is set off. They only draw the eye, and exclude nothing. */
export const MAX_SHARE_LOST = 0.25;
export const MIN_SHARE = 0.5;

const NONE = '–';

const fixed = (value: number, digits: number): string => (Number.isFinite(value) ? value.toFixed(digits) : NONE);
const percent = (share: number): string => (Number.isFinite(share) ? `${(100 * share).toFixed(0)}%` : NONE);
const twoFigures = (value: number): string => (Number.isFinite(value) ? String(Number(value.toPrecision(2))) : NONE);
const digits = (count: number) => (value: number) => fixed(value, count);

function textColumn(
  rows: readonly Row[],
  name: string,
  head: string,
  isPoor?: (text: string) => boolean,
): ReportColumn {
  const texts = rows.map((row) => (Number.isNaN(row[name]) ? '' : String(row[name] ?? '')));
  return { head, cells: texts.map((text) => ({ text, poor: isPoor?.(text) })) };
}

/** None where no row has a value. */
function numberColumn(
  rows: readonly (Row | undefined)[],
  name: string,
  head: string,
  format: (value: number) => string,
  isPoor?: (value: number, row: number) => boolean,
): ReportColumn[] {
  const values = rows.map((row) => Number(row?.[name] ?? NaN));
  if (!values.some(Number.isFinite)) return [];
  return [
    { head, numeric: true, cells: values.map((value, row) => ({ text: format(value), poor: isPoor?.(value, row) })) },
  ];
}

export function recordingsTable({ tables, groupBy }: Study): string {
  const rows = tables.recordings.toRows();
  // Of a clock that jumps, the longest stretch speaks for the recording.
  const gazeRows = tables.quality.toRows().filter(({ signal }) => signal === 'gaze');
  const longestFirst = gazeRows.sort((a, b) => Number(b.samples) - Number(a.samples));
  const gaze = rows.map(({ recording }) => longestFirst.find((row) => row.recording === recording));
  const low = (share: number): boolean => share < MIN_SHARE;
  const warnedOfError = (_: number, row: number): boolean => String(rows[row].warnings).includes('LARGE_MAPPING_ERROR');
  return table([
    textColumn(rows, 'recording', 'Recording'),
    ...groupBy
      .filter((name) => name !== 'recording')
      .map((name) => textColumn(rows, tables.recordings.has(`${name} (sections)`) ? `${name} (sections)` : name, name)),
    textColumn(rows, 'status', 'Status', (status) => status !== 'done'),
    ...numberColumn(gaze, 'duration [s]', 'Length [s]', digits(1)),
    ...numberColumn(gaze, 'rate [Hz]', 'Rate [Hz]', digits(0)),
    ...numberColumn(gaze, 'share lost', 'Gaze lost', percent, (share) => share > MAX_SHARE_LOST),
    ...numberColumn(gaze, 'RMS-S2S [deg]', 'Noise, RMS [°]', digits(2)),
    ...numberColumn(rows, 'share of frames located', 'Frames located', percent, low),
    ...numberColumn(rows, 'median mapping error [surface coord]', 'Mapping error', twoFigures, warnedOfError),
    ...numberColumn(rows, 'share of gaze in heatmap', 'Gaze in heatmap', percent, low),
    ...numberColumn(rows, 'trial count', 'Trials', digits(0)),
    ...numberColumn(rows, 'fixation count', 'Fixations', digits(0)),
  ]);
}

export function groupsTable(groups: Table, groupBy: readonly string[]): string {
  const rows = groups.toRows();
  const measure = (name: string, head: string, format: (value: number) => string): ReportColumn => ({
    head,
    numeric: true,
    cells: rows.map((row) => {
      const [mean, sd] = [Number(row[`mean ${name}`]), Number(row[`sd ${name}`])];
      return { text: format(mean) + (Number.isFinite(sd) ? ` ± ${format(sd)}` : '') };
    }),
  });
  return table([
    ...(groupBy.length > 0 ? [textColumn(rows, 'group', groupBy.join(', '))] : []),
    textColumn(rows, 'aoi', 'Area'),
    ...numberColumn(rows, 'recordings', 'Recordings', digits(0)),
    measure('dwell time [ms]', 'Dwell time [ms]', digits(0)),
    measure('dwell share', 'Dwell share', percent),
    measure('fixation count', 'Fixations', digits(1)),
    measure('visit count', 'Visits', digits(1)),
    measure('time to first fixation [ms]', 'First fixation after [ms]', digits(0)),
  ]);
}
