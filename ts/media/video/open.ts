import { platform } from '#platform';
import { openSource, type ByteSource, type Source } from '../../io/source.js';
import type { FolderSource } from '../../io/tree/index.js';
import { boolean, numberWhere, oneOf, readOptions, wholeNumber, type Rules } from '../../runtime/options.js';
import { taskRules, type TaskOptions } from '../../runtime/tasks/task.js';
import { colorRules, type ColorOptions } from '../picture/colour.js';
import { Clip } from './clip.js';
import { isTiff } from './pictures/signatures.js';
import { AcceleratedReader, hasOtherDecoder } from './read/accelerated-reader.js';
import { CodecReader } from './read/codec-reader.js';
import type { FrameReader } from './read/frame-reader.js';

/** Progress counts the bytes that have been searched for frames. */
export interface OpenOptions extends ColorOptions, TaskOptions {
  /**
   * `'auto'` uses WebCodecs, or node-av if you have installed it, where that gives the same frames as the codec module,
   * which `'wasm'` always uses. Default: `'auto'`.
   */
  decoder?: 'auto' | 'wasm';
  /**
   * `false` is for showing frames, not for measuring them. A browser then reads an ordinary MP4 by itself, and does not
   * download the codec module. Its samples and colours are not checked, which the warning `INEXACT_SAMPLES` says.
   * Other files, and all files in Node, open as usual. Default: true.
   */
  exact?: boolean;
  /**
   * In Hz, for a video without timestamps: a bare stream such as `.h264`, a folder of pictures or a TIFF stack. Any
   * other refuses it. Default: the rate that the file states, or else 25 with the warning `FRAME_RATE_ASSUMED`.
   */
  frameRate?: number;
  /** Which of the file's video tracks to read, from 0. Default: the one that the file prefers, or else the first. */
  track?: number;
}

const frameRateRule = numberWhere('a rate in Hz, from 1e-6 to 1e9', (rate) => rate >= 1e-6 && rate <= 1e9);

export const openRules: Rules<OpenOptions> = {
  decoder: oneOf('auto', 'wasm'),
  exact: boolean,
  frameRate: frameRateRule,
  track: wholeNumber,
  ...colorRules,
  ...taskRules,
};

export interface ReaderOptions extends OpenOptions {
  /** Makes the reader in place of the usual ones, for a caller that needs no pictures. */
  readerOf?: (source: ByteSource) => Promise<FrameReader>;
}

const colorOf = ({ colorMatrix, colorRange }: ColorOptions): ColorOptions => ({
  ...(colorMatrix && { colorMatrix }),
  ...(colorRange && { colorRange }),
});

/**
 * The reader closes the source with itself, and so does a failure to open.
 */
export async function openReader(source: ByteSource, options: ReaderOptions = {}): Promise<FrameReader> {
  if (options.readerOf) return options.readerOf(source);
  const { signal, onProgress, frameRate, track } = options;
  const color = colorOf(options);
  try {
    const usual = frameRate === undefined && track === undefined;
    if (options.exact === false && usual && options.decoder !== 'wasm' && typeof VideoDecoder === 'function') {
      const { BrowserReader } = await import('./read/browser-reader.js');
      const shown = await BrowserReader.open(source, color, signal);
      if (shown) return shown;
    }
    if (isTiff(await source.read(0, 4))) {
      return await (await import('./pictures/open-pictures.js')).openStack(source, color, options);
    }
    const wantsChecksum = options.decoder === 'wasm' ? undefined : hasOtherDecoder;
    const reader = await CodecReader.open(source, color, { signal, onProgress, frameRate, track, wantsChecksum });
    return options.decoder === 'wasm' ? reader : await AcceleratedReader.over(reader, source, signal);
  } catch (error) {
    await source.close();
    throw error;
  }
}

async function isFolder(source: FolderSource): Promise<boolean> {
  if (typeof source === 'string' || source instanceof URL) {
    const path = platform.pathOf(source);
    return path !== undefined && (await platform.files().stat(path))?.kind === 'folder';
  }
  const object = Object(source) as object;
  return !ArrayBuffer.isView(source) && (Symbol.iterator in object || 'getFileHandle' in object);
}

/**
 * Opens a video and lists its frames. The file is read in ranges, and never held whole. A folder of numbered pictures is
 * a video too: give its path, its files or its directory handle.
 */
export async function open(source: FolderSource, options?: OpenOptions): Promise<Clip> {
  const checked = readOptions('video.open', options, openRules);
  if (await isFolder(source)) {
    const { openPictureFolder } = await import('./pictures/open-pictures.js');
    return new Clip(await openPictureFolder(source, colorOf(checked), checked));
  }
  return new Clip(await openReader(await openSource(source as Source, checked.signal), checked));
}
