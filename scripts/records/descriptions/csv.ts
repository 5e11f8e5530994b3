import { choice } from '../shapes.js';

export const CellType = choice(['ignored', 'number', 'int64', 'text'], { name: 'csv::CellType', header: 'csv/rows.h' });
