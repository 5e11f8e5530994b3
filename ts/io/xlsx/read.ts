// Reads the cells of an Excel workbook (ECMA-376) as text, which the CSV reader then takes like any other table.
import { PhysiolensError } from '../../runtime/errors.js';
import { readWhole, type ByteSource } from '../source.js';
import { decodeText } from '../text.js';
import { openZipEntry } from '../tree/zip-entry.js';
import { zipFolder } from '../tree/zip-folder.js';

export interface Sheet {
  readonly name: string;
  /** Tab-separated, with a line for each row of the sheet. Dates and times are written as hours:minutes:seconds. */
  readonly text: string;
  /** How many rows hold a number or a time. */
  readonly numberRows: number;
}

const MAX_PART_BYTES = 2 ** 27;
/** A sheet's own limits. */
const [MAX_ROWS, MAX_COLUMNS] = [2 ** 20, 2 ** 14];
const ENTITIES: Partial<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

interface XmlElement {
  readonly attributes: string;
  readonly content: string;
}

/** The elements of one name, which must not lie within each other. */
function elements(xml: string, name: string): XmlElement[] {
  const found: XmlElement[] = [];
  const opening = new RegExp(`<((?:\\w+:)?${name})(?=[\\s/>])([^<>]*)>`, 'g');
  for (let match = opening.exec(xml); match; match = opening.exec(xml)) {
    const [, tag, attributes] = match;
    const end = attributes.endsWith('/') ? opening.lastIndex : xml.indexOf(`</${tag}>`, opening.lastIndex);
    if (end < 0) break;
    found.push({ attributes, content: xml.slice(opening.lastIndex, end) });
    opening.lastIndex = end;
  }
  return found;
}

function unescaped(xml: string): string {
  return xml.replace(/&(?:(\w+)|#(x?[\da-f]{1,5}));/gi, (whole, name?: string, code?: string) =>
    code === undefined ? (ENTITIES[name ?? ''] ?? whole) : String.fromCodePoint(Number(`0${code}`) || 0xfffd),
  );
}

const attribute = ({ attributes }: XmlElement, name: string): string =>
  unescaped(new RegExp(`\\s(?:\\w+:)?${name}=(["'])(.*?)\\1`).exec(attributes)?.[2] ?? '');

const textOf = ({ content }: XmlElement): string =>
  elements(content, 't')
    .map((run) => unescaped(run.content))
    .join('');

/** For each cell style, whether it shows its number as a date or a time. */
function timeStyles(styles: string): boolean[] {
  const codes = new Map(elements(styles, 'numFmt').map((each) => [attribute(each, 'numFmtId'), each]));
  return elements(elements(styles, 'cellXfs').at(0)?.content ?? '', 'xf').map((style) => {
    const id = attribute(style, 'numFmtId');
    const custom = codes.get(id);
    if (!custom) return /^(1[4-9]|2[0-2]|4[5-7])$/.test(id);
    return /h.*:|:s|\[[hms]+\]/i.test(attribute(custom, 'formatCode').replace(/"[^"]*"|\\./g, ''));
  });
}

/** A workbook keeps times as days. */
function clockText(days: number): string {
  const milliseconds = Math.round(days * 86_400_000);
  const minutes = Math.floor(milliseconds / 60_000);
  const seconds = ((milliseconds % 60_000) / 1000).toFixed(3).padStart(6, '0');
  return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, '0')}:${seconds}`;
}

/** From 0, for a reference such as AB12; -1 where there is none. */
const columnOf = (reference: string): number =>
  Array.from(/^[A-Z]*/.exec(reference)?.[0] ?? '').reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1;

function sheetOf(name: string, xml: string, strings: readonly string[], isTime: readonly boolean[]): Sheet {
  const lines: string[] = [];
  let numberRows = 0;
  for (const row of elements(xml, 'row')) {
    const cells: string[] = [];
    for (const cell of elements(row.content, 'c')) {
      const type = attribute(cell, 't') || 'n';
      const value = unescaped(elements(cell.content, 'v').at(0)?.content ?? '');
      let text = type === 'inlineStr' ? textOf(cell) : type === 's' ? (strings.at(Number(value)) ?? '') : value;
      if (type === 'n' && value && isTime[Number(attribute(cell, 's'))]) text = clockText(Number(value));
      const column = Math.max(columnOf(attribute(cell, 'r')), cells.length);
      if (type !== 'e' && text && column < MAX_COLUMNS) cells[column] = text.replace(/\s+/g, ' ');
    }
    if (cells.some((text) => /^-?\d/.test(text))) numberRows++;
    const index = Math.max(Math.min(Number(attribute(row, 'r')) - 1 || 0, MAX_ROWS), lines.length);
    lines[index] = cells.map((text) => (text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text)).join('\t');
  }
  // Rows end at their last value, where a CSV file would have empty cells.
  const widthOf = (line: string): number => line.split('\t').length;
  const width = lines.reduce((widest, line) => Math.max(widest, widthOf(line)), 0);
  if (width * numberRows > MAX_PART_BYTES)
    throw new PhysiolensError('LIMIT_EXCEEDED', `The sheet ${name} is too large.`);
  const padded = lines.map((line) => line && line + '\t'.repeat(width - widthOf(line)));
  return { name, text: `${padded.join('\n')}\n`, numberRows };
}

export const isZip = async (source: ByteSource): Promise<boolean> => (await source.read(0, 4)).join() === '80,75,3,4';

/** The sheets of an .xlsx file that are not hidden, in order. The source is left open. */
export async function readSheets(source: ByteSource): Promise<Sheet[]> {
  const folder = await zipFolder(source, { source: source.name });
  const part = async (path: string): Promise<string> => {
    const steps = path.split('/');
    const parent = steps.slice(0, -1).reduce((outer, name) => outer.folder(name), folder);
    const found = await parent.find(steps[steps.length - 1]);
    if (!found?.zipEntry) return '';
    const file = await openZipEntry(source, found.zipEntry, found.name, { seeking: false });
    return decodeText(await readWhole(file, MAX_PART_BYTES), found.name).text;
  };
  const listed = elements(await part('xl/workbook.xml'), 'sheet');
  if (listed.length === 0) {
    const message = `${source.name} is neither text nor an .xlsx workbook. Save it as one of those.`;
    throw new PhysiolensError('UNSUPPORTED_FORMAT', message);
  }
  const links = elements(await part('xl/_rels/workbook.xml.rels'), 'Relationship');
  const strings = elements(await part('xl/sharedStrings.xml'), 'si').map(textOf);
  const isTime = timeStyles(await part('xl/styles.xml'));
  const sheets: Sheet[] = [];
  for (const sheet of listed.filter((each) => !/hidden/i.test(attribute(each, 'state')))) {
    const link = links.find((each) => attribute(each, 'Id') === attribute(sheet, 'id'));
    const target = link ? attribute(link, 'Target') : '';
    const xml = await part(target.startsWith('/') ? target.slice(1) : `xl/${target}`);
    sheets.push(sheetOf(attribute(sheet, 'name'), xml, strings, isTime));
  }
  return sheets;
}
