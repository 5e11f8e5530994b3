import { PhysiolensError } from '../../runtime/errors.js';
import { readWhole, type ByteSource } from '../source.js';
import { openZipEntry } from '../tree/zip-entry.js';
import { zipFolder } from '../tree/zip-folder.js';
import { decodeNpy, encodeNpy, type NpyArray } from './npy.js';

const MAX_ARRAY_BYTES = 2 ** 28;

/** Reads those of the named arrays that a NumPy .npz holds, compressed or not. The source is left open. */
export async function readNpz(source: ByteSource, names: readonly string[]): Promise<Map<string, NpyArray>> {
  if (String.fromCharCode(...(await source.read(0, 2))) !== 'PK') {
    throw new PhysiolensError('UNSUPPORTED_FORMAT', `${source.name} is not a NumPy archive (.npz).`);
  }
  const folder = await zipFolder(source, { source: source.name });
  const arrays = new Map<string, NpyArray>();
  for (const name of names) {
    const found = await folder.find(`${name}.npy`);
    if (!found?.zipEntry) continue;
    const file = await openZipEntry(source, found.zipEntry, found.name, { seeking: false });
    arrays.set(name, decodeNpy(await readWhole(file, MAX_ARRAY_BYTES), found.name));
  }
  return arrays;
}

/** Uncompressed and undated, as `numpy.savez` writes it, so that equal arrays give equal bytes. */
export async function encodeNpz(arrays: Readonly<Record<string, NpyArray>>): Promise<Uint8Array> {
  const { zipSync } = await import('fflate');
  const files = Object.entries(arrays).map(([name, array]) => [`${name}.npy`, encodeNpy(array)] as const);
  return zipSync(Object.fromEntries(files), { level: 0, mtime: new Date(1980, 0, 1) });
}
