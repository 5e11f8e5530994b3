// Opens a trace file as a table, with its columns under the file's own names.
import { TextWindow } from '../../io/csv/chunks.js';
import { readCsv, type CsvColumn, type CsvData } from '../../io/csv/index.js';
import { bytesSource, type ByteSource } from '../../io/source.js';
import { LenientDecoder, nameKey } from '../../io/text.js';
import { isZip, readSheets } from '../../io/xlsx/read.js';
import { invalidInput, PhysiolensError } from '../../runtime/errors.js';
import { isKnownName, timeNameWithUnit, timeUnitIn } from './column-names.js';
import type { TraceFileOptions } from './trace-options.js';

const HEAD_BYTES = 2 ** 14;
/** A sheet with fewer rows of numbers holds notes. */
const FEWEST_ROWS = 10;
const HEADERLESS: Partial<Record<number, string[]>> = { 2: ['time', 'intensity'], 4: ['time', 'B', 'G', 'R'] };

async function sheetAsText(file: ByteSource, wanted: string | undefined): Promise<ByteSource> {
  const sheets = await readSheets(file);
  const fitting = sheets.filter(({ name, numberRows }) =>
    wanted === undefined ? numberRows >= FEWEST_ROWS || sheets.length === 1 : nameKey(name) === nameKey(wanted),
  );
  if (fitting.length === 1) return bytesSource(new TextEncoder().encode(fitting[0].text), file.name);
  const what = wanted === undefined ? `${fitting.length} sheets with a table of numbers` : `no sheet "${wanted}"`;
  const names = sheets.map(({ name }) => `"${name}"`).join(', ');
  throw invalidInput(`${file.name} has ${what}. Choose one with sheet (--sheet): ${names}.`);
}

/** The names near the top of a file that a trace's header could have. They show the reader where that header is. */
async function likelyNames(file: ByteSource, { column, timeColumn }: TraceFileOptions): Promise<string[]> {
  const window = new TextWindow(file);
  await window.advance(0, 1);
  const end = window.bytes.lastIndexOf(10, HEAD_BYTES);
  const head = new LenientDecoder().decode(window.bytes.subarray(0, end < 0 ? HEAD_BYTES : end));
  const asked = [column, timeColumn].flatMap((name) =>
    typeof name === 'string' && /\D/.test(name) ? nameKey(name) : [],
  );
  const names = new Map<string, string>();
  for (const piece of [...head.split(/[\t;|,"\r\n]/), ...head.split(/\s/)]) {
    const name = piece.trim();
    const key = nameKey(name);
    if (key && !names.has(key) && (isKnownName(name) || asked.includes(key))) names.set(key, name);
  }
  return [...names.values()];
}

export async function readTraceTable(source: ByteSource, options: TraceFileOptions): Promise<CsvData> {
  const file = (await isZip(source)) ? await sheetAsText(source, options.sheet) : source;
  const names = await likelyNames(file, options);
  const headerless = (count: number): string[] =>
    HEADERLESS[count] ?? Array.from({ length: count }, (_, i) => `column ${i + 1}`);
  const read = (columns: CsvColumn[]): Promise<CsvData> =>
    readCsv(file, { columns, headerless, withUnit: timeNameWithUnit });
  try {
    return await read(names.map((name) => ({ name })));
  } catch (error) {
    // Times may be written as a clock shows them, and a column such as "Sample" may hold labels.
    const cell = error instanceof PhysiolensError ? error.message : '';
    const timeKey = nameKey(String(options.timeColumn ?? ''));
    const isClock = (name: string): boolean =>
      /\d:\d\d/.test(cell) && (timeUnitIn(name) !== undefined || nameKey(name) === timeKey);
    const asText = names.filter(
      (name) => cell.includes(`"${name}"`) && (isClock(name) || /^(sample|image)/i.test(name)),
    );
    if (asText.length === 0) throw error;
    return read(names.map((name) => ({ name, type: asText.includes(name) ? 'text' : 'number' })));
  }
}
