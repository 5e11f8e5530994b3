import { asRemote } from '../../../io/source.js';
import { withLocation, type FileLocation } from '../../../io/tree/index.js';
import type { SceneFile } from './scene-files.js';

const BLOCK_BYTES = 2 ** 24;

/** An element can send no headers and open no zip, so such a file is read whole. */
async function playable(location: FileLocation): Promise<string | Blob> {
  const { source, zipEntry } = location;
  if (!zipEntry && source instanceof Blob) return source;
  const remote = asRemote(source);
  if (!zipEntry && remote && !remote.headers && !remote.fetch) return remote.url;
  return withLocation(location, async (file) => {
    const blocks: Blob[] = [];
    for (let offset = 0; offset < file.size; offset += BLOCK_BYTES) {
      blocks.push(new Blob([(await file.read(offset, BLOCK_BYTES)) as Uint8Array<ArrayBuffer>]));
    }
    return new Blob(blocks);
  });
}

/** Loads a recording's parts into an element that had no video of its own. */
export class Playlist {
  readonly #element: HTMLVideoElement;
  #loaded: { readonly file: SceneFile; readonly url: string } | undefined;
  /** The latest request, which alone may change the element. */
  #wanted: object | undefined;

  constructor(element: HTMLVideoElement) {
    this.#element = element;
  }

  /** `undefined` once the page has given the element another video. */
  get current(): SceneFile | undefined {
    return this.#loaded?.url === this.#element.src ? this.#loaded.file : undefined;
  }

  async load(file: SceneFile): Promise<void> {
    const wanted = (this.#wanted = {});
    if (this.current === file) return;
    const content = await playable(file.location);
    if (this.#wanted !== wanted) return;
    this.#revoke();
    const { playbackRate } = this.#element;
    this.#element.src = typeof content === 'string' ? content : URL.createObjectURL(content);
    this.#element.playbackRate = playbackRate;
    this.#loaded = { file, url: this.#element.src };
  }

  /** Leaves the element as it was found. */
  close(): void {
    this.#wanted = undefined;
    if (this.current) {
      this.#element.removeAttribute('src');
      this.#element.load();
    }
    this.#revoke();
  }

  #revoke(): void {
    if (this.#loaded?.url.startsWith('blob:')) URL.revokeObjectURL(this.#loaded.url);
    this.#loaded = undefined;
  }
}
