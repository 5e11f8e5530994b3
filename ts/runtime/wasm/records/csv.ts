// Generated from scripts/records/descriptions/csv.ts by "npm run records". Do not edit.

export const CELL_TYPE_VALUES = ['ignored', 'number', 'int64', 'text'] as const;
export type CellType = (typeof CELL_TYPE_VALUES)[number];
