import { throwIfCancelled } from '../../runtime/tasks/task.js';
import { displayName, remoteOf, type Remote, type RemoteSource } from '../http/remote.js';
import {
  fetchError,
  FORBIDDEN,
  GONE,
  RANGE_NOT_SATISFIABLE,
  request,
  requestStart,
  statusError,
  type Answer,
} from '../http/request.js';
import { folderOfPaths, listedFolder, type Folder, type Listing } from './folder.js';
import type { FileLocation } from './location.js';

const isPage = ({ ok, headers }: Answer): boolean => ok && /^text\/html/i.test(headers.get('Content-Type') ?? '');

/** Keeps the folder's query, which may hold its access token. */
function below(folder: Remote, path: string): Remote {
  const url = new URL(folder.url);
  url.pathname = url.pathname.replace(/\/?$/, '/') + path.split('/').map(encodeURIComponent).join('/');
  return { ...folder, url: url.href };
}

const locate = (file: Remote): FileLocation => ({ name: displayName(file.url).replaceAll('%20', ' '), source: file });

/** A server that forbids all names of a kind would seem to have parts without end. */
const MAX_FORBIDDEN = 64;

/** Asks a server for the files of a folder by name. */
class Inquiry {
  readonly #folder: Remote;
  readonly #signal: AbortSignal | undefined;
  readonly #statuses = new Map<string, number>();
  #forbidden = 0;

  constructor(folder: Remote, signal: AbortSignal | undefined) {
    this.#folder = folder;
    this.#signal = signal;
  }

  get allForbidden(): boolean {
    return this.#statuses.size > 0 && [...this.#statuses.values()].every((status) => status === FORBIDDEN);
  }

  async exists(file: string): Promise<boolean> {
    const status = await this.#statusOf(file);
    // An empty file has no first byte, which is status 416.
    if (status < 300 || status === RANGE_NOT_SATISFIABLE) return true;
    if (GONE.includes(status)) return false;
    if (status === FORBIDDEN) {
      // Object stores answer so for a file that is not there. On a server that has 404 for that, the file is there
      // and forbidden, which whoever reads it is told.
      if (!GONE.includes(await this.#statusOf('no-such-file'))) return false;
      if (++this.#forbidden <= MAX_FORBIDDEN) return true;
    }
    throw statusError(below(this.#folder, file), status);
  }

  async #statusOf(file: string): Promise<number> {
    const known = this.#statuses.get(file);
    if (known !== undefined) return known;
    const answer = await requestStart(below(this.#folder, file), { body: false, signal: this.#signal });
    // An app's server answers every path with its page.
    const status = isPage(answer) ? GONE[0] : answer.status;
    this.#statuses.set(file, status);
    return status;
  }
}

function linksIn(page: string, url: URL): Listing {
  const names = [...page.matchAll(/<a\s[^>]*?href="([^"]+)"/gi)]
    .map(([, link]) => new URL(link.replaceAll('&amp;', '&').replaceAll('&#47;', '/'), url))
    .filter((link) => link.origin === url.origin && link.pathname.startsWith(url.pathname))
    .map((link) => decodeURIComponent(link.pathname.slice(url.pathname.length)));
  const unique = [...new Set(names)];
  const folders = unique.filter((name) => /^[^/]+\/$/.test(name)).map((name) => name.slice(0, -1));
  return { files: unique.filter((name) => /^[^/]+$/.test(name)), folders };
}

/** The links of an index page, as file servers write one; `undefined` where the folder has none. */
async function indexOf(folder: Remote, signal?: AbortSignal): Promise<Listing | undefined> {
  const index = below(folder, '');
  try {
    const answer = await request(index, { signal });
    const page = isPage(answer) ? await answer.body.text() : '';
    const isIndex = /<(title|h1)>\s*(index of|directory listing|listing directory|files within)/i.test(page);
    return isIndex ? linksIn(page, new URL(index.url)) : undefined;
  } catch {
    // Asking for the files by name reports whatever is wrong with the server.
    throwIfCancelled(signal);
    return undefined;
  }
}

const ALL_FORBIDDEN =
  'the server answered every request with status 403. If it needs a login, pass { url, headers } as the source. An ' +
  'object store also answers so for what is not there: check the URL, and give the option "files" for recordings below it';

/** A folder on a server. Where it has no index page and no `paths` are given, each file is asked for by name. */
export function urlFolder(source: URL | RemoteSource, paths?: readonly string[], signal?: AbortSignal): Folder {
  const remote = remoteOf(source);
  const name = locate(remote).name.replace(/\/$/, '');
  const locateFile = (file: string): FileLocation => locate(below(remote, file));
  if (paths) return folderOfPaths(name, new Map(paths.map((path) => [path, locateFile(path)])));
  const folder = (child: string): Folder => urlFolder(below(remote, child), undefined, signal);
  let listed: Promise<Folder | undefined> | undefined;
  const index = (): Promise<Folder | undefined> =>
    (listed ??= indexOf(remote, signal).then(
      (listing) => listing && listedFolder({ name, list: () => Promise.resolve(listing), locate: locateFile, folder }),
    ));
  const inquiry = new Inquiry(remote, signal);
  return {
    name,
    folder,
    list: async () => (await index())?.list(),
    async find(file) {
      const known = await index();
      if (known) return known.find(file);
      return (await inquiry.exists(file)) ? locateFile(file) : undefined;
    },
    refusal: () => (inquiry.allForbidden ? fetchError(remote, ALL_FORBIDDEN) : undefined),
  };
}
