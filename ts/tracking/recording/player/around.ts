import { platform } from '#platform';
import type { Folder } from '../../../io/tree/index.js';
import { diskFolder } from '../../../io/tree/open-folder.js';

/**
 * The recording that an export on the local disk was made from, where it still lies in it: both players write into
 * `exports/000` and so on, Neon Player below a folder of its own. `mark` is a file that the recording must have.
 */
export async function recordingAround({ path }: Folder, mark: string): Promise<Folder | undefined> {
  if (path === undefined) return undefined;
  const place = /^(.*?)[\\/](?:neon_player[\\/])?exports[\\/][^\\/]+(?:[\\/]surfaces)?$/;
  const above = place.exec(platform.files().resolve(path))?.[1];
  const folder = above ? diskFolder(above) : undefined;
  return (await folder?.find(mark)) && folder;
}
