import { MISSING_INT64, type Column } from '../io/csv/columns.js';
import type { JsonObject } from '../io/json.js';
import { describeValue, invalidInput, type Warning } from '../runtime/errors.js';
import { isRecord } from '../runtime/options.js';
import type { ColumnKind } from './columns.js';

/** A table as JSON. A stream also has its `nominalRateHz` and `camera`, and events their `type`. */
export interface TableJson {
  /** The number of rows. */
  readonly length: number;
  /** The columns' names, in order. */
  readonly columns: readonly string[];
  /**
   * Each column's values. Timestamps are strings of digits, because a JSON number would lose the last of them. A missing
   * number or timestamp is `null`, and an infinite one `'Infinity'` or `'-Infinity'`.
   */
  readonly data: Readonly<Record<string, readonly (number | string | null)[]>>;
  /** What each column holds. */
  readonly types: Readonly<Record<string, 'number' | 'int64' | 'text'>>;
  /** The kinds that the columns' names do not show. */
  readonly kinds: Readonly<Record<string, ColumnKind>>;
  readonly metadata: JsonObject;
  readonly warnings: readonly Warning[];
}

function cellsOf(column: Column): (number | string | null)[] {
  if (column instanceof BigInt64Array) return Array.from(column, (one) => (one === MISSING_INT64 ? null : String(one)));
  if (!(column instanceof Float64Array)) return [...column];
  return Array.from(column, (value) => (Number.isFinite(value) ? value : Number.isNaN(value) ? null : String(value)));
}

export function columnsToJson(columns: ReadonlyMap<string, Column>): Pick<TableJson, 'data' | 'types'> {
  const typeOf = (column: Column): TableJson['types'][string] =>
    column instanceof BigInt64Array ? 'int64' : column instanceof Float64Array ? 'number' : 'text';
  return {
    data: Object.fromEntries([...columns].map(([name, column]) => [name, cellsOf(column)])),
    types: Object.fromEntries([...columns].map(([name, column]) => [name, typeOf(column)])),
  };
}

function columnFromJson(name: string, type: unknown, cells: unknown): Column {
  if (!Array.isArray(cells)) throw invalidInput(`The JSON has no data for the column "${name}".`);
  const refuse = (cell: unknown): never => {
    throw invalidInput(`The column "${name}" of type ${describeValue(type)} cannot hold ${describeValue(cell)}.`);
  };
  const values: unknown[] = cells;
  if (type === 'text') return values.map((cell) => (typeof cell === 'string' ? cell : refuse(cell)));
  if (type === 'int64') {
    return BigInt64Array.from(values, (cell) => {
      if (cell === null) return MISSING_INT64;
      const value = typeof cell === 'string' && /^-?\d{1,19}$/.test(cell) ? BigInt(cell) : refuse(cell);
      return value === BigInt.asIntN(64, value) ? value : refuse(cell);
    });
  }
  return Float64Array.from(values, (cell) => {
    const known = cell === null || typeof cell === 'number' || cell === 'Infinity' || cell === '-Infinity';
    return known ? Number(cell ?? NaN) : refuse(cell);
  });
}

export function columnsFromJson(json: unknown): Map<string, Column> {
  if (!isRecord(json) || !Array.isArray(json.columns) || !isRecord(json.data) || !isRecord(json.types))
    throw invalidInput(`fromJSON needs what a table's toJSON gives, not ${describeValue(json)}.`);
  const { columns, data, types } = json;
  return new Map(columns.map(String).map((name) => [name, columnFromJson(name, types[name], data[name])]));
}
