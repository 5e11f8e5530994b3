import { isMissing } from '../../io/csv/numbers.js';

/** Any date, then hours (which may be left out), minutes and seconds, then any zone. */
const CLOCK = /^(?:[\d./-]+,?[T ]\s*)?(?:(\d+):)?(\d+):(\d\d(?:[.,]\d+)?)\s*([AP]M)?\s*(?:Z|UTC|[+-]\d\d:?\d\d)?$/i;

/**
 * The seconds since the first of some times that are written as a clock shows them, or `undefined` if they are not.
 * Dates are passed over: a refill lasts seconds, so a clock that jumps far back has only come round.
 */
export function clockSeconds(cells: readonly string[]): Float64Array | undefined {
  const seconds = new Float64Array(cells.length).fill(NaN);
  let first: number | undefined;
  let latest = 0;
  for (const [i, cell] of cells.entries()) {
    if (isMissing(cell)) continue;
    const parts: (string | undefined)[] | null = CLOCK.exec(cell.trim());
    if (!parts) return undefined;
    const [, hours, minutes, rest = '', half] = parts;
    const round = hours === undefined ? 3600 : half ? 43_200 : 86_400;
    const shown = 3600 * Number(hours ?? 0) + 60 * Number(minutes) + Number(rest.replace(',', '.'));
    first ??= shown;
    const elapsed = shown - first;
    const turns = Math.round((latest - elapsed) / round);
    latest = seconds[i] = elapsed + round * Math.max(turns, half ? -1 : 0);
  }
  return seconds;
}
