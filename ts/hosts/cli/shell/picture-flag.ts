import { readdir, stat } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { PhysiolensError } from '../../../runtime/errors.js';

/** The picture at a path, or those in a folder, each named after its file. */
export async function picturesAt(path: string): Promise<{ picture: string; name: string }[]> {
  const isFolder = await stat(path).then(
    (found) => found.isDirectory(),
    () => false,
  );
  if (!isFolder) return [{ picture: path, name: parse(path).name }];
  const files = (await readdir(path)).filter((file) => /^[^.].*\.(png|jpe?g)$/i.test(file));
  if (files.length === 0) throw new PhysiolensError('NOT_FOUND', `${path} has no PNG or JPEG picture.`);
  files.sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  return files.map((file) => ({ picture: join(path, file), name: parse(file).name }));
}
