import { readLocation, type Folder } from '../../../io/tree/index.js';
import type { Warning } from '../../../runtime/errors.js';

const MAX_TIME_BYTES = 2 ** 30;
/** Where a folder cannot be listed, a stream ends at this many missing parts in a row. */
const LOOK_AHEAD = 4;

/** The names, without endings, of a stream's parts in numeric order: `gaze ps1`, `gaze ps2` and so on. */
export async function partStems(folder: Folder, stream: string, endings: readonly string[]): Promise<string[]> {
  const listing = await folder.list();
  if (listing) {
    const pattern = new RegExp(`^${stream} ps(\\d+)\\.(?:${endings.join('|')})$`, 'i');
    const numbers = new Set(listing.files.flatMap((name) => pattern.exec(name)?.[1] ?? []));
    return [...numbers].sort((a, b) => Number(a) - Number(b)).map((number) => `${stream} ps${number}`);
  }
  const stems: string[] = [];
  let last = 0;
  for (let part = 1; part <= last + LOOK_AHEAD; part++) {
    if (!(await folder.find(`${stream} ps${part}.${endings[0]}`))) continue;
    stems.push(`${stream} ps${part}`);
    last = part;
  }
  return stems;
}

/** A hole in the parts' numbers means that files were lost. */
export function missingParts(folder: Folder, stems: readonly string[]): Warning[] {
  const hole = stems.findIndex((stem, i) => / ps\d+$/.test(stem) && Number(/\d+$/.exec(stem)?.[0]) !== i + 1);
  return hole < 0
    ? []
    : [{ code: 'PART_MISSING', message: `${folder.name} has "${stems[hole]}" but not part ${hole + 1}.` }];
}

/** A part's `.time` file, where it has one. */
export async function readTimes(
  folder: Folder,
  stem: string,
  warnings: Warning[],
  signal?: AbortSignal,
): Promise<BigInt64Array | undefined> {
  const location = await folder.find(`${stem}.time`);
  if (!location) return undefined;
  const bytes = await readLocation(location, MAX_TIME_BYTES, signal);
  const timestamps = new BigInt64Array(Math.floor(bytes.length / 8));
  new Uint8Array(timestamps.buffer).set(bytes.subarray(0, timestamps.byteLength));
  // A file that was being written when the power went can end in zeros.
  const length = timestamps.findLastIndex((timestamp) => timestamp !== 0n) + 1;
  if (8 * length < bytes.length) {
    warnings.push({ code: 'TRUNCATED_FILE', message: `${location.name} is cut off after ${length} timestamps.` });
  }
  return timestamps.subarray(0, length);
}
