import { openSource, type ByteSource, type Source } from '../../io/source.js';
import { boolean, oneOf, readOptions, type Rules } from '../../runtime/options.js';
import { taskRules, type TaskOptions } from '../../runtime/tasks/task.js';
import { colorRules, type ColorOptions } from '../picture/colour.js';
import { Clip } from './clip.js';
import { AcceleratedReader } from './read/accelerated-reader.js';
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
}

export const openRules: Rules<OpenOptions> = {
  decoder: oneOf('auto', 'wasm'),
  exact: boolean,
  ...colorRules,
  ...taskRules,
};

export interface ReaderOptions extends OpenOptions {
  /** Makes the reader in place of the usual ones, for a caller that needs no pictures. */
  readerOf?: (source: ByteSource) => Promise<FrameReader>;
}

/**
 * The reader closes the source with itself, and so does a failure to open.
 */
export async function openReader(source: ByteSource, options: ReaderOptions = {}): Promise<FrameReader> {
  if (options.readerOf) return options.readerOf(source);
  const { signal, onProgress, colorMatrix, colorRange } = options;
  const color = { ...(colorMatrix && { colorMatrix }), ...(colorRange && { colorRange }) };
  try {
    if (options.exact === false && options.decoder !== 'wasm' && typeof VideoDecoder === 'function') {
      const { BrowserReader } = await import('./read/browser-reader.js');
      const shown = await BrowserReader.open(source, color, signal);
      if (shown) return shown;
    }
    const reader = await CodecReader.open(source, color, { signal, onProgress });
    return options.decoder === 'wasm' ? reader : await AcceleratedReader.over(reader, source, signal);
  } catch (error) {
    await source.close();
    throw error;
  }
}

/** Opens a video and lists its frames. The file is read in ranges, and never held whole. */
export async function open(source: Source, options?: OpenOptions): Promise<Clip> {
  const checked = readOptions('video.open', options, openRules);
  return new Clip(await openReader(await openSource(source, checked.signal), checked));
}
