// Renders a synthetic capillary refill with a known time constant, for the example clip, tests and benchmarks.
import { spawn } from 'node:child_process';
import { once } from 'node:events';

type Colour = readonly [r: number, g: number, b: number];

export interface RefillScene {
  readonly width: number;
  readonly height: number;
  readonly seconds: number;
  /** When the finger lifts, and the time constant of what follows. */
  readonly release: number;
  readonly tau: number;
}

export const FRAME_RATE = 30;

const SKIN: Colour = [205, 150, 128];
/** What the skin gains where all blood has been pressed out. Haemoglobin absorbs green most. */
const BLANCH: Colour = [14, 34, 22];
const FINGER: Colour = [150, 100, 84];

/** A frame as RGB: shaded skin, a finger that presses its centre and slides away, and the patch that it leaves. */
export function renderFrame({ width, height, release, tau }: RefillScene, time: number): Uint8ClampedArray {
  const pixels = new Uint8ClampedArray(3 * width * height);
  const blanch = Math.min(1, Math.exp((release - time) / tau));
  const fingerTop = -0.24 + 5 * Math.max(0, time - release + 0.1);
  for (let row = 0, at = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      const [x, y] = [(column - width / 2) / height, (row - height / 2) / height];
      const patch = blanch * Math.exp(-(((x * x + y * y) / 0.09) ** 2));
      const onFinger = x * x + Math.min(0, y - fingerTop - 0.24) ** 2 < 0.24 ** 2;
      const shade = 1 - 0.25 * y * y + 0.012 * Math.sin(61 * x + 9 * Math.sin(23 * y));
      for (let c = 0; c < 3; c++) pixels[at++] = shade * (onFinger ? FINGER[c] : SKIN[c] + patch * BLANCH[c]);
    }
  }
  return pixels;
}

/** Encodes a scene as H.264 with ffmpeg, through `filters` such as scaling and camera noise. */
export async function encodeScene(
  scene: RefillScene,
  path: string,
  filters: string,
  ...encoderOptions: string[]
): Promise<void> {
  const input = `-f rawvideo -pix_fmt rgb24 -s ${scene.width}x${scene.height} -r ${FRAME_RATE} -i -`.split(' ');
  const output = [
    '-vf',
    filters,
    '-c:v',
    'libx264',
    ...encoderOptions,
    '-movflags',
    '+faststart',
    '-fflags',
    '+bitexact',
    '-y',
    path,
  ];
  const ffmpeg = spawn('ffmpeg', ['-v', 'error', ...input, ...output], { stdio: ['pipe', 'inherit', 'inherit'] });
  for (let i = 0; i < scene.seconds * FRAME_RATE; i++) {
    if (!ffmpeg.stdin.write(Buffer.from(renderFrame(scene, i / FRAME_RATE).buffer))) await once(ffmpeg.stdin, 'drain');
  }
  ffmpeg.stdin.end();
  if ((await once(ffmpeg, 'close'))[0] !== 0) throw new Error(`ffmpeg could not write ${path}.`);
}
