// Finds the package's own files in Node. A program that was bundled for a server may have none of them, and uses the
// embedded copies. Bundlers act on every file reference that they recognise, so none is written in a form that they do.
import { createRequire } from 'node:module';
import { fileURLToPath, URL as FileUrl } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { nodeFiles } from './node-files.js';

export interface PackageHome {
  /** Whether this is a checkout whose TypeScript is being run. */
  readonly fromSources: boolean;
  fileUrl(path: string): FileUrl;
}

/** A bundle in CommonJS has no `import.meta`. */
const ownUrl = (): string => (import.meta as Partial<ImportMeta>).url ?? '';

async function locate(): Promise<PackageHome | undefined> {
  const place = /^(file:.*\/)(dist\/node|dist\/lib|ts)\/[\w/-]+\.[jt]s$/.exec(ownUrl());
  if (!place) return undefined;
  const fileUrl = (path: string): FileUrl => new FileUrl(place[1] + path);
  // A user's bundle may lie in a folder of the same name, and one that was moved still has the URL of its build.
  const manifest = await nodeFiles.readFile(fileURLToPath(fileUrl('package.json')));
  const { name } = JSON.parse(new TextDecoder().decode(manifest)) as { name?: string };
  return name === 'physiolens' ? { fromSources: place[2] === 'ts', fileUrl } : undefined;
}

let home: Promise<PackageHome | undefined> | undefined;

/** The installed package that this code is a part of; `undefined` where it has been bundled away from it. */
export const findPackage = (): Promise<PackageHome | undefined> => (home ??= locate().catch(() => undefined));

/** The path of a file of another package; `undefined` where that is not installed. */
export function resolveInstalled(specifier: string): string | undefined {
  try {
    const required = Reflect.apply(createRequire, undefined, [ownUrl() || process.argv[1]]);
    return required.resolve(specifier);
  } catch {
    return undefined;
  }
}

export const unpackEmbedded = (base64: string): Uint8Array<ArrayBuffer> => gunzipSync(Buffer.from(base64, 'base64'));
