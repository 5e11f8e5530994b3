import { readCsv, type CsvColumn } from '../../../io/csv/index.js';
import { isRemoteSource } from '../../../io/http/remote.js';
import { readJson } from '../../../io/json.js';
import { withSource, type ByteSource, type Source } from '../../../io/source.js';
import { decodeText, nameKey } from '../../../io/text.js';
import { describeValue, invalidInput, PhysiolensError, type Warning } from '../../../runtime/errors.js';
import { finiteNumber, isArrayLike, isRecord } from '../../../runtime/options.js';
import { Table } from '../../../table/table.js';
import { CORNER_NAMES, MARKER_NAME, SURFACE_NAME, SURFACE_SIZE } from '../inputs/columns.js';
import { markerNameRule, patternKey, type MarkerName } from '../inputs/families.js';
import { isPupilDefinitions, pupilDefinitionRows } from './pupil-core.js';

/**
 * A layout as a CSV or JSON file, Pupil Core's surface definitions, a table, an array of rows or an object of columns. For a contour, it is the four
 * corners as `[x, y]`, from the top left clockwise.
 */
export type LayoutInput = Source | Table | readonly object[] | Readonly<Record<string, ArrayLike<unknown>>>;

const MAX_BYTES = 2 ** 22;
/** An array, an object or a comment. */
const JSON_START = /^\s*([[{]|\/[/*])/;
const UNITS = ['px', 'm', 'cm', 'mm'];

/** A length has a column for each unit that its header can state, and `field` is the name that they share. */
interface LayoutColumn extends CsvColumn {
  readonly field?: string;
  readonly unit?: string;
}

/** Every column that a layout can have, with its other names. */
function listColumns(): LayoutColumn[] {
  const measure = (name: string, ...others: string[]): LayoutColumn[] => {
    const namesIn = (unit: string): string[] => [name, ...others].map((alias) => `${alias} [${unit}]`);
    return [
      { name, aliases: [...others, ...namesIn('surface coord')] },
      ...UNITS.map((unit) => ({ name: namesIn(unit)[0], aliases: namesIn(unit).slice(1), field: name, unit })),
    ];
  };
  return [
    { name: MARKER_NAME, aliases: ['name', 'marker', 'tag name'], type: 'text' },
    { name: 'marker family', aliases: ['family', 'tag family'], type: 'text' },
    { name: 'marker id', aliases: ['id', 'tag id'] },
    { name: 'corners', aliases: ['marker corners'], type: 'text' },
    { name: 'rotation', aliases: ['rotation deg'], sparse: true },
    { name: SURFACE_NAME, type: 'text' },
    ...SURFACE_SIZE.flatMap((side) => measure(side)).map((column) => ({ ...column, sparse: true })),
    ...measure('size', 'marker size', 'tag size'),
    ...['x', 'y', 'z'].flatMap((axis) => [
      ...measure(`center ${axis}`, `centre ${axis}`, axis, `pos ${axis}`),
      { name: `normal ${axis}`, aliases: [`norm ${axis}`] },
      { name: `up ${axis}`, sparse: true },
    ]),
    ...CORNER_NAMES.flatMap((corner) => [...measure(`${corner} x`), ...measure(`${corner} y`)]),
  ];
}

const COLUMNS = /* @__PURE__ */ listColumns();

function columnFor(key: string): LayoutColumn | undefined {
  return COLUMNS.find(({ name, aliases = [] }) => [name, ...aliases].some((alias) => nameKey(alias) === nameKey(key)));
}

/** One row of a layout, by the columns' own names. Its errors say where it is. */
export class LayoutRow {
  readonly place: string;
  /** Those that its lengths are said to be in. */
  readonly units: string[] = [];
  readonly #values = new Map<string, unknown>();

  constructor(row: unknown, place: string) {
    this.place = place;
    const pair = isArrayLike(row) && row.length === 2 ? { x: row[0], y: row[1] } : row;
    if (!isRecord(pair)) throw this.error(`a row must be an object, or a corner as [x, y], not ${describeValue(row)}`);
    for (const [key, value] of Object.entries(pair)) {
      const column = columnFor(key);
      if (column === undefined || value === '' || value == null || Number.isNaN(value)) continue;
      const { name, field = name, unit } = column;
      if (this.has(field)) throw this.error(`"${field}" is given twice`);
      this.#values.set(field, value);
      if (unit) this.units.push(unit);
    }
  }

  error(why: string): PhysiolensError {
    return invalidInput(`${this.place}: ${why}.`);
  }

  has(column: string): boolean {
    return this.#values.has(column);
  }

  value(column: string): unknown {
    if (!this.has(column)) throw this.error(`"${column}" is missing`);
    return this.#values.get(column);
  }

  number(column: string): number {
    return finiteNumber(this.value(column), `${this.place}: "${column}"`);
  }

  size(): number {
    if (this.number('size') > 0) return this.number('size');
    throw this.error(`"size" must be above 0, not ${this.number('size')}`);
  }

  get isMarker(): boolean {
    return this.has(MARKER_NAME) || this.has('marker id') || this.has('size');
  }

  /** An id alone is taken to be of 36h11, as in PyNeon. */
  marker(): MarkerName {
    const family = this.has('marker family') ? String(this.value('marker family')) : '36h11';
    const byId = this.has('marker id') && !this.has(MARKER_NAME);
    return markerNameRule(
      byId ? `${family}_${this.number('marker id')}` : this.value(MARKER_NAME),
      `${this.place}: "${MARKER_NAME}"`,
    );
  }
}

export interface LayoutRows {
  /** For messages. */
  readonly name: string;
  readonly rows: LayoutRow[];
  /** Where the layout states it itself, as a `Layout` does. */
  readonly coordinateSystem?: unknown;
  readonly surfaceSize?: unknown;
  readonly surfaceName?: string;
  /** Of its lengths, where the columns' names state it. */
  readonly unit?: string;
  readonly warnings: readonly Warning[];
}

function recordsOf(value: unknown, name: string): unknown[] {
  if (value instanceof Table) return value.toRows();
  if (Array.isArray(value)) return value;
  const members = isRecord(value) ? Object.entries(value) : [];
  const list = ['contour', 'markers', 'corners']
    .map((wanted) => members.find(([key]) => nameKey(key) === wanted)?.[1])
    .find(Array.isArray);
  if (Array.isArray(list) && !members.some(([key]) => columnFor(key)?.name.startsWith('marker '))) return list;
  // pandas writes a column as an object by row number.
  const columns = members.map(([key, column]) => [key, isRecord(column) ? Object.values(column) : column] as const);
  const lengths = new Set(columns.map(([, column]) => (isArrayLike(column) ? column.length : -1)));
  if (lengths.size !== 1 || lengths.has(-1)) {
    if (members.length > 0)
      throw invalidInput(`${name} is not a layout: it has no list of markers or corners, and no equally long columns.`);
    throw invalidInput(
      `${name} must be a file, a table, an array of rows or an object of equally long columns, not ${describeValue(value)}.`,
    );
  }
  return Array.from({ length: [...lengths][0] }, (_, row) =>
    Object.fromEntries(columns.map(([key, column]) => [key, (column as unknown[])[row]])),
  );
}

function fromValue(value: unknown, name: string, warnings: readonly Warning[] = []): LayoutRows {
  const rows = recordsOf(value, name).map((row, i) => new LayoutRow(row, `${name}, row ${i + 1}`));
  const stated = (wanted: string): unknown =>
    Object.entries(isRecord(value) ? value : {}).find(([key]) => nameKey(key) === nameKey(wanted))?.[1];
  const surfaceName = stated(SURFACE_NAME);
  return {
    name,
    rows,
    warnings,
    coordinateSystem: stated('coordinate system'),
    surfaceSize: stated('surface size') ?? undefined,
    surfaceName: typeof surfaceName === 'string' ? surfaceName : undefined,
  };
}

async function fromFile(file: ByteSource): Promise<LayoutRows> {
  if (file.size > MAX_BYTES)
    throw new PhysiolensError('LIMIT_EXCEEDED', `${file.name} has ${file.size} bytes, too many for a layout.`);
  const bytes = await file.read(0, file.size);
  if (isPupilDefinitions(bytes)) {
    const rows = await pupilDefinitionRows(bytes, file.name);
    if (rows.length === 0) throw invalidInput(`${file.name} defines no surface.`);
    return { ...fromValue(rows, file.name), coordinateSystem: 'opencv' };
  }
  if (JSON_START.test(decodeText(bytes, file.name).text)) {
    const { value, warnings } = await readJson(file);
    return fromValue(value, file.name, warnings);
  }
  const csv = await readCsv(file, {
    columns: COLUMNS,
    others: 'ignore',
    headerless: (count) => (count === 2 ? ['center x', 'center y'] : undefined),
  });
  if (csv.columns.size === 0)
    throw invalidInput(`${file.name} is not a layout: it needs the columns marker name, size, center x and center y.`);
  const rows = new Table(csv.columns)
    .toRows()
    .map((row, i) => new LayoutRow(row, `${file.name}, line ${csv.lineOf(i)}`));
  return { name: file.name, rows, warnings: csv.warnings };
}

async function readAllRows(input: unknown): Promise<LayoutRows> {
  const isFile =
    typeof input === 'string' ||
    ArrayBuffer.isView(input) ||
    isRemoteSource(input) ||
    [URL, Blob, ArrayBuffer].some((type) => input instanceof type);
  const found = isFile
    ? await withSource(input as Source, fromFile)
    : fromValue(
        input,
        'The layout',
        isRecord(input) && Array.isArray(input.warnings) ? (input.warnings as Warning[]) : [],
      );
  if (found.rows.length === 0) throw invalidInput(`${found.name} has no rows.`);
  const units = [...new Set(found.rows.flatMap((row) => row.units))].sort();
  if (units.length > 1)
    throw invalidInput(`${found.name} mixes the units ${units.join(' and ')}. Give sizes and places in one.`);
  return { ...found, unit: units.at(0) };
}

const listed = (surfaces: readonly LayoutRows[]): string =>
  surfaces.map(({ surfaceName }) => describeValue(surfaceName)).join(', ');

/** The rows of each surface, or only of the one that is named. */
export async function readSurfacesRows(input: unknown, surface?: string): Promise<LayoutRows[]> {
  const all = await readAllRows(input);
  const named = all.rows.some((row) => row.has(SURFACE_NAME));
  const names = all.rows.map((row) => (named ? String(row.value(SURFACE_NAME)) : all.surfaceName));
  const surfaces = [...new Set(names)].map((surfaceName) => ({
    ...all,
    surfaceName,
    rows: all.rows.filter((_, i) => names[i] === surfaceName),
  }));
  if (surface === undefined) return surfaces;
  const chosen = surfaces.filter(({ surfaceName }) => surfaceName === surface);
  if (chosen.length > 0) return chosen;
  const has = names[0] === undefined ? 'It names no surface.' : `It has ${listed(surfaces)}.`;
  throw new PhysiolensError('NOT_FOUND', `${all.name} has no surface ${describeValue(surface)}. ${has}`);
}

export async function readLayoutRows(input: unknown, surface?: string): Promise<LayoutRows> {
  const surfaces = await readSurfacesRows(input, surface);
  if (surfaces.length === 1) return surfaces[0];
  throw invalidInput(
    `${surfaces[0].name} has several surfaces: ${listed(surfaces)}. Choose one with the option "surface".`,
  );
}

/** Each row's marker with what `place` makes of the row. A marker can be in one place only. */
export function markersOf<Placed>(
  rows: readonly LayoutRow[],
  place: (row: LayoutRow) => Placed,
): (MarkerName & Placed)[] {
  const seen = new Map<string, LayoutRow>();
  return rows.map((row) => {
    const marker = row.marker();
    const first = seen.get(patternKey(marker));
    if (first) throw row.error(`${marker.name} is in the layout already (${first.place})`);
    seen.set(patternKey(marker), row);
    return { ...marker, ...place(row) };
  });
}
