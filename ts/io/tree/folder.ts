import type { PhysiolensError } from '../../runtime/errors.js';
import type { FileLocation } from './location.js';

export interface Listing {
  readonly files: readonly string[];
  readonly folders: readonly string[];
}

/** A folder on a disk, in a zip, among picked files or on a server. It holds nothing open. */
export interface Folder {
  /** Its path or URL, for messages. */
  readonly name: string;
  /** Its path, where it is on the local disk. */
  readonly path?: string;
  /** What is in it; `undefined` on a server that does not say. */
  list(): Promise<Listing | undefined>;
  /** A file of this name, in any letter case where the folder can be listed. */
  find(file: string): Promise<FileLocation | undefined>;
  folder(name: string): Folder;
  /** Why nothing has been found, where a server has refused every request. Throw it rather than `NOT_FOUND`. */
  refusal?(): PhysiolensError | undefined;
}

/** What systems leave in folders and archives: hidden files, macOS's resource forks, Office's lock files. */
const isLitter = (name: string): boolean => /^(\.|~\$|__MACOSX$)/.test(name);

/** A folder from a way to list it, which is used once, and a way to reach what is listed. */
export function listedFolder(parts: {
  readonly name: string;
  readonly path?: string;
  list(): Promise<Listing>;
  locate(file: string): FileLocation | Promise<FileLocation>;
  folder(name: string): Folder;
}): Folder {
  let listing: Promise<Listing> | undefined;
  const tidy = (names: readonly string[]): string[] => names.filter((name) => !isLitter(name)).sort();
  const list = (): Promise<Listing> =>
    (listing ??= parts.list().then(({ files, folders }) => ({ files: tidy(files), folders: tidy(folders) })));
  return {
    name: parts.name,
    path: parts.path,
    list,
    async find(file) {
      const { files } = await list();
      const found = files.includes(file) ? file : files.find((name) => name.toLowerCase() === file.toLowerCase());
      return found === undefined ? undefined : parts.locate(found);
    },
    folder: (name) => parts.folder(name),
  };
}

/** A folder from the paths, with forward slashes, of all files below it. */
export function folderOfPaths(name: string, entries: ReadonlyMap<string, FileLocation>): Folder {
  const children = new Map<string, Map<string, FileLocation>>();
  const files: string[] = [];
  for (const [path, location] of entries) {
    const slash = path.indexOf('/');
    if (slash < 0) files.push(path);
    else {
      const child = path.slice(0, slash);
      children.set(
        child,
        (children.get(child) ?? new Map<string, FileLocation>()).set(path.slice(slash + 1), location),
      );
    }
  }
  return listedFolder({
    name,
    list: () => Promise.resolve({ files, folders: [...children.keys()] }),
    locate: (file) => entries.get(file) as FileLocation,
    folder: (child) => folderOfPaths(`${name}/${child}`, children.get(child) ?? new Map()),
  });
}
