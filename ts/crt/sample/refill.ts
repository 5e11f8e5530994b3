// Makes up a video of a finger that presses on skin and leaves a patch that fades with a known time constant.
import { VideoWriter } from '../../media/video/write/writer.js';
import { readOptions } from '../../runtime/options.js';
import { startTask, taskRules, type TaskOptions } from '../../runtime/tasks/task.js';

const [WIDTH, HEIGHT, SECONDS, FRAME_RATE] = [320, 240, 13, 20];
const [PRESS_S, RELEASE_S, TAU_S] = [1.2, 3, 1.6];

const SKIN = [203, 152, 128];
/** What the skin gains where the blood has been pressed out. */
const BLANCH = [16, 30, 26];
const GLOVE = [70, 125, 205];
const [PATCH_RADIUS, FINGER_RADIUS] = [46, 48];
/** A camera's noise, which keeps the mean of 8-bit levels from moving in steps. */
const NOISE = 5;

/** The value of `at(x, y)` for each pixel, with x and y from the centre. */
const mapOf = (at: (x: number, y: number) => number): Float32Array =>
  new Float32Array(WIDTH * HEIGHT).map((_, i) => at((i % WIDTH) - WIDTH / 2, Math.floor(i / WIDTH) - HEIGHT / 2));

/**
 * A generated MP4 of a finger that presses on skin. It is 13 s of 320×240 pixels; the finger leaves at 3 s, and the pale
 * patch in the middle then fades with a time constant of 1.6 s. Progress counts frames.
 */
export async function refillVideo(options?: TaskOptions): Promise<Uint8Array<ArrayBuffer>> {
  const step = startTask(readOptions('sample.refillVideo', options, taskRules), SECONDS * FRAME_RATE);
  const shade = mapOf((x, y) => 1 - 1.6e-5 * y * y + 0.006 * Math.sin(0.5 * x + 3 * Math.sin(0.21 * y)));
  const patch = mapOf((x, y) => Math.exp(-(((x * x + y * y) / PATCH_RADIUS ** 2) ** 2)));
  const data = new Uint8ClampedArray(3 * WIDTH * HEIGHT);
  // Browsers' H.264 encoders pass over small changes, which would slow the fading.
  const writer = VideoWriter.toBlob({ codec: 'mpeg4', quality: 100 });
  let seed = 1;
  for (let index = 0; index < SECONDS * FRAME_RATE; index++) {
    const time = index / FRAME_RATE;
    const blanch = time < PRESS_S ? 0 : Math.min(1, Math.exp((RELEASE_S - time) / TAU_S));
    const tip = HEIGHT / 2 + 900 * Math.max(0, PRESS_S - time, time - RELEASE_S + 0.15);
    for (let i = 0; i < WIDTH * HEIGHT; i++) {
      const [dx, dy] = [(i % WIDTH) - WIDTH / 2, Math.min(0, Math.floor(i / WIDTH) - tip)];
      const inFinger = 1 - (dx * dx + dy * dy) / FINGER_RADIUS ** 2;
      seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
      for (let c = 0; c < 3; c++) {
        const level =
          inFinger > 0
            ? GLOVE[c] * (0.7 + 0.3 * Math.sqrt(inFinger))
            : shade[i] * (SKIN[c] + blanch * patch[i] * BLANCH[c]);
        data[3 * i + c] = level + (NOISE * seed) / 2 ** 32;
      }
    }
    await writer.add({ format: 'RGB', width: WIDTH, height: HEIGHT, data }, time);
    await step(index + 1);
  }
  return new Uint8Array(await (await writer.finish()).blob.arrayBuffer());
}
