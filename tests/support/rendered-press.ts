import { seededRandom } from './random.js';

/** Skin, and what it gains when blanched: less where melanin takes more of the light. */
export const SKINS = {
  light: { colour: [228, 186, 166], blanch: [8, 26, 18] },
  medium: { colour: [190, 138, 104], blanch: [7, 17, 11] },
  brown: { colour: [138, 92, 62], blanch: [5, 10, 6] },
  dark: { colour: [84, 54, 40], blanch: [3, 5.5, 3] },
};
export const FINGERS = { pale: [238, 200, 184], brown: [120, 80, 58], glove: [70, 130, 220] };

export const [WIDTH, HEIGHT] = [96, 72];

/**
 * The frames of an arm on a table, pressed by a finger that slides in from below with its shadow, with camera noise.
 * `gain`, `shift` and `presses` take times in seconds.
 */
export function* renderPresses({
  skin = SKINS.medium,
  finger = FINGERS.pale,
  presses = [{ from: 1.5, to: 4, tau: 1.5, x: 40, y: 34 }],
  seconds = 12,
  rate = 30,
  noise = 2.5,
  gain = () => 1,
  shift = () => 0,
  seed = 1,
} = {}) {
  const { normal, uniform } = seededRandom(seed);
  const grain = Float32Array.from({ length: 1 << 16 }, () => noise * normal());
  for (let index = 0; index < seconds * rate; index++) {
    const time = index / rate;
    const [data, exposure, moved] = [new Uint8ClampedArray(3 * WIDTH * HEIGHT), gain(time), shift(time)];
    const active = presses.findLast(({ from }) => time > from - 0.4) ?? presses[0];
    const away = 200 * Math.max(0, active.from - time, time - active.to + 0.05);
    const blanch = time < active.from ? 0 : Math.min(1, Math.exp((active.to - time) / active.tau));
    let speck = Math.floor(uniform() * grain.length);
    for (let row = 0, at = 0; row < HEIGHT; row++) {
      for (let column = 0; column < WIDTH; column++) {
        const [x, y] = [column - moved, row];
        const fromTip = (dx) => Math.sqrt((x - active.x - dx) ** 2 + Math.min(0, y - active.y - away) ** 2);
        const cover = Math.min(1, Math.max(0, 13 - fromTip(0)));
        const shadow = 1 - 0.3 * Math.min(1, Math.max(0, (17 - fromTip(4)) / 5));
        const patch = blanch * Math.exp(-((((x - active.x) ** 2 + (y - active.y) ** 2) / 121) ** 2));
        const texture = 1 - 0.0001 * (y - 36) ** 2 + 0.03 * Math.sin(0.9 * x + 2 * Math.sin(0.5 * y) + 0.004 * x * x);
        for (let c = 0; c < 3; c++) {
          const below = y < 8 || y > 64 ? [60, 70, 90][c] : texture * (skin.colour[c] + patch * skin.blanch[c]);
          data[at++] = exposure * (cover * finger[c] + (1 - cover) * shadow * below) + grain[speck++ & 0xffff];
        }
      }
    }
    yield { format: 'RGB', width: WIDTH, height: HEIGHT, data, time };
  }
}
