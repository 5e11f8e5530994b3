import type { Warning } from '../../runtime/errors.js';
import type { Table } from '../../table/table.js';
import type { Bounds } from '../surface/layout/bounds.js';

export const TABLE_NAMES = ['summary', 'quality', 'trials', 'aois', 'transitions', 'sequence'] as const;
export type TableName = (typeof TABLE_NAMES)[number];

/** How much gaze fell into each cell of a grid over a surface or a scene. */
export interface GazeCounts {
  /** What the grid covers. */
  readonly bounds: Bounds;
  readonly columns: number;
  readonly rows: number;
  /** Row by row, from the least x and y. */
  readonly values: Float64Array;
  /** The samples in the grid. None lies in a blink, or in a time when the tracker was not worn. */
  readonly counted: number;
  /** All the samples of the time that was analysed. */
  readonly samples: number;
}

/** A picture of the whole surface. */
export interface StudyBackground {
  readonly jpeg: Uint8Array;
  /** The size of the picture that it was made from. */
  readonly width: number;
  readonly height: number;
}

/** All that a study keeps of a recording, which is little beside its samples. */
export interface RecordingResult {
  /** `summary` has one row. Where the work failed, there are the tables that were done by then. */
  readonly tables: Partial<Record<TableName, Table>>;
  /** By `section id`, where the recording has several sections, and else under an empty one. */
  readonly counts: ReadonlyMap<string, GazeCounts>;
  readonly background?: StudyBackground;
  readonly warnings: readonly Warning[];
  readonly error?: string;
}
