// Films an arm as a phone would: with shake, changing light and 0.2 bit a pixel, which is 1080p30 at 12 Mbit/s.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { seededRandom } from './random.js';
import { FINGERS, SKINS } from './rendered-press.js';
import { scratchFolder } from './scratch.js';

export const [WIDTH, HEIGHT] = [320, 192];
const [PAD, RADIUS, ARM] = [32, 26, 82];
const [SPAN, DEPTH] = [WIDTH + 2 * PAD, HEIGHT + 2 * PAD];
const CLOTH = [96, 104, 112];
const clamp = (value) => Math.min(1, Math.max(0, value));

/** Random blotches of about this many pixels, with a standard deviation near a half. */
function mottle(size, { normal }) {
  const columns = Math.ceil(SPAN / size) + 2;
  const knots = Float32Array.from({ length: columns * (Math.ceil(DEPTH / size) + 2) }, () => 0.75 * normal());
  return new Float32Array(SPAN * DEPTH).map((_, i) =>
    between(knots, columns, (i % SPAN) / size, Math.floor(i / SPAN) / size),
  );
}

function between(map, columns, x, y) {
  const at = Math.floor(y) * columns + Math.floor(x);
  const [u, v] = [x % 1, y % 1];
  return (
    (1 - v) * (map[at] + u * (map[at + 1] - map[at])) +
    v * (map[at + columns] + u * (map[at + columns + 1] - map[at + columns]))
  );
}

/** How much of a pixel each tool covers, from its tip's centre. All reach out of the picture, down and to the right. */
const TOOLS = {
  finger: (along, across) => clamp(RADIUS - Math.sqrt(across ** 2 + Math.min(0, along) ** 2)),
  probe: (along, across) =>
    Math.max(
      clamp(RADIUS - Math.sqrt(across ** 2 + along ** 2)),
      along > 0 ? clamp(0.6 * RADIUS - Math.abs(across)) : 0,
    ),
  // Only the edges of a slide show.
  glass: (along, across) => 0.25 * clamp(1.5 - Math.abs(Math.max(Math.abs(across), -along) - 1.8 * RADIUS)),
};

/** The soft shadow beside a finger, as a factor on the light. */
const shadowAt = (along, across) =>
  1 - 0.3 * clamp((RADIUS + 8 - Math.sqrt((across + 8) ** 2 + Math.min(0, along) ** 2)) / 10);

/**
 * `camera` and `limb` give a shift in pixels at a time, and `light` a gain for red, green and blue. A press has its
 * place on the limb at rest.
 */
export function* phoneFrames({
  skin = SKINS.medium,
  tool = 'finger',
  colour = FINGERS.brown,
  presses = [{ from: 1.5, to: 4, tau: 1.5, x: 150, y: 92 }],
  seconds = 12,
  rate = 30,
  camera = () => [0, 0],
  limb = () => [0, 0],
  light = () => [1, 1, 1],
  seed = 1,
} = {}) {
  const random = seededRandom(seed);
  const [coarse, fine, weave] = [14, 2, 2].map((size) => mottle(size, random));
  const shade = coarse.map((value, i) => {
    const across = (Math.floor(i / SPAN) - DEPTH / 2) / ARM;
    return (0.75 + 0.25 * Math.sqrt(clamp(1 - across ** 2))) * (1 + 0.03 * value + 0.03 * fine[i]);
  });
  const grain = Float32Array.from({ length: 1 << 16 }, () => 2 * random.normal());
  const cover = TOOLS[tool];
  const data = new Uint8ClampedArray(3 * WIDTH * HEIGHT);
  for (let index = 0; index < seconds * rate; index++) {
    const time = index / rate;
    const press = presses.findLast(({ from }) => time > from - 0.4) ?? presses[0];
    const away = 1200 * Math.max(0, press.from - time, time - press.to + 0.05);
    const pressed = clamp((time - press.from) / (tool === 'glass' ? 0.4 : 0.01));
    const blanch = pressed * Math.min(1, Math.exp((press.to - time) / press.tau));
    const [[cameraX, cameraY], [limbX, limbY], gains] = [camera(time), limb(time), light(time)];
    let speck = Math.floor(random.uniform() * grain.length);
    for (let row = 0, at = 0; row < HEIGHT; row++) {
      for (let column = 0; column < WIDTH; column++) {
        const x = column - cameraX - limbX;
        const y = row - cameraY - limbY;
        const dx = x - press.x;
        const dy = y - press.y;
        const onArm = clamp(ARM - Math.abs(y - HEIGHT / 2));
        const lit = onArm && between(shade, SPAN, x + PAD, y + PAD);
        const cloth = onArm < 1 ? 1 + 0.1 * between(weave, SPAN, column - cameraX + PAD, row - cameraY + PAD) : 0;
        const distance = (dx * dx + dy * dy) / RADIUS ** 2;
        const patch = distance < 3 ? blanch * Math.exp(-distance * distance) : 0;
        const hidden = away < 400 ? cover(0.6 * dx + 0.8 * dy - away, 0.8 * dx - 0.6 * dy) : 0;
        const shadow = away < 400 && tool !== 'glass' ? shadowAt(0.6 * dx + 0.8 * dy - away, 0.8 * dx - 0.6 * dy) : 1;
        for (let c = 0; c < 3; c++) {
          const below =
            shadow * (onArm * lit * (skin.colour[c] + patch * skin.blanch[c]) + (1 - onArm) * cloth * CLOTH[c]);
          data[at++] = gains[c] * (below + hidden * (colour[c] - below)) + grain[speck++ & 0xffff];
        }
      }
    }
    yield { format: 'RGB', width: WIDTH, height: HEIGHT, data, time };
  }
}

/** Writes a scene as H.264, and resolves to its path. `playedAt` is the file's rate, where that is not the scene's. */
export async function phoneClip(scene = {}, { quality, playedAt = scene.rate ?? 30, more = [] } = {}) {
  const path = join(scratchFolder(), 'press.mp4');
  const input = `-v error -f rawvideo -pix_fmt rgb24 -s ${WIDTH}x${HEIGHT} -r ${playedAt} -i -`;
  const output = `-threads 1 -c:v libx264 -preset veryfast -bf 0 -g 30 -pix_fmt yuv420p ${quality ?? `-b:v ${Math.round(0.2 * WIDTH * HEIGHT * playedAt)}`}`;
  const ffmpeg = spawn('ffmpeg', [...`${input} ${output}`.split(' '), ...more, path], {
    stdio: ['pipe', 'inherit', 'inherit'],
  });
  for (const { data } of phoneFrames(scene)) {
    if (!ffmpeg.stdin.write(Buffer.from(data))) await once(ffmpeg.stdin, 'drain');
  }
  ffmpeg.stdin.end();
  if ((await once(ffmpeg, 'close'))[0] !== 0) throw new Error(`ffmpeg could not write ${path}.`);
  return path;
}

/** A hand's tremor and drift, of a few pixels. */
export const shake = (time) => [
  3 * Math.sin(2.1 * time) + Math.sin(11 * time) + 0.8 * time - 3,
  2 * Math.sin(3.3 * time + 1) + Math.sin(8 * time) - 0.5 * time + 2,
];

/** Auto-exposure that settles by a share of the coded level once the hand has gone. */
export const settling =
  (share, from = 4) =>
  (time) =>
    Array(3).fill(1 - share * Math.expm1(-Math.max(0, time - from) / 2.5));
