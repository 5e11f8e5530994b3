import { describeValue, invalidInput, PhysiolensError } from '../../runtime/errors.js';
import { RECORDING_ID } from '../../table/columns.js';
import type { Table } from '../../table/index.js';
import { statedId } from '../../table/parts.js';
import { textMember } from './model/info.js';
import type { Recording } from './model/recording.js';

/** An id is known by its first eight characters, with which Pupil Cloud ends a folder's name. */
const SHORT_ID = 8;
const MAX_LISTED = 100;

/** The last step of a recording's path. */
export const folderNameOf = (recording: Recording): string => recording.name.split(/[\\/]/).findLast(Boolean) ?? '';

/** A line for each recording, with the index, name and id by which it can be chosen. */
export function listRecordings(recordings: readonly Recording[]): string {
  const lines = recordings.slice(0, MAX_LISTED).map((recording, index) => {
    const { id, wearer, durationS } = recording;
    const facts = [wearer, durationS === undefined ? undefined : `${durationS.toFixed(0)} s`, id].filter(Boolean);
    return `\n  ${index}  ${folderNameOf(recording)}${facts.length > 0 ? ` (${facts.join(', ')})` : ''}`;
  });
  return lines.join('') + (recordings.length > MAX_LISTED ? '\n  …' : '');
}

/** A recording by its index, its id or the start of it, the end of its path, or its name in Pupil Cloud. */
export function chooseRecording(recordings: readonly Recording[], key: number | string, where: string): Recording {
  const text = String(key).replace(/[\\/]+$/, '');
  const tests: ((recording: Recording, index: number) => boolean)[] = [
    ({ id, name }) => id === text || `/${name}`.replaceAll('\\', '/').endsWith(`/${text.replaceAll('\\', '/')}`),
    ({ info }) => textMember(info, 'recording_name') === text,
    (recording) =>
      folderNameOf(recording)
        .replace(/-[\da-f]{8}$/, '')
        .toLowerCase() === text.toLowerCase(),
    ({ id }) => text.length >= SHORT_ID && id?.startsWith(text) === true,
    // On a command line every key is text. Pupil Core's folders are 000, 001 and so on, which the first test takes.
    (_, index) => String(index) === text,
  ];
  const numbered = typeof key === 'number' ? recordings.at(key) : undefined;
  if (numbered) return numbered;
  const found = (typeof key === 'number' ? [] : tests)
    .map((test) => recordings.filter(test))
    .find(({ length }) => length > 0);
  if (found?.length === 1) return found[0];
  const list = listRecordings(recordings);
  if (found)
    throw invalidInput(`${where} has ${found.length} recordings called ${describeValue(key)}. Choose by index:${list}`);
  throw new PhysiolensError('NOT_FOUND', `${where} has no recording ${describeValue(key)}. It has:${list}`);
}

/** Of a table of several recordings, the rows of one: by its id, the start of its id, or its index. */
export function chooseRows<T extends Table>(table: T, key: string): T {
  const column = table.has(RECORDING_ID) ? table.texts(RECORDING_ID) : undefined;
  const ids = column ? [...new Set(column)] : [statedId(table, RECORDING_ID) ?? ''];
  const id =
    ids.find((one) => one === key || (key.length >= SHORT_ID && one.startsWith(key))) ??
    ids.find((_, index) => String(index) === key);
  if (id !== undefined) return column ? table.filter((row) => column[row] === id) : table;
  const list = ids.map((one, index) => `\n  ${index}  ${one}`).join('');
  throw new PhysiolensError('NOT_FOUND', `The table has no recording ${describeValue(key)}. It has:${list}`);
}
