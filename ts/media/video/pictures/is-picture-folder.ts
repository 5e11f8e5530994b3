import { platform } from '#platform';
import { withSource } from '../../../io/source.js';
import { mostlyPictures, pictureSeries } from './numbered-names.js';
import { isTiff } from './signatures.js';
import { readDirectories } from './tiff-directories.js';

/** Whether a path is a folder that is best taken for one video, and not for a recording or a collection of videos. */
export async function isPictureFolder(path: string): Promise<boolean> {
  const disk = platform.files();
  if ((await disk.stat(path).catch(() => undefined))?.kind !== 'folder') return false;
  const names = await disk.list(path);
  if (!mostlyPictures(names)) return false;
  // Numbered stacks are as likely to be a video each.
  const isStack = withSource(disk.join(path, pictureSeries(names)[0][0]), async (file) => {
    if (!isTiff(await file.read(0, 4))) return false;
    return (await readDirectories(file, () => Promise.resolve())).directories.length > 2;
  });
  return !(await isStack.catch(() => false));
}
