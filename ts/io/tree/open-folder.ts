import { platform } from '#platform';
import { describeValue, invalidInput, messageOf, PhysiolensError } from '../../runtime/errors.js';
import { isRecord } from '../../runtime/options.js';
import { examineRemote } from '../http/remote-file.js';
import type { Remote } from '../http/remote.js';
import { asRemote, remoteSource, withSource, type ByteSource, type Source } from '../source.js';
import { folderOfPaths, listedFolder, type Folder } from './folder.js';
import type { FileLocation } from './location.js';
import { urlFolder } from './url-folder.js';
import { zipFolder } from './zip-folder.js';

/** The part of `FileSystemDirectoryHandle` that is used. */
export interface DirectoryHandle {
  readonly kind: 'directory';
  readonly name: string;
  values(): AsyncIterable<{ readonly kind: string; readonly name: string }>;
  getFileHandle(name: string): Promise<{ getFile(): Promise<File> }>;
  getDirectoryHandle(name: string): Promise<DirectoryHandle>;
}

/** A folder's path (Node) or URL, a zip as any `Source`, the files of a folder, or a directory handle. */
export type FolderSource = Source | Iterable<File> | ArrayLike<File> | DirectoryHandle | FileSystemDirectoryHandle;

export interface FolderOptions {
  /** For a URL, the paths of the files below it. */
  files?: readonly string[];
  signal?: AbortSignal;
}

export function diskFolder(path: string): Folder {
  const disk = platform.files();
  return listedFolder({
    name: path,
    path,
    async list() {
      const names = await disk.list(path);
      // What cannot be examined counts as a file, so that the error comes only to whoever reads it.
      const kinds = await Promise.all(
        names.map((name) =>
          disk.stat(disk.join(path, name)).then(
            (info) => info?.kind,
            () => 'file',
          ),
        ),
      );
      return {
        files: names.filter((_, i) => kinds[i] === 'file'),
        folders: names.filter((_, i) => kinds[i] === 'folder'),
      };
    },
    locate: (file) => ({ name: disk.join(path, file), source: disk.resolve(path, file) }),
    folder: (name) => diskFolder(disk.join(path, name)),
  });
}

function handleFolder(name: string, handle: () => Promise<DirectoryHandle>): Folder {
  const attempt = <T>(what: string, work: (directory: DirectoryHandle) => Promise<T>): Promise<T> =>
    handle()
      .then(work)
      .catch((cause: unknown) => {
        throw new PhysiolensError('IO_ERROR', `Could not read ${what}: ${messageOf(cause)}.`, { cause });
      });
  return listedFolder({
    name,
    list: () =>
      attempt(name, async (directory) => {
        const listing = { files: [] as string[], folders: [] as string[] };
        for await (const entry of directory.values())
          listing[entry.kind === 'file' ? 'files' : 'folders'].push(entry.name);
        return listing;
      }),
    locate: (file) =>
      attempt(`${name}/${file}`, async (directory) => ({
        name: `${name}/${file}`,
        source: await (await directory.getFileHandle(file)).getFile(),
      })),
    folder: (child) => handleFolder(`${name}/${child}`, async () => (await handle()).getDirectoryHandle(child)),
  });
}

/** The files of an `<input webkitdirectory>` keep their paths; others lie side by side. */
export function filesFolder(files: readonly unknown[]): Folder {
  const entries = new Map<string, FileLocation>();
  for (const file of files) {
    const { webkitRelativePath, name } = (file instanceof Blob ? file : {}) as Partial<File>;
    const path = (webkitRelativePath || name)?.replace(/^(\.?\/)+/, '');
    if (!path) throw invalidInput(`A list of files must hold File objects, not ${describeValue(file)}.`);
    if (entries.has(path))
      throw invalidInput(`Two of the files are called ${path}. Pick their folder, so that they keep their paths.`);
    entries.set(path, { name: path, source: file as Blob });
  }
  return folderOfPaths('the chosen files', entries);
}

/** The files in a caller's array or `FileList`; `undefined` for anything else. */
export function fileList(source: unknown): unknown[] | undefined {
  const listLike = Array.isArray(source) || (isRecord(source) && (Symbol.iterator in source || 'length' in source));
  return listLike ? Array.from(source as ArrayLike<unknown>) : undefined;
}

export { absoluteUrl } from '../http/remote.js';

async function checkedZip(file: ByteSource, place: Parameters<typeof zipFolder>[1]): Promise<Folder> {
  if ((await file.read(0, 2)).join() === '80,75') return zipFolder(file, place);
  throw new PhysiolensError('UNSUPPORTED_FORMAT', `${file.name} is neither a folder nor a zip.`);
}

/** A local source in the form in which it can be opened again, from any thread and working directory. */
function durableSource(source: Source): FileLocation['source'] {
  const path = typeof source === 'string' || source instanceof URL ? platform.pathOf(source) : undefined;
  if (path !== undefined) return platform.files().resolve(path);
  return source instanceof Blob ? source : new Blob([source as ArrayBuffer]);
}

const openZip = (source: Source): Promise<Folder> =>
  withSource(source, (file) => checkedZip(file, { source: durableSource(source) }));

/** Each zip is a folder. */
async function zipsFolder(zips: readonly File[]): Promise<Folder> {
  const { name } = filesFolder(zips);
  const folders = new Map<string, Folder>();
  for (const zip of zips) {
    const path = (zip.webkitRelativePath || zip.name).replaceAll('/', '-');
    folders.set(path, await openZip(new File([zip], `${name}/${path}`)));
  }
  const empty = folderOfPaths(name, new Map());
  return {
    ...empty,
    list: () => Promise.resolve({ files: [], folders: [...folders.keys()].sort() }),
    folder: (child) => folders.get(child) ?? empty.folder(child),
  };
}

/** A zip that had to be downloaded whole is kept, so that its files do not each download it again. */
async function openRemoteZip(remote: Remote, signal: AbortSignal | undefined): Promise<Folder> {
  const found = await examineRemote(remote, signal);
  const file = remoteSource(remote, found);
  try {
    return await checkedZip(file, found instanceof Blob ? { source: found } : { source: remote, version: found });
  } finally {
    await file.close();
  }
}

/** Opens any of the forms in which a folder comes. */
export async function openFolder(source: FolderSource, { files, signal }: FolderOptions = {}): Promise<Folder> {
  const remote = asRemote(source);
  if (remote) {
    const { pathname, protocol } = new URL(remote.url);
    const isZip = /\.zip$/i.test(pathname) || /^(blob|data):$/.test(protocol);
    return isZip ? openRemoteZip(remote, signal) : urlFolder(remote, files, signal);
  }
  const path = typeof source === 'string' || source instanceof URL ? platform.pathOf(source) : undefined;
  if (files) throw invalidInput('The option "files" is for a folder at a URL.');
  if (path && (await platform.files().stat(path))?.kind === 'folder') return diskFolder(path);
  if (isRecord(source) && source.kind === 'directory') {
    const handle = source as unknown as DirectoryHandle;
    return handleFolder(handle.name, () => Promise.resolve(handle));
  }
  const list = fileList(source);
  if (!list) return openZip(source as Source);
  const areZips = list.length > 0 && list.every((file) => /\.zip$/i.test((Object(file) as Partial<File>).name ?? ''));
  if (!areZips) return filesFolder(list);
  return list.length === 1 ? openZip(list[0] as File) : zipsFolder(list as File[]);
}
