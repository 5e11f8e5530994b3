export { MISSING_INT64, type Column, type CsvColumn } from './columns.js';
export { readCsv, readHeader, type CsvData, type CsvOptions } from './read.js';
export { csvChunks, formatCsv, type Cell, type CsvFormat, type NamedColumns } from './write.js';
