export type PictureKind = 'png' | 'jpeg' | 'bmp' | 'tiff';

const startsWith = (bytes: Uint8Array, text: string): boolean =>
  String.fromCharCode(...bytes.subarray(0, text.length)) === text;

/** TIFF or BigTIFF, in either byte order, by a file's first four bytes. */
export const isTiff = (start: Uint8Array): boolean =>
  ['II*\0', 'MM\0*', 'II+\0', 'MM\0+'].some((signature) => startsWith(start, signature));

export function pictureKindOf(start: Uint8Array): PictureKind | undefined {
  if (startsWith(start, '\x89PNG')) return 'png';
  if (startsWith(start, '\xff\xd8\xff')) return 'jpeg';
  if (startsWith(start, 'BM')) return 'bmp';
  return isTiff(start) ? 'tiff' : undefined;
}
