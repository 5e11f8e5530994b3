import { MISSING_INT64, type Column } from '../io/csv/columns.js';

/** An Arrow IPC file. Missing numbers and timestamps become nulls. */
export async function encodeArrow(columns: ReadonlyMap<string, Column>): Promise<Uint8Array> {
  const arrow = await import('@uwdata/flechette');
  const convert = (values: Column): ReturnType<typeof arrow.columnFromArray> => {
    if (values instanceof Float64Array) {
      const cells = values.includes(NaN) ? Array.from(values, (value) => (Number.isNaN(value) ? null : value)) : values;
      return arrow.columnFromArray(cells, arrow.float64());
    }
    if (values instanceof BigInt64Array) {
      const cells = values.includes(MISSING_INT64)
        ? Array.from(values, (one) => (one === MISSING_INT64 ? null : one))
        : values;
      return arrow.columnFromArray(cells, arrow.int64(), { useBigInt: true });
    }
    return arrow.columnFromArray([...values], arrow.utf8());
  };
  const table = arrow.tableFromColumns([...columns].map(([name, values]) => [name, convert(values)]));
  return arrow.tableToIPC(table, { format: 'file' }) as Uint8Array;
}
