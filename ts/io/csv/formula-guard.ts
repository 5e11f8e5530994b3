// A spreadsheet runs a cell that begins with one of these characters, even in quotes, but not after an apostrophe.
// Text that already has apostrophes there gets one more, so that reading can always take exactly one away.
const FORMULA = /^'*(\s*[=+\-@]|[\t\r])/;

export const guard = (text: string): string => (FORMULA.test(text) ? `'${text}` : text);

export const unguard = (cell: string): string => (cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell);
