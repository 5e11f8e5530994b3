import { nanMean, standardDeviation } from '../../numeric/statistics.js';
import { PhysiolensError } from '../../runtime/errors.js';
import { nearestName } from '../../runtime/nearest-name.js';
import { nameKey } from '../../io/text.js';
import type { Column } from '../../table/columns.js';
import { Table } from '../../table/table.js';
import { RECORDING } from './members.js';

export const EVERYONE = 'all';
const NO_VALUE = '(none)';

/** The measures that are averaged over a group. */
const MEASURES = ['dwell time [ms]', 'dwell share', 'fixation count', 'time to first fixation [ms]', 'visit count'];

/** The columns that the caller meant, as the sections spell them. */
export function groupColumns(sections: Table, asked: string | readonly string[] = []): string[] {
  return [asked].flat().map((name) => {
    const found = sections.has(name) ? name : sections.columns.find((column) => nameKey(column) === nameKey(name));
    if (found !== undefined) return found;
    const help =
      sections.length === 0
        ? 'The project has no sections.csv, so give a table of sections.'
        : `Did you mean "${nearestName(name, sections.columns) ?? ''}"? They have: ${sections.columns.join(', ')}.`;
    throw new PhysiolensError('NOT_FOUND', `The sections have no column "${name}" to group by. ${help}`);
  });
}

/** The name of a row's group, such as `H1` or `H1, left`. */
export function groupOf(columns: ReadonlyMap<string, Column>, groupBy: readonly string[], row: number): string {
  const cells = groupBy.map((name) => columns.get(name)?.[row] ?? '');
  return cells.map((cell) => (cell === '' || Number.isNaN(cell) ? NO_VALUE : String(cell))).join(', ') || EVERYONE;
}

export const byName = (a: string, b: string): number => a.localeCompare(b, 'en', { numeric: true });

/** Items under their keys, in order of each key's first. */
export function gathered<T>(items: Iterable<T>, keyOf: (item: T) => string): Map<string, T[]> {
  const lists = new Map<string, T[]>();
  for (const item of items) if (!lists.get(keyOf(item))?.push(item)) lists.set(keyOf(item), [item]);
  return lists;
}

/** A row for each group and area. Trials are averaged within a recording first, so that each recording counts once. */
export function groupMeans(aois: Table, groups: readonly string[]): Table {
  const [areas, recordings] = [aois.texts('aoi'), aois.texts(RECORDING)];
  const cells = [...gathered(groups.keys(), (row) => groups[row])]
    .sort(([a], [b]) => byName(a, b))
    .flatMap(([group, rows]) =>
      [...gathered(rows, (row) => areas[row])].map(([area, ofArea]) => ({
        group,
        area,
        members: [...gathered(ofArea, (row) => recordings[row]).values()],
      })),
    );
  const meansOf = (name: string): Float64Array[] => {
    const values = aois.numbers(name);
    return cells.map(({ members }) =>
      Float64Array.from(members, (rows) => nanMean(Float64Array.from(rows, (row) => values[row]))),
    );
  };
  return new Table([
    ['group', cells.map(({ group }) => group)],
    ['aoi', cells.map(({ area }) => area)],
    ['recordings', meansOf(MEASURES[0]).map((means) => means.filter(Number.isFinite).length)],
    ...MEASURES.flatMap((name) => {
      const means = meansOf(name);
      return [
        [`mean ${name}`, means.map((values) => nanMean(values))],
        [`sd ${name}`, means.map(standardDeviation)],
      ] as const;
    }),
  ]);
}
