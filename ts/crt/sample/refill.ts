// Makes up a hand-held video of a finger that presses on skin and leaves a patch that fades with a known time constant.
import { VideoWriter } from '../../media/video/write/writer.js';
import { readOptions } from '../../runtime/options.js';
import { startTask, taskRules, type TaskOptions } from '../../runtime/tasks/task.js';

const [WIDTH, HEIGHT, SECONDS, FRAME_RATE] = [320, 240, 13, 20];
const [PRESS_S, RELEASE_S, TAU_S] = [1.2, 3, 1.6];

const SKIN = [203, 152, 128];
/** What the skin gains where the blood has been pressed out. */
const BLANCH = [12, 22, 19];
const GLOVE = [70, 125, 205];
const [PATCH_RADIUS, FINGER_RADIUS] = [33, 31];
/** A camera's noise, which keeps the mean of 8-bit levels from moving in steps. */
const NOISE = 12;

/** The scene is larger than the picture by this much on every side, so that the camera can move. */
const MARGIN = 16;
const [SCENE_WIDTH, SCENE_HEIGHT] = [WIDTH + 2 * MARGIN, HEIGHT + 2 * MARGIN];

/** The value of `at(x, y)` for each pixel of the scene, with x and y from its centre. */
const mapOf = (at: (x: number, y: number) => number): Float32Array =>
  new Float32Array(SCENE_WIDTH * SCENE_HEIGHT).map((_, i) =>
    at((i % SCENE_WIDTH) - SCENE_WIDTH / 2, Math.floor(i / SCENE_WIDTH) - SCENE_HEIGHT / 2),
  );

/** A rounded limb with mottled skin. */
function shadeAt(x: number, y: number): number {
  const mottle = Math.sin(0.19 * x + 2 * Math.sin(0.07 * y)) * Math.sin(0.23 * y + 2 * Math.sin(0.05 * x + 1));
  return 1 - 1.6e-5 * y * y + 0.02 * mottle + 0.006 * Math.sin(0.5 * x + 3 * Math.sin(0.21 * y));
}

/** In whole pixels: a tremor, and a slow drift. */
const shakeAt = (time: number): number[] =>
  [
    3 * Math.sin(2.3 * time) + 1.5 * Math.sin(7.1 * time) + 0.7 * (time - RELEASE_S),
    2.5 * Math.sin(1.7 * time + 1) + 1.5 * Math.sin(5.9 * time) - 0.5 * (time - RELEASE_S),
  ].map(Math.round);

/** The camera darkens the picture once the dark glove has gone. */
const exposureAt = (time: number): number => 1 + 0.07 * Math.expm1(-Math.max(0, time - RELEASE_S) / 5);

/**
 * A generated MP4 of a finger that presses on skin, filmed with a shaking camera that changes its exposure. It is 13 s
 * of 320×240 pixels; the finger leaves at 3 s, and the pale patch in the middle then fades with a time constant of
 * 1.6 s. Progress counts frames.
 */
export async function refillVideo(options?: TaskOptions): Promise<Uint8Array<ArrayBuffer>> {
  const step = startTask(readOptions('sample.refillVideo', options, taskRules), SECONDS * FRAME_RATE);
  const shade = mapOf(shadeAt);
  const patch = mapOf((x, y) => Math.exp(-(((x * x + y * y) / PATCH_RADIUS ** 2) ** 2)));
  const data = new Uint8ClampedArray(3 * WIDTH * HEIGHT);
  // Browsers' H.264 encoders pass over small changes, which would slow the fading.
  const writer = VideoWriter.toBlob({ codec: 'mpeg4', quality: 100 });
  let seed = 1;
  for (let index = 0; index < SECONDS * FRAME_RATE; index++) {
    const time = index / FRAME_RATE;
    const blanch = time < PRESS_S ? 0 : Math.min(1, Math.exp((RELEASE_S - time) / TAU_S));
    const tip = SCENE_HEIGHT / 2 + 900 * Math.max(0, PRESS_S - time, time - RELEASE_S + 0.15);
    const [shiftX, shiftY] = shakeAt(time);
    const exposure = exposureAt(time);
    for (let i = 0; i < WIDTH * HEIGHT; i++) {
      const x = (i % WIDTH) + MARGIN + shiftX;
      const y = Math.floor(i / WIDTH) + MARGIN + shiftY;
      const at = y * SCENE_WIDTH + x;
      const inFinger = 1 - ((x - SCENE_WIDTH / 2) ** 2 + Math.min(0, y - tip) ** 2) / FINGER_RADIUS ** 2;
      for (let c = 0; c < 3; c++) {
        seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
        const level =
          inFinger > 0
            ? GLOVE[c] * (0.7 + 0.3 * Math.sqrt(inFinger))
            : shade[at] * (SKIN[c] + blanch * patch[at] * BLANCH[c]);
        data[3 * i + c] = exposure * level + (NOISE * seed) / 2 ** 32;
      }
    }
    await writer.add({ format: 'RGB', width: WIDTH, height: HEIGHT, data }, time);
    await step(index + 1);
  }
  return new Uint8Array(await (await writer.finish()).blob.arrayBuffer());
}
