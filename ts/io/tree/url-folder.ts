import { messageOf, PhysiolensError } from '../../runtime/errors.js';
import { throwIfCancelled } from '../../runtime/tasks/task.js';
import { displayName } from '../url-source.js';
import { folderOfPaths, listedFolder, type Folder, type Listing } from './folder.js';
import type { FileLocation } from './location.js';

/** Object stores answer 403 for a file that is not there, unless the caller may list them. */
const ABSENT = [403, 404, 410];

const isPage = (response: Response): boolean => /^text\/html/i.test(response.headers.get('Content-Type') ?? '');

/** Keeps the folder's query, which may hold its access token. */
function below(folder: URL, path: string): URL {
  const url = new URL(folder);
  url.pathname = folder.pathname.replace(/\/?$/, '/') + path.split('/').map(encodeURIComponent).join('/');
  return url;
}

const locate = (url: URL): FileLocation => ({ name: displayName(url).replaceAll('%20', ' '), source: url.href });

async function exists(url: URL, signal?: AbortSignal): Promise<boolean> {
  const failure = (why: string, cause?: unknown): PhysiolensError =>
    new PhysiolensError('IO_ERROR', `Could not fetch ${displayName(url)}: ${why}.`, { cause });
  const response = await fetch(url, { headers: { Range: 'bytes=0-0' }, signal }).catch((cause: unknown) => {
    throwIfCancelled(signal);
    throw failure(messageOf(cause instanceof Error && cause.cause ? cause.cause : cause), cause);
  });
  await response.body?.cancel();
  // An empty file has no first byte, which is status 416. An app's server answers every path with its page.
  if (response.ok || response.status === 416) return !(response.ok && isPage(response));
  if (ABSENT.includes(response.status)) return false;
  throw failure(`the server answered with status ${response.status}`);
}

/** The links of an index page, as file servers write one; `undefined` where the folder has none. */
async function indexOf(folder: URL, signal?: AbortSignal): Promise<Listing | undefined> {
  const url = below(folder, '');
  try {
    const response = await fetch(url, { signal });
    if (!response.ok || !isPage(response)) return await response.body?.cancel().then(() => undefined);
    const page = await response.text();
    if (!/<(title|h1)>\s*(index of|directory listing|listing directory|files within)/i.test(page)) return undefined;
    const names = [...page.matchAll(/<a\s[^>]*?href="([^"]+)"/gi)]
      .map(([, link]) => new URL(link.replaceAll('&amp;', '&').replaceAll('&#47;', '/'), url))
      .filter((link) => link.origin === url.origin && link.pathname.startsWith(url.pathname))
      .map((link) => decodeURIComponent(link.pathname.slice(url.pathname.length)));
    const unique = [...new Set(names)];
    const folders = unique.filter((name) => /^[^/]+\/$/.test(name)).map((name) => name.slice(0, -1));
    return { files: unique.filter((name) => /^[^/]+$/.test(name)), folders };
  } catch {
    // Asking for the files by name reports whatever is wrong with the server.
    throwIfCancelled(signal);
    return undefined;
  }
}

/** A folder on a server. Where it has no index page and no `paths` are given, each file is asked for by name. */
export function urlFolder(url: URL, paths?: readonly string[], signal?: AbortSignal): Folder {
  const name = locate(url).name.replace(/\/$/, '');
  if (paths) return folderOfPaths(name, new Map(paths.map((path) => [path, locate(below(url, path))])));
  const folder = (child: string): Folder => urlFolder(below(url, child), undefined, signal);
  let listed: Promise<Folder | undefined> | undefined;
  const index = (): Promise<Folder | undefined> =>
    (listed ??= indexOf(url, signal).then(
      (listing) =>
        listing &&
        listedFolder({
          name,
          list: () => Promise.resolve(listing),
          locate: (file) => locate(below(url, file)),
          folder,
        }),
    ));
  const answers = new Map<string, boolean>();
  return {
    name,
    folder,
    list: async () => (await index())?.list(),
    async find(file) {
      const known = await index();
      if (known) return known.find(file);
      if (!answers.has(file)) answers.set(file, await exists(below(url, file), signal));
      return answers.get(file) ? locate(below(url, file)) : undefined;
    },
  };
}
