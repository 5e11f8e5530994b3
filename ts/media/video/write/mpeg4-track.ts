import { PhysiolensError } from '../../../runtime/errors.js';
import type { Heap } from '../../../runtime/wasm/heap.js';
import { WasmInstance } from '../../../runtime/wasm/wasm-instance.js';
import { quantiserFor } from '../../picture/quality.js';
import type { Track, TrackSettings } from './track.js';

/** bindings/codec/writing.cpp. */
interface WritingExports {
  pl_open_video(width: number, height: number, quantiser: number, pixelAspect: number): number;
  pl_add_picture(pixels: number, ticks: number, duration: number): number;
  pl_finish_video(): number;
  pl_logged_error(): number;
}

/** The format has 13 bits for each. */
const MAX_SIDE = 8191;

/** MPEG-4 Part 2, through an instance of the codec module whose memory goes when the track does. */
export async function openMpeg4Track({ width, height, quality, pixelAspect, file }: TrackSettings): Promise<Track> {
  if (Math.max(width, height) > MAX_SIDE) {
    throw new PhysiolensError(
      'LIMIT_EXCEEDED',
      `MPEG-4 video has at most ${MAX_SIDE} pixels a side, and these frames are ${width}×${height}.`,
    );
  }
  const unwritten: [bytes: Uint8Array, position: number][] = [];
  const write_bytes = (position: number, pointer: number, size: number): void => {
    unwritten.push([instance.run((_codec, heap) => heap.bytes(pointer, size).slice()), position]);
  };
  const instance: WasmInstance<WritingExports> = await WasmInstance.create('codec', { write_bytes });

  const call = async (work: (codec: WritingExports, heap: Heap) => number): Promise<void> => {
    const status = instance.run(work);
    if (status < 0) {
      const reason = instance.run((codec, heap) => heap.readText(codec.pl_logged_error())).trim() || `status ${status}`;
      throw new PhysiolensError('INTERNAL', `The MPEG-4 encoder failed on frames of ${width}×${height}: ${reason}.`);
    }
    for (const [bytes, position] of unwritten.splice(0)) await file.write(bytes, position);
  };
  await call((codec) => codec.pl_open_video(width, height, quantiserFor(quality), pixelAspect));
  return {
    codec: 'mpeg4',
    add: (pixels, ticks, duration) => call((codec, heap) => codec.pl_add_picture(heap.write(pixels), ticks, duration)),
    finish: () => call((codec) => codec.pl_finish_video()),
    close: () => Promise.resolve(),
  };
}
