import type { ByteSource } from '../../../io/source.js';
import { openFolder, withLocation, type FileLocation, type FolderSource } from '../../../io/tree/index.js';
import { PhysiolensError, type Warning } from '../../../runtime/errors.js';
import { startTask } from '../../../runtime/tasks/task.js';
import type { ColorOptions } from '../../picture/colour.js';
import type { IndexOptions } from '../read/codec-index.js';
import { CodecReader } from '../read/codec-reader.js';
import { ASSUMED_RATE_HZ } from '../read/frame-times.js';
import { numberedNames } from './numbered-names.js';
import { reelOf, type ReelPicture } from './reel.js';
import { pictureKindOf, type PictureKind } from './signatures.js';
import { tiffPages } from './tiff-pages.js';

interface Pictures {
  readonly container: 'pictures' | 'tiff';
  /** For each picture, how many frames it comes after the first. Default: its own number. */
  readonly places?: readonly number[];
  readonly statedRate: number | undefined;
  readonly warnings: readonly Warning[];
}

function openReel(
  reel: ByteSource,
  { container, places, statedRate, warnings }: Pictures,
  color: ColorOptions,
  { frameRate = statedRate, signal, track }: IndexOptions,
): Promise<CodecReader> {
  return CodecReader.open(reel, color, { signal, track }, (index) => ({
    ...index,
    // A picture is turned as its Exif data says, as in `Frame.read`. Its resolution in dots per inch is no pixel shape.
    stream: { ...index.stream, container, orientation: index.first.orientation },
    first: { ...index.first, pixelAspect: 0 },
    times: Float64Array.from(index.labels, (label) => (places?.[label] ?? label) / (frameRate ?? ASSUMED_RATE_HZ)),
    timesAssumed: frameRate === undefined,
    warnings: [
      ...warnings,
      ...index.warnings.filter(({ code }) => !/^(ORIENTATION_IGNORED|NON_SQUARE_PIXELS)$/.test(code)),
    ],
  }));
}

const damaged = (name: string): PhysiolensError =>
  new PhysiolensError('CORRUPT_FILE', `${name} is damaged: it holds no whole picture.`);

/** Once open, the reader owns the source. */
export async function openStack(source: ByteSource, color: ColorOptions, options: IndexOptions): Promise<CodecReader> {
  const { pages, statedRate, cutOff } = await tiffPages(source, startTask(options, source.size));
  if (pages.length === 0) throw damaged(source.name);
  const message = `${source.name} is cut off or damaged. ${pages.length} pages can be read.`;
  const warnings = cutOff ? [{ code: 'TRUNCATED_FILE', message }] : [];
  const reel = reelOf(source.name, 'tiff', pages, () => source.close());
  return openReel(reel, { container: 'tiff', statedRate, warnings }, color, options);
}

/** A file's pictures, which open it for each read: a folder may hold more files than can be open at once. */
async function picturesIn(
  location: FileLocation,
): Promise<{ kind: PictureKind | undefined; pages: ReelPicture[]; statedRate?: number }> {
  return withLocation(location, async (file) => {
    const { name, size } = file;
    let open: ByteSource | undefined = file;
    const read = async (offset: number, length: number): Promise<Uint8Array> => {
      const bytes = await (open?.read(offset, length) ?? withLocation(location, (again) => again.read(offset, length)));
      if (bytes.length >= Math.min(length, size - offset)) return bytes;
      throw new PhysiolensError('IO_ERROR', `${name} has changed since its folder was opened.`);
    };
    const kind = pictureKindOf(await read(0, 4));
    const found =
      kind === 'tiff'
        ? await tiffPages({ name, size, read }, () => Promise.resolve())
        : { pages: kind ? [{ size, read }] : [] };
    open = undefined;
    return { kind, ...found };
  });
}

/** Progress counts files. */
export async function openPictureFolder(
  source: FolderSource,
  color: ColorOptions,
  options: IndexOptions,
): Promise<CodecReader> {
  const folder = await openFolder(source, { signal: options.signal });
  const { names, places, unevenness } = numberedNames(folder.name, (await folder.list())?.files ?? []);
  const step = startTask(options, names.length);
  const files = [];
  for (const name of names) {
    files.push(await picturesIn((await folder.find(name)) as FileLocation));
    await step(files.length);
  }

  const first = files.find(({ pages }) => pages.length > 0);
  if (!first?.kind) throw damaged(folder.name);
  const pagesOf = files.map(({ kind, pages }) => (kind === first.kind ? pages : []));
  const warnings: Warning[] = [];
  if (unevenness) warnings.push({ code: 'PICTURES_UNEVEN', message: `${folder.name} ${unevenness}.` });
  const lost = names.filter((_, i) => pagesOf[i].length === 0);
  if (lost.length > 0) {
    const what = `${lost.length} files that are no ${first.kind.toUpperCase()} pictures, first ${lost[0]}`;
    warnings.push({ code: 'LOST_FRAMES', message: `${folder.name} has ${what}. They are left out.` });
  }
  // Numbered stacks are the parts of one long stack.
  const stacks = pagesOf.some((pages) => pages.length > 1);
  if (stacks && (lost.length > 0 || unevenness)) {
    const message = `${folder.name} lacks a part of its stack, so the times of later pages are not known.`;
    throw new PhysiolensError('CORRUPT_FILE', message);
  }
  const kept = stacks ? undefined : places.filter((_, i) => pagesOf[i].length > 0);
  const reel = reelOf(folder.name, first.kind, pagesOf.flat(), () => Promise.resolve());
  return openReel(
    reel,
    { container: 'pictures', places: kept, statedRate: first.statedRate, warnings },
    color,
    options,
  );
}
