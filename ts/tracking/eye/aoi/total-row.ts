import { nameKey } from '../../../io/text.js';
import { PhysiolensError } from '../../../runtime/errors.js';
import { aoiOf, membersOf } from './row.js';

const TOTAL = /^((grand|sub)?totals?|totale|totaal|sum|somme|suma|summe|gesamt|gesamtergebnis)$/;

function isShape(row: unknown): boolean {
  try {
    aoiOf(row, '');
    return true;
  } catch (error) {
    if (error instanceof PhysiolensError) return false;
    throw error;
  }
}

/**
 * Whether the last row is a spreadsheet's total. An area may well be called "Total", as on a bill, so the name alone
 * does not decide: the row must also be no shape, or hold mostly the sums of its columns.
 */
export function endsInTotal(rows: readonly unknown[], placeOf: (row: number) => string): boolean {
  if (rows.length < 2) return false;
  const members = rows.map((row, i) => membersOf(row, placeOf(i)));
  const [above, last] = [members.slice(0, -1), members[members.length - 1]];
  if (!TOTAL.test(nameKey(String(last.get('name'))).replace(/[^a-z]/g, ''))) return false;
  const numbers = [...last].filter(
    (member): member is [string, number] => typeof member[1] === 'number' && member[1] !== 0,
  );
  const sums = numbers.filter(([column, value]) => {
    const sum = above.reduce((total, row) => total + Number(row.get(column) ?? 0), 0);
    return Math.abs(sum - value) <= 0.005 * Math.abs(value);
  });
  return sums.length > numbers.length / 2 || !isShape(rows.at(-1));
}
