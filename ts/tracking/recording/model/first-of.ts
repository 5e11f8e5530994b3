import type { FileLocation, Folder } from '../../../io/tree/index.js';

/** The first of these files that a folder has. */
export async function firstOf(folder: Folder, names: readonly string[]): Promise<FileLocation | undefined> {
  for (const name of names) {
    const location = await folder.find(name);
    if (location) return location;
  }
  return undefined;
}
