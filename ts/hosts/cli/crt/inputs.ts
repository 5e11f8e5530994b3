import { basename, extname, join, resolve } from 'node:path';
import { platform } from '#platform';
import { isVideoName } from '../../../media/video/file-names.js';
import { isPictureFolder } from '../../../media/video/pictures/is-picture-folder.js';
import { PhysiolensError } from '../../../runtime/errors.js';

export interface Input {
  readonly path: string;
  readonly kind: 'video' | 'trace' | 'archive';
  /** What its output files are called, before their endings. No two inputs share it. */
  readonly stem: string;
}

export const SUMMARY = 'summary.csv';

/** Beside other inputs, a file with one of these endings is more likely a photo or a script. */
const DOUBTFUL = /\.(tiff?|gif|ts)$/i;

const isSureVideo = (name: string): boolean => isVideoName(name) && !DOUBTFUL.test(name);
const isTable = (name: string): boolean => /\.(csv|tsv|xlsx|npz)$/i.test(name);

/** Whether a path is a folder of things to measure, and not of one video's frames. */
async function isCollection(path: string): Promise<boolean> {
  const files = platform.files();
  if ((await files.stat(path).catch(() => undefined))?.kind !== 'folder') return false;
  return (
    !(await isPictureFolder(path)) ||
    (await files.list(path)).some((name) => isSureVideo(name) || kindOf(name) === 'archive')
  );
}

function kindOf(path: string): Input['kind'] {
  return /\.npz$/i.test(path) ? 'archive' : /\.(csv|tsv|txt|xlsx|xls|ods)$/i.test(path) ? 'trace' : 'video';
}

/** What can be measured in a folder. In the output folder that is videos alone, since the rest is our own. */
async function filesIn(folder: string, recursive: boolean, out: string): Promise<{ path: string; stem: string }[]> {
  const files = platform.files();
  const names = (await files.list(folder)).filter((name) => !/^(\.|~\$)/.test(name) && name !== SUMMARY);
  const isVideo = names.some((name) => isSureVideo(name) || isTable(name)) ? isSureVideo : isVideoName;
  const found = [];
  for (const name of names.sort(new Intl.Collator('en', { numeric: true }).compare)) {
    const path = join(folder, name);
    if ((await files.stat(path).catch(() => undefined))?.kind === 'folder') {
      if (!recursive || resolve(path) === resolve(out)) continue;
      const below = (await isCollection(path)) ? await filesIn(path, true, out) : [{ path, stem: '' }];
      found.push(...below.map((file) => ({ ...file, stem: join(name, file.stem) })));
    } else if (isVideo(name) || (isTable(name) && resolve(folder) !== resolve(out))) {
      found.push({ path, stem: name });
    }
  }
  return found;
}

/** Drops each file's ending where the name is unique without it. Letter case does not count, as on most disks. */
function uniqueStems(names: readonly string[]): string[] {
  const bare = names.map((name) => name.slice(0, name.length - extname(name).length));
  const uses = new Map<string, number>();
  for (const stem of bare) uses.set(stem.toLowerCase(), (uses.get(stem.toLowerCase()) ?? 0) + 1);
  const taken = new Set<string>();
  return names.map((name, i) => {
    const wanted = uses.get(bare[i].toLowerCase()) === 1 ? bare[i] : name;
    let stem = wanted;
    for (let n = 2; taken.has(stem.toLowerCase()); n++) stem = `${wanted}-${n}`;
    taken.add(stem.toLowerCase());
    return stem;
  });
}

/** Expands folders into their files. A path that is not there is kept, to fail in its turn. */
export async function listInputs(
  paths: readonly string[],
  recursive: boolean,
  out: string,
): Promise<{ inputs: Input[]; hasFolder: boolean }> {
  const found: { path: string; stem: string }[] = [];
  let hasFolder = false;
  for (const path of paths) {
    if (!(await isCollection(path))) {
      found.push({ path, stem: basename(path) });
      continue;
    }
    hasFolder = true;
    const inside = await filesIn(path, recursive, out);
    if (inside.length === 0) {
      const hint = recursive ? '' : ' To look in its subfolders too, add --recursive.';
      throw new PhysiolensError('NOT_FOUND', `${path} holds no videos, CSV traces or archives.${hint}`);
    }
    found.push(...inside);
  }
  const stems = uniqueStems(found.map(({ stem }) => stem));
  return { inputs: found.map(({ path }, i) => ({ path, kind: kindOf(path), stem: stems[i] })), hasFolder };
}
