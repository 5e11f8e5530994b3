import { readCsv, type CsvColumn } from '../../../io/csv/index.js';
import { withLocation, type FileLocation } from '../../../io/tree/index.js';
import { RECORDING_ID, SECTION_ID } from '../../../table/columns.js';
import { Table } from '../../../table/index.js';
import type { CsvTask } from '../model/cloud-tables.js';

export const SECTIONS_FILE = 'sections.csv';
export const SECTION_TIMES = ['section start time [ns]', 'section end time [ns]'] as const;
export const SECTION_EVENTS = ['start event name', 'end event name'] as const;

const TEXTS = [SECTION_ID, RECORDING_ID, 'recording name', 'wearer id', 'wearer name', ...SECTION_EVENTS];
const COLUMNS: CsvColumn[] = [
  ...TEXTS.map((name): CsvColumn => ({ name, type: 'text', required: name === RECORDING_ID })),
  ...SECTION_TIMES.map((name): CsvColumn => ({ name, type: 'int64', dispensable: true })),
];

/** People add their conditions to this file in a spreadsheet, which rounds its times. */
export async function readSections(location: FileLocation | undefined, { decimal, signal }: CsvTask): Promise<Table> {
  if (!location) return new Table({ [RECORDING_ID]: [] });
  const { columns, warnings } = await withLocation(location, (file) =>
    readCsv(file, { columns: COLUMNS, decimal, signal }),
  );
  return new Table(columns, { warnings, copy: false });
}
