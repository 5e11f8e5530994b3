import { CLOCK, RECORDING_ID, SECTION_ID } from '../../table/columns.js';
import { groupRows, type RowGroup } from '../../table/row-groups.js';
import type { Table } from '../../table/table.js';
import { shortId } from '../../tracking/eye/results.js';

/** The columns that say which recording and trial a row of a result is about, with the word that goes before each value. */
const KEYS: Readonly<Record<string, string>> = {
  recording: '',
  [RECORDING_ID]: '',
  [SECTION_ID]: 'section ',
  [CLOCK]: 'clock ',
  'epoch index': '',
  'epoch description': '',
  'trial index': '',
  trial: '',
};

/** The rows of each recording and trial in a table of results, with a name that tells it from the others. */
export function namedGroups(table: Table): (RowGroup & { readonly name: string })[] {
  const { columns } = table.toData();
  const groups = groupRows(columns, Object.keys(KEYS));
  if (groups.length === 0)
    return [{ name: '', labels: new Map(), rows: new Int32Array(table.length).map((_, i) => i) }];
  const count = (keys: readonly string[]): number => Math.max(groupRows(columns, keys).length, 1);
  const shown: string[] = [];
  for (const key of Object.keys(KEYS)) {
    const describes = (key === 'trial' || key === 'epoch description') && count([key]) > 1;
    if (describes || count([...shown, key]) > count(shown)) shown.push(key);
  }
  return groups.map((group) => ({
    ...group,
    name: shown.map((key) => KEYS[key] + shortId(String(group.labels.get(key)))).join(' · '),
  }));
}
