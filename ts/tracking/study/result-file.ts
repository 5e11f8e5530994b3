// A recording's results as JSON. Missing numbers are null, and nanoseconds are text.
import { base64 } from '../../io/base64.js';
import { messageOf, PhysiolensError, type Warning } from '../../runtime/errors.js';
import type { Column } from '../../table/columns.js';
import { Table } from '../../table/table.js';
import { TABLE_NAMES, type GazeCounts, type RecordingResult, type StudyBackground } from './result.js';

const FORMAT = 'physiolens study result';
const FORMAT_VERSION = 1;

/** The hashes of what a result was made from. */
export interface Provenance {
  readonly settings: string;
  readonly files: string;
}

interface SavedColumn {
  readonly name: string;
  readonly type: 'number' | 'int64' | 'text';
  readonly values: readonly (string | number | null)[];
}

interface Saved extends Provenance {
  readonly format: string;
  readonly formatVersion: number;
  readonly error?: string;
  readonly warnings: readonly Warning[];
  readonly tables: Partial<Record<string, readonly SavedColumn[]>>;
  readonly counts: readonly (Omit<GazeCounts, 'values'> & { readonly section: string; readonly values: number[] })[];
  /** The JPEG is in base64. */
  readonly background?: Omit<StudyBackground, 'jpeg'> & { readonly jpeg: string };
}

function saveColumn([name, values]: [string, Column]): SavedColumn {
  if (values instanceof Float64Array) return { name, type: 'number', values: [...values] };
  return {
    name,
    type: values instanceof BigInt64Array ? 'int64' : 'text',
    values: Array.from(values as ArrayLike<unknown>, String),
  };
}

function loadColumn({ name, type, values }: SavedColumn): [string, Column] {
  if (type === 'number') return [name, Float64Array.from(values, (value) => Number(value ?? NaN))];
  return [name, type === 'int64' ? BigInt64Array.from(values, (value) => BigInt(value ?? '')) : values.map(String)];
}

export function formatResult(
  { tables, counts, background, warnings, error }: RecordingResult,
  provenance: Provenance,
): string {
  const saved: Saved = {
    format: FORMAT,
    formatVersion: FORMAT_VERSION,
    ...provenance,
    error,
    warnings,
    tables: Object.fromEntries(
      Object.entries(tables).map(([name, table]) => [name, [...table.toData().columns].map(saveColumn)]),
    ),
    counts: [...counts].map(([section, grid]) => ({ section, ...grid, values: [...grid.values] })),
    background: background && { ...background, jpeg: base64(background.jpeg) },
  };
  return `${JSON.stringify(saved)}\n`;
}

function loadResult({ tables, counts, background, warnings, error }: Saved): RecordingResult {
  const loaded = TABLE_NAMES.flatMap((name) => {
    const columns = tables[name];
    return columns ? [[name, new Table(columns.map(loadColumn))] as const] : [];
  });
  const grids = counts.map(({ section, values, ...grid }) => {
    if (values.length !== grid.columns * grid.rows) throw new Error('a heatmap is incomplete');
    return [section, { ...grid, values: Float64Array.from(values) }] as const;
  });
  return {
    tables: Object.fromEntries(loaded),
    counts: new Map(grids),
    background: background && { ...background, jpeg: Uint8Array.from(atob(background.jpeg), (c) => c.charCodeAt(0)) },
    warnings: warnings.map(({ code, message }) => ({ code, message })),
    error,
  };
}

export function parseResult(text: string, name: string): { result: RecordingResult; provenance: Provenance } {
  try {
    const saved = JSON.parse(text) as Saved;
    if (saved.format !== FORMAT) throw new Error('it is another kind of file');
    if (saved.formatVersion !== FORMAT_VERSION)
      throw new PhysiolensError(
        'UNSUPPORTED_FORMAT',
        `${name} is of version ${saved.formatVersion}, which a later physiolens wrote.`,
      );
    return { result: loadResult(saved), provenance: { settings: saved.settings, files: saved.files } };
  } catch (cause) {
    if (cause instanceof PhysiolensError && cause.code === 'UNSUPPORTED_FORMAT') throw cause;
    throw new PhysiolensError('CORRUPT_FILE', `${name} is no result of a study: ${messageOf(cause)}.`, { cause });
  }
}
